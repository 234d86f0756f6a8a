//! Arithmetic modulo eight numbers at once, one in each lane. A line holds one integer modulo all eight.

use super::packed::Packed;
use super::pointwise::multiply_lanes;
use super::radix::Radix;
use super::shape::Shape;
use crate::runtime::context::Context;
use crate::simd::isa::{Isa, dispatch};
use crate::simd::lanes::{LANES, Lanes, Line, Simd};
use crate::simd::modular::{Moduli, Sum, dispatch_width};

/// The digits that one exact sum takes in.
const WINDOW: usize = 64;

pub struct Batch {
    isa: Isa,
    moduli: Moduli,
    /// The powers of the base of the digits.
    powers: Vec<Line>,
}

impl Batch {
    /// For up to eight moduli below `MODULI_BELOW`.
    pub fn new(context: &Context, moduli: &[u64]) -> Self {
        let isa = context.isa;
        let base = Radix::of(context).base;
        let moduli = Moduli::new(moduli);
        assert!(moduli.for_short_factors().sums_exactly(false, WINDOW, |_| base / 2.0));
        let mut powers = vec![Line([1.0; LANES]); WINDOW + 1];
        dispatch!(isa, fill_powers(&moduli, &Line([base; LANES]), &mut powers));
        Self { isa, moduli, powers }
    }

    /// The residues of each integer. `out` has eight lines for each group.
    pub fn residues(&self, x: &Packed, out: &mut [Line]) {
        dispatch!(self.isa, residues(self, x, out));
    }

    pub fn multiply(&self, shape: &Shape, a: &[Line], b: &[Line], c: &mut [Line]) {
        dispatch_width!(
            self.isa,
            self.moduli.is_narrow(),
            multiply_lanes(&self.moduli, shape, a, b, c)
        );
    }

    /// Evaluates polynomials at a different reduced point in each lane. `coefficients` lists all the constant terms, then
    /// all the linear ones, and so on.
    pub fn evaluate(&self, coefficients: &[Line], at: &Line, out: &mut [Line]) {
        let mut powers = vec![Line([1.0; LANES]); coefficients.len() / out.len()];
        dispatch!(self.isa, fill_powers(&self.moduli, at, &mut powers));
        self.multiply(&Shape::dense(1, powers.len(), out.len()), &powers, coefficients, out);
    }

    /// Copies `from` modulo the factors at which the reduced `idempotent` is 1, and leaves `to` modulo the others.
    pub fn select(&self, idempotent: &Line, from: &[Line], to: &mut [Line]) {
        dispatch!(self.isa, select(&self.moduli, idempotent, from, to));
    }
}

#[inline(always)]
fn fill_powers<S: Simd>(simd: S, moduli: &Moduli, base: &Line, powers: &mut [Line]) {
    let q = moduli.wide(simd);
    if let Some(first) = powers.get_mut(1) {
        *first = q.reduce(simd.load(base)).line();
    }
    for i in 2..powers.len() {
        let lower_half = simd.load(&powers[i / 2]);
        let upper_half = simd.load(&powers[i - i / 2]);
        powers[i] = q.mul_reduced(lower_half, upper_half).line();
    }
}

#[inline(always)]
fn residues<S: Simd>(simd: S, batch: &Batch, x: &Packed, out: &mut [Line]) {
    for (digits, out) in x.groups().zip(out.chunks_exact_mut(LANES)) {
        if S::ROOMY {
            lane_residues::<S, LANES>(simd, batch, digits, 0, out);
        } else {
            for first in [0, 2, 4, 6] {
                lane_residues::<S, 2>(simd, batch, digits, first, out);
            }
        }
    }
}

/// `N` of a group's integers: Horner's rule over windows of digits, and a dot product inside each window.
#[inline(always)]
fn lane_residues<S: Simd, const N: usize>(simd: S, batch: &Batch, digits: &[Line], first: usize, out: &mut [Line]) {
    let q = batch.moduli.for_short_factors().wide(simd);
    let mut values = [simd.zero(); N];
    for (windows_above, window) in digits.chunks(WINDOW).rev().enumerate() {
        let mut sums = [q.empty_sum(); N];
        if windows_above > 0 {
            for i in 0..N {
                sums[i] = q.sum(q.mul_reduced(values[i], simd.load(&batch.powers[WINDOW])));
            }
        }
        // Two digits at a time save the copying of registers.
        let (pairs, odd_one) = window.as_chunks::<2>();
        for (lines, powers) in pairs.iter().zip(batch.powers.as_chunks::<2>().0) {
            add_digit(simd, &mut sums, &lines[0].0[first..], &powers[0]);
            add_digit(simd, &mut sums, &lines[1].0[first..], &powers[1]);
        }
        if let [line] = odd_one {
            add_digit(simd, &mut sums, &line.0[first..], &batch.powers[window.len() - 1]);
        }
        for i in 0..N {
            values[i] = q.finish(sums[i]);
        }
    }
    for i in 0..N {
        out[first + i] = values[i].line();
    }
}

#[inline(always)]
fn add_digit<S: Simd, const N: usize>(simd: S, sums: &mut [Sum<S::Lanes>; N], digits: &[f64], power: &Line) {
    for i in 0..N {
        sums[i].add_product(simd.splat(digits[i]), simd.load(power));
    }
}

#[inline(always)]
fn select<S: Simd>(simd: S, moduli: &Moduli, idempotent: &Line, from: &[Line], to: &mut [Line]) {
    let q = moduli.wide(simd);
    for (from, to) in from.iter().zip(to) {
        let old = simd.load(to);
        let change = q.mul(simd.load(from) - old, simd.load(idempotent));
        *to = q.reduce(old + change).line();
    }
}
