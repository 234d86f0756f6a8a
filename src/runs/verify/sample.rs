//! A random sample of the results in a file, and the second computation of each.
//!
//! That is by a direct count or by one of the paper's recurrences, so it shares no recurrence with a default run. What
//! comes from a regular model is computed in other coordinates.

use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Integers;
use crate::curve::equation::Curve;
use crate::error::{Result, fail};
use crate::formats::format::Format;
use crate::formats::part::Seal;
use crate::lseries::euler::EulerFactors;
use crate::recurrence::list::Recurrence;
use crate::request::algorithm::Method;
use crate::request::options::Options;
use crate::request::record::{Record, Want};
use crate::runs::task::{Sink, Task, Work};
use fastrand::Rng;

/// Counting is fast enough below this for a trace, and below the second for a whole L-polynomial.
const COUNT_TRACES_BELOW: u64 = 1 << 24;
const COUNT_LPOLYS_BELOW: u64 = 40;
/// The linear walk is fast enough below this.
const WALK_BELOW: u64 = 1 << 20;

/// A result that can be computed again.
pub enum Claim {
    Row(Record),
    /// All the lines of `dirichlet`, with their number.
    Dirichlet(u64, Format, Seal),
    /// A hash or a conductor, and its line.
    Number(Int, Format, String),
    /// A prime, and its line of `euler`.
    Euler(Int, Format, String),
}

pub struct Item {
    pub curve: Curve,
    pub label: Option<String>,
    pub line: u64,
    pub claim: Claim,
}

pub struct Sample {
    size: u64,
    rng: Rng,
    items: Vec<Item>,
    /// The results that are computed again whatever is drawn.
    suspects: Vec<Item>,
    pub offered: u64,
}

impl Sample {
    pub fn new(size: u64, seed: u64) -> Self {
        Self {
            size,
            rng: Rng::with_seed(seed),
            items: Vec::new(),
            suspects: Vec::new(),
            offered: 0,
        }
    }

    /// Reservoir sampling: each result so far is in the sample with the same probability.
    pub fn offer(&mut self, item: Item) {
        self.offered += 1;
        if (self.items.len() as u64) < self.size {
            self.items.push(item);
        } else if let Some(slot) = self.items.get_mut(self.rng.usize(..self.offered as usize)) {
            *slot = item;
        }
    }

    pub fn insist_on(&mut self, item: Item) {
        self.offered += 1;
        self.suspects.push(item);
    }

    /// Computes them all again, and returns how many they are.
    pub fn check(mut self, factors: &EulerFactors, options: &Options) -> Result<u64> {
        self.items.append(&mut self.suspects);
        self.items.sort_by_key(|item| item.line);
        let context = options.context()?;
        let quiet = options.for_one_piece().without_progress();
        for (done, item) in (1..).zip(&self.items) {
            item.check(factors, &quiet)?;
            context.reach(f64::from(done) / self.items.len() as f64);
        }
        Ok(self.items.len() as u64)
    }
}

impl Item {
    fn check(&self, factors: &EulerFactors, options: &Options) -> Result<()> {
        let (agrees, what) = match &self.claim {
            Claim::Row(row) => (self.row_agrees(row, options)?, format!("the row for {}", row.p)),
            Claim::Dirichlet(count, format, seal) => {
                let task = Task::Dirichlet(*count, factors.clone());
                (self.lines_agree(task, *format, seal, options)?, "the series".to_owned())
            }
            Claim::Number(value, format, line) => {
                let agrees_with = |task| self.lines_agree(task, *format, &seal_of(line), options);
                // A conductor divides the discriminant.
                let may_be_conductor = !value.is_zero() && (self.curve.discriminant() % value).is_zero();
                let agrees =
                    (may_be_conductor && agrees_with(Task::Conductor)?) || agrees_with(Task::Hash(factors.clone()))?;
                (agrees, "the hash or conductor".to_owned())
            }
            Claim::Euler(p, format, line) => {
                let agrees = self.lines_agree(Task::Euler(Some(p.clone())), *format, &seal_of(line), options)?;
                (agrees, format!("the Euler factor at {p}"))
            }
        };
        if !agrees {
            let of_label = self
                .label
                .as_ref()
                .map_or(String::new(), |label| format!(" of {label:.80}"));
            fail!(
                WrongResults,
                "line {}: {what}{of_label} differs from an independent computation",
                self.line
            );
        }
        Ok(())
    }

    fn row_agrees(&self, row: &Record, options: &Options) -> Result<bool> {
        let want = row.holds();
        let counts_below = if want == Want::TRACE {
            COUNT_TRACES_BELOW
        } else {
            COUNT_LPOLYS_BELOW
        };
        let options = if !want.contains(Want::MATRIX) && row.p < counts_below {
            options.clone().recurrence(None).method(Method::Count)
        } else {
            let method = if row.p < WALK_BELOW {
                Method::Linear
            } else {
                Method::Sqrt
            };
            options.clone().recurrence(Recurrence::Uncompressed).method(method)
        };
        // In other coordinates a group is built from other classes.
        let in_others = row.group.as_ref().map(|_| in_other_coordinates(&self.curve));
        let again = in_others.as_ref().unwrap_or(&self.curve).at(row.p, want, &options)?;
        Ok(Record {
            recurrence: None,
            method: None,
            ..again
        } == *row)
    }

    fn lines_agree(&self, task: Task, format: Format, seal: &Seal, options: &Options) -> Result<bool> {
        let options = options.clone().recurrence(Recurrence::Compressed).method(None);
        let mut again = Seal::default();
        let curve = in_other_coordinates(&self.curve);
        Work::new(task, format, &options)?.run(&curve, &options, &mut again, None)?;
        Ok(again.last_line(0) == seal.last_line(0))
    }
}

fn seal_of(line: &str) -> Seal {
    let mut seal = Seal::default();
    seal.add_line(line);
    seal
}

/// After a change of determinant 1, unless that passes the limit on coefficients.
fn in_other_coordinates(curve: &Curve) -> Curve {
    let change = Matrix::from_rows(&[[1, 1, 0], [0, 1, 1], [1, 1, 1]].map(|row| row.map(Int::from).to_vec()));
    Curve::from_form(curve.form().transformed(&Integers, &change)).unwrap_or_else(|_| curve.clone())
}

impl Sink for Seal {
    fn write(&mut self, lines: &str) -> Result<()> {
        self.update(lines);
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        Ok(())
    }
}
