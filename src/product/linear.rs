//! The O(p) walk: a few row vectors go through the steps one at a time.
//!
//! A line holds eight coordinates of the result, and only the nonzero lines of the step are kept. A coordinate that is
//! a multiple of just one other sits in the same lane as that one, a line further on, so that shifts cost one
//! multiplication for each line. The entries come from finite differences, which are reduced only as often as the
//! bounds need. The denominator rides along as one more coordinate.

use super::Fraction;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::lanes::{LANES, Lanes, Line, Set, scalars};
use crate::simd::modular::{Moduli, Modulus, canonical, dispatch_width, two_to};
use std::cmp::Reverse;

const STEPS_PER_CHECK: u64 = 1 << 12;
/// The most lines in a vector. A byte then indexes any coordinate, with no check on the bounds.
const WIDTH: usize = 256 / LANES;

type Vector = [Line; WIDTH];

/// A [`Walk`](super::Walk).
pub fn walk(
    context: &Context,
    field: &Fp,
    rows: &Matrix<u64>,
    step: &Fraction<u64>,
    length: u64,
) -> Result<(Matrix<u64>, u64)> {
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
    let (n, table) = (step.cols(), Table::new(field, step, first));
    let mut state = vec![[Line::ZERO; WIDTH]; rows.rows];
    for (r, vector) in state.iter_mut().enumerate() {
        for (c, &at) in table.place.iter().enumerate() {
            vector[at / LANES].0[at % LANES] = if c < n {
                field.balanced(rows[(r, c)]) as f64
            } else {
                1.0
            };
        }
    }
    let ((narrow, period), moduli) = (table.schedule(field.p), Moduli::new(&[field.p]));
    let job = Job {
        context,
        table: &table,
        moduli,
        period,
        length,
    };
    let at_once = if context.isa.set() == Set::Avx512 { 5 } else { 2 };
    let threads = context.threads_for(length as usize * table.lines());
    let runs = state.chunks_mut(rows.rows.div_ceil(rows.rows.div_ceil(at_once).max(threads)));
    let run = |context: &Context, vectors: &mut [Vector]| {
        dispatch_width!(context.isa, narrow, run(&Job { context, ..job }, vectors))
    };
    context
        .part(1.0 / runs.len() as f64)
        .with_threads(threads)
        .map(runs, run)?;
    let entry = |r: usize, c: usize| canonical(scalars(&state[r])[table.place[c]], field.p);
    Ok((Matrix::from_fn(rows.rows, n, entry), entry(0, n)))
}

/// The coordinate in each lane of a line.
type Lineup = [Option<usize>; LANES];

/// The lines whose coordinates are sums, with the densest first, and then those that follow from an earlier line.
fn arrange(size: usize, support: &[(usize, usize)]) -> (Vec<Lineup>, Vec<(usize, Lineup)>) {
    let sources = |c: usize| support.iter().filter(move |at| at.1 == c).map(|at| at.0);
    let lineups = |columns: &[usize]| -> Vec<Lineup> {
        columns
            .chunks(LANES)
            .map(|line| std::array::from_fn(|lane| line.get(lane).copied()))
            .collect()
    };
    let mut all: Vec<usize> = (0..size).collect();
    all.sort_by_cached_key(|&c| Reverse(sources(c).count()));
    // A source below its follower rules out cycles. The transposed steps have theirs above.
    let chained = [true, false].map(|upwards| {
        let mut follower = vec![None; size];
        for c in (0..size).filter(|&c| sources(c).count() == 1) {
            sources(c)
                .filter(|&r| r != c && (r < c) == upwards)
                .for_each(|r| follower[r] = Some(c));
        }
        let heads: Vec<usize> = all.iter().copied().filter(|&c| !follower.contains(&Some(c))).collect();
        let (sums, mut shifts) = (lineups(&heads), Vec::<(usize, Lineup)>::new());
        for (mut source, mut line) in sums.iter().copied().enumerate() {
            loop {
                line = line.map(|c| follower[c?]);
                if line == [None; LANES] {
                    break;
                }
                shifts.push((source, line));
                source = sums.len() + shifts.len() - 1;
            }
        }
        (sums, shifts)
    });
    let fitting = chained
        .into_iter()
        .filter(|(sums, shifts)| sums.len() + shifts.len() <= WIDTH);
    // Shifts are worth having only where they save a line of sums.
    std::iter::once((lineups(&all), Vec::new()))
        .chain(fitting)
        .min_by_key(|(sums, _)| sums.len())
        .expect("one is given")
}

/// The nonzero lines of the step.
struct Table {
    /// Where each coordinate is kept. The last one is the denominator.
    place: Vec<usize>,
    /// The place of the coordinate that multiplies each term of a sum.
    inputs: Vec<u8>,
    /// The pairs of terms in each sum.
    pairs: Vec<usize>,
    /// The line that each shift multiplies.
    shifts: Vec<usize>,
    /// The terms and the shifts, then their first differences, and so on.
    differences: Vec<Line>,
}

