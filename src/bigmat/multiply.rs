//! Products of integer matrices. Each entry is transformed once modulo two primes, the matrices are multiplied at
//! each point, and each entry of the product is transformed back. An r × r product thus takes 3r² transforms where
//! the schoolbook method takes r³ integer products.

use super::packed::{BASE, Packed, lane_value, split};
use super::pointwise::{Shape, multiply_sequences};
use crate::algebra::int::Int;
use crate::algebra::ring::{Field, Ring};
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line, Set, dispatch};
use crate::simd::modular::{Modulus, two_to};
use crate::transform::ntt::{PRIMES, Transform, Twiddles};
use std::sync::Arc;

/// The most products of two digits whose sum the two primes determine, sign included.
pub const MAX_TERMS: usize = (1 << 21) - (1 << 10);
const _: () = assert!(((MAX_TERMS as u128) << 79) + (1 << 60) < PRIMES[0] as u128 * PRIMES[1] as u128);

/// The product of `a` and `b`, by the faster of the two methods.
pub fn multiply(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    if gmp_is_faster(context.isa.set(), shape, a[0].len(), b[0].len()) {
        by_gmp(context, shape, a, b)
    } else {
        by_transform(context, shape, a, b)
    }
}

/// Compares rough times in nanoseconds. The `crossover` benchmark gives the constants.
fn gmp_is_faster(set: Set, shape: &Shape, a: usize, b: usize) -> bool {
    let per_line = match set {
        Set::Avx512 => 12.0,
        Set::Avx2 => 20.0,
        Set::Portable if cfg!(target_arch = "x86_64") => 700.0,
        Set::Portable => 50.0,
    };
    let (short, long, both) = (a.min(b) as f64, a.max(b) as f64, (a + b) as f64);
    let (entries, products) = (
        shape.entries().iter().sum::<usize>() as f64,
        shape.multiplications() as f64,
    );
    let lines = shape.groups().iter().sum::<usize>() as f64 + products / 64.0;
    let gmp =
        entries * (30.0 + 1.2 * both) + products * (8.0 + long * (0.25 * short).min(2.0 * short.sqrt()).min(130.0));
    gmp < 600.0 + per_line * lines * both.max(8.0)
}

/// The schoolbook product of matrices of GMP integers.
pub fn schoolbook(context: &Context, shape: &Shape, a: &[Int], b: &[Int]) -> Result<Vec<Int>> {
    let mut product = Vec::with_capacity(shape.entries()[2]);
    for ([rows, inner, cols], at) in shape.placed() {
        for (r, c) in (0..rows).flat_map(|r| (0..cols).map(move |c| (r, c))) {
            context.check()?;
            let mut sum = Int::zero();
            (0..inner).for_each(|k| sum.add_product(&a[at[0] + r * inner + k], &b[at[1] + k * cols + c]));
            product.push(sum);
        }
    }
    Ok(product)
}

pub fn by_gmp(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    let unpack = |x: &[&[Line]], count| {
        (0..count)
            .map(|i| lane_value(x[i / LANES], i % LANES))
            .collect::<Vec<_>>()
    };
    let [left, right, _] = shape.entries();
    Packed::from_ints(
        context,
        &schoolbook(context, shape, &unpack(a, left), &unpack(b, right))?,
    )
}

pub fn by_transform(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    let (a_len, b_len) = (a[0].len(), b[0].len());
    let inner = shape.blocks.iter().map(|block| block[1]).max().unwrap_or(1);
    // A long left factor goes in pieces, which keeps the transforms short and the sums within `MAX_TERMS`.
    let mut piece = if a_len > 4 * b_len {
        (3 * b_len).next_power_of_two().max(256) - b_len
    } else {
        a_len
    };
    if piece.min(b_len) * inner > MAX_TERMS {
        piece = MAX_TERMS / inner;
    }
    let piece = a_len.div_ceil(a_len.div_ceil(piece));
    let grid = Grid::new(context, piece + b_len - 1);
    let [left, _, groups] = shape.groups();

    let mut b_values: [Option<Buffer>; 2] = [None, None];
    let mut product = None;
    for start in (0..a_len).step_by(piece) {
        let end = a_len.min(start + piece);
        let a: Vec<&[Line]> = a.iter().map(|group| &group[start..end]).collect();
        let mut residues = |prime: usize| -> Result<Buffer> {
            let right = b_values[prime]
                .take()
                .map_or_else(|| grid.forward(prime, b, b.len()), Ok)?;
            let mut values = grid.forward(prime, &a, left.max(groups))?;
            let (x, y) = (
                values.chunks_exact_mut(grid.stride).collect(),
                right.chunks_exact(grid.stride),
            );
            multiply_sequences(
                context,
                &grid.transforms[prime].moduli,
                shape,
                x,
                &y.collect::<Vec<_>>(),
                grid.points,
            )?;
            b_values[prime] = (end < a_len).then_some(right);
            Ok(values)
        };
        let values = [residues(0)?, residues(1)?];
        let mut sum = product.map_or_else(|| Packed::unset(context, shape.entries()[2], a_len + b_len + 1), Ok)?;
        let mut outputs: Vec<&mut [Line]> = sum
            .groups_mut()
            .map(|group| &mut group[start..end + b_len + 1])
            .collect();
        grid.backward(&values, &mut outputs, if start == 0 { 0 } else { b_len + 1 })?;
        product = Some(sum);
    }
    Ok(product.expect("a factor has at least one digit").trimmed())
}

