//! The checkpoint of a range: every record so far, and the carry of the forest that is running.
//!
//! A resumed range first gives the saved records again, so its caller sees just what an unbroken run gives.

use super::job::Job;
use super::options::Method;
use super::pass::Pass;
use super::record::{Record, Want};
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::error::Result;
use crate::recurrence::Recurrence;
use crate::runtime::context::Context;
use crate::store::sealed::{Sealed, Section};
use crate::store::wire::{invalid, read_int, read_number, write_int, write_number};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::RangeInclusive;
use std::path::Path;

/// Their places here are their codes in the file.
const RECURRENCES: [Option<Recurrence>; 5] = [
    None,
    Some(Recurrence::Compressed),
    Some(Recurrence::Uncompressed),
    Some(Recurrence::Deformation),
    Some(Recurrence::Pencil),
];
const METHODS: [Option<Method>; 5] = [
    None,
    Some(Method::Linear),
    Some(Method::Sqrt),
    Some(Method::Forest),
    Some(Method::Count),
];

fn code<T: PartialEq>(codes: &[T], value: T) -> u64 {
    codes.iter().position(|known| *known == value).expect("each has a code") as u64
}

fn encode(record: &Record) -> Vec<u64> {
    let folded = |value: i64| (value << 1 ^ value >> 63) as u64;
    let ran = code(&RECURRENCES, record.recurrence) + 8 * code(&METHODS, record.method);
    let mut numbers = vec![record.p, u64::from(record.good) + 2 * ran];
    numbers.extend(record.trace.map(folded));
    numbers.extend(record.matrix.into_iter().flatten().flatten());
    numbers.extend(record.p_rank.map(u64::from));
    numbers.extend(record.lpoly_mod_p.into_iter().flatten());
    numbers.extend(record.lpoly.into_iter().flatten().map(folded));
    numbers
}

fn decode(from: &mut impl Read, want: Want) -> io::Result<Record> {
    fn array<const N: usize>(from: &mut impl Read, present: bool) -> io::Result<Option<[u64; N]>> {
        let mut values = [0; N];
        values
            .iter_mut()
            .filter(|_| present)
            .try_for_each(|value| read_number(from).map(|read| *value = read))?;
        Ok(present.then_some(values))
    }
    let unfolded = |value: u64| (value >> 1) as i64 ^ -((value & 1) as i64);
    let (p, flags) = (read_number(from)?, read_number(from)? as usize);
    let (good, unknown) = (flags % 2 == 1, || invalid("a record names an unknown algorithm"));
    let has = |what| good && want.contains(what);
    Ok(Record {
        p,
        good,
        trace: array(from, has(Want::TRACE))?.map(|[trace]| unfolded(trace)),
        matrix: array::<9>(from, has(Want::MATRIX))?.map(|m| [0, 3, 6].map(|r| [m[r], m[r + 1], m[r + 2]])),
        p_rank: array(from, has(Want::P_RANK))?.map(|[rank]| rank as u32),
        lpoly_mod_p: array(from, has(Want::LPOLY_MOD_P))?,
        lpoly: array(from, has(Want::LPOLY))?.map(|a| a.map(unfolded)),
        recurrence: *RECURRENCES.get(flags / 2 % 8).ok_or_else(unknown)?,
        method: *METHODS.get(flags / 16).ok_or_else(unknown)?,
    })
}

/// A saved forest.
pub struct Carry {
    /// The carry is right modulo the primes up to here.
    pub window_end: u64,
    pub recurrence: Recurrence,
    /// From the curve to the model that the forest ran on.
    pub change: Matrix<Int>,
    fingerprint: u64,
    entries: BufReader<Section>,
}

impl Carry {
    fn read(mut state: BufReader<Section>) -> io::Result<Option<Self>> {
        let window_end @ 1.. = read_number(&mut state)? else {
            return Ok(None);
        };
        let recurrence = RECURRENCES
            .get(read_number(&mut state)? as usize)
            .copied()
            .flatten()
            .ok_or_else(|| invalid("the recurrence is unknown"))?;
        let change = Matrix {
            rows: 3,
            cols: 3,
            data: (0..9).map(|_| read_int(&mut state)).collect::<io::Result<_>>()?,
        };
        Ok(Some(Self {
            window_end,
            recurrence,
            change,
            fingerprint: read_number(&mut state)?,
            entries: state,
        }))
    }