impl Table {
    fn new(field: &Fp, step: &Fraction<u64>, first: u64) -> Self {
        let n = step.cols();
        assert!(n < WIDTH * LANES);
        let mut support = step.support(field);
        support.push((n, n));
        let (sums, shifts) = arrange(n + 1, &support);
        let lines: Vec<Lineup> = sums.iter().copied().chain(shifts.iter().map(|shift| shift.1)).collect();
        let mut place = vec![0; n + 1];
        lines
            .as_flattened()
            .iter()
            .enumerate()
            .for_each(|(at, c)| c.iter().for_each(|&c| place[c] = at));

        // Each term, and then each shift, is a row and a column of the step in each lane.
        let (mut terms, mut inputs, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        for (line, columns) in sums.iter().enumerate() {
            let mut rows: Vec<usize> = support
                .iter()
                .filter(|at| place[at.1] / LANES == line)
                .map(|at| at.0)
                .collect();
            rows.dedup();
            // The coordinates that the last step finished last are needed last.
            rows.sort_by_key(|&r| Reverse(place[r]));
            terms.extend(rows.iter().map(|&r| ([Some(r); LANES], *columns)));
            inputs.extend(rows.iter().map(|&r| place[r] as u8));
            terms.resize(terms.len().next_multiple_of(2), ([None; LANES], *columns));
            inputs.resize(terms.len(), 0);
            pairs.push(rows.len().div_ceil(2));
        }
        terms.extend(shifts.iter().map(|&(source, columns)| (lines[source], columns)));

        let value = |k: u64| {
            let (matrix, denominator) = step.at(field, &(k % field.p));
            Matrix::from_fn(n + 1, n + 1, |r, c| {
                if r < n && c < n {
                    matrix[(r, c)]
                } else if r == c {
                    denominator
                } else {
                    0
                }
            })
        };
        let mut values: Vec<_> = (0..=step.degree().max(1) as u64).map(|i| value(first + i)).collect();
        let mut differences = Vec::new();
        while let Some(matrix) = values.first() {
            let entry = |at: Option<(usize, usize)>| at.map_or(0.0, |at| field.balanced(matrix[at]) as f64);
            differences.extend(
                terms
                    .iter()
                    .map(|(rows, columns)| Line(std::array::from_fn(|i| entry(rows[i].zip(columns[i]))))),
            );
            values = values
                .windows(2)
                .map(|pair| pair[1].plus(field, &field.int(-1), &pair[0]))
                .collect();
        }
        Self {
            place,
            inputs,
            pairs,
            shifts: shifts.iter().map(|shift| shift.0).collect(),
            differences,
        }
    }

    fn lines(&self) -> usize {
        self.inputs.len() + self.shifts.len()
    }

    /// The shifts up to the last that a sum reads. The others matter only in the last steps, one step for each.
    fn feeding(&self) -> &[usize] {
        let lines = self
            .inputs
            .iter()
            .map(|&at| usize::from(at) / LANES + 1)
            .max()
            .unwrap_or(0);
        &self.shifts[..lines.saturating_sub(self.pairs.len())]
    }

    /// Whether sums fit in one double, and how many steps may pass between reductions of the differences.
    fn schedule(&self, p: u64) -> (bool, u64) {
        let (terms, half) = (self.place.len() as f64, (p / 2 + 1) as f64);
        let degree = self.differences.len() / self.lines() - 1;
        // After t additions an entry is at most 1 + t + ... + t^degree ≤ (t + 1)^degree times its reduced size.
        let period = |growth: f64| growth.powf(1.0 / degree as f64) as u64;
        let narrow = period(two_to(52) / (terms * half * half));
        let wide = period((two_to(94) / (terms * half * half)).min(two_to(51) / (terms * half)));
        if narrow >= 4 {
            (true, narrow)
        } else {
            (false, wide.max(1))
        }
    }
}

#[derive(Clone, Copy)]
struct Job<'a> {
    context: &'a Context,
    table: &'a Table,
    moduli: Moduli,
    period: u64,
    length: u64,
}

#[inline(always)]
fn run<V: Lanes, const NARROW: bool>(job: &Job, vectors: &mut [Vector]) -> Result<()> {
    match vectors.len() {
        1 => run_rows::<V, NARROW, 1>(job, vectors),
        3 if V::ROOMY => run_rows::<V, NARROW, 3>(job, vectors),
        4 if V::ROOMY => run_rows::<V, NARROW, 4>(job, vectors),
        5 if V::ROOMY => run_rows::<V, NARROW, 5>(job, vectors),
        _ => run_rows::<V, NARROW, 2>(job, vectors),
    }
}

