//! Finds the curve of each label in the results of a table.

use super::sample::Sample;
use super::section::{Expectation, Section};
use crate::curve::equation::Curve;
use crate::error::{Error, Result, fail};
use crate::formats::label::is_same_label;
use crate::formats::table::entries::Entry;
use crate::runs::input::as_bad_input;

/// Where the curves of the labels come from.
pub enum Curves {
    /// The entries of the table that the results have not reached, with the index of the next.
    Table {
        entries: Box<dyn Iterator<Item = Result<Entry>>>,
        next: u64,
    },
    /// With no table, each label must be its curve's text.
    Labels,
}

impl Curves {
    /// The curve of the next label. A curve of the table that the results pass over is missing from them.
    pub fn next(&mut self, label: &str) -> Result<Curve> {
        if let Self::Labels = self {
            let Ok(curve) = Curve::parse(label) else {
                fail!(
                    InvalidArgument,
                    "the label '{label:.80}' is no curve, so give the table with --input"
                );
            };
            return Ok(curve);
        }
        match self.next_good(u64::MAX)? {
            Some((own, curve)) if is_same_label(&own, label) => Ok(curve),
            Some((own, _)) => fail!(
                WrongResults,
                "the results of '{own:.80}' should come here, and not those of '{label:.80}'"
            ),
            None => fail!(
                WrongResults,
                "the table has no further curve, and so none for '{label:.80}'"
            ),
        }
    }

    /// Fails if an entry before `end` should have had results.
    pub fn finish(&mut self, end: u64, expected: &mut Expectation, sample: &mut Sample) -> Result<()> {
        while let Some((label, curve)) = self.next_good(end)? {
            let within = |error: Error| error.within(format_args!("the results of '{label:.80}' are missing"));
            Section::new(curve, None, 0).finish(expected, sample).map_err(within)?;
        }
        Ok(())
    }

    /// The next entry before `end` that is a curve.
    fn next_good(&mut self, end: u64) -> Result<Option<(String, Curve)>> {
        let Self::Table { entries, next } = self else {
            return Ok(None);
        };
        while *next < end {
            let Some(entry) = entries.next().transpose().map_err(as_bad_input)? else {
                break;
            };
            *next += 1;
            if let Ok(good) = entry.parse() {
                return Ok(Some(good));
            }
        }
        Ok(None)
    }
}
