//! Truncated number-theoretic transforms modulo 50-bit primes, on eight sequences at once.
//!
//! Each lane holds a different sequence, so a butterfly's twiddle is one broadcast number, no shuffle is needed at
//! any length, and van der Hoeven's truncation makes the cost smooth in the length. Node k of the recursion holds a
//! polynomial modulo x^n − w[k]², and splits it into nodes 2k and 2k + 1, modulo x^(n/2) ∓ w[k].
//!
//! Sizes, in units of the prime: twiddles are at most 1/2, so a product with a value of size B < 4 is at most
//! 1/2 + B/8. Values stay below 2.2 in the forward transform and below 1 in the inverse.

use crate::algebra::fp::Fp;
use crate::algebra::ring::{Field, Ring};
use crate::simd::lanes::{Isa, Lanes, Line, dispatch};
use crate::simd::modular::{Moduli, Modulus};
use std::sync::{Arc, PoisonError, RwLock};

/// The three largest primes that are 1 modulo 2^30 and below 2^50 − 2^31.
pub const PRIMES: [u64; 3] = [1125845146009601, 1125844072267777, 1125825818656769];
const GENERATORS: [u64; 3] = [3, 5, 3];
/// Transforms up to this length fit in the first-level cache, and go layer by layer.
const IN_CACHE: usize = 256;
/// How many lines ahead the values are asked for.
const AHEAD: usize = 128;

/// The transforms modulo one prime, up to some length.
pub struct Transform {
    pub field: Fp,
    pub moduli: Moduli,
    forward: Vec<f64>,
    inverse: Vec<f64>,
}

/// The tables of one computation, which grow on demand.
#[derive(Default)]
pub struct Twiddles([RwLock<Option<Arc<Transform>>>; 3]);

impl Twiddles {
    pub fn get(&self, prime: usize, length: usize) -> Arc<Transform> {
        let cached = self.0[prime].read().unwrap_or_else(PoisonError::into_inner).clone();
        cached
            .filter(|transform| 2 * transform.forward.len() >= length)
            .unwrap_or_else(|| {
                let transform = Arc::new(Transform::new(prime, length.max(64)));
                *self.0[prime].write().unwrap_or_else(PoisonError::into_inner) = Some(Arc::clone(&transform));
                transform
            })
    }
}

impl Transform {
    fn new(prime: usize, length: usize) -> Self {
        assert!(length.is_power_of_two() && length <= 1 << 30);
        let field = Fp::new(PRIMES[prime]);
        let table = |generator: u64| {
            let mut powers = vec![1];
            while powers.len() < length / 2 {
                let root = field.pow(&generator, (field.p - 1) / (4 * powers.len() as u64));
                (0..powers.len()).for_each(|i| powers.push(field.mul(&powers[i], &root)));
            }
            powers.into_iter().map(|w| field.balanced(w) as f64).collect()
        };
        let generator = GENERATORS[prime];
        let inverse = table(field.inverse(&generator).expect("a generator is a unit"));
        Self {
            field,
            moduli: Moduli::new(&[field.p]),
            forward: table(generator),
            inverse,
        }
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
        if values.len() == x.len() && (known > half || half < 8) {
            x[known..].fill(Line::ZERO);
            return self.forward_full(isa, x, node, values);
        }
        let ((left, right), (first, second)) = (x.split_at_mut(half), values.split_at_mut(half.min(values.len())));
        let (paired, known) = (known.saturating_sub(half), known.min(half));
        if paired > 0 {
            dispatch!(
                isa,
                forward_pairs(self, &mut left[..paired], &mut right[..paired], node)
            );
        }
        if !second.is_empty() {
            right[paired..known].copy_from_slice(&left[paired..known]);
            self.forward_node(isa, right, 2 * node + 1, known, second);
        }
        self.forward_node(isa, left, 2 * node, known, first);
    }

