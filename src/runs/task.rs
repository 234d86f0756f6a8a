//! What a run does for each curve, whether that is the only one or a line of a table.

use super::output::Output;
use super::summary::Summary;
use crate::algebra::int::Int;
use crate::algebra::primes::Primes;
use crate::curve::equation::Curve;
use crate::error::{Error, ErrorKind, Result};
use crate::factor::factoring::Effort;
use crate::formats::format::{Format, Quantity};
use crate::formats::lpdata::LpdataHeader;
use crate::formats::part::ON_MINIMAL;
use crate::formats::row::{MAGMA_CLOSING, MAGMA_OPENING, write_row};
use crate::formats::{plot, reports};
use crate::lseries::euler::EulerFactors;
use crate::lseries::hash::TraceHasher;
use crate::request::limits::{check_any_prime, prime_and_degree};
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
    /// The equation, the discriminant, the bad primes and the conductor.
    Info,
    /// This many coefficients of the L-series.
    Dirichlet(u64, EulerFactors),
    /// The trace hash.
    Hash(EulerFactors),
    /// The moments over a range, of this many of a1, a2 and a3.
    Moments(RangeInclusive<u64>, usize),
    /// The conductor.
    Conductor,
    /// The exponent and the Euler factor at one prime, or at each prime of the discriminant.
    Euler(Option<Int>),
    /// A minimal model.
    Minimal,
    /// The bound on the torsion from the primes up to this.
    Torsion(u64),
    /// The number of points over the field of this many elements.
    Count(Int),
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
    /// Whether each curve is first replaced by its minimal model.
    pub is_on_minimal: bool,
    hasher: Option<TraceHasher>,
}

impl Work {
    pub fn new(task: Task, format: Format, options: &Options) -> Result<Self> {
        let hasher = matches!(task, Task::Hash(_))
            .then(|| TraceHasher::new(options))
            .transpose()?;
        Ok(Self {
            task,
            format,
            is_on_minimal: false,
            hasher,
        })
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
            Task::Conductor => "conductor".to_owned(),
            Task::Euler(None) => "euler".to_owned(),
            Task::Euler(Some(p)) => format!("euler {p}"),
            Task::Minimal => "minimal".to_owned(),
            Task::Torsion(last) => format!("torsion {last}"),
            Task::Count(q) => format!("count {q}"),
        };
        let model = if self.is_on_minimal { ON_MINIMAL } else { "" };
        format!("{command}{model} {}", self.format.name())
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
            Task::Torsion(last) => check(&(0..=*last), Want::GROUP),
            Task::Count(q) => prime_and_degree(q).and(options.check()),
            Task::Euler(Some(p)) => check_any_prime(p).and(options.check()),
            Task::Info | Task::Hash(_) | Task::Conductor | Task::Euler(None) | Task::Minimal => options.check(),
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
        let curve = &model_of(curve, self.is_on_minimal, options)?;
        let format = self.format;
        let mut summary = Summary::default();
        match &self.task {
            Task::Primes(quantity, primes) => summary = self.write_rows(curve, *quantity, primes, options, sink)?,
            Task::Info => sink.write(&info(format, curve, options)?)?,
            Task::Conductor => sink.write(&reports::conductor(format, &curve.conductor(options)?))?,
            Task::Euler(Some(p)) => write_euler(format, curve, std::slice::from_ref(p), options, sink)?,
            Task::Euler(None) => write_euler(format, curve, &curve.discriminant_primes(options)?, options, sink)?,
            Task::Minimal => sink.write(&reports::minimal(format, &curve.minimal(options)?))?,
            Task::Torsion(last) => sink.write(&reports::torsion(format, &curve.torsion_bound(*last, options)?))?,
            Task::Count(q) => sink.write(&reports::count(format, q, &curve.points_over(q, options)?))?,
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

/// The curve itself, or its minimal model.
pub fn model_of(curve: &Curve, is_minimal: bool, options: &Options) -> Result<Curve> {
    if !is_minimal {
        return Ok(curve.clone());
    }
    Ok(curve.minimal(&options.clone().without_progress())?.curve)
}

/// It factors only briefly, unless the options give a time.
fn info(format: Format, curve: &Curve, options: &Options) -> Result<String> {
    let context = options.context()?.standing_for(1.0);
    let effort = options.factoring_time.map_or(Effort::Brief, Effort::For);
    let bad = curve.find_bad_primes(&context, &options.known_primes, effort)?;
    let reductions: Result<Vec<_>> = bad
        .primes
        .iter()
        .map(|(p, _)| curve.reduction_in(&context, p))
        .collect();
    Ok(reports::info(format, curve, &bad, &reductions?))
}

/// A prime that is past the limit has no line. The others still get theirs, before it is refused.
fn write_euler(format: Format, curve: &Curve, primes: &[Int], options: &Options, sink: &mut dyn Sink) -> Result<()> {
    let mut refusals = Vec::new();
    for p in primes {
        match curve.reduction_and_factor(p, options) {
            Ok((reduction, factor)) => sink.write(&reports::euler(format, &reduction, &factor))?,
            Err(error) if error.kind() == ErrorKind::Limit => refusals.push(error.to_string()),
            Err(error) => return Err(error),
        }
    }
    if refusals.is_empty() {
        return Ok(());
    }
    sink.pause()?;
    Err(Error::new(ErrorKind::Limit, refusals.join("; ")))
}
