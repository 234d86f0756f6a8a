//! From the digits of integers to their values at the points of one product, modulo two primes, and back.

use super::packed::{BASE, split};
use crate::algebra::ring::{Field, Ring};
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::isa::dispatch;
use crate::simd::lanes::{LANES, Lanes, Line, Simd};
use crate::transform::ntt::{PRIMES, Transform, Twiddles};
use std::sync::Arc;

/// The most products of two digits whose sum the two primes determine. Each is at most 2^78, and the sum needs a sign.
/// The residue modulo the first prime is not least, so 2^60 is left over for it.
pub const MAX_TERMS: usize = (1 << 21) - (1 << 10);
const _: () = assert!(((MAX_TERMS as u128) << 79) + (1 << 60) < PRIMES[0] as u128 * PRIMES[1] as u128);

/// Shorter transforms are over before a check for cancelling would matter.
const CHECKED_FROM: usize = 1024;
/// How many lines ahead the digits are asked for.
const AHEAD: usize = 64;

pub struct Grid<'a> {
    context: &'a Context,
    pub transforms: [Arc<Transform>; 2],
    pub points: usize,
    /// The power of 2 that the transforms are truncated from.
    length: usize,
    /// The lines from one group's values to the next. It is odd, to keep the groups out of one another's cache sets.
    pub stride: usize,
}

impl<'a> Grid<'a> {
    /// For a product with this many coefficients.
    pub fn new(context: &'a Context, coefficients: usize) -> Self {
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
    pub fn forward(&self, prime: usize, groups: &[&[Line]], room: usize) -> Result<Buffer> {
        let context = self.context;
        let mut values = context.arena().take(room * self.stride)?;
        let mut jobs: Vec<_> = groups.iter().zip(values.chunks_exact_mut(self.stride)).collect();
        context.split(&mut jobs, groups.len() * self.points, |_, jobs| {
            let mut scratch = context.arena().take(self.length)?;
            for (digits, values) in jobs {
                self.check()?;
                self.transforms[prime].forward(context.isa, digits, &mut scratch, &mut values[..self.points]);
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// Turns values into digits, and adds them to the first `overlap` digits that `outputs` already holds.
    pub fn backward(&self, values: &[Buffer; 2], outputs: &mut [&mut [Line]], overlap: usize) -> Result<()> {
        let context = self.context;
        let garner = Garner::new(&self.transforms, self.length);
        context.split(outputs, 2 * outputs.len() * self.points, |first, outputs| {
            let mut residues = [context.arena().take(self.length)?, context.arena().take(self.length)?];
            for (group, output) in (first..).zip(outputs) {
                self.check()?;
                for prime in 0..2 {
                    let own = &values[prime][group * self.stride..][..self.points];
                    self.transforms[prime].inverse(context.isa, own, &mut residues[prime]);
                }
                dispatch!(
                    context.isa,
                    recombine(&garner, &residues[0], &residues[1], output, overlap)
                );
            }
            Ok(())
        })
    }

    fn check(&self) -> Result<()> {
        if self.points > CHECKED_FROM {
            self.context.check()
        } else {
            Ok(())
        }
    }
}

/// Garner's constants for the primes q0 and q1, with the division by the length n of the transform folded in.
struct Garner<'a> {
    transforms: &'a [Arc<Transform>; 2],
    /// 1/n modulo q0.
    first_scale: f64,
    /// 1/(n q0) modulo q1.
    second_scale: f64,
    /// 1/q0 modulo q1.
    inverse_of_first: f64,
}

impl<'a> Garner<'a> {
    fn new(transforms: &'a [Arc<Transform>; 2], length: usize) -> Self {
        let [first, second] = transforms;
        let field = second.field;
        let inverse_of_first = field.inverse(&(first.field.p - field.p)).expect("the primes differ");
        Self {
            transforms,
            first_scale: first.field.to_double(first.inverse_of_length(length)),
            second_scale: field.to_double(field.mul(&second.inverse_of_length(length), &inverse_of_first)),
            inverse_of_first: field.to_double(inverse_of_first),
        }
    }
}

/// Each coefficient is y + q0·t, with |y| ≤ 5q0/8 and t reduced modulo q1. It is below 2^100, and spreads over three
/// digits. The lowest of them gets y, the error of the product q0·t and four smaller terms, so it stays below 2^51.
#[inline(always)]
fn recombine<S: Simd>(simd: S, garner: &Garner, first: &[Line], second: &[Line], output: &mut [Line], overlap: usize) {
    let q0 = garner.transforms[0].moduli().wide(simd);
    let q1 = garner.transforms[1].moduli().wide(simd);
    let first_scale = simd.splat(garner.first_scale);
    let second_scale = simd.splat(garner.second_scale);
    let inverse_of_first = simd.splat(garner.inverse_of_first);
    let first_prime = simd.splat(PRIMES[0] as f64);

    let mut carry = simd.zero();
    // What the earlier coefficients owe to the next two digits.
    let mut next = simd.zero();
    let mut after_next = simd.zero();
    let coefficients = output.len() - 2;
    for (i, line) in output.iter_mut().enumerate() {
        line.prefetch(AHEAD);
        let mut sum = if i < overlap { next + simd.load(line) } else { next };
        next = after_next;
        after_next = simd.zero();
        if i < coefficients {
            let y = q0.mul(simd.load(&first[i]), first_scale);
            let t = q1.reduce(q1.mul(simd.load(&second[i]), second_scale) - q1.mul(y, inverse_of_first));
            let rounded = first_prime * t;
            after_next = simd.mul_round(rounded, simd.splat(1.0 / (BASE * BASE)));
            let two_digits = split(simd, after_next.neg_mul_add(simd.splat(BASE * BASE), rounded));
            sum = sum + (two_digits.digit + first_prime.mul_sub(t, rounded) + y);
            next = next + two_digits.carry;
        }
        let parts = split(simd, sum + carry);
        *line = parts.digit.line();
        carry = parts.carry;
    }
}