    fn forward_full(&self, isa: Isa, x: &mut [Line], node: usize, values: &mut [Line]) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, forward_layers(self, x, node, values));
        }
        dispatch!(isa, forward_quads(self, x, node));
        let quarters = x
            .chunks_exact_mut(x.len() / 4)
            .zip(values.chunks_exact_mut(values.len() / 4));
        quarters
            .zip(4 * node..)
            .for_each(|((x, values), node)| self.forward_full(isa, x, node, values));
    }

    /// From the first values of a polynomial with at most that many coefficients, puts those coefficients times the
    /// length of `x` at the start of `x`. They come out at most 1 in size.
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
        let half = x.len() / 2;
        let (left, right) = x.split_at_mut(half);
        if known >= half {
            let rest = known - half;
            self.inverse_full(isa, &values[..half], left, 2 * node);
            dispatch!(isa, cross_pairs(self, &mut left[rest..], &mut right[rest..], node));
            if rest > 0 {
                self.inverse_node(isa, &values[half..], right, 2 * node + 1);
                dispatch!(isa, inverse_pairs(self, &mut left[..rest], &mut right[..rest], node));
            }
        } else {
            let (w, half_of) = (self.forward[node], -((self.field.p / 2) as f64));
            let half_w = self
                .field
                .balanced(self.field.mul(&self.field.int(w as i64), &self.field.p.div_ceil(2)))
                as f64;
            dispatch!(
                isa,
                blend_pairs(self, &mut left[known..], half_of, &right[known..], half_w)
            );
            self.inverse_node(isa, values, left, 2 * node);
            dispatch!(isa, blend_pairs(self, &mut left[..known], 2.0, &right[..known], -w));
        }
    }

    fn inverse_full(&self, isa: Isa, values: &[Line], x: &mut [Line], node: usize) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, inverse_layers(self, values, x, node));
        }
        let quarters = values
            .chunks_exact(x.len() / 4)
            .zip(x.chunks_exact_mut(values.len() / 4));
        quarters
            .zip(4 * node..)
            .for_each(|((values, x), node)| self.inverse_full(isa, values, x, node));
        dispatch!(isa, inverse_quads(self, x, node));
    }
}

#[inline(always)]
fn forward_pairs<V: Lanes>(t: &Transform, left: &mut [Line], right: &mut [Line], node: usize) {
    let (q, w): (Modulus<V>, V) = (t.moduli.load(), V::splat(t.forward[node]));
    for (a, b) in left.iter_mut().zip(right) {
        let (u, v) = (q.reduce(V::load(a)), q.mul(V::load(b), w));
        (*a, *b) = ((u + v).line(), (u - v).line());
    }
}

#[inline(always)]
fn inverse_pairs<V: Lanes>(t: &Transform, left: &mut [Line], right: &mut [Line], node: usize) {
    let (q, w): (Modulus<V>, V) = (t.moduli.load(), V::splat(t.inverse[node]));
    for (a, b) in left.iter_mut().zip(right) {
        let (u, v) = (V::load(a), V::load(b));
        (*a, *b) = (q.reduce(u + v).line(), q.mul(u - v, w).line());
    }
}

/// From a coefficient of the left child and a high coefficient, to a low coefficient and one of the right child.
#[inline(always)]
fn cross_pairs<V: Lanes>(t: &Transform, left: &mut [Line], right: &mut [Line], node: usize) {
    let (q, w): (Modulus<V>, V) = (t.moduli.load(), V::splat(t.forward[node]));
    for (a, b) in left.iter_mut().zip(right) {
        let u = V::load(a);
        let v = q.reduce(u - q.mul(V::load(b), w));
        (*a, *b) = (q.reduce(u + v).line(), v.line());
    }
}

/// `left = s * left + w * right`.
#[inline(always)]
fn blend_pairs<V: Lanes>(t: &Transform, left: &mut [Line], s: f64, right: &[Line], w: f64) {
    let q: Modulus<V> = t.moduli.load();
    for (a, b) in left.iter_mut().zip(right) {
        *a = q
            .reduce(q.mul(V::load(a), V::splat(s)) + q.mul(V::load(b), V::splat(w)))
            .line();
    }
}

#[inline(always)]
fn quarters(x: &mut [Line]) -> impl Iterator<Item = ((&mut Line, &mut Line), (&mut Line, &mut Line))> {
    let quarter = x.len() / 4;
    let (low, high) = x.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d))
}

