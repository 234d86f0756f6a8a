//! Arithmetic modulo eight primes at once, one in each lane. A line holds one number modulo all eight.

use super::packed::{BASE, Packed};
use super::pointwise::multiply_lanes;
use super::shape::Shape;
use crate::simd::bounds;
use crate::simd::isa::{Isa, dispatch};
use crate::simd::lanes::{LANES, Lanes, Line, Simd};
use crate::simd::modular::{Moduli, dispatch_width};

/// The digits that one exact sum takes in.
const WINDOW: usize = 64;

/// Up to eight primes below 2^44.
pub struct Batch {
    isa: Isa,
    moduli: Moduli,
    /// The powers of the base of the digits.
    powers: Vec<Line>,
}

impl Batch {
    pub fn new(isa: Isa, primes: &[u64]) -> Self {
        let moduli = Moduli::new(primes);
        // A window adds its digits and one residue, each times a power.
        assert!(moduli.sums_exactly(false, WINDOW + 1, |p| bounds::reduced(p).max(BASE)));
        let mut powers = vec![Line([1.0; LANES]); WINDOW + 1];
        dispatch!(isa, fill_powers(&moduli, &mut powers));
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

    /// Evaluates polynomials at a different point in each lane. `coefficients` lists all the constant terms, then all
    /// the linear ones, and so on.
    pub fn evaluate(&self, coefficients: &[Line], at: &Line, out: &mut [Line]) {
        dispatch!(self.isa, evaluate(&self.moduli, coefficients, at, out));
    }

    /// Copies the lanes where `mask` is 1, and leaves those where it is 0.
    pub fn select(&self, mask: &Line, from: &[Line], to: &mut [Line]) {
        dispatch!(self.isa, select(mask, from, to));
    }
}

#[inline(always)]
fn fill_powers<S: Simd>(simd: S, moduli: &Moduli, powers: &mut [Line]) {
    let q = moduli.wide(simd);
    powers[1] = q.reduce(simd.splat(BASE)).line();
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
    let q = batch.moduli.wide(simd);
    let mut values = [simd.zero(); N];
    for window in digits.chunks(WINDOW).rev() {
        let mut sums = [q.empty_sum(); N];
        for i in 0..N {
            sums[i].add_product(values[i], simd.load(&batch.powers[WINDOW]));
        }
        for (line, power) in window.iter().zip(&batch.powers) {
            for i in 0..N {
                sums[i].add_product(simd.splat(line.0[first + i]), simd.load(power));
            }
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
fn evaluate<S: Simd>(simd: S, moduli: &Moduli, coefficients: &[Line], at: &Line, out: &mut [Line]) {
    let q = moduli.wide(simd);
    let at = q.reduce(simd.load(at));
    let (lower, top) = coefficients.split_at(coefficients.len() - out.len());
    out.copy_from_slice(top);
    for terms in lower.chunks_exact(out.len()).rev() {
        for (value, term) in out.iter_mut().zip(terms) {
            *value = q.reduce(q.mul(simd.load(value), at) + simd.load(term)).line();
        }
    }
}

#[inline(always)]
fn select<S: Simd>(simd: S, mask: &Line, from: &[Line], to: &mut [Line]) {
    for (from, to) in from.iter().zip(to) {
        let old = simd.load(to);
        *to = (old + simd.load(mask) * (simd.load(from) - old)).line();
    }
}
