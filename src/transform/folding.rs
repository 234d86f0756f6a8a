//! The vector kernels between a polynomial and its residues modulo the factors of `points.rs`.

use super::points::{MOST_UNEQUAL, factors, largest};
use crate::simd::lanes::{Lanes, Line, Simd};
use crate::simd::modular::Moduli;

/// The coefficients that a transform takes are at most this large. A fold adds up to 2·`MOST_UNEQUAL` of them, and the
/// sum is below half of a prime.
pub const LARGEST_COEFFICIENT: f64 = ((1u64 << 49) / (4 * MOST_UNEQUAL as u64)) as f64;

/// The residue of a polynomial modulo x^n + 1, where n is the length of `residue`.
#[inline(always)]
pub fn fold<S: Simd>(simd: S, coefficients: &[Line], residue: &mut [Line]) {
    let n = residue.len();
    let (low, mut rest) = coefficients.split_at(coefficients.len().min(2 * n));
    for (i, line) in residue.iter_mut().enumerate() {
        *line = alternating(simd, low, n, i).line();
    }
    while !rest.is_empty() {
        let next = rest.split_off(..rest.len().min(2 * n)).unwrap_or_default();
        for (i, line) in residue.iter_mut().enumerate() {
            *line = (simd.load(line) + alternating(simd, next, n, i)).line();
        }
    }
}

/// Coefficient i modulo x^n + 1, of a polynomial with at most 2n coefficients.
#[inline(always)]
fn alternating<S: Simd>(simd: S, coefficients: &[Line], n: usize, i: usize) -> S::Lanes {
    let low = coefficients.get(i).unwrap_or(&Line::ZERO);
    let high = coefficients.get(n + i).unwrap_or(&Line::ZERO);
    simd.load(low) - simd.load(high)
}

/// The same modulo x^n − `root`, by Horner's rule. The polynomial has more than n coefficients.
#[inline(always)]
pub fn fold_at<S: Simd>(simd: S, moduli: &Moduli, root: f64, coefficients: &[Line], residue: &mut [Line]) {
    let q = moduli.single(simd);
    let root = simd.splat(root);
    let n = residue.len();
    let top = (coefficients.len() - 1) / n * n;
    // The first step has the top piece, which may be short, and leaves the rest of the piece below it as it is.
    let (lower, highest) = coefficients.split_at(top);
    let (lower, second) = lower.split_at(top - n);
    for ((line, high), low) in residue.iter_mut().zip(highest).zip(second) {
        *line = (q.mul(simd.load(high), root) + simd.load(low)).line();
    }
    residue[highest.len()..].copy_from_slice(&second[highest.len()..]);
    for piece in lower.rchunks_exact(n) {
        for (line, low) in residue.iter_mut().zip(piece) {
            *line = (q.mul(simd.load(line), root) + simd.load(low)).line();
        }
    }
}

/// From the residues of f, each times its degree, to f times the largest degree. All are at most p in size, so
/// a sum of three may be halved.
///
/// Write f = g₁ + (x^n₁ + 1)(g₂ + (x^n₂ + 1) g₃). Modulo a factor each larger one is 2, so Garner's algorithm gives each
/// g from its residue by subtracting and halving. `one_half` is the inverse of 2.
#[inline(always)]
pub fn unfold<S: Simd>(simd: S, moduli: &Moduli, one_half: f64, x: &mut [Line]) {
    let q = moduli.single(simd);
    let one_half = simd.splat(one_half);
    let points = x.len();
    for own in factors(points).skip(1) {
        let n = own.len();
        let (larger, residue) = x.split_at_mut(own.start);
        // This scale is a power of 2, so the product is exact.
        let scale = simd.splat((largest(points) / n) as f64);
        for line in residue[..n].iter_mut() {
            *line = q.reduce(simd.load(line) * scale).line();
        }
        for earlier in factors(own.start) {
            let g = &larger[earlier];
            let mut at = 0;
            while at < g.len() {
                let (low, high) = g[at..at + 2 * n].split_at(n);
                at += 2 * n;
                for ((line, low), high) in residue.iter_mut().zip(low).zip(high) {
                    let sum = simd.load(line) + (simd.load(high) - simd.load(low));
                    *line = if at < g.len() {
                        q.reduce(sum)
                    } else {
                        q.mul(sum, one_half)
                    }
                    .line();
                }
            }
        }
    }
    let mut inner = 0;
    while inner < points {
        let degree = 1 << (points - inner).trailing_zeros();
        let (g, bracket) = x[points - inner - degree..].split_at_mut(degree);
        for (low, term) in g.iter_mut().zip(bracket) {
            *low = q.reduce(simd.load(low) + simd.load(term)).line();
        }
        inner += degree;
    }
}
