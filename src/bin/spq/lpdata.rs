//! `spq lpdata`, which takes the arguments of smalljac's program and writes its files.

use crate::args::LpdataArgs;
use crate::failure::{Failure, Outcome};
use crate::format::{Format, Quantity, Style};
use crate::numbers;
use crate::output::Output;
use crate::progress::{Bar, Tally};
use spq::{Curve, Method};
use std::ops::RangeInclusive;
use std::path::Path;

const GOOD_ONLY: u8 = 1;
const A1_ONLY: u8 = 2;
const A1_ONLY_SQRT: u8 = 8;
const HW_DISABLE: u8 = 16;

/// `N`, `A..B` or `[A..B]`, where `BeK` is B to the power K.
fn range(text: &str) -> Outcome<RangeInclusive<u64>> {
    let inner = text
        .strip_prefix('[')
        .and_then(|text| text.strip_suffix(']'))
        .unwrap_or(text);
    numbers::range(&inner.replace(['e', 'E'], "^")).map_err(Failure::Input)
}

pub fn run(args: &LpdataArgs) -> Outcome {
    let (curve, primes, bar) = (Curve::parse_smalljac(&args.curve)?, range(&args.range)?, Bar::new());
    let (&start, &end, flag) = (primes.start(), primes.end(), |bit: u8| args.flags & bit != 0);
    let mut options = bar.follow(args.common.options()?);
    if flag(HW_DISABLE) {
        options = options.method(Method::Sqrt);
    }
    // The header takes one line, however the curve was laid out.
    let text = args
        .curve
        .replace("\\\r\n", "")
        .replace("\\\n", "")
        .replace(['\r', '\n'], " ");
    let text = text.trim().trim_end_matches(';').trim_end();
    let mut header = if text.starts_with('[') {
        format!("{text} {start} {end}")
    } else {
        format!("[{text}] {start} {end}")
    };
    let mut name = format!("{}_lpdata", args.prefix);
    if let (Some(jobs), Some(job)) = (args.jobs, args.job) {
        if !jobs.is_power_of_two() || !(2..=256).contains(&jobs) {
            return Err(Failure::input(format_args!(
                "JOBS must be a power of 2 from 2 to 256, and not {jobs}"
            )));
        }
        options = options.prime_mask(2 * (jobs - 1), 2 * (job % jobs));
        header += &format!(" {jobs} {}", job % jobs);
        name += &format!("_{jobs}_{}", job % jobs);
    }
    name += ".txt";

    // All three coefficients up to here, and a1 above.
    let full = if flag(A1_ONLY_SQRT) {
        end.isqrt().max(47).min(end)
    } else if flag(A1_ONLY) {
        0
    } else {
        end
    };
    let style = |quantity| Style {
        quantity,
        format: Format::Lpdata,
    };
    let parts = [
        (style(Quantity::Lpolys), start..=full),
        (style(Quantity::Traces), start.max(full + 1)..=end),
    ];
    // This first range checks the bounds as they were given.
    curve.range(primes, spq::Want::TRACE, &options)?;
    let ranges = parts
        .into_iter()
        .filter(|part| !part.1.is_empty())
        .map(|(style, primes)| Ok((style, curve.range(primes, style.want(), &options)?)));
    let ranges = ranges.collect::<Outcome<Vec<_>>>()?;

    let (mut file, mut tally, mut count, mut sum) = (Output::open(Some(Path::new(&name)))?, Tally::default(), 0, 0);
    file.write(&(header + "\n"))?;
    for (style, mut range) in ranges {
        while let Some(record) = range.next().transpose()? {
            if record.good || !flag(GOOD_ONLY) {
                file.write(&style.line(&record, false))?;
                (count, sum) = (count + 1, sum + record.trace.unwrap_or(0));
                tally.add(&record);
            }
            if range.buffered() == 0 {
                file.flush()?;
            }
        }
    }
    file.flush()?;
    drop(bar);
    tally.report(&args.common, &options);
    let mut summary = Output::open(args.common.output.as_deref())?;
    summary.write(&format!(
        "trace sum is {sum}\nProcessed {count} primes\nOutput written to file {name}\n"
    ))?;
    summary.flush()
}
