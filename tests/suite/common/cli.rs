//! Running the `spq` command.

use std::fs;
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spq"));
    command.args(args);
    command
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

pub fn run(args: &[&str]) -> Output {
    command(args).output().unwrap()
}

/// The output of a run that succeeds in silence.
pub fn stdout(args: &[&str]) -> String {
    let output = run(args);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{args:?}: {}",
        text(&output.stderr)
    );
    text(&output.stdout)
}

/// The run prints no result, and fails with this status and one line that has `cause` in it.
pub fn fails(args: &[&str], status: i32, cause: &str) {
    let output = run(args);
    let message = text(&output.stderr);
    assert_eq!(
        (output.status.code(), text(&output.stdout).as_str()),
        (Some(status), ""),
        "{args:?}: {message}"
    );
    assert!(
        message.contains(cause) && message.lines().count() == 1,
        "{args:?}: {message}"
    );
}

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn with(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

pub fn limited(mut command: Command, resource: libc::__rlimit_resource_t, limit: u64) -> Output {
    // SAFETY: both calls are safe between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            libc::setrlimit(
                resource,
                &libc::rlimit {
                    rlim_cur: limit,
                    rlim_max: limit,
                },
            );
            Ok(())
        })
    };
    command.output().unwrap()
}

/// The outcome of a run that reads these bytes through a pipe.
pub fn piped(args: &[&str], input: impl Into<Vec<u8>>) -> Output {
    let mut child = command(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let input = input.into();
    // The run may stop reading early.
    std::thread::spawn(move || drop(pipe.write_all(&input)));
    child.wait_with_output().unwrap()
}
