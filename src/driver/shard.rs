//! One range on many machines.
//!
//! Each shard's forest needs the product of all the steps below it. In a first stage the shards each multiply an equal
//! part of those steps exactly, and write that block to a shared folder. In the second each only reduces the blocks
//! modulo its own primes.

use super::job::Job;
use super::options::{Method, Options};
use super::pass::{Pass, Prepared};
use super::planner::Planner;
use super::record::Want;
use crate::bigmat::packed::digits_for;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::product::forest::BLOCK_GRAIN;
use crate::runtime::context::Context;
use crate::store::sealed::{Sealed, Section};
use crate::store::wire::invalid;
use std::io::BufReader;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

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
    pub(super) fn of_primes(self, primes: &RangeInclusive<u64>) -> RangeInclusive<u64> {
        let (start, part) = (
            (*primes.start()).max(1),
            self.of(primes.end() + 1 - (*primes.start()).max(1)),
        );
        start + part.start..=start + part.end - 1
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The blocks of one range.
pub struct Blocks {
    folder: PathBuf,
    curve: Curve,
    primes: RangeInclusive<u64>,
    count: u32,
    /// The block that is being read.
    open: Option<(Sealed, BufReader<Section>)>,
    /// How many blocks this pass has opened.
    opened: u32,
}

impl Blocks {
    pub fn new(folder: &Path, job: &Job, primes: &RangeInclusive<u64>, shard: Option<Shard>) -> Result<Self> {
        let Some(Shard { count, .. }) = shard else {
            fail!(InvalidArgument, "a folder of blocks needs a shard")
        };
        if job.method.is_some_and(|method| method != Method::Forest) {
            fail!(InvalidArgument, "only the method `forest` uses blocks");
        }
        Ok(Self {
            folder: folder.to_owned(),
            curve: job.curve.clone(),
            primes: primes.clone(),
            count,
            open: None,
            opened: 0,
        })
    }

    /// The blocks divide the steps below the last shard.
    fn steps(&self, prepared: &Prepared, index: u32) -> Range<u64> {
        let last = Shard {
            index: self.count,
            count: self.count,
        }
        .of_primes(&self.primes);
        let grains = Shard {
            index,
            count: self.count,
        }
        .of(prepared.main_plan().length.at(*last.start()) / BLOCK_GRAIN);
        grains.start * BLOCK_GRAIN..grains.end * BLOCK_GRAIN
    }

    fn path(&self, index: u32) -> PathBuf {
        self.folder.join(format!("block-{index}-of-{}", self.count))
    }

    fn file(&self, prepared: &Prepared, index: u32) -> Result<Sealed> {
        let (curve, Range { start, end }, fingerprint) = (
            &self.curve,
            self.steps(prepared, index),
            prepared.main_plan().fingerprint,
        );
        Sealed::open(
            &self.path(index),
            &format!("kind: block\ncurve: {curve}\nsteps: {start}..{end}\nrecurrence: {fingerprint:08x}\n"),
        )
    }

    /// Starts again from the first block, for a new pass.
    pub fn rewind(&mut self) {
        (self.open, self.opened) = (None, 0);
    }

    /// Multiplies one more piece of a block into the pass, and says whether there was one for it.
    pub fn advance(&mut self, context: &Context, pass: &mut Pass) -> Result<bool> {
        loop {
            if let Some((file, reader)) = &mut self.open
                && pass
                    .main
                    .read_piece(context, reader, &|error| file.unreadable(&error))?
            {
                return Ok(true);
            }
            self.open = None;
            // A pass that is inside a block, as after a checkpoint, does the rest of that block itself.
            let (at, ahead) = (pass.main.steps(), self.opened + 1..=self.count);
            let next = ahead
                .map(|index| (index, self.steps(&pass.prepared, index)))
                .find(|(_, steps)| steps.start >= at && !steps.is_empty());
            let Some((index, _)) = next.filter(|(_, steps)| steps.start == at && pass.main.may_reach(at + BLOCK_GRAIN))
            else {
                return Ok(false);
            };
            let file = self.file(&pass.prepared, index)?;
            let missing = || {
                Error::file(
                    "read",
                    self.path(index).display(),
                    &invalid("the first stage has not written this block"),
                )
            };
            let (_, reader) = file.contents().ok_or_else(missing)?;
            (self.open, self.opened) = (Some((file, reader)), index);
        }
    }

    /// Where the pass must stop to meet the next block.
    pub fn next_start(&self, pass: &Pass) -> Option<u64> {
        let starts = (self.opened + 1..=self.count).map(|index| self.steps(&pass.prepared, index).start);
        starts
            .filter(|&start| start > pass.main.steps())
            .take(1)
            .find(|&start| pass.main.may_reach(start + BLOCK_GRAIN))
    }
}

impl Curve {
    /// The first stage of a sharded range: writes the block of the options' shard to the options' folder of blocks.
    /// It does nothing if that block is already there.
    pub fn write_block(&self, primes: RangeInclusive<u64>, options: &Options) -> Result<()> {
        super::check_range(&primes, Want::MATRIX)?;
        let (job, context) = (Job::new(self, Want::MATRIX, options), options.context()?);
        let (Some(folder), Some(shard)) = (&options.blocks, options.shard) else {
            fail!(InvalidArgument, "a block needs a shard and a folder")
        };
        let (blocks, _shift) = (Blocks::new(folder, &job, &primes, Some(shard))?, context.shift());
        std::fs::create_dir_all(folder).map_err(|error| Error::file("make", folder.display(), &error))?;
        let prepared = Planner::new(*primes.end(), options).prepared(&context, &job)?;
        let mut file = blocks.file(&prepared, shard.index)?;
        if file.contents().is_some() {
            return Ok(());
        }
        // Pieces a few times as long as a shard's modulus cost the least to reduce.
        let digits = digits_for(6 * ((primes.end() - primes.start()) / u64::from(shard.count)) as usize).max(1 << 12);
        let unwritable = file.unwritable();
        file.save(|out| {
            prepared
                .main_plan()
                .write_block(&context, blocks.steps(&prepared, shard.index), digits, out, &unwritable)
        })
    }
}
