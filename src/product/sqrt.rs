//! Bostan, Gaudry and Schost's product, in about √p operations.
//!
//! For a block size s, let F_m(x) = M(sx) M(sx + 1) ⋯ M(sx + m − 1). It has degree δm, and is kept as its values at
//! 0, ..., δm. Then F_2m(x) = F_m(x) F_m(x + m/s) doubles m by extrapolation alone, and the product wanted is
//! F_s(0) F_s(1) ⋯. An extrapolation by m/s divides by m + is for |i| ≤ δs. That is never zero, because 0 < m < s, and
//! it is never a multiple of p, because s is chosen with δs² + s < p.

use super::{Fraction, linear};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::bigmat::pointwise::{Shape, multiply_lanes, multiply_sequences, transpose};
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line};
use crate::simd::modular::{Moduli, canonical, dispatch_width};
use crate::transform::extrapolate::{Extrapolation, primes_needed};

/// A numerator and a denominator.
type Product = (Matrix<u64>, u64);

/// The block size for n × n steps of this degree: about the square root of the length, or less if memory is short.
pub fn block_size(context: &Context, p: u64, n: usize, degree: u64, length: u64) -> u64 {
    let fits = |s: u64| {
        let (points, primes) = (degree * s, primes_needed(p, (degree * s) as usize));
        let lines_per_point = 2 * (n * n + 1).div_ceil(LANES) + context.threads * (4 * primes + 2) + 2 * primes + 6;
        points * s <= length && points * s + s < p && points as usize * lines_per_point * 72 <= context.memory
    };
    (1..22).rev().map(|bits| 1 << bits).find(|&s| fits(s)).unwrap_or(1)
}

/// A [`Walk`](super::Walk), for `length < p`.
pub fn walk(context: &Context, field: &Fp, rows: &Matrix<u64>, step: &Fraction<u64>, length: u64) -> Result<Product> {
    let (n, degree) = (step.cols(), step.degree().max(1));
    let size = block_size(context, field.p, n, degree as u64, length);
    let (last, blocks) = (degree * size as usize, length / size);
    let (mut left, mut right) = (
        Values::new(context, field, n, last)?,
        Values::new(context, field, n, last)?,
    );

    // In values extrapolated: three for each degree of each doubling, and one for each block after those.
    let effort = (3 * last as u64 + blocks.saturating_sub(last as u64)) as f64;
    let whole = context;
    let context = &context.part(0.0);
    (0..=degree).for_each(|x| left.set(x, &step.at(field, &(x as u64 * size % field.p))));
    for m in (0..size.ilog2()).map(|bits| 1 << bits) {
        let d = degree * m as usize;
        let shift = field.mul(&m, &field.inverse(&size).expect("the size is below p"));
        let extrapolation = Extrapolation::new(
            context,
            field,
            d,
            &[d as u64 + 1, shift, field.add(&shift, &(d as u64))],
        )?;
        let jobs = left.groups_mut().zip(right.groups_mut()).map(|(left, right)| {
            let ((known, extended), (low, high)) = (left[..=2 * d].split_at_mut(d + 1), right[..2 * d].split_at_mut(d));
            (&*known, vec![extended, low, high])
        });
        extrapolation.apply(&whole.part(3.0 * d as f64 / effort), &mut jobs.collect::<Vec<_>>())?;
        // One value more would double the length of the transforms, and walking to it is cheap.
        let first = 2 * d as u64 * size + m;
        right.set(
            2 * d,
            &linear::walk_from(context, field, &Matrix::identity(field, n), step, first, m)?,
        );
        let (moduli, factors) = (Moduli::new(&[field.p]), right.groups().collect::<Vec<_>>());
        multiply_sequences(
            context,
            &moduli,
            &right.shape,
            left.groups_mut().collect(),
            &factors,
            (2 * d + 1).next_multiple_of(LANES),
        )?;
    }

    let mut product = left.apply(context, (rows.clone(), 1), blocks.min(last as u64 + 1) as usize)?;
    for first in (last as u64 + 1..blocks).step_by(last) {
        let count = last.min((blocks - first) as usize);
        let jobs = left
            .groups()
            .zip(right.groups_mut())
            .map(|(known, new)| (&known[..=last], vec![&mut new[..count]]));
        Extrapolation::new(context, field, last, &[first])?
            .apply(&whole.part(count as f64 / effort), &mut jobs.collect::<Vec<_>>())?;
        product = right.apply(context, product, count)?;
    }
    let (rows, denominator) = linear::walk_from(context, field, &product.0, step, blocks * size, length % size)?;
    Ok((rows, field.mul(&denominator, &product.1)))
}

