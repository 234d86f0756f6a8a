//! The checkpoint of a table. Its journal is the output so far, and its state is how many lines are done and bad.

use super::input::{Rereadable, Survey};
use super::part::Part;
use super::summary::Summary;
use crate::error::Result;
use crate::formats::part::{read_table_subject, table_subject};
use crate::formats::table::column::Column;
use crate::request::shard::Shard;
use crate::store::journal::Journal;
use crate::store::place::Place;
use crate::store::saved::Saved;
use crate::store::wire::{encoded, read_number};
use std::io::{self, BufRead};
use std::path::Path;

/// What makes a run on a table the same run.
pub struct Identity<'a> {
    pub task: String,
    pub survey: &'a Survey,
    pub column: Option<&'a Column>,
    pub shard: Option<Shard>,
}

impl Identity<'_> {
    /// For a table that is counted as having this many entries.
    fn description(&self, entries: u64) -> String {
        let own = self.shard.map_or(0..entries, |shard| shard.of(entries));
        let subject = table_subject(entries, self.survey.crc, self.column);
        format!(
            "kind: table\nrun: {}: {subject}\nlines: {}..{}\n",
            self.task, own.start, own.end
        )
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Counts {
    done: u64,
    bad: u64,
}

impl Counts {
    fn of(summary: &Summary) -> Self {
        Self {
            done: summary.lines,
            bad: summary.bad_lines,
        }
    }

    fn read(saved: &Saved) -> io::Result<Self> {
        let mut state = saved.state.reader();
        Ok(Self {
            done: read_number(&mut state)?,
            bad: read_number(&mut state)?,
        })
    }

    fn bytes(self) -> Vec<u8> {
        encoded(&[self.done, self.bad])
    }
}

pub struct TableCheckpoint {
    journal: Journal,
    saved: Counts,
}

impl TableCheckpoint {
    /// Opens it or makes it. The output that it holds goes to `part`, and its counts to `summary`.
    pub fn open(
        path: &Path,
        identity: &Identity,
        table: &Rereadable,
        part: &mut Part,
        summary: &mut Summary,
    ) -> Result<Self> {
        let place = Place::new(path);
        let description = identity.description(identity.survey.entries);
        let afresh = || {
            Ok(Self {
                journal: Journal::create(&place, &description)?,
                saved: Counts::default(),
            })
        };
        let Some(saved) = Saved::open(&place)? else {
            return afresh();
        };
        let counts = if saved.tip.is_some() {
            saved.check_description(&place, &description)?;
            Some(Counts::read(&saved).map_err(|error| place.unreadable(error))?)
        } else {
            migrated(&place, &saved, identity, table)?
        };
        let Some(counts) = counts else { return afresh() };

        for line in saved.journal.reader().lines() {
            part.write(&(line.map_err(|error| place.unreadable(error))? + "\n"))?;
        }
        summary.lines = counts.done;
        summary.bad_lines = counts.bad;
        Ok(Self {
            journal: Journal::resume(&place, &description, &saved, counts.bytes()),
            saved: counts,
        })
    }

    pub fn append(&mut self, lines: &str) -> Result<()> {
        self.journal.append(lines.as_bytes())
    }

    /// Between two curves.
    pub fn save_if_due(&mut self, summary: &Summary) -> Result<()> {
        if self.journal.is_due() {
            self.finish(summary)
        } else {
            Ok(())
        }
    }

    pub fn finish(&mut self, summary: &Summary) -> Result<()> {
        let counts = Counts::of(summary);
        if counts != self.saved {
            self.journal.save(&counts.bytes())?;
            self.saved = counts;
        }
        Ok(())
    }
}

/// The counts of a checkpoint of version 1, as entries are counted now.
///
/// That version knew only colons between fields, and counted titles as bad lines. It is `None` if a line that was done
/// is now read in another way, since its saved output may then be that of another curve.
fn migrated(place: &Place, saved: &Saved, identity: &Identity, table: &Rereadable) -> Result<Option<Counts>> {
    let Survey { entries, titles, .. } = *identity.survey;
    let subject = saved
        .description
        .lines()
        .find_map(|line| read_table_subject(line.rsplit(": ").next()?));
    let counted_then = subject.map_or(entries, |(counted, _)| counted);
    saved.check_description(place, &identity.description(counted_then))?;
    let then = Counts::read(saved).map_err(|error| place.unreadable(error))?;
    if counted_then != entries + titles || (titles > 0 && identity.shard.is_some()) {
        return Ok(None);
    }
    let now = Counts {
        done: then.done.saturating_sub(titles),
        bad: then.bad.saturating_sub(titles),
    };
    let first = identity.shard.map_or(0, |shard| shard.of(entries).start);
    let mut unreadable = 0;
    for entry in table
        .table(identity.column)?
        .skip(first as usize)
        .take(now.done as usize)
    {
        let entry = entry?;
        if entry.parse().is_err() {
            unreadable += 1;
        } else if !entry.is_between_colons() {
            return Ok(None);
        }
    }
    Ok((unreadable == now.bad).then_some(now))
}
