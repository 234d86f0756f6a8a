//! How a run ends: one line on standard error, and an exit status.

use spq::ErrorKind;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The user's input is wrong.
    Input(String),
    Other(String),
    /// The reader of the output has gone, which is its way of saying that it has enough.
    ClosedPipe,
}

/// Writes a line to standard error. If that is closed there is nobody to tell.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "spq: {message}");
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    /// A failure to write to the named place.
    pub fn writing(name: &str, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("cannot write {name}: {error}")),
        }
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Input(message) => (message, 2),
            Self::Other(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        note(message);
        ExitCode::from(status)
    }
}

impl From<spq::Error> for Failure {
    fn from(error: spq::Error) -> Self {
        match error.kind() {
            ErrorKind::Memory | ErrorKind::File | ErrorKind::Cancelled | ErrorKind::Internal => {
                Self::Other(error.to_string())
            }
            _ => Self::input(error),
        }
    }
}
