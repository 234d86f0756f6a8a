//! What a run does for each curve, whether that is the only one or a line of a table.

use super::output::Output;
use super::summary::Summary;
use crate::algebra::primes::Primes;
use crate::curve::equation::Curve;
use crate::error::Result;
use crate::formats::format::{Format, Quantity};
use crate::formats::lpdata::LpdataHeader;
use crate::formats::row::{MAGMA_CLOSING, MAGMA_OPENING, write_row};
use crate::formats::{plot, reports};
use crate::lseries::euler::EulerFactors;
use crate::lseries::hash::TraceHasher;
use crate::request::options::Options;
use crate::request::record::Want;
use crate::request::shard::Shard;
use std::ops::RangeInclusive;

/// What is written for each curve. Each is a command of `spq`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Task {
    /// A row for each prime of a range.
    Primes(Quantity, RangeInclusive<u64>),
    /// The equation, the discriminant and the bad primes.
    Info,
    /// This many coefficients of the L-series.
    Dirichlet(u64, EulerFactors),
    /// The trace hash.
    Hash(EulerFactors),
    /// The moments over a range, of this many of a1, a2 and a3.
    Moments(RangeInclusive<u64>, usize),
}

/// Takes the lines of one curve.
pub trait Sink {
    /// Takes whole lines.
    fn write(&mut self, lines: &str) -> Result<()>;
    /// Says that no more lines will come for a while.
    fn pause(&mut self) -> Result<()>;
}

/// A task that is ready to run on any number of curves.
pub struct Work {
    pub task: Task,
    pub format: Format,
    hasher: Option<TraceHasher>,
}

impl Work {
    pub fn new(task: Task, format: Format, options: &Options) -> Result<Self> {
        let hasher = matches!(task, Task::Hash(_))
            .then(|| TraceHasher::new(options))
            .transpose()?;
        Ok(Self { task, format, hasher })
    }

    /// All that the output depends on, apart from the curves. Parts and checkpoints keep it.
    pub fn description(&self) -> String {
        let range = |primes: &RangeInclusive<u64>| format!("{}..{}", primes.start(), primes.end());
        let command = match &self.task {
            Task::Primes(quantity, primes) => format!("{} {}", quantity.name(), range(primes)),
            Task::Info => "info".to_owned(),
            Task::Dirichlet(n, _) => format!("dirichlet {n}"),
            Task::Hash(_) => "hash".to_owned(),
            Task::Moments(primes, coefficients) => format!("moments {} {coefficients}", range(primes)),
        };
        format!("{command} {}", self.format.name())
    }

    /// Fails if the task would be refused for every curve alike.
    pub fn check(&self, options: &Options) -> Result<()> {
        let any_curve = Curve::parse("x^4+y^4+z^4")?;
        let check = |primes: &RangeInclusive<u64>, want| any_curve.range(primes.clone(), want, options).map(drop);
        match &self.task {
            Task::Primes(quantity, primes) => check(primes, quantity.want()),
            Task::Moments(primes, 1) => check(primes, Want::TRACE),
            Task::Moments(primes, _) => check(primes, Want::LPOLY),
            Task::Dirichlet(n, _) => check(&(0..=*n), Want::TRACE),
            Task::Info | Task::Hash(_) => options.check(),
        }
    }

    /// Writes the lines of one curve. `picture` takes the plot of its moments.
    pub fn run(
        &self,
        curve: &Curve,
        options: &Options,
        sink: &mut dyn Sink,
        picture: Option<Output>,
    ) -> Result<Summary> {
        let format = self.format;
        let mut summary = Summary::default();
        match &self.task {
            Task::Primes(quantity, primes) => summary = self.write_rows(curve, *quantity, primes, options, sink)?,
            Task::Info => sink.write(&reports::info(format, curve))?,
            Task::Dirichlet(count, factors) => {
                for (n, a_n) in (1..).zip(curve.dirichlet(*count, factors, options)?) {
                    sink.write(&reports::dirichlet(format, n, a_n))?;
                }
            }
            Task::Hash(factors) => {
                let hasher = self.hasher.as_ref().expect("the task has one");
                sink.write(&reports::hash(format, hasher.hash(curve, factors, options)?))?;
            }
            Task::Moments(primes, coefficients) => {
                let moments = curve.moments(primes.clone(), *coefficients, options)?;
                if let Some(mut picture) = picture {
                    picture.write(&plot::svg(curve, primes, &moments))?;
                    picture.finish()?;
                }
                sink.write(&reports::moments(format, &moments))?;
            }
        }
        sink.pause()?;
        Ok(summary)
    }

    /// With a shard in the options, this writes its part of what the whole run would.
    fn write_rows(
        &self,
        curve: &Curve,
        quantity: Quantity,
        primes: &RangeInclusive<u64>,
        options: &Options,
        sink: &mut dyn Sink,
    ) -> Result<Summary> {
        let mut range = curve.range(primes.clone(), quantity.want(), options)?;
        let least = Primes::new(*primes.start(), *primes.end()).next();
        // The header waits for the first record, so that a failure before that leaves the output alone.
        let mut next = range.next().transpose()?;
        if options.shard.is_none_or(Shard::is_first) {
            match self.format {
                Format::Lpdata => sink.write(&format!("{}\n", LpdataHeader::new(&curve.to_string(), curve, primes)))?,
                Format::Magma => sink.write(&format!("{MAGMA_OPENING}\n"))?,
                _ => {}
            }
        }
        let mut summary = Summary::default();
        while let Some(record) = next {
            summary.count(&record);
            sink.write(&write_row(self.format, quantity, &record, Some(record.p) == least))?;
            if range.buffered() == 0 {
                sink.pause()?;
            }
            next = range.next().transpose()?;
        }
        if self.format == Format::Magma && options.shard.is_none_or(Shard::is_last) {
            sink.write(&format!("{MAGMA_CLOSING}\n"))?;
        }
        Ok(summary)
    }
}
