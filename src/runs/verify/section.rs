//! Checks the lines of one curve, as far as that takes no computing.

use super::sample::{Claim, Item, Sample};
use crate::algebra::int::Int;
use crate::algebra::primes::Mask;
use crate::curve::equation::Curve;
use crate::error::{Result, fail};
use crate::formats::coverage::Coverage;
use crate::formats::format::{Format, Quantity};
use crate::formats::lines::Line;
use crate::formats::part::Seal;
use crate::formats::reports::{is_first_coefficient, lone_number, prime_of_euler};
use crate::formats::row::{format_of, quantity_of, read_row};
use crate::request::record::{Record, Want};

/// What the lines of a file are.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Rows,
    Dirichlet,
    /// A hash or a conductor.
    Number,
    Euler,
}

/// What every curve's lines must be like. Whatever no header has said is taken from the first lines.
#[derive(Default)]
pub struct Expectation {
    kind: Option<Kind>,
    pub format: Option<Format>,
    pub quantity: Option<Quantity>,
    /// The results in each good prime's row.
    holds: Option<Want>,
    /// Past this prime, an lpdata file may go over from L-polynomials to traces.
    pub may_shorten_after: Option<u64>,
    /// The first and the last number of the range. For `dirichlet` the last is the number of lines.
    pub start: Option<u64>,
    pub end: Option<u64>,
    pub mask: Mask,
}

impl Expectation {
    /// Lets the rows after a further header of an lpdata file be of another length.
    pub fn forget_shape(&mut self) {
        self.quantity = None;
        self.holds = None;
    }

    fn check_shape(&mut self, record: &Record, previous: u64) -> Result<()> {
        let Some(quantity) = quantity_of(record) else {
            return Ok(());
        };
        let shortens_here = self
            .may_shorten_after
            .is_some_and(|last| (previous..record.p).contains(&last));
        if shortens_here && self.quantity == Some(Quantity::Lpolys) && quantity == Quantity::Traces {
            self.forget_shape();
        }
        if *self.quantity.get_or_insert(quantity) != quantity
            || *self.holds.get_or_insert(record.holds()) != record.holds()
        {
            fail!(
                WrongResults,
                "the row for {} is shorter or longer than the file's other rows",
                record.p
            );
        }
        Ok(())
    }
}

pub struct Section {
    curve: Curve,
    pub label: Option<String>,
    first_line: u64,
    coverage: Option<Coverage>,
    last_prime: u64,
    last_good_prime: u64,
    /// The lines so far, and their checksum where they are computed again all together.
    count: u64,
    seal: Seal,
    /// The prime of the last line of `euler`.
    last_bad_prime: Option<Int>,
}

impl Section {
    pub fn new(curve: Curve, label: Option<String>, first_line: u64) -> Self {
        Self {
            curve,
            label,
            first_line,
            coverage: None,
            last_prime: 0,
            last_good_prime: 0,
            count: 0,
            seal: Seal::default(),
            last_bad_prime: None,
        }
    }

    /// Whether the line begins the results of another curve that has the same label.
    pub fn starts_over_at(&self, text: &str, expected: &Expectation) -> bool {
        let format = expected.format.unwrap_or_default();
        match expected.kind {
            Some(Kind::Number) => true,
            Some(Kind::Euler) => prime_of_euler(format, text) <= self.last_bad_prime,
            Some(Kind::Dirichlet) => is_first_coefficient(format, text),
            _ => read_row(format, text).is_ok_and(|row| row.p <= self.last_prime && Some(row.p) <= expected.start),
        }
    }

