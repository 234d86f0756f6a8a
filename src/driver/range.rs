//! The primes of a range, in order: cuts it into windows, and runs each by a forest or one prime at a time.

use super::job::Job;
use super::options::{Options, check_rounding};
use super::pass::Pass;
use super::planner::Planner;
use super::record::{Record, Want};
use super::{check_range, cost};
use crate::arith::context::Context;
use crate::arith::primes::Primes;
use crate::curve::Curve;
use crate::error::{Error, Result};
use std::collections::VecDeque;
use std::ops::RangeInclusive;

const BATCH_MICROSECONDS: f64 = 1e5;

enum Stage {
    Between,
    Alone,
    Forest(Box<Pass>),
}

/// An iterator over the [`Record`] of each prime of a range, in increasing order. It ends after an error.
pub struct Range {
    job: Job,
    options: Options,
    context: Context,
    bounds: RangeInclusive<u64>,
    /// The primes that no stage has taken yet.
    primes: Primes,
    window: RangeInclusive<u64>,
    stage: Stage,
    planner: Planner,
    ready: VecDeque<Record>,
    failed: bool,
}

impl Range {
    /// Checks the arguments. The work is done as the records are asked for.
    pub fn new(curve: &Curve, primes: RangeInclusive<u64>, want: Want, options: &Options) -> Result<Self> {
        check_range(&primes, want)?;
        let job = Job { curve: curve.clone(), want, recurrence: options.recurrence, method: options.method };
        job.check(*primes.end())?;
        Ok(Self {
            job,
            planner: Planner::new(*primes.end(), options),
            options: options.clone(),
            context: options.context()?,
            primes: Primes::new(*primes.start(), *primes.end()).matching(options.prime_mask),
            window: primes.clone(),
            bounds: primes,
            stage: Stage::Between,

            ready: VecDeque::new(),
            failed: false,
        })
    }

    /// How many records are already computed. At 0 the next one may take a while, so it is the time to flush output.
    pub fn buffered(&self) -> usize {
        self.ready.len()
    }

    fn begin_window(&mut self, first: u64) -> Result<Stage> {
        let (last, prepared) = self.planner.window(&self.context, &self.job, first)?;
        self.window = first..=last;
        let Some(prepared) = prepared else { return Ok(Stage::Alone) };
        let mut primes = Vec::new();
        while let Some(p) = self.primes.next_if(|p| p <= last) {
            primes.push(p);
            self.context.check()?;
        }
        Ok(Stage::Forest(Box::new(Pass::new(&self.context, prepared, primes)?)))
    }

    /// Enough primes to keep every thread busy for a moment.
    fn batch(&mut self) -> Vec<u64> {
        let (last, threads, mut batch) = (*self.window.end(), self.context.threads, Vec::new());
        let mut left = BATCH_MICROSECONDS * threads as f64;
        while let Some(p) = self.primes.next_if(|p| p <= last && (left > 0.0 || batch.len() % threads != 0)) {
            left -= cost::alone(&self.context, &self.job, p).1;
            batch.push(p);
        }
        batch
    }

    /// Does some work, and says whether any is left.
    fn advance(&mut self) -> Result<bool> {
        check_rounding()?;
        self.context.check()?;
        let (first, last) = (*self.window.start(), *self.window.end());
        let reached = match &mut self.stage {
            Stage::Between => {
                let Some(first) = self.primes.peek() else {
                    self.report(*self.bounds.end() as f64 + 1.0);
                    return Ok(false);
                };
                self.stage = self.begin_window(first)?;
                return Ok(true);
            }
            Stage::Alone => {
                let batch = self.batch();
                self.ready.extend(self.context.map(batch, |context, p| self.job.alone(context, p))?);
                let next = self.primes.peek().filter(|&p| p <= last);
                if next.is_none() {
                    self.stage = Stage::Between;
                }
                next.unwrap_or(last) as f64
            }
            Stage::Forest(pass) => {
                self.ready.extend(pass.next_tree(&self.context, &self.job)?);
                let share = pass.main.progress();
                if pass.main.is_finished() {
                    self.stage = Stage::Between;
                }
                first as f64 + share * (last - first) as f64
            }
        };
        self.report(reached);
        Ok(true)
    }

    fn report(&self, reached: f64) {
        let (start, end) = (*self.bounds.start() as f64, *self.bounds.end() as f64);
        self.options.progress.iter().for_each(|report| report((reached - start) / (end + 1.0 - start)));
    }
}

impl Iterator for Range {
    type Item = std::result::Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let _shift = self.ready.is_empty().then(|| self.context.shift());
        while self.ready.is_empty() && !self.failed {
            match self.advance() {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    (self.failed, self.stage) = (true, Stage::Between);
                    return Some(Err(error));
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.buffered(), None)
    }
}
