//! Reading what users keep in files.

pub mod lpdata;
pub mod row;
pub mod text;

use crate::error::{Error, ErrorKind};
use std::fmt::Display;

/// A failure of the system on the named file.
fn io_error(action: &str, name: impl Display, error: &std::io::Error) -> Error {
    Error::new(ErrorKind::File, format!("cannot {action} {name}: {error}"))
}