/// A matrix and its denominator at each of several points, with eight entries in a line.
struct Values {
    field: Fp,
    shape: Shape,
    stride: usize,
    lines: Buffer,
}

impl Values {
    fn new(context: &Context, field: &Fp, n: usize, last: usize) -> Result<Self> {
        let (shape, stride) = (
            Shape {
                blocks: vec![[n; 3], [1; 3]],
            },
            (last + 1).next_multiple_of(LANES) + 1,
        );
        Ok(Self {
            field: *field,
            lines: context.arena().take_zeroed(shape.groups()[0] * stride)?,
            shape,
            stride,
        })
    }

    fn groups(&self) -> impl Iterator<Item = &[Line]> {
        self.lines.chunks_exact(self.stride)
    }

    fn groups_mut(&mut self) -> impl Iterator<Item = &mut [Line]> {
        self.lines.chunks_exact_mut(self.stride)
    }

    fn set(&mut self, point: usize, (matrix, denominator): &Product) {
        for (i, &entry) in matrix.data.iter().chain([denominator]).enumerate() {
            self.lines[i / LANES * self.stride + point].0[i % LANES] = self.field.balanced(entry) as f64;
        }
    }

    /// `product` times the matrix whose i-th entry is `entry(i)`.
    fn times(&self, product: Product, entry: impl Fn(usize) -> f64) -> Product {
        let (field, n) = (&self.field, self.shape.blocks[0][0]);
        let matrix = Matrix::from_fn(n, n, |r, c| canonical(entry(r * n + c), field.p));
        (
            product.0.mul(field, &matrix),
            field.mul(&product.1, &canonical(entry(n * n), field.p)),
        )
    }

    /// `product` times the first `count` matrices. Each lane of each thread multiplies out one run of them.
    fn apply(&self, context: &Context, mut product: Product, count: usize) -> Result<Product> {
        let (threads, moduli) = (
            context.threads_for(count * self.shape.groups()[0]),
            Moduli::new(&[self.field.p]),
        );
        let run = count / (threads * LANES);
        let runs = context.map(0..if run > 0 { threads } else { 0 }, |context, thread| {
            dispatch_width!(
                context.isa,
                moduli.is_narrow(),
                multiply_runs(context, &moduli, self, thread * LANES * run, run)
            )
        })?;
        for (lines, lane) in runs.iter().flat_map(|lines| (0..LANES).map(move |lane| (lines, lane))) {
            product = self.times(product, |i| lines[i].0[lane]);
        }
        let rest = threads * LANES * run..count;
        Ok(rest.fold(product, |product, point| {
            self.times(product, |i| self.lines[i / LANES * self.stride + point].0[i % LANES])
        }))
    }
}

#[inline(always)]
fn multiply_runs<V: Lanes, const NARROW: bool>(
    context: &Context,
    moduli: &Moduli,
    values: &Values,
    first: usize,
    run: usize,
) -> Result<Buffer> {
    let room = || context.arena().take(values.shape.groups()[0] * LANES);
    let (mut product, mut factor, mut next) = (room()?, room()?, room()?);
    for i in 0..run {
        if i % 64 == 0 {
            context.check()?;
        }
        for (group, to) in values
            .groups()
            .zip(if i == 0 { &mut product } else { &mut factor }.chunks_exact_mut(LANES))
        {
            let mut lines = [Line::ZERO; LANES];
            for lane in 0..LANES {
                lines[lane] = group[first + lane * run + i];
                group[first + lane * run + i].prefetch(1);
            }
            transpose::<V>(&lines, to);
        }
        if i > 0 {
            multiply_lanes::<V, NARROW>(moduli, &values.shape, &product, &factor, &mut next);
            std::mem::swap(&mut product, &mut next);
        }
    }
    Ok(product)
}
