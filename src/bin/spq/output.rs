//! Where results go: standard output or a file.

use crate::failure::{Failure, Outcome};
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

pub struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
    /// The file until its first use, and its path if this run made it.
    untouched: Option<(File, Option<PathBuf>)>,
}

impl Output {
    /// A file that cannot be written is found here, before any work. But it keeps its content until the first write,
    /// so that bad input loses nothing.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let buffered = |sink: Box<dyn Write + Send>| BufWriter::with_capacity(1 << 16, sink);
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self {
                writer: buffered(Box::new(io::stdout())),
                name: "to standard output".to_owned(),
                untouched: None,
            });
        };
        let (name, made) = (
            path.display().to_string(),
            path.symlink_metadata().is_err().then(|| path.to_owned()),
        );
        let file = OpenOptions::new().write(true).create(true).truncate(false).open(path);
        let (copy, file) = file
            .and_then(|file| Ok((file.try_clone()?, file)))
            .map_err(|error| Failure::writing(&name, error))?;
        Ok(Self {
            writer: buffered(Box::new(copy)),
            name,
            untouched: Some((file, made)),
        })
    }

    fn writer(&mut self) -> io::Result<&mut impl Write> {
        if let Some((file, _)) = self.untouched.take()
            && file.metadata()?.is_file()
        {
            file.set_len(0)?;
        }
        Ok(&mut self.writer)
    }

    pub fn write(&mut self, text: &str) -> Outcome {
        self.writer()
            .and_then(|writer| writer.write_all(text.as_bytes()))
            .map_err(|error| Failure::writing(&self.name, error))
    }

    pub fn flush(&mut self) -> Outcome {
        self.writer()
            .and_then(|writer| writer.flush())
            .map_err(|error| Failure::writing(&self.name, error))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        if let Some((_, Some(made))) = &self.untouched {
            let _ = fs::remove_file(made);
        }
    }
}

/// Fails if two of the paths name one file, since writing one would destroy the other.
pub fn check_distinct(paths: &[Option<&Path>]) -> Outcome {
    let paths: Vec<&Path> = paths
        .iter()
        .flatten()
        .copied()
        .filter(|path| path.as_os_str() != "-")
        .collect();
    // A file that does not exist yet is known by its folder and its name.
    let identity = |path: &Path| match fs::metadata(path) {
        Ok(file) => file.is_file().then(|| (file.dev(), file.ino(), None)),
        Err(_) => fs::metadata(path.with_file_name("."))
            .ok()
            .map(|folder| (folder.dev(), folder.ino(), path.file_name().map(ToOwned::to_owned))),
    };
    let mut seen = std::collections::HashSet::new();
    match paths
        .into_iter()
        .find(|path| identity(path).is_some_and(|identity| !seen.insert(identity)))
    {
        Some(path) => Err(Failure::input(format_args!(
            "{} is named twice, and one use would overwrite the other",
            path.display()
        ))),
        None => Ok(()),
    }
}
