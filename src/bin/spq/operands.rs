//! From the words of the command line to curves, ranges, options and tasks.

use crate::args::{Common, CountArgs, DirichletArgs, HashArgs, MomentsArgs, PrimesArgs, Source, TorsionArgs};
use crate::failure::bad_input;
use crate::{notes, numbers};
use spq::{Curve, EulerFactors, Lines, MAX_TEXT_BYTES, Options, Quantity, Result, Task};
use std::io::{self, Read};
use std::ops::RangeInclusive;

/// The curve of an argument, where `-` stands for all of standard input.
pub fn curve(argument: &str) -> Result<Curve> {
    if argument != "-" {
        return Curve::parse(argument);
    }
    // Twice what a curve at its limit takes in UTF-16, so that a longer one is seen to be too long.
    let most_bytes = 4 * MAX_TEXT_BYTES as u64;
    let mut text = Vec::new();
    for line in Lines::new(io::stdin().take(most_bytes), "standard input")? {
        let line = line?;
        text.push(line.fault.map_or(Ok(line.text), Err)?);
    }
    Curve::parse(&text.join("\n"))
}

/// The curve, or with `--minimal` its minimal model.
pub fn model(curve: Curve, common: &Common, options: &Options) -> Result<Curve> {
    notes::about_known_primes(common, &curve);
    if common.minimal {
        Ok(curve.minimal(options)?.curve)
    } else {
        Ok(curve)
    }
}

pub fn range(text: &str) -> Result<RangeInclusive<u64>> {
    numbers::range(text).map_err(bad_input)
}

pub fn options(common: &Common) -> Result<Options> {
    let mut options = Options::new()
        .threads(common.threads.unwrap_or(0))
        .memory(common.memory)
        .recurrence(common.recurrence.0)
        .method(common.method.0)
        .kernel(common.kernel.0)
        .factoring_time(common.factor_seconds);
    for p in &common.primes {
        options = options.known_prime(p.clone())?;
    }
    options.check()?;
    notes::about_threads(common.threads, &options);
    notes::about_processor(common.kernel.0);
    Ok(options)
}

pub fn euler_factors(given: &[String], is_for_table: bool) -> Result<EulerFactors> {
    if is_for_table && !given.is_empty() {
        return Err(bad_input(
            "an Euler factor belongs to one curve, so --euler cannot go with --input",
        ));
    }
    let mut factors = EulerFactors::new();
    for text in given {
        let Some((p, polynomial)) = text.split_once([':', '=']) else {
            return Err(bad_input(format_args!(
                "'{text}' is not a prime and a polynomial, such as 2:1+T"
            )));
        };
        factors.insert_text(numbers::number(p).map_err(bad_input)?, polynomial)?;
    }
    Ok(factors)
}

/// The operand after CURVE. With a table there is no CURVE, so it comes in that place.
fn second<'a>(source: &'a Source, written_second: Option<&'a str>) -> Result<Option<&'a str>> {
    match (&source.input, written_second) {
        (None, _) => Ok(written_second),
        (Some(_), None) => Ok(source.curve.as_deref()),
        (Some(_), Some(_)) => Err(bad_input("give either a CURVE or a table with --input")),
    }
}

/// For a command with no operand after CURVE.
pub fn check_no_second(source: &Source) -> Result<()> {
    second(source, source.curve.as_deref()).map(drop)
}

/// Whoever gives a prime power is told of `count`.
fn check_prime(p: u64) -> Result<()> {
    let is_power_of_prime = |degree: u32| {
        let root = (p as f64).powf(f64::from(degree).recip()).round() as u64;
        root.checked_pow(degree) == Some(p) && spq::check_prime(root).is_ok()
    };
    if (2..u64::BITS).any(is_power_of_prime) {
        let message =
            format!("{p} is not a prime: for the points over the field of {p} elements, use spq count CURVE {p}");
        return Err(spq::Error::new(spq::ErrorKind::NotPrime, message));
    }
    spq::check_prime(p)
}

pub fn count(args: &CountArgs) -> Result<Task> {
    let size =
        second(&args.report.source, args.q.as_deref())?.ok_or_else(|| bad_input("give the size of the field, Q"))?;
    Ok(Task::Count(numbers::integer(size).map_err(bad_input)?))
}

pub fn primes(quantity: Quantity, args: &PrimesArgs) -> Result<Task> {
    let primes = match (second(&args.source, args.range.as_deref())?, args.prime) {
        (Some(text), None) => range(text)?,
        (None, Some(p)) => check_prime(p).map(|()| p..=p)?,
        _ => return Err(bad_input("give either a RANGE or one prime with -p")),
    };
    Ok(Task::Primes(quantity, primes))
}

pub fn dirichlet(args: &DirichletArgs) -> Result<Task> {
    let source = &args.report.source;
    let count = second(source, args.n.as_deref())?.ok_or_else(|| bad_input("give the number of coefficients, N"))?;
    let count = numbers::number(count).map_err(bad_input)?;
    Ok(Task::Dirichlet(
        count,
        euler_factors(&args.euler, source.input.is_some())?,
    ))
}

pub fn torsion(args: &TorsionArgs) -> Result<Task> {
    let last = second(&args.report.source, args.n.as_deref())?.map(numbers::number);
    Ok(Task::Torsion(
        last.transpose().map_err(bad_input)?.unwrap_or(spq::TORSION_PRIMES),
    ))
}

pub fn hash(args: &HashArgs) -> Result<Task> {
    let source = &args.report.source;
    check_no_second(source)?;
    Ok(Task::Hash(euler_factors(&args.euler, source.input.is_some())?))
}

pub fn moments(args: &MomentsArgs) -> Result<Task> {
    let primes = second(&args.report.source, args.range.as_deref())?.ok_or_else(|| bad_input("give a RANGE"))?;
    Ok(Task::Moments(range(primes)?, if args.a1_only { 1 } else { 3 }))
}
