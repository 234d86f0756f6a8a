//! The primes of a range, in order: runs each window by a forest or one prime at a time, and keeps the checkpoint.

use super::checkpoint::Checkpoint;
use super::job::Job;
use super::options::{Method, Options, check_rounding};
use super::pass::Pass;
use super::planner::Planner;
use super::record::{Record, Want};
use super::shard::Blocks;
use super::{check_range, cost};
use crate::algebra::primes::Primes;
use crate::curve::Curve;
use crate::error::{ErrorKind, Result};
use crate::runtime::context::Context;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

const BATCH_MICROSECONDS: f64 = 1e5;
const REPLAY_BATCH: usize = 1 << 10;
/// How often a window that runs out of memory is planned again in half as much.
const RETREATS: u32 = 4;

enum Stage {
    Replay,
    Between,
    Alone,
    Forest(Box<Pass>),
    Ended,
}

/// An iterator over the [`Record`] of each prime of a range, in increasing order. It ends after an error.
pub struct Range {
    job: Job,
    options: Options,
    context: Context,
    planner: Planner,
    checkpoint: Option<Checkpoint>,
    blocks: Option<Blocks>,
    /// The shard's part of the range.
    bounds: RangeInclusive<u64>,
    /// The primes that have no record yet.
    primes: Primes,
    window: RangeInclusive<u64>,
    stage: Stage,
    ready: VecDeque<Record>,
    retreats: u32,
    reported: f64,
}

impl Range {
    /// Checks the arguments and the checkpoint. The work is done as the records are asked for.
    pub(super) fn new(curve: &Curve, primes: RangeInclusive<u64>, want: Want, options: &Options) -> Result<Self> {
        check_range(&primes, want)?;
        let (mut job, context) = (Job::new(curve, want, options), options.context()?);
        job.check(*primes.end())?;
        let blocks = options
            .blocks
            .as_ref()
            .map(|folder| Blocks::new(folder, &job, &primes, options.shard))
            .transpose()?;
        job.method = blocks.as_ref().map_or(job.method, |_| Some(Method::Forest));
        let bounds = options.shard.map_or(primes.clone(), |shard| shard.of_primes(&primes));
        Ok(Self {
            checkpoint: options
                .checkpoint
                .as_ref()
                .map(|path| Checkpoint::open(path, &job, &bounds, options.prime_mask))
                .transpose()?,
            planner: Planner::new(*primes.end(), options),
            primes: Primes::new(*bounds.start(), *bounds.end()).matching(options.prime_mask),
            window: bounds.clone(),
            options: options.clone(),
            stage: Stage::Replay,
            ready: VecDeque::new(),
            retreats: 0,
            reported: 0.0,
            job,
            context,
            blocks,
            bounds,
        })
    }

    /// How many records are already computed. At 0 the next one may take a while, so it is the time to flush output.
    pub fn buffered(&self) -> usize {
        self.ready.len()
    }

    fn begin_window(&mut self, first: u64) -> Result<Stage> {
        // A saved carry holds for the rest of its own window, and makes a forest the cheapest way through that.
        let carry = self
            .checkpoint
            .as_ref()
            .and_then(|checkpoint| checkpoint.carry.as_ref());
        let carry = carry.filter(|carry| {
            (first..=*self.bounds.end()).contains(&carry.window_end) && carry.recurrence == self.job.recurrence()
        });
        carry
            .map(|carry| self.planner.adopt(&self.context, &self.job, &carry.change))
            .transpose()?;
        let saved_end = carry.map(|carry| carry.window_end);
        let job = Job {
            method: self.job.method.or(saved_end.and(Some(Method::Forest))),
            ..self.job.clone()
        };
        let (last, prepared) =
            self.planner
                .window(&self.context, &job, first..=saved_end.unwrap_or(*self.bounds.end()))?;
        self.window = first..=last;
        let Some(prepared) = prepared else {
            return Ok(Stage::Alone);
        };
        let primes = self
            .primes
            .clone()
            .take_while(|&p| p <= last)
            .map(|p| self.context.check().map(|()| p));
        let mut pass = Pass::new(&self.context, prepared, primes.collect::<Result<_>>()?)?;
        if let Some(checkpoint) = self.checkpoint.as_mut().filter(|_| saved_end.is_some()) {
            checkpoint.restore(&self.context, &mut pass)?;
        }
        self.blocks.iter_mut().for_each(Blocks::rewind);
        Ok(Stage::Forest(Box::new(pass)))
    }

