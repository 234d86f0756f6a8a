//! The path of some saved work: the errors that name it, and replacing its file in one step.

use crate::error::{Error, ErrorKind, Result};
use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Place(PathBuf);

impl Place {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The place whose name is this one's with a suffix.
    pub fn beside(&self, suffix: &str) -> Self {
        let mut name = self.0.clone().into_os_string();
        name.push(suffix);
        Self(name.into())
    }

    pub fn refused(&self, cause: impl Display) -> Error {
        Error::new(
            ErrorKind::BadFile,
            format!("{} is refused and left alone: {cause}", self.0.display()),
        )
    }

    /// The error for a failure to read or to understand the file.
    pub fn unreadable(&self, error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
                self.refused(format_args!("it is damaged ({error})"))
            }
            _ => Error::file("read", self.0.display(), &error),
        }
    }

    pub fn unwritable(&self, error: io::Error) -> Error {
        Error::file("write", self.0.display(), &error)
    }

    /// Has `fill` write a new file, and renames that to this place. After a failure the old file is still there.
    pub fn replace<T>(&self, fill: impl FnOnce(&File) -> Result<T>) -> Result<T> {
        let temporary = self.beside(".spq-new");
        let file = claim(temporary.path()).map_err(|error| self.unwritable(error))?;
        let filled = fill(&file).and_then(|value| {
            file.sync_all().map_err(|error| self.unwritable(error))?;
            fs::rename(temporary.path(), &self.0).map_err(|error| self.unwritable(error))?;
            Ok(value)
        });
        if filled.is_err() {
            let _ = fs::remove_file(temporary.path());
        }
        // The new name lasts through a power cut only once the folder is written. Not every file system can do that.
        let _ = File::open(self.0.with_file_name(".")).and_then(|folder| folder.sync_all());
        filled
    }
}

pub fn in_use() -> io::Error {
    io::Error::other("another run is writing it")
}

/// Locks a file until it is closed. A file system that has no locks is taken on trust.
pub fn lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(in_use()),
        _ => Ok(()),
    }
}

/// Opens and empties the temporary file, unless another run is writing it.
fn claim(path: &Path) -> io::Result<File> {
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    lock(&file)?;
    // The other run may have renamed it between our opening and our locking.
    if fs::metadata(path)?.ino() != file.metadata()?.ino() {
        return Err(in_use());
    }
    file.set_len(0)?;
    Ok(file)
}