#[inline(always)]
fn twiddles<V: Lanes>(table: &[f64], node: usize) -> [V; 3] {
    [
        V::splat(table[node]),
        V::splat(table[2 * node]),
        V::splat(table[2 * node + 1]),
    ]
}

/// Two layers in one pass.
#[inline(always)]
fn forward_quads<V: Lanes>(t: &Transform, x: &mut [Line], node: usize) {
    let (q, [w, w0, w1]): (Modulus<V>, [V; 3]) = (t.moduli.load(), twiddles(&t.forward, node));
    for ((a, b), (c, d)) in quarters(x) {
        let (x0, x1, x2, x3) = (
            q.reduce(V::load(a)),
            V::load(b),
            q.mul(V::load(c), w),
            q.mul(V::load(d), w),
        );
        let (y0, y1, y2, y3) = (x0 + x2, q.mul(x1 + x3, w0), x0 - x2, q.mul(x1 - x3, w1));
        (*a, *b, *c, *d) = ((y0 + y1).line(), (y0 - y1).line(), (y2 + y3).line(), (y2 - y3).line());
    }
}

#[inline(always)]
fn inverse_quads<V: Lanes>(t: &Transform, x: &mut [Line], node: usize) {
    let (q, [w, w0, w1]): (Modulus<V>, [V; 3]) = (t.moduli.load(), twiddles(&t.inverse, node));
    for ((a, b), (c, d)) in quarters(x) {
        let (x0, x1, x2, x3) = (V::load(a), V::load(b), V::load(c), V::load(d));
        let (y0, y1, y2, y3) = (x0 + x1, q.mul(x0 - x1, w0), x2 + x3, q.mul(x2 - x3, w1));
        (*a, *b) = (q.reduce(y0 + y2).line(), q.reduce(y1 + y3).line());
        (*c, *d) = (q.mul(y0 - y2, w).line(), q.mul(y1 - y3, w).line());
    }
}

#[inline(always)]
fn forward_layers<V: Lanes>(t: &Transform, x: &mut [Line], mut node: usize, values: &mut [Line]) {
    let (q, mut size): (Modulus<V>, _) = (t.moduli.load(), x.len());
    if size.ilog2() % 2 == 1 {
        let (left, right) = x.split_at_mut(size / 2);
        forward_pairs::<V>(t, left, right, node);
        (size, node) = (size / 2, 2 * node);
    }
    while size > 4 {
        let mut rest = &mut *x;
        for node in node.. {
            let Some((block, others)) = rest.split_at_mut_checked(size) else {
                break;
            };
            forward_quads::<V>(t, block, node);
            rest = others;
        }
        (size, node) = (size / 4, 4 * node);
    }
    // The last layer writes far from the cache, so its stores overlap with its arithmetic.
    for ((x, values), node) in x
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .zip(values.as_chunks_mut::<4>().0)
        .zip(node..)
    {
        let mut quad = *x;
        forward_quads::<V>(t, &mut quad, node);
        for i in 0..4 {
            values[i].prefetch(AHEAD);
            values[i] = q.reduce(V::load(&quad[i])).line();
        }
    }
}

#[inline(always)]
fn inverse_layers<V: Lanes>(t: &Transform, values: &[Line], x: &mut [Line], node: usize) {
    let length = x.len();
    for ((x, values), node) in x
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .zip(values.as_chunks::<4>().0)
        .zip(node * length / 4..)
    {
        let mut quad = *values;
        for line in values {
            line.prefetch(AHEAD);
        }
        inverse_quads::<V>(t, &mut quad, node);
        *x = quad;
    }
    let mut size = 16;
    while size <= length {
        for (x, node) in x.chunks_exact_mut(size).zip(node * (length >> size.ilog2())..) {
            inverse_quads::<V>(t, x, node);
        }
        size *= 4;
    }
    if length.ilog2() % 2 == 1 {
        let (left, right) = x.split_at_mut(length / 2);
        inverse_pairs::<V>(t, left, right, node);
    }
}