    fn write(out: &mut impl Write, pass: &Pass, window_end: u64) -> io::Result<()> {
        let global = &pass.prepared.global;
        write_number(out, window_end)?;
        write_number(out, code(&RECURRENCES, Some(global.recurrence)))?;
        global.change.data.iter().try_for_each(|entry| write_int(out, entry))?;
        write_number(out, pass.fingerprint())?;
        pass.main.write_carry(out)
    }
}

pub struct Checkpoint {
    file: Sealed,
    want: Want,
    replay: Option<BufReader<Section>>,
    pub carry: Option<Carry>,
}

impl Checkpoint {
    /// Opens the checkpoint, or makes it at once so that a path that cannot be written is found before any work.
    pub fn open(path: &Path, job: &Job, primes: &RangeInclusive<u64>, (mask, value): (u64, u64)) -> Result<Self> {
        let (curve, start, end, want) = (&job.curve, primes.start(), primes.end(), job.want);
        let file = Sealed::open(
            path,
            &format!(
                "kind: range\ncurve: {curve}\nrange: {start}..{end}\nmask: {mask} {value}\nresults: {}\n",
                want.0
            ),
        )?;
        let mut checkpoint = Self {
            want,
            replay: None,
            carry: None,
            file,
        };
        let Some((journal, state)) = checkpoint.file.contents() else {
            return checkpoint.save(None).map(|()| checkpoint);
        };
        checkpoint.carry = Carry::read(state).map_err(|error| checkpoint.file.unreadable(&error))?;
        checkpoint.replay = Some(journal);
        Ok(checkpoint)
    }

    /// The next saved record, which must be that of the prime that `expected` gives.
    pub fn replay(&mut self, expected: impl FnOnce() -> Option<u64>) -> Result<Option<Record>> {
        let Some(journal) = &mut self.replay else {
            return Ok(None);
        };
        let record = journal
            .fill_buf()
            .map(<[u8]>::is_empty)
            .and_then(|ended| (!ended).then(|| decode(journal, self.want)).transpose());
        match record.map_err(|error| self.file.unreadable(&error))? {
            Some(record) if Some(record.p) != expected() => {
                Err(self.file.unreadable(&invalid("its primes are not those of the range")))
            }
            None => Ok(self.replay.take().and(None)),
            record => Ok(record),
        }
    }

    /// Puts the saved carry into a new pass. If the steps are no longer the same, the pass multiplies those below
    /// the window again.
    pub fn restore(&mut self, context: &Context, pass: &mut Pass) -> Result<()> {
        match self.carry.take() {
            Some(mut carry) if carry.fingerprint == pass.fingerprint() => {
                pass.main
                    .read_carry(context, &mut carry.entries, &|error| self.file.unreadable(&error))
            }
            _ => Ok(()),
        }
    }

    pub fn add<'a>(&mut self, records: impl Iterator<Item = &'a Record>) {
        records
            .flat_map(encode)
            .try_for_each(|number| write_number(&mut self.file.pending, number))
            .expect("a vector takes everything");
    }

    /// Whether to save now. At the end of the range that is whenever there is anything new.
    pub fn is_due(&self, finished: bool) -> bool {
        if finished {
            !self.file.pending.is_empty()
        } else {
            self.file.is_due() || self.file.pending.len() > 1 << 22
        }
    }

    /// `forest` is the pass that is running, with the end of its window.
    pub fn save(&mut self, forest: Option<(&Pass, u64)>) -> Result<()> {
        let unwritable = self.file.unwritable();
        self.file.save(|out| match forest {
            Some((pass, window_end)) => Carry::write(out, pass, window_end).map_err(unwritable),
            None => write_number(out, 0).map_err(unwritable),
        })
    }
}
