//! One of several equal parts of a run.

use crate::error::{Error, ErrorKind, Result, fail};
use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// Fails unless 1 ≤ `index` ≤ `count`.
    pub fn new(index: u32, count: u32) -> Result<Self> {
        if !(1..=count).contains(&index) {
            fail!(
                InvalidArgument,
                "there is no shard {index}/{count}: shards are numbered from 1 to their count"
            );
        }
        Ok(Self { index, count })
    }

    /// Which part it is, from 1.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Its part of `0..total`. Shards that meet as fractions meet here too, whatever their counts.
    pub fn of(self, total: u64) -> Range<u64> {
        let cut = |index: u32| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        cut(self.index - 1)..cut(self.index)
    }

    /// Its part of a range of primes, which may be empty.
    pub(crate) fn of_primes(self, primes: &RangeInclusive<u64>) -> RangeInclusive<u64> {
        let start = (*primes.start()).max(1);
        let part = self.of(primes.end() + 1 - start);
        start + part.start..=start + part.end - 1
    }

    /// Another part of the same run, with `index` from 1 to the count.
    pub(crate) fn sibling(self, index: u32) -> Self {
        Self { index, ..self }
    }

    pub(crate) fn is_first(self) -> bool {
        self.index == 1
    }

    pub(crate) fn is_last(self) -> bool {
        self.index == self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// Reads `I/N`.
impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            Error::new(
                ErrorKind::InvalidArgument,
                format!("'{text}' is not a shard such as 3/8"),
            )
        };
        let (index, count) = text.split_once('/').ok_or_else(malformed)?;
        Self::new(
            index.parse().map_err(|_| malformed())?,
            count.parse().map_err(|_| malformed())?,
        )
    }
}
