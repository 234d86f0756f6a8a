//! The user's choice of the curve's column.

use crate::error::{Error, Result, fail};
use std::fmt;
use std::str::FromStr;

/// The column of a table that has the curve, or the first of its 15 coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Its name in the header, or its key in JSON, in either letter case.
    Name(String),
    /// Its place, from 1.
    Number(usize),
}

/// Digits are a number, and anything else is a name.
impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().parse::<i64>() {
            Ok(..=0) => fail!(
                InvalidArgument,
                "there is no column {text}: columns are numbered from 1"
            ),
            Ok(number) => Ok(Self::Number(number as usize)),
            Err(_) if text.trim().is_empty() => fail!(InvalidArgument, "a column needs a name or a number"),
            Err(_) => Ok(Self::Name(text.trim().to_owned())),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(out, "{}", name.escape_debug()),
            Self::Number(number) => write!(out, "{number}"),
        }
    }
}