/// The whole walk for `R` vectors.
#[inline(always)]
fn run_rows<V: Lanes, const NARROW: bool, const R: usize>(job: &Job, vectors: &mut [Vector]) -> Result<()> {
    let (q, table): (Modulus<V, NARROW>, _) = (job.moduli.load(), job.table);
    let (mut differences, lines) = (table.differences.clone(), table.lines());
    let mut even: [Vector; R] = (&*vectors).try_into().expect("there are R vectors");
    let mut odd = even;
    let (mut from, mut to, mut left) = (&mut even, &mut odd, job.length);
    let tail = table.shifts.len() as u64;
    while left > 0 {
        job.context.check()?;
        let (run, shifts) = if left > tail {
            (left - tail, table.feeding())
        } else {
            (left, &table.shifts[..])
        };
        let count = run.min(job.period).min(STEPS_PER_CHECK);
        let (entries, higher) = differences.split_at_mut(lines);
        if higher.len() == lines {
            for t in 0..count {
                apply::<V, NARROW, R>(
                    &q,
                    table,
                    shifts,
                    Along(V::splat(t as f64)),
                    (entries, higher),
                    from,
                    to,
                );
                (from, to) = (to, from);
            }
            for (entry, difference) in entries.iter_mut().zip(higher) {
                *entry = Along(V::splat(count as f64)).take(entry, difference).line();
            }
        } else {
            for _ in 0..count {
                apply::<V, NARROW, R>(&q, table, &table.shifts, Stepped, (entries, &higher[..lines]), from, to);
                (from, to) = (to, from);
                for i in lines..higher.len() {
                    higher[i - lines] = (V::load(&higher[i - lines]) + V::load(&higher[i])).line();
                }
            }
        }
        for line in &mut differences {
            *line = q.reduce(V::load(line)).line();
        }
        left -= count;
        job.context.advance(count as f64 / job.length as f64);
    }
    vectors.copy_from_slice(from);
    Ok(())
}

/// How the entries of the present step come from the table.
trait Entries<V>: Copy {
    fn take(self, entry: &mut Line, difference: &Line) -> V;
}

/// The table is at the present step, and each entry moves on as it is taken.
#[derive(Clone, Copy)]
struct Stepped;

impl<V: Lanes> Entries<V> for Stepped {
    #[inline(always)]
    fn take(self, entry: &mut Line, difference: &Line) -> V {
        let value = V::load(entry);
        *entry = (value + V::load(difference)).line();
        value
    }
}

/// The table is this many steps behind. That serves in degree 1, and saves a store for each line.
#[derive(Clone, Copy)]
struct Along<V>(V);

impl<V: Lanes> Entries<V> for Along<V> {
    #[inline(always)]
    fn take(self, entry: &mut Line, difference: &Line) -> V {
        V::load(difference).mul_add(self.0, V::load(entry))
    }
}

/// One step. Even and odd terms have their own sums, to hide the latency of an addition.
#[inline(always)]
fn apply<V: Lanes, const NARROW: bool, const R: usize>(
    q: &Modulus<V, NARROW>,
    table: &Table,
    shifts: &[usize],
    present: impl Entries<V>,
    (entries, differences): (&mut [Line], &[Line]),
    from: &[Vector; R],
    to: &mut [Vector; R],
) {
    let (terms, factors) = entries.split_at_mut(table.inputs.len());
    let pairs = terms
        .as_chunks_mut::<2>()
        .0
        .iter_mut()
        .zip(differences.as_chunks::<2>().0);
    let mut pairs = pairs.zip(table.inputs.as_chunks::<2>().0);
    for (line, &count) in table.pairs.iter().enumerate() {
        let mut sums = [[q.sum(V::splat(0.0)); 2]; R];
        for _ in 0..count {
            let Some(((terms, differences), inputs)) = pairs.next() else {
                break;
            };
            for parity in 0..2 {
                let term = present.take(&mut terms[parity], &differences[parity]);
                for r in 0..R {
                    q.accumulate(
                        &mut sums[r][parity],
                        V::splat(scalars(&from[r])[usize::from(inputs[parity])]),
                        term,
                    );
                }
            }
        }
        for r in 0..R {
            to[r][line % WIDTH] = q.finish(q.merge(sums[r][0], sums[r][1])).line();
        }
    }
    let shifts = factors.iter_mut().zip(&differences[table.inputs.len()..]).zip(shifts);
    for (((factor, difference), &source), line) in shifts.zip(table.pairs.len()..) {
        let factor = present.take(factor, difference);
        for r in 0..R {
            to[r][line % WIDTH] = q.mul_reduced(V::load(&from[r][source % WIDTH]), factor).line();
        }
    }
}
