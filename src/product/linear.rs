//! The O(p) walk: a few row vectors go through the steps one at a time.
//!
//! A line holds eight coordinates of the result. The coordinates are sorted so that the dense columns of the step
//! share lines, and only the nonzero lines of the step are kept. They are stepped by finite differences, and reduced
//! only as often as the bounds need. The denominator rides along as one more coordinate.

use super::Fraction;
use crate::arith::context::Context;
use crate::arith::fp::Fp;
use crate::arith::lanes::{LANES, Lanes, Line, scalars};
use crate::arith::matrix::Matrix;
use crate::arith::modular::{Moduli, Modulus, canonical, dispatch_width, two_to};
use crate::arith::ring::Ring;
use crate::error::Result;
use std::cmp::Reverse;

const STEPS_PER_CHECK: u64 = 1 << 12;

/// A [`Walk`](super::Walk).
pub fn walk(context: &Context, field: &Fp, rows: &Matrix<u64>, step: &Fraction<u64>, length: u64) -> Result<(Matrix<u64>, u64)> {
    walk_from(context, field, rows, step, 0, length)
}

/// `rows · step(first) ⋯ step(first + length − 1)`.
pub fn walk_from(
    context: &Context,
    field: &Fp,
    rows: &Matrix<u64>,
    step: &Fraction<u64>,
    first: u64,
    length: u64,
) -> Result<(Matrix<u64>, u64)> {
    let (n, mut table) = (step.cols(), Table::new(field, step, first));
    let width = table.ends.len();
    let mut state = vec![Line::ZERO; rows.rows * width];
    for (r, vector) in state.chunks_exact_mut(width).enumerate() {
        for (c, &at) in table.place.iter().enumerate() {
            vector[at / LANES].0[at % LANES] = if c < n { field.balanced(rows[(r, c)]) as f64 } else { 1.0 };
        }
    }
    let (moduli, mut next) = (Moduli::new(&[field.p]), state.clone());
    let (narrow, period) = table.schedule(field.p);
    for done in (0..length).step_by(STEPS_PER_CHECK as usize) {
        context.check()?;
        let count = STEPS_PER_CHECK.min(length - done);
        dispatch_width!(context.isa, narrow, advance(&moduli, &mut table, period, &mut state, &mut next, count));
    }
    let entry = |r: usize, c: usize| canonical(scalars(&state[r * width..])[table.place[c]], field.p);
    Ok((Matrix::from_fn(rows.rows, n, entry), entry(0, n)))
}

/// The nonzero lines of the step.
struct Table {
    /// Where each coordinate is kept. The last one is the denominator.
    place: Vec<usize>,
    /// The place of the coordinate that multiplies each line.
    inputs: Vec<usize>,
    /// Where the lines end that add up to each line of the result. Each count is even.
    ends: Vec<usize>,
    /// All the lines, then their first differences, and so on.
    differences: Vec<Line>,
}

impl Table {
    fn new(field: &Fp, step: &Fraction<u64>, first: u64) -> Self {
        let n = step.cols();
        let mut support = step.support(field);
        support.push((n, n));
        let mut order: Vec<usize> = (0..=n).collect();
        order.sort_by_cached_key(|&c| Reverse(support.iter().filter(|at| at.1 == c).count()));
        let mut place = vec![0; n + 1];
        order.iter().enumerate().for_each(|(at, &c)| place[c] = at);

        let (mut terms, mut ends) = (Vec::new(), Vec::new());
        for (line, columns) in order.chunks(LANES).enumerate() {
            let mut rows: Vec<usize> = support.iter().filter(|at| place[at.1] / LANES == line).map(|at| at.0).collect();
            rows.dedup();
            terms.extend(rows.into_iter().map(|r| (r, columns)));
            terms.resize(terms.len().next_multiple_of(2), (0, &[]));
            ends.push(terms.len());
        }

        let value = |k: u64| {
            let (matrix, denominator) = step.at(field, &(k % field.p));
            Matrix::from_fn(n + 1, n + 1, |r, c| if r < n && c < n { matrix[(r, c)] } else if r == c { denominator } else { 0 })
        };
        let mut values: Vec<_> = (0..=step.degree() as u64).map(|i| value(first + i)).collect();
        let mut differences = Vec::new();
        while let Some(matrix) = values.first() {
            let entry = |r: usize, c: Option<&usize>| c.map_or(0.0, |&c| field.balanced(matrix[(r, c)]) as f64);
            differences.extend(terms.iter().map(|&(r, columns)| Line(std::array::from_fn(|lane| entry(r, columns.get(lane))))));
            values = values.windows(2).map(|pair| pair[1].plus(field, &field.int(-1), &pair[0])).collect();
        }
        Self { inputs: terms.iter().map(|&(r, _)| place[r]).collect(), place, ends, differences }
    }

