//! Truncated number-theoretic transforms modulo 50-bit primes, on eight sequences at once.
//!
//! Each lane holds a different sequence, so a butterfly's twiddle is one broadcast number and no shuffle is needed at
//! any length. Van der Hoeven's truncation makes the cost smooth in the length. The recursion follows Harvey's
//! *A cache-friendly truncated FFT*, and `butterflies.rs` has its kernels and their bounds.

use super::butterflies::{
    Roots, blend_pairs, bounds_hold, cross_pairs, forward_layers, forward_pairs, forward_quads, inverse_layers,
    inverse_pairs, inverse_quads,
};
use crate::algebra::fp::Fp;
use crate::algebra::ring::{Field, Ring};
use crate::simd::isa::{Isa, dispatch};
use crate::simd::lanes::Line;
use crate::simd::modular::Moduli;
use std::sync::{Arc, PoisonError, RwLock};

/// The three largest primes that are 1 modulo 2^30 and below 2^50 − 2^31.
pub const PRIMES: [u64; 3] = [1125845146009601, 1125844072267777, 1125825818656769];
const GENERATORS: [u64; 3] = [3, 5, 3];
const LONGEST: usize = 1 << 30;
/// Tables start at this length, so that the shortest products do not make them again and again.
const SHORTEST_TABLE: usize = 64;
/// Transforms up to this length fit in the first-level cache, and go layer by layer.
const IN_CACHE: usize = 256;
/// The shortest transform that the kernels take.
const SHORTEST: usize = 8;

/// The transforms modulo one prime, up to some length.
pub struct Transform {
    pub field: Fp,
    roots: Roots,
}

/// The tables of one computation, which grow on demand.
#[derive(Default)]
pub struct Twiddles([RwLock<Option<Arc<Transform>>>; 3]);

impl Twiddles {
    pub fn get(&self, prime: usize, length: usize) -> Arc<Transform> {
        let cached = self.0[prime].read().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some(transform) = cached
            && 2 * transform.roots.forward.len() >= length
        {
            return transform;
        }
        let transform = Arc::new(Transform::new(prime, length.max(SHORTEST_TABLE)));
        *self.0[prime].write().unwrap_or_else(PoisonError::into_inner) = Some(Arc::clone(&transform));
        transform
    }
}

/// The first `count` roots of unity of 2-power order, in bit-reversed order.
fn twiddles(field: &Fp, generator: u64, count: usize) -> Vec<f64> {
    let mut powers = vec![1];
    while powers.len() < count {
        let root = field.pow(&generator, (field.p - 1) / (4 * powers.len() as u64));
        for i in 0..powers.len() {
            powers.push(field.mul(&powers[i], &root));
        }
    }
    powers.into_iter().map(|w| field.to_double(w)).collect()
}

impl Transform {
    fn new(prime: usize, length: usize) -> Self {
        assert!(length.is_power_of_two() && length <= LONGEST);
        let field = Fp::new(PRIMES[prime]);
        assert!(bounds_hold(field.p));
        let generator = GENERATORS[prime];
        let inverse = field.inverse(&generator).expect("a generator is a unit");
        let roots = Roots {
            moduli: Moduli::new(&[field.p]),
            forward: twiddles(&field, generator, length / 2),
            inverse: twiddles(&field, inverse, length / 2),
        };
        Self { field, roots }
    }

    pub fn moduli(&self) -> &Moduli {
        &self.roots.moduli
    }

    /// 1/length, for a length that is a power of 2.
    pub fn inverse_of_length(&self, length: usize) -> u64 {
        self.field.p - (self.field.p - 1) / length as u64
    }

    /// Fills `values` with the first values of a polynomial, reduced. Their number is a multiple of 8, and the length of
    /// `scratch` is the power of 2 that they are truncated from.
    pub fn forward(&self, isa: Isa, coefficients: &[Line], scratch: &mut [Line], values: &mut [Line]) {
        scratch[..coefficients.len()].copy_from_slice(coefficients);
        self.forward_node(isa, scratch, 0, coefficients.len(), values);
    }