    /// Enough primes to keep every thread busy for a moment.
    fn batch(&self) -> Vec<u64> {
        let (threads, mut left, mut batch) = (
            self.context.threads,
            BATCH_MICROSECONDS * self.context.threads as f64,
            Vec::new(),
        );
        let mut primes = self.primes.clone();
        while let Some(p) = primes.next_if(|p| p <= *self.window.end() && (left > 0.0 || batch.len() % threads != 0)) {
            left -= cost::alone(&self.context, &self.job, p).1;
            batch.push(p);
        }
        batch
    }

    /// Does some work, and returns the new records that came of it.
    fn work(&mut self) -> Result<Vec<Record>> {
        match &mut self.stage {
            Stage::Replay => {
                while self.ready.len() < REPLAY_BATCH {
                    let Some(Some(record)) = self
                        .checkpoint
                        .as_mut()
                        .map(|saved| saved.replay(|| self.primes.next()))
                        .transpose()?
                    else {
                        self.stage = Stage::Between;
                        break;
                    };
                    self.ready.push_back(record);
                }
            }
            Stage::Between => {
                self.stage = self
                    .primes
                    .peek()
                    .map_or(Ok(Stage::Ended), |first| self.begin_window(first))?;
                self.checkpoint
                    .iter_mut()
                    .for_each(|checkpoint| checkpoint.carry = None);
            }
            Stage::Alone => return self.context.map(self.batch(), |context, p| self.job.alone(context, p)),
            Stage::Forest(pass) => {
                if !self
                    .blocks
                    .as_mut()
                    .map_or(Ok(false), |blocks| blocks.advance(&self.context, pass))?
                {
                    let stop = self.blocks.as_ref().and_then(|blocks| blocks.next_start(pass));
                    return pass.next_tree(&self.context, &self.job, stop);
                }
            }
            Stage::Ended => {}
        }
        Ok(Vec::new())
    }

    fn advance(&mut self) -> Result<()> {
        check_rounding()?;
        self.context.check()?;
        let was_computing = matches!(self.stage, Stage::Alone | Stage::Forest(_));
        let records = match self.work() {
            // The plan was too hopeful, or the system has less than was allowed.
            Err(error) if error.kind() == ErrorKind::Memory && was_computing && self.retreats < RETREATS => {
                (self.stage, self.retreats, self.context.memory) =
                    (Stage::Between, self.retreats + 1, self.context.memory / 2);
                return Ok(());
            }
            records => records?,
        };
        self.primes.by_ref().take(records.len()).for_each(drop);
        let next = self.primes.peek();
        if was_computing && next.is_none_or(|p| p > *self.window.end()) {
            self.stage = Stage::Between;
        }
        let pass = if let Stage::Forest(pass) = &self.stage {
            Some(&**pass)
        } else {
            None
        };
        if let Some(checkpoint) = self.checkpoint.as_mut().filter(|_| was_computing) {
            checkpoint.add(records.iter());
            if checkpoint.is_due(next.is_none()) {
                checkpoint.save(pass.map(|pass| (pass, *self.window.end())))?;
            }
        }
        self.ready.extend(records);

        let (start, end, window) = (
            *self.bounds.start() as f64,
            *self.bounds.end() as f64 + 1.0,
            &self.window,
        );
        let within =
            |pass: &Pass| *window.start() as f64 + pass.main.progress() * (window.end() - window.start()) as f64;
        let fraction = pass
            .map(within)
            .or(next.map(|p| p as f64))
            .map_or(1.0, |reached| (reached - start) / (end - start));
        self.reported = self.reported.max(fraction);
        self.options.progress.iter().for_each(|report| report(self.reported));
        Ok(())
    }
}

impl Iterator for Range {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        let _shift = self.ready.is_empty().then(|| self.context.shift());
        while self.ready.is_empty() && !matches!(self.stage, Stage::Ended) {
            if let Err(error) = self.advance() {
                self.stage = Stage::Ended;
                self.ready.clear();
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.buffered(), None)
    }
}
