//! Bostan, Gaudry and Schost's product, in about √p operations: the second bound of the paper's Theorem 5.18.
//!
//! For a block size s, let F_m(x) = M(sx) M(sx + 1) ⋯ M(sx + m − 1). It has degree δm, and is kept as its values at
//! 0, ..., δm. Then F_2m(x) = F_m(x) F_m(x + m/s) doubles m by extrapolation alone, and the product wanted is
//! F_s(0) F_s(1) ⋯. An extrapolation by m/s divides by m + is for |i| ≤ δs. That is never zero, because 0 < m < s, and
//! it is never a multiple of p, because s is chosen with δs² + s < p.

use super::linear;
use super::sequence::{Fraction, Ratio, Walk};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::bigmat::pointwise::{multiply_lanes, multiply_sequences};
use crate::bigmat::shape::Shape;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Line, Simd};
use crate::simd::matrix::{Block, transpose};
use crate::simd::modular::{Moduli, canonical, dispatch_width};
use crate::transform::extrapolate::{Extrapolation, Job, primes_needed};

/// A larger block would have δs² ≥ 2^44.
const LARGEST_BLOCK: u64 = 1 << 21;
/// A line, with the eighth that the arena may add by rounding and by keeping spare buffers.
const BYTES_PER_LINE: usize = size_of::<Line>() * 9 / 8;
/// Each doubling extrapolates to three offsets.
const OFFSETS_PER_DOUBLING: usize = 3;
const PRODUCTS_PER_CHECK: usize = 64;

/// The memory for n × n matrices at this many points. A transform has two lines for each point.
fn bytes_needed(threads: usize, p: u64, n: usize, points: usize) -> usize {
    let primes = primes_needed(p, points);
    let two_factors = 2 * (n * n + 1).div_ceil(LANES);
    // A transform and its inverse for each prime, and one scratch.
    let for_each_thread = 2 * (2 * primes + 1);
    // A kernel for each prime, and the reciprocals, the scratch and the tables that make them.
    let shared = 2 * (primes + 3);
    points * (two_factors + threads * for_each_thread + shared) * BYTES_PER_LINE
}

/// The block size for n × n steps of this degree: about the square root of the length, or less if memory is short.
pub fn block_size(context: &Context, p: u64, n: usize, degree: u64, length: u64) -> u64 {
    let fits = |s: u64| {
        let points = degree * s;
        points * s <= length
            && points * s + s < p
            && bytes_needed(context.threads, p, n, points as usize) <= context.memory
    };
    let mut size = LARGEST_BLOCK;
    while size > 1 && !fits(size) {
        size /= 2;
    }
    size
}

/// A [`Walk`](super::sequence::Walk), for `length < p`.
pub fn walk(
    context: &Context,
    field: &Fp,
    rows: &Matrix<u64>,
    step: &Fraction<u64>,
    length: u64,
) -> Result<Ratio<u64>> {
    let degree = step.degree().max(1);
    let size = block_size(context, field.p, step.cols(), degree as u64, length);
    let blocks = length / size;
    let last_point = degree * size as usize;
    let mut work = Blocks {
        field,
        step,
        size,
        known: Values::new(context, field, step.cols(), last_point)?,
        shifted: Values::new(context, field, step.cols(), last_point)?,
    };

    // Progress is counted in values extrapolated.
    let effort = (OFFSETS_PER_DOUBLING * last_point) as u64 + blocks.saturating_sub(last_point as u64);
    let for_values = |count: usize| context.part(count as f64 / effort as f64);
    let quiet = for_values(0);

    for x in 0..=degree {
        work.known.set(x, &step.at(field, &(x as u64 * size % field.p)));
    }
    for m in (0..size.ilog2()).map(|bits| 1 << bits) {
        let d = degree * m as usize;
        work.double(&for_values(OFFSETS_PER_DOUBLING * d), m, d)?;
    }

    let known_blocks = blocks.min(last_point as u64 + 1) as usize;
    let mut product = work
        .known
        .apply(&quiet, Ratio::whole(field, rows.clone()), known_blocks)?;
    for first in (last_point as u64 + 1..blocks).step_by(last_point) {
        let count = last_point.min((blocks - first) as usize);
        work.extend(&for_values(count), last_point, first, count)?;
        product = work.shifted.apply(&quiet, product, count)?;
    }
    let mut whole = linear::walk_from(&quiet, field, &product.numerator, step, blocks * size, length % size)?;
    whole.denominator = field.mul(&whole.denominator, &product.denominator);
    Ok(whole)
}

/// [`walk`], or the linear walk where that is faster: below about 2^13 steps, by the `paper` benchmark.
pub fn or_linear(
    context: &Context,
    field: &Fp,
    rows: &Matrix<u64>,
    step: &Fraction<u64>,
    length: u64,
) -> Result<Ratio<u64>> {
    const LINEAR_BELOW: u64 = 1 << 13;
    let faster: Walk = if length < LINEAR_BELOW { linear::walk } else { walk };
    faster(context, field, rows, step, length)
}

/// The values of F_m, and room for those at other points.
struct Blocks<'a> {
    field: &'a Fp,
    step: &'a Fraction<u64>,
    /// s.
    size: u64,
    known: Values,
    shifted: Values,
}

