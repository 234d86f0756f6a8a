//! Running the `spq` command.

use std::process::{Command, Output};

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