    /// Takes a line, whose text has no label.
    pub fn take(&mut self, line: &Line, expected: &mut Expectation, sample: &mut Sample) -> Result<()> {
        let text = line.text.as_str();
        let format = *expected.format.get_or_insert(format_of(text));
        if expected.kind.is_none() {
            check_verifiable(text)?;
        }
        let kind = expected.kind.get_or_insert_with(|| match expected.quantity {
            None if is_first_coefficient(format, text) => Kind::Dirichlet,
            None if lone_number(format, text).is_some() => Kind::Number,
            None if prime_of_euler(format, text).is_some() => Kind::Euler,
            _ => Kind::Rows,
        });
        self.count += 1;
        match kind {
            Kind::Rows => self.take_row(line, read_row(format, text)?, expected, sample)?,
            Kind::Number => {
                let Some(value) = lone_number(format, text).filter(|_| self.count == 1) else {
                    fail!(WrongResults, "it is not a curve's one hash or conductor");
                };
                sample.offer(self.item(line.number, Claim::Number(value, format, text.to_owned())));
            }
            Kind::Euler => {
                let p = prime_of_euler(format, text)
                    .filter(|p| p.is_probable_prime() && Some(p) > self.last_bad_prime.as_ref());
                let Some(p) = p else {
                    fail!(WrongResults, "it is not the Euler factor at a further prime")
                };
                self.last_bad_prime = Some(p.clone());
                sample.offer(self.item(line.number, Claim::Euler(p, format, text.to_owned())));
            }
            Kind::Dirichlet => {
                check_coefficient(text, self.count)?;
                self.seal.add_line(text);
            }
        }
        Ok(())
    }

    fn take_row(&mut self, line: &Line, record: Record, expected: &mut Expectation, sample: &mut Sample) -> Result<()> {
        let p = record.p;
        let start = *expected.start.get_or_insert(p);
        self.coverage
            .get_or_insert_with(|| Coverage::new(&self.curve, start, expected.mask))
            .take(p)?;
        if expected.end.is_some_and(|end| p > end) {
            fail!(WrongResults, "the row for {p} is past the end of the range");
        }
        if record.good != self.curve.is_good(p) {
            fail!(
                WrongResults,
                "{p} is a {} prime",
                if record.good { "bad" } else { "good" }
            );
        }
        expected.check_shape(&record, self.last_good_prime)?;
        self.last_prime = p;
        if !record.good {
            return Ok(());
        }
        self.last_good_prime = p;
        let item = self.item(line.number, Claim::Row(record));
        // A last row without its line ending may have lost digits.
        if line.terminated {
            sample.offer(item)
        } else {
            sample.insist_on(item)
        }
        Ok(())
    }

    fn item(&self, line: u64, claim: Claim) -> Item {
        Item {
            curve: self.curve.clone(),
            label: self.label.clone(),
            line,
            claim,
        }
    }

    /// After its last line, or at once if it has none.
    pub fn finish(mut self, expected: &mut Expectation, sample: &mut Sample) -> Result<()> {
        let format = expected.format.unwrap_or_default();
        let claim = match expected.kind {
            Some(Kind::Number | Kind::Euler) if self.count > 0 => return Ok(()),
            Some(Kind::Dirichlet) if self.count == *expected.end.get_or_insert(self.count) => {
                Claim::Dirichlet(self.count, format, self.seal.clone())
            }
            Some(Kind::Number | Kind::Euler | Kind::Dirichlet) => {
                fail!(WrongResults, "its lines are not as many as they should be")
            }
            _ => {
                let Some(start) = expected.start else {
                    fail!(WrongResults, "it has no rows")
                };
                let end = *expected.end.get_or_insert(self.last_prime);
                return self
                    .coverage
                    .get_or_insert_with(|| Coverage::new(&self.curve, start, expected.mask))
                    .finish(end);
            }
        };
        sample.offer(self.item(self.first_line, claim));
        Ok(())
    }
}

/// Fails if the line is one of `info`, `moments` or `minimal`, or is the JSON of `torsion` or `count`.
pub fn check_verifiable(line: &str) -> Result<()> {
    let has_key = ["\"moments\"", "\"torsion\"", "\"points\"", "\"equation\"", "equation: "]
        .iter()
        .any(|key| line.contains(key));
    let is_equation = line.rsplit(':').next().is_some_and(|value| value.contains("x^"));
    if has_key || is_equation || line.starts_with("primes,") {
        fail!(
            BadFile,
            "the output of info, moments, minimal, torsion and count cannot be verified"
        );
    }
    Ok(())
}

/// Fails unless the line is the n-th of `dirichlet`.
fn check_coefficient(text: &str, n: u64) -> Result<()> {
    let words = text
        .split(|c: char| !c.is_ascii_digit() && c != '-')
        .filter(|word| !word.is_empty());
    let numbers: Option<Vec<i64>> = words.map(|word| word.parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[index, _]) if index == n as i64 => Ok(()),
        _ => fail!(WrongResults, "it should have the coefficient a_{n}"),
    }
}
