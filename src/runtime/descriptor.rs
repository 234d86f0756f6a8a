//! Closing a file, with its verdict.

use std::fs::File;
use std::io;
use std::os::fd::IntoRawFd;

/// A network file system may report a full disk only here, and dropping a [`File`] discards that.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was the file's alone, and is not used again.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