    /// The coefficients past `x[..known]` count as zero, whatever `x` holds there.
    fn forward_node(&self, isa: Isa, x: &mut [Line], node: usize, known: usize, values: &mut [Line]) {
        let half = x.len() / 2;
        if values.len() == x.len() && (known > half || half < SHORTEST) {
            x[known..].fill(Line::ZERO);
            return self.forward_full(isa, x, node, values);
        }
        let (left, right) = x.split_at_mut(half);
        let (left_values, right_values) = values.split_at_mut(half.min(values.len()));
        let paired = known.saturating_sub(half);
        let known = known.min(half);
        if paired > 0 {
            dispatch!(
                isa,
                forward_pairs(&self.roots, &mut left[..paired], &mut right[..paired], node)
            );
        }
        if !right_values.is_empty() {
            right[paired..known].copy_from_slice(&left[paired..known]);
            self.forward_node(isa, right, 2 * node + 1, known, right_values);
        }
        self.forward_node(isa, left, 2 * node, known, left_values);
    }

    fn forward_full(&self, isa: Isa, x: &mut [Line], node: usize, values: &mut [Line]) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, forward_layers(&self.roots, x, node, values));
        }
        dispatch!(isa, forward_quads(&self.roots, x, node));
        let quarter = x.len() / 4;
        for i in 0..4 {
            let part = i * quarter..(i + 1) * quarter;
            self.forward_full(isa, &mut x[part.clone()], 4 * node + i, &mut values[part]);
        }
    }

    /// From the first values of a polynomial with at most that many coefficients, puts those coefficients times the
    /// length of `x` at the start of `x`. The values are at most p in size, and so are the coefficients.
    pub fn inverse(&self, isa: Isa, values: &[Line], x: &mut [Line]) {
        x[values.len()..].fill(Line::ZERO);
        self.inverse_node(isa, values, x, 0);
    }

    /// Past the number of values, `x` holds coefficients times the length.
    fn inverse_node(&self, isa: Isa, values: &[Line], x: &mut [Line], node: usize) {
        let known = values.len();
        if known == x.len() {
            return self.inverse_full(isa, values, x, node);
        }
        let roots = &self.roots;
        let half = x.len() / 2;
        let (left, right) = x.split_at_mut(half);
        if known >= half {
            // The left child is known in full, and gives the right one its high coefficients.
            let rest = known - half;
            self.inverse_full(isa, &values[..half], left, 2 * node);
            dispatch!(isa, cross_pairs(roots, &mut left[rest..], &mut right[rest..], node));
            if rest > 0 {
                self.inverse_node(isa, &values[half..], right, 2 * node + 1);
                dispatch!(isa, inverse_pairs(roots, &mut left[..rest], &mut right[..rest], node));
            }
        } else {
            // Only the left child has values. Its high coefficients are (a + wb)/2.
            let field = &self.field;
            let w = roots.forward[node];
            let one_half = self.inverse_of_length(2);
            let half_w = field.to_double(field.mul(&field.int(w as i64), &one_half));
            let one_half = field.to_double(one_half);
            dispatch!(
                isa,
                blend_pairs(roots, &mut left[known..], one_half, &right[known..], half_w)
            );
            self.inverse_node(isa, values, left, 2 * node);
            dispatch!(isa, blend_pairs(roots, &mut left[..known], 2.0, &right[..known], -w));
        }
    }

    fn inverse_full(&self, isa: Isa, values: &[Line], x: &mut [Line], node: usize) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, inverse_layers(&self.roots, values, x, node));
        }
        let quarter = x.len() / 4;
        for i in 0..4 {
            let part = i * quarter..(i + 1) * quarter;
            self.inverse_full(isa, &values[part.clone()], &mut x[part], 4 * node + i);
        }
        dispatch!(isa, inverse_quads(&self.roots, x, node));
    }
}