/// The points at which one product is evaluated.
struct Grid<'a> {
    context: &'a Context,
    transforms: [Arc<Transform>; 2],
    points: usize,
    /// The power of 2 that the transforms are truncated from.
    length: usize,
    stride: usize,
}

impl<'a> Grid<'a> {
    fn new(context: &'a Context, coefficients: usize) -> Self {
        let points = coefficients.next_multiple_of(LANES);
        let length = points.next_power_of_two();
        let transforms = [0, 1].map(|prime| context.tables::<Twiddles>().get(prime, length));
        Self {
            context,
            transforms,
            points,
            length,
            stride: points + 1,
        }
    }

    /// The reduced values of each group, in a buffer with room for `room` groups.
    fn forward(&self, prime: usize, groups: &[&[Line]], room: usize) -> Result<Buffer> {
        let (context, transform) = (self.context, &*self.transforms[prime]);
        let mut values = context.arena().take(room * self.stride)?;
        let mut jobs: Vec<_> = groups.iter().zip(values.chunks_exact_mut(self.stride)).collect();
        context.split(&mut jobs, groups.len() * self.points, |_, jobs| {
            let mut scratch = context.arena().take(self.length)?;
            for (digits, values) in jobs {
                self.check()?;
                transform.forward(context.isa, digits, &mut scratch, &mut values[..self.points]);
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// Turns values into digits, and adds them to the first `overlap` digits that `outputs` already holds.
    fn backward(&self, values: &[Buffer; 2], outputs: &mut [&mut [Line]], overlap: usize) -> Result<()> {
        let (context, crt) = (self.context, Crt::new(&self.transforms, self.length));
        context.split(outputs, 2 * outputs.len() * self.points, |first, outputs| {
            let mut scratch = [context.arena().take(self.length)?, context.arena().take(self.length)?];
            for (group, output) in (first..).zip(outputs) {
                self.check()?;
                for (prime, scratch) in scratch.iter_mut().enumerate() {
                    self.transforms[prime].inverse(
                        context.isa,
                        &values[prime][group * self.stride..][..self.points],
                        scratch,
                    );
                }
                dispatch!(context.isa, recombine(&crt, &scratch[0], &scratch[1], output, overlap));
            }
            Ok(())
        })
    }

    fn check(&self) -> Result<()> {
        if self.points > 1024 {
            self.context.check()
        } else {
            Ok(())
        }
    }
}

/// Garner's constants, with the division by the length of the transform folded in.
struct Crt<'a> {
    transforms: &'a [Arc<Transform>; 2],
    /// 1/length modulo the first prime, then 1/(length q0) and 1/q0 modulo the second.
    factors: [f64; 3],
}

impl<'a> Crt<'a> {
    fn new(transforms: &'a [Arc<Transform>; 2], length: usize) -> Self {
        let [first, second] = transforms.each_ref().map(|transform| transform.field);
        let unscale = |p: u64| p - (p - 1) / length as u64;
        let garner = second.inverse(&(first.p - second.p)).expect("the primes differ");
        let factors = [
            first.balanced(unscale(first.p)),
            second.balanced(second.mul(&unscale(second.p), &garner)),
            second.balanced(garner),
        ];
        Self {
            transforms,
            factors: factors.map(|factor| factor as f64),
        }
    }
}

/// Each coefficient is y + q0·t, which spreads over three digits.
#[inline(always)]
fn recombine<V: Lanes>(crt: &Crt, first: &[Line], second: &[Line], output: &mut [Line], overlap: usize) {
    let (q0, q1): (Modulus<V>, Modulus<V>) = (crt.transforms[0].moduli.load(), crt.transforms[1].moduli.load());
    let [a, b, c] = [
        V::splat(crt.factors[0]),
        V::splat(crt.factors[1]),
        V::splat(crt.factors[2]),
    ];
    let (prime, zero) = (V::splat(PRIMES[0] as f64), V::splat(0.0));
    let (mut carry, mut next, mut after) = (zero, zero, zero);
    let coefficients = output.len() - 2;
    for (i, line) in output.iter_mut().enumerate() {
        line.prefetch(64);
        let mut sum = if i < overlap { next + V::load(line) } else { next };
        (next, after) = (after, zero);
        if i < coefficients {
            let y = q0.mul(V::load(&first[i]), a);
            let t = q1.reduce(q1.mul(V::load(&second[i]), b) - q1.mul(y, c));
            let high = prime * t;
            after = high.mul_round(V::splat(1.0 / (BASE * BASE)));
            let (low, middle) = split(after.neg_mul_add(V::splat(two_to(80)), high));
            sum = sum + (low + prime.mul_sub(t, high) + y);
            next = next + middle;
        }
        let digit;
        (digit, carry) = split(sum + carry);
        *line = digit.line();
    }
}
