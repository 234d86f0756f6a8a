//! `spq verify`: checks that a file of results has the right primes, and computes a random sample of its rows again.
//!
//! The sample is computed one prime at a time, by a direct count or by the paper's uncompressed recurrence. So it shares
//! neither its recurrence nor its method with a default run.

use crate::args::VerifyArgs;
use crate::failure::{Failure, Outcome};
use crate::output::{Output, check_distinct};
use crate::part::parse_first_line;
use crate::single::read_curve;
use serde_json::Value;
use spq::unstable::{Primes, parse_row};
use spq::{Curve, Lines, Lpdata, Method, Options, Record, Recurrence, Want};

/// Counting is fast enough below this for a trace, and below the second for a whole L-polynomial.
const COUNT_TRACES_BELOW: u64 = 1 << 24;
const COUNT_LPOLYS_BELOW: u64 = 40;
const WALK_BELOW: u64 = 1 << 20;

/// A row of `--format json`. Its matrix and L-polynomial go through the checks on a row of text.
fn parse_json(text: &str) -> Option<Record> {
    let object: Value = serde_json::from_str(text).ok()?;
    let row = |values: String| parse_row(&format!("{},{values}", object["p"]), false).ok();
    if !object["good"].as_bool()? {
        return row("?".to_owned());
    }
    let mut record = row(object["a_p"].to_string())?;
    if let Some(matrix) = object.get("matrix") {
        record.matrix = Some(row(matrix.to_string())?.matrix?);
    }
    record.lpoly = serde_json::from_value(object["lpoly"].clone()).ok()?;
    record.lpoly_mod_p = serde_json::from_value(object["lpoly_mod_p"].clone()).ok()?;
    record.p_rank = serde_json::from_value(object["p_rank"].clone()).ok()?;
    Some(record)
}

type Rows = Box<dyn Iterator<Item = Outcome<Record>>>;

/// The curve that the file names if it does, which of the primes it should have, and its rows.
fn open(args: &VerifyArgs) -> Outcome<(Option<Curve>, (u64, u64), Rows)> {
    let lines = || Lines::open(&args.file).map_err(Failure::input);
    let is_row = |line: &spq::Result<spq::Line>| {
        line.as_ref().map_or(true, |line| {
            !matches!(line.text.trim_start().chars().next(), None | Some('#'))
        })
    };
    let first = lines()?.next().transpose()?.map_or(String::new(), |line| line.text);
    let part = parse_first_line(&first).and_then(|(_, run)| run.split_once(": "));
    if part.is_none()
        && lines()?
            .find(is_row)
            .transpose()?
            .is_some_and(|line| line.text.trim_start().starts_with('['))
    {
        let file = Lpdata::new(lines()?)?;
        let header = file.header().clone();
        return Ok((
            Some(header.curve),
            (2 * u64::from(header.jobs - 1), 2 * u64::from(header.job)),
            Box::new(file.map(|row| Ok(row?))),
        ));
    }
    let (negated, name) = (
        part.is_some_and(|(run, _)| run.ends_with("lpdata")),
        args.file.display().to_string(),
    );
    let is_header =
        move |line: &spq::Result<spq::Line>| negated && line.as_ref().is_ok_and(|line| line.text.starts_with('['));
    let rows = lines()?
        .filter(is_row)
        .filter(move |line| !is_header(line))
        .map(move |line| {
            let line = line?;
            let row = match line.fault {
                Some(fault) => Err(fault.to_string()),
                None if line.text.trim_start().starts_with('{') => {
                    parse_json(&line.text).ok_or("it is not a row of results".to_owned())
                }
                None => parse_row(&line.text, negated).map_err(|error| error.to_string()),
            };
            row.map_err(|cause| Failure::input(format_args!("{name}, line {}: {cause}", line.number)))
        });
    Ok((
        part.and_then(|(_, curve)| Curve::parse(curve).ok()),
        (0, 0),
        Box::new(rows),
    ))
}

/// Whether everything in the row comes out the same again.
fn agrees(curve: &Curve, row: &Record, options: &Options) -> Outcome<bool> {
    let parts = [
        (row.matrix.is_some(), Want::MATRIX),
        (row.lpoly.is_some(), Want::LPOLY),
        (row.p_rank.is_some(), Want::P_RANK),
        (row.lpoly_mod_p.is_some(), Want::LPOLY_MOD_P),
    ];
    let want = parts
        .into_iter()
        .filter(|part| part.0)
        .fold(Want::TRACE, |want, part| want | part.1);
    let options = if row.matrix.is_none()
        && row.p
            < if want == Want::TRACE {
                COUNT_TRACES_BELOW
            } else {
                COUNT_LPOLYS_BELOW
            } {
        options.clone().recurrence(None).method(Method::Count)
    } else {
        options
            .clone()
            .recurrence(Recurrence::Uncompressed)
            .method(if row.p < WALK_BELOW {
                Method::Linear
            } else {
                Method::Sqrt
            })
    };
    let mut again = curve.at(row.p, want, &options)?;
    (again.recurrence, again.method, again.trace) = (None, None, again.trace.filter(|_| row.trace.is_some()));
    Ok(again == *row)
}

pub fn run(args: &VerifyArgs) -> Outcome {
    check_distinct(&[Some(&args.file), args.common.output.as_deref()])?;
    let ((named, mask, rows), name, options) = (open(args)?, args.file.display(), args.common.options()?);
    let curve = match (args.curve.as_deref().map(read_curve).transpose()?, named) {
        (Some(given), Some(named)) if given != named => {
            return Err(Failure::input(format_args!("{name} is for another curve: {named}")));
        }
        (given, named) => given.or(named).ok_or_else(|| {
            Failure::input(format_args!(
                "{name} does not name its curve, so give that after the file"
            ))
        })?,
    };
    let wrong = |cause: String| Err(Failure::Other(format!("{name} is wrong: {cause}")));
    let mut rng = args.seed.map_or_else(
        || fastrand::Rng::with_seed(std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0)),
        fastrand::Rng::with_seed,
    );
    let (mut sample, mut good, mut expected): (Vec<Record>, _, Option<Primes>) = (Vec::new(), 0, None);
    for row in rows {
        let row = row?;
        // Bad primes may be left out.
        let primes = expected.get_or_insert_with(|| Primes::new(row.p, spq::PRIME_LIMIT - 1).matching(mask));
        match primes.find(|&p| p >= row.p || curve.is_good(p)) {
            Some(p) if p < row.p => return wrong(format!("it has no row for {p}")),
            p if p != Some(row.p) => return wrong(format!("the row for {} is repeated or out of place", row.p)),
            _ if row.good != curve.is_good(row.p) => {
                return wrong(format!(
                    "{} is a {} prime",
                    row.p,
                    if row.good { "bad" } else { "good" }
                ));
            }
            _ if !row.good => continue,
            _ => good += 1,
        }
        // Reservoir sampling: each row so far is in the sample with the same probability.
        if (sample.len() as u64) < args.sample {
            sample.push(row);
        } else if let Some(slot) = sample.get_mut(rng.usize(..good)) {
            *slot = row;
        }
    }
    if sample.is_empty() {
        return Err(Failure::input(format_args!("{name} has no results to check")));
    }
    sample.sort_by_key(|row| row.p);
    for row in &sample {
        if !agrees(&curve, row, &options)? {
            return wrong(format!("the row for {} differs from an independent computation", row.p));
        }
    }
    let mut output = Output::open(args.common.output.as_deref())?;
    output
        .write(&format!(
            "{name}: {} of its {good} results were computed again, and agree\n",
            sample.len()
        ))
        .and_then(|()| output.flush())
}
