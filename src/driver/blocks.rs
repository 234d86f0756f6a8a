//! One range on many machines.
//!
//! Each shard's forest needs the product of all the steps below it. In a first stage the shards each multiply an equal
//! part of those steps exactly, and write that block to a shared folder. In the second each only reduces the blocks
//! modulo its own primes.

use super::job::Job;
use super::pass::{Pass, Prepared};
use super::planner::Planner;
use crate::bigmat::packed::digits_for;
use crate::curve::equation::Curve;
use crate::error::{Error, Result, fail};
use crate::product::forest::plan::BLOCK_GRAIN;
use crate::request::algorithm::Method;
use crate::request::limits::check_range;
use crate::request::options::Options;
use crate::request::record::Want;
use crate::request::shard::Shard;
use crate::runtime::context::Context;
use crate::store::place::Place;
use crate::store::saved::{Saved, Section};
use crate::store::sealed;
use crate::store::wire::invalid;
use std::io::BufReader;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

/// A block is written in pieces of this many bits for each number in a shard. A shard's modulus has 1.44, and pieces a
/// few times as long as that cost the least to reduce.
const PIECE_BITS_PER_NUMBER: u64 = 6;
const LEAST_PIECE_DIGITS: usize = 1 << 12;

/// The blocks of one range.
pub struct Blocks {
    folder: PathBuf,
    curve: Curve,
    primes: RangeInclusive<u64>,
    shard: Shard,
    /// The block that is being read.
    open: Option<OpenBlock>,
    /// The index of the last block that this pass has opened, or 0.
    opened: u32,
}

struct OpenBlock {
    place: Place,
    pieces: BufReader<Section>,
}

impl Blocks {
    pub fn new(folder: &Path, job: &Job, primes: &RangeInclusive<u64>, shard: Option<Shard>) -> Result<Self> {
        let Some(shard) = shard else {
            fail!(InvalidArgument, "a folder of blocks needs a shard")
        };
        if job.method.is_some_and(|method| method != Method::Forest) {
            fail!(InvalidArgument, "only the method `forest` uses blocks");
        }
        Ok(Self {
            folder: folder.to_owned(),
            curve: job.curve.clone(),
            primes: primes.clone(),
            shard,
            open: None,
            opened: 0,
        })
    }

    /// The steps of a block. The blocks divide the steps below the last shard.
    fn steps(&self, prepared: &Prepared, index: u32) -> Range<u64> {
        let last_shard = self.shard.sibling(self.shard.count()).of_primes(&self.primes);
        let grains_below = prepared.main_plan().length.at(*last_shard.start()) / BLOCK_GRAIN;
        let grains = self.shard.sibling(index).of(grains_below);
        grains.start * BLOCK_GRAIN..grains.end * BLOCK_GRAIN
    }

    fn place(&self, index: u32) -> Place {
        Place::new(&self.folder.join(format!("block-{index}-of-{}", self.shard.count())))
    }

    fn description(&self, prepared: &Prepared, index: u32) -> String {
        let Range { start, end } = self.steps(prepared, index);
        let fingerprint = prepared.main_plan().fingerprint;
        format!(
            "kind: block\ncurve: {}\nsteps: {start}..{end}\nrecurrence: {fingerprint:08x}\n",
            self.curve
        )
    }

    /// The indices of the blocks that this pass has not opened.
    fn unopened(&self) -> RangeInclusive<u32> {
        self.opened + 1..=self.shard.count()
    }

    /// Starts again from the first block, for a new pass.
    pub fn rewind(&mut self) {
        self.open = None;
        self.opened = 0;
    }

    /// Multiplies one more piece of a block into the pass, and says whether there was one for it.
    pub fn advance(&mut self, context: &Context, pass: &mut Pass) -> Result<bool> {
        loop {
            if let Some(OpenBlock { place, pieces }) = &mut self.open
                && pass
                    .main
                    .read_piece(context, pieces, &|error| place.unreadable(error))?
            {
                return Ok(true);
            }
            self.open = None;
            let Some(index) = self.block_that_continues(pass) else {
                return Ok(false);
            };
            let place = self.place(index);
            let Some(saved) = Saved::open_own(&place, &self.description(&pass.prepared, index))? else {
                let cause = invalid("the first stage has not written this block");
                return Err(Error::file("read", place.path().display(), &cause));
            };
            self.open = Some(OpenBlock {
                place,
                pieces: saved.state.reader(),
            });
            self.opened = index;
        }
    }

    /// The block that begins where the pass stands. A pass that is inside a block, as after a checkpoint, does the rest
    /// of that block itself.
    fn block_that_continues(&self, pass: &Pass) -> Option<u32> {
        let reached = pass.main.steps();
        let begins_here = |index: &u32| {
            let steps = self.steps(&pass.prepared, *index);
            steps.start == reached && !steps.is_empty()
        };
        self.unopened()
            .find(begins_here)
            .filter(|_| pass.main.may_reach(reached + BLOCK_GRAIN))
    }

    /// Where the pass must stop to meet the next block.
    pub fn next_start(&self, pass: &Pass) -> Option<u64> {
        let mut starts = self.unopened().map(|index| self.steps(&pass.prepared, index).start);
        let next = starts.find(|&start| start > pass.main.steps())?;
        pass.main.may_reach(next + BLOCK_GRAIN).then_some(next)
    }
}

impl Curve {
    /// The first stage of a sharded range: writes the block of the options' shard to the options' folder of blocks.
    /// It does nothing if that block is already there.
    pub fn write_block(&self, primes: RangeInclusive<u64>, options: &Options) -> Result<()> {
        check_range(&primes, Want::MATRIX)?;
        let job = Job::new(self, Want::MATRIX, options);
        let context = options.context()?;
        let (Some(folder), Some(shard)) = (&options.blocks, options.shard) else {
            fail!(InvalidArgument, "a block needs a shard and a folder")
        };
        let blocks = Blocks::new(folder, &job, &primes, Some(shard))?;
        let _shift = context.shift();
        std::fs::create_dir_all(folder).map_err(|error| Error::file("make", folder.display(), &error))?;

        let prepared = Planner::new(*primes.end(), options).prepared(&context, &job)?;
        let place = blocks.place(shard.index());
        let description = blocks.description(&prepared, shard.index());
        if Saved::open_own(&place, &description)?.is_some() {
            return Ok(());
        }
        let shard_width = (primes.end() - primes.start()) / u64::from(shard.count());
        let digits = digits_for((PIECE_BITS_PER_NUMBER * shard_width) as usize).max(LEAST_PIECE_DIGITS);
        let steps = blocks.steps(&prepared, shard.index());
        sealed::write(&place, &description, |out| {
            prepared
                .main_plan()
                .write_block(&context, steps, digits, out, &|error| place.unwritable(error))
        })?;
        Ok(())
    }
}
