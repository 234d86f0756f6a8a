//! The files of smalljac's `lpdata`: a line `[curve] start end [jobs job]`, then a row for each prime.

use super::row::parse_row;
use super::text::{Line, Lines};
use crate::algebra::primes::Primes;
use crate::curve::Curve;
use crate::driver::PRIME_LIMIT;
use crate::driver::record::Record;
use crate::error::{Error, ErrorKind, Result};
use std::ops::RangeInclusive;

/// The first line of an lpdata file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LpdataHeader {
    /// The curve as it is written there, in its brackets.
    pub text: String,
    /// That curve.
    pub curve: Curve,
    /// The range of the file.
    pub primes: RangeInclusive<u64>,
    /// The number of jobs that share the range, a power of 2. It is 1 if the line names none.
    pub jobs: u32,
    /// This file has the primes with floor(p/2) mod `jobs` = `job`.
    pub job: u32,
}

/// An iterator over the rows of an lpdata file. It fails at a row that cannot be right, and at the end of a file that
/// stops short of its range.
pub struct Lpdata {
    lines: Lines,
    header: LpdataHeader,
    /// The last line that was read, and the least prime that may follow.
    reached: (u64, u64),
    finished: bool,
}

/// The next line that is not blank or a comment.
fn next_line(lines: &mut Lines) -> Result<Option<Line>> {
    let line = lines
        .find(|line| {
            line.as_ref().map_or(true, |line| {
                !matches!(line.text.trim_start().chars().next(), None | Some('#'))
            })
        })
        .transpose()?;
    match &line {
        Some(Line {
            fault: Some(fault),
            number,
            ..
        }) => Err(lines.error(*number, fault)),
        _ => Ok(line),
    }
}

impl Lpdata {
    /// Reads the first line. A curve of another kind gives [`ErrorKind::NotQuartic`].
    pub fn new(mut lines: Lines) -> Result<Self> {
        let (number, text) = next_line(&mut lines)?.map_or((1, String::new()), |line| (line.number, line.text));
        let malformed = || lines.error(number, "an lpdata file begins with [curve] start end");
        let end = text
            .rfind([']', ')'])
            .filter(|_| text.trim_start().starts_with('['))
            .ok_or_else(malformed)?
            + 1;
        let curve = Curve::parse_smalljac(&text[..end]).map_err(|error| match error.kind() {
            ErrorKind::NotQuartic => Error::new(ErrorKind::NotQuartic, lines.error(number, error).to_string()),
            _ => lines.error(number, error),
        })?;
        let numbers: Option<Vec<u64>> = text[end..].split_whitespace().map(|word| word.parse().ok()).collect();
        let (primes, jobs, job) = match numbers.as_deref() {
            Some(&[start, end]) if start <= end && end < PRIME_LIMIT => (start..=end, 1, 0),
            Some(&[start, end, jobs @ 1..=256, job])
                if start <= end && end < PRIME_LIMIT && jobs.is_power_of_two() && job < jobs =>
            {
                (start..=end, jobs as u32, job as u32)
            }
            _ => return Err(malformed()),
        };
        let reached = (number, *primes.start());
        Ok(Self {
            header: LpdataHeader {
                text: text[..end].trim().to_owned(),
                curve,
                primes,
                jobs,
                job,
            },
            lines,
            reached,
            finished: false,
        })
    }

    /// The first line.
    pub fn header(&self) -> &LpdataHeader {
        &self.header
    }

    fn row(&mut self) -> Result<Option<Record>> {
        let LpdataHeader {
            curve,
            primes,
            jobs,
            job,
            text,
        } = &self.header;
        let mask = (2 * u64::from(jobs - 1), 2 * u64::from(*job));
        while let Some(line) = next_line(&mut self.lines)? {
            // Files that were joined end to end repeat the curve.
            if line.text.trim_start().starts_with(text) {
                continue;
            }
            let record = parse_row(&line.text, true).map_err(|error| self.lines.error(line.number, error))?;
            if !line.terminated {
                return Err(self
                    .lines
                    .error(line.number, "the last row has no line ending, so it may be cut short"));
            }
            if record.p < self.reached.1 {
                return Err(self.lines.error(
                    line.number,
                    format_args!("{} is out of order, or below the range of the file", record.p),
                ));
            }
            self.reached = (line.number, record.p + 1);
            return Ok(Some(record));
        }
        match Primes::new(self.reached.1, *primes.end())
            .matching(mask)
            .find(|&p| curve.is_good(p))
        {
            Some(p) => Err(self.lines.error(
                self.reached.0,
                format_args!("the file ends before {p}, short of its range"),
            )),
            None => Ok(None),
        }
    }
}

impl Iterator for Lpdata {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Result<Record>> {
        let next = if self.finished { None } else { self.row().transpose() };
        self.finished = !matches!(next, Some(Ok(_)));
        next
    }
}
