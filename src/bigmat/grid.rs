//! The points of one product modulo two primes, and the way back from its coefficients modulo those to digits.

use super::radix::Radix;
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::isa::dispatch;
use crate::simd::lanes::{Lanes, Line, Simd};
use crate::transform::ntt::{PRIMES, Transform, Twiddles};
use crate::transform::points;
use std::sync::Arc;

/// Shorter transforms are over before a check for cancelling would matter.
const CHECKED_FROM: usize = 1024;
/// A product has this many more digits than coefficients.
pub const EXTRA_DIGITS: usize = 2;
/// 1/q0 modulo q1, for the two primes.
const INVERSE_OF_FIRST: u64 = 1125844071219253;
const _: () = assert!(INVERSE_OF_FIRST as u128 * PRIMES[0] as u128 % PRIMES[1] as u128 == 1);

pub struct Grid<'a> {
    pub context: &'a Context,
    pub transforms: [Arc<Transform>; 2],
    pub coefficients: usize,
    pub points: usize,
    /// The room for one group's values, and then for its digits. It is odd, to keep the groups out of one another's
    /// cache sets.
    pub stride: usize,
    garner: Garner,
}

/// Garner's constants for the primes q0 and q1, with the factor n that the transforms leave folded in.
struct Garner {
    /// 1/n modulo q0.
    first_scale: f64,
    /// 1/(n q0) modulo q1.
    second_scale: f64,
    /// 1/q0 modulo q1.
    inverse_of_first: f64,
}

impl<'a> Grid<'a> {
    /// For factors with this many digits.
    pub fn new(context: &'a Context, left: usize, right: usize) -> Self {
        let coefficients = left + right - 1;
        let points = points::enough_for(coefficients);
        let transforms = [0, 1].map(|prime| context.tables::<Twiddles>().get(prime, points));
        let [first, second] = &transforms;
        let field = second.field;
        let garner = Garner {
            first_scale: first.field.to_double(first.scale(points)),
            second_scale: field.to_double(field.mul(&second.scale(points), &INVERSE_OF_FIRST)),
            inverse_of_first: field.to_double(INVERSE_OF_FIRST),
        };
        Self {
            context,
            transforms,
            coefficients,
            points,
            stride: (points + EXTRA_DIGITS) | 1,
            garner,
        }
    }

    /// The digits of the product.
    pub fn digits(&self) -> usize {
        self.coefficients + EXTRA_DIGITS
    }

    /// Replaces the coefficients modulo the first prime by the digits of their sum, given those modulo the second. Any
    /// run of the coefficients will do, and the digits go as far as `first` does.
    pub fn recombine(&self, first: &mut [Line], second: &[Line]) {
        dispatch!(self.context.isa, recombine(self, first, second));
    }

    /// From the values modulo both primes to the digits of the product, which replace the first.
    pub fn backward(&self, first: &mut [Line], second: &mut [Line]) -> Result<()> {
        self.check()?;
        self.transforms[0].inverse(self.context.isa, &mut first[..self.points]);
        self.transforms[1].inverse(self.context.isa, &mut second[..self.points]);
        self.recombine(&mut first[..self.digits()], &second[..self.coefficients]);
        Ok(())
    }

    pub fn check(&self) -> Result<()> {
        if self.points > CHECKED_FROM {
            self.context.check()
        } else {
            Ok(())
        }
    }
}

/// Each coefficient is y + q0·t, with |y| ≤ 5q0/8 and t reduced modulo q1. It is below 2^100, and spreads over three
/// digits. The lowest of them gets y, the error of the product q0·t and three smaller terms, so it stays below 2^51.
#[inline(always)]
fn recombine<S: Simd>(simd: S, grid: &Grid, first: &mut [Line], second: &[Line]) {
    let radix = Radix::of(grid.context);
    let q0 = grid.transforms[0].moduli().single(simd);
    let q1 = grid.transforms[1].moduli().single(simd);
    let first_scale = simd.splat(grid.garner.first_scale);
    let second_scale = simd.splat(grid.garner.second_scale);
    let inverse_of_first = simd.splat(grid.garner.inverse_of_first);
    let first_prime = simd.splat(PRIMES[0] as f64);
    let square_of_base = radix.base * radix.base;

    // Three short loops keep the processor busier than one long one.
    const RUN: usize = 64;
    let mut quotients = [Line::ZERO; RUN];
    let mut carry = simd.zero();
    // What the earlier coefficients owe to the next two digits.
    let mut next = simd.zero();
    let mut after_next = simd.zero();
    let (whole, rest) = first.split_at_mut(second.len().min(first.len()));
    for (first, second) in whole.chunks_mut(RUN).zip(second.chunks(RUN)) {
        for line in first.iter_mut() {
            *line = q0.mul(simd.load(line), first_scale).line();
        }
        for ((t, y), second) in quotients.iter_mut().zip(&*first).zip(second) {
            let difference = q1.mul(simd.load(second), second_scale) - q1.mul(simd.load(y), inverse_of_first);
            *t = q1.reduce(difference).line();
        }
        for (line, t) in first.iter_mut().zip(&quotients) {
            let t = simd.load(t);
            let rounded = first_prime * t;
            let top = simd.mul_round(rounded, simd.splat(square_of_base.recip()));
            let two_digits = radix.split(simd, top.neg_mul_add(simd.splat(square_of_base), rounded));
            let sum = next + (two_digits.digit + first_prime.mul_sub(t, rounded) + simd.load(line));
            next = after_next + two_digits.carry;
            after_next = top;
            let parts = radix.split(simd, sum + carry);
            *line = parts.digit.line();
            carry = parts.carry;
        }
    }
    for line in rest {
        let parts = radix.split(simd, next + carry);
        *line = parts.digit.line();
        carry = parts.carry;
        next = after_next;
        after_next = simd.zero();
    }
}