    /// Whether sums fit in one double, and how many steps may pass between reductions of the differences.
    fn schedule(&self, p: u64) -> (bool, u64) {
        let (terms, half) = (self.place.len() as f64, (p / 2 + 1) as f64);
        let degree = self.differences.len() / self.inputs.len() - 1;
        // After t additions an entry is at most 1 + t + ... + t^degree ≤ (t + 1)^degree times its reduced size.
        let period = |growth: f64| growth.powf(1.0 / degree.max(1) as f64) as u64;
        let narrow = period(two_to(52) / (terms * half * half));
        let wide = period((two_to(94) / (terms * half * half)).min(two_to(51) / (terms * half)));
        if narrow >= 4 { (true, narrow) } else { (false, wide.max(1)) }
    }
}

#[inline(always)]
fn advance<V: Lanes, const NARROW: bool>(
    moduli: &Moduli,
    table: &mut Table,
    period: u64,
    state: &mut Vec<Line>,
    next: &mut Vec<Line>,
    count: u64,
) {
    let q: Modulus<V, NARROW> = moduli.load();
    let (width, terms) = (table.ends.len(), table.inputs.len());
    let (rows, most) = (state.len() / width, if V::ROOMY { 5 } else { 2 });
    let mut until_reduction = period;
    for left in (0..count).rev() {
        for first in (0..rows).step_by(most) {
            let (from, to) = (&state[first * width..], &mut next[first * width..]);
            match most.min(rows - first) {
                1 => apply::<V, NARROW, 1>(&q, table, from, to),
                2 => apply::<V, NARROW, 2>(&q, table, from, to),
                3 => apply::<V, NARROW, 3>(&q, table, from, to),
                4 => apply::<V, NARROW, 4>(&q, table, from, to),
                _ => apply::<V, NARROW, 5>(&q, table, from, to),
            }
        }
        std::mem::swap(state, next);
        for end in (terms..table.differences.len()).step_by(terms) {
            let (lower, higher) = table.differences[end - terms..].split_at_mut(terms);
            for (a, b) in lower.iter_mut().zip(higher) {
                *a = (V::load(a) + V::load(b)).line();
            }
        }
        until_reduction -= 1;
        if until_reduction == 0 || left == 0 {
            until_reduction = period;
            for line in &mut table.differences {
                *line = q.reduce(V::load(line)).line();
            }
        }
    }
}

/// One step on `R` vectors. Even and odd terms have their own sums, to hide the latency of an addition.
#[inline(always)]
fn apply<V: Lanes, const NARROW: bool, const R: usize>(q: &Modulus<V, NARROW>, table: &Table, from: &[Line], to: &mut [Line]) {
    let width = table.ends.len();
    let mut vectors = [&[][..]; R];
    for r in 0..R {
        vectors[r] = &scalars(&from[r * width..])[..width * LANES];
    }
    let mut begin = 0;
    for (line, &end) in table.ends.iter().enumerate() {
        let mut sums = [[q.sum(V::splat(0.0)); 2]; R];
        let (inputs, entries) = (table.inputs[begin..end].as_chunks::<2>().0, table.differences[begin..end].as_chunks::<2>().0);
        for (inputs, entries) in inputs.iter().zip(entries) {
            for r in 0..R {
                for parity in 0..2 {
                    q.accumulate(&mut sums[r][parity], V::splat(vectors[r][inputs[parity]]), V::load(&entries[parity]));
                }
            }
        }
        for r in 0..R {
            to[r * width + line] = q.finish(q.merge(sums[r][0], sums[r][1])).line();
        }
        begin = end;
    }
}