impl Blocks<'_> {
    /// From F_m, which has degree `d`, to F_2m.
    fn double(&mut self, context: &Context, m: u64, d: usize) -> Result<()> {
        let field = self.field;
        let shift = field.mul(&m, &field.inverse(&self.size).expect("the size is below p"));
        let offsets: [u64; OFFSETS_PER_DOUBLING] = [d as u64 + 1, shift, field.add(&shift, &(d as u64))];
        let mut jobs = Vec::new();
        for (left, right) in self.known.groups_mut().zip(self.shifted.groups_mut()) {
            let (known, extended) = left[..=2 * d].split_at_mut(d + 1);
            let (low, high) = right[..2 * d].split_at_mut(d);
            jobs.push(Job {
                known,
                outputs: vec![extended, low, high],
            });
        }
        Extrapolation::new(context, field, d, &offsets)?.apply(context, &mut jobs)?;

        // One value more would double the length of the transforms, and walking to it is cheap.
        let identity = Matrix::identity(field, self.step.cols());
        let first_step = 2 * d as u64 * self.size + m;
        let last_value = linear::walk_from(&context.part(0.0), field, &identity, self.step, first_step, m)?;
        self.shifted.set(2 * d, &last_value);

        let left = self.known.groups_mut().collect();
        let right: Vec<_> = self.shifted.groups().collect();
        let points = (2 * d + 1).next_multiple_of(LANES);
        multiply_sequences(
            context,
            &Moduli::new(&[field.p]),
            &self.shifted.shape,
            left,
            &right,
            points,
        )
    }

    /// Puts `count` values of F_s, which has degree `d`, from the point `first` on, in `shifted`.
    fn extend(&mut self, context: &Context, d: usize, first: u64, count: usize) -> Result<()> {
        let mut jobs = Vec::new();
        for (known, new) in self.known.groups().zip(self.shifted.groups_mut()) {
            jobs.push(Job {
                known: &known[..=d],
                outputs: vec![&mut new[..count]],
            });
        }
        Extrapolation::new(context, self.field, d, &[first])?.apply(context, &mut jobs)
    }
}

/// A matrix and its denominator at each of several points, with eight entries in a line.
struct Values {
    field: Fp,
    size: usize,
    shape: Shape,
    stride: usize,
    lines: Buffer,
}

impl Values {
    fn new(context: &Context, field: &Fp, size: usize, last_point: usize) -> Result<Self> {
        let shape = Shape::with_denominator(vec![Block::square(size)]);
        // An odd stride keeps the groups out of one another's cache sets.
        let stride = (last_point + 1).next_multiple_of(LANES) + 1;
        let lines = context.arena().take_zeroed(shape.groups().left * stride)?;
        Ok(Self {
            field: *field,
            size,
            shape,
            stride,
            lines,
        })
    }

    fn groups(&self) -> impl Iterator<Item = &[Line]> {
        self.lines.chunks_exact(self.stride)
    }

    fn groups_mut(&mut self) -> impl Iterator<Item = &mut [Line]> {
        self.lines.chunks_exact_mut(self.stride)
    }

    fn set(&mut self, point: usize, value: &Ratio<u64>) {
        for (i, &entry) in value.values().enumerate() {
            self.lines[i / LANES * self.stride + point].0[i % LANES] = self.field.to_double(entry);
        }
    }

    /// The matrix whose i-th entry is `entry(i)`.
    fn ratio(&self, entry: impl Fn(usize) -> f64) -> Ratio<u64> {
        let n = self.size;
        let residue = |i: usize| canonical(entry(i), self.field.p);
        Ratio {
            numerator: Matrix::from_fn(n, n, |r, c| residue(r * n + c)),
            denominator: residue(n * n),
        }
    }

    /// `product` times the first `count` matrices. Each lane of each thread multiplies out one run of them.
    fn apply(&self, context: &Context, mut product: Ratio<u64>, count: usize) -> Result<Ratio<u64>> {
        let moduli = Moduli::new(&[self.field.p]);
        let threads = context.threads_for(count * self.shape.groups().left);
        let run = count / (threads * LANES);
        let busy_threads = if run > 0 { threads } else { 0 };
        let runs = context.map(0..busy_threads, |context, thread| {
            let first = thread * LANES * run;
            dispatch_width!(
                context.isa,
                moduli.is_narrow(),
                multiply_runs(context, &moduli, self, first, run)
            )
        })?;
        for lines in &runs {
            for lane in 0..LANES {
                product = product.mul(&self.field, &self.ratio(|i| lines[i].0[lane]));
            }
        }
        for point in threads * LANES * run..count {
            let value = self.ratio(|i| self.lines[i / LANES * self.stride + point].0[i % LANES]);
            product = product.mul(&self.field, &value);
        }
        Ok(product)
    }
}

/// In each lane, the product of the next `run` values from the point `first` on.
#[inline(always)]
fn multiply_runs<S: Simd, const NARROW: bool>(
    simd: S,
    context: &Context,
    moduli: &Moduli,
    values: &Values,
    first: usize,
    run: usize,
) -> Result<Buffer> {
    let room = || context.arena().take(values.shape.groups().left * LANES);
    let mut product = room()?;
    let mut factor = room()?;
    let mut next = room()?;
    for i in 0..run {
        if i % PRODUCTS_PER_CHECK == 0 {
            context.check()?;
        }
        let target = if i == 0 { &mut product } else { &mut factor };
        for (group, entries) in values.groups().zip(target.chunks_exact_mut(LANES)) {
            let mut lines = [Line::ZERO; LANES];
            for lane in 0..LANES {
                let point = first + lane * run + i;
                lines[lane] = group[point];
                group[point].prefetch(1);
            }
            transpose(simd, &lines, entries);
        }
        if i > 0 {
            multiply_lanes::<S, NARROW>(simd, moduli, &values.shape, &product, &factor, &mut next);
            std::mem::swap(&mut product, &mut next);
        }
    }
    Ok(product)
}
