//! Truncated number-theoretic transforms modulo 50-bit primes, on eight sequences at once.
//!
//! Each lane holds a different sequence, so a butterfly's twiddle is one broadcast number, no shuffle is needed at
//! any length, and van der Hoeven's truncation makes the cost smooth in the length. Node k of the recursion holds a
//! polynomial modulo x^n − w[k]², and splits it into nodes 2k and 2k + 1, modulo x^(n/2) ∓ w[k].
//!
//! Sizes, in units of the prime: twiddles are at most 1/2, so a product with a value of size B < 4 is at most
//! 1/2 + B/8. Values stay below 2.2 in the forward transform and below 1 in the inverse.

use super::fp::Fp;
use super::lanes::{Isa, Lanes, Line, dispatch};
use super::modular::{Moduli, Modulus};
use super::ring::{Field, Ring};
use std::sync::{Arc, PoisonError, RwLock};

/// The three largest primes that are 1 modulo 2^30 and below 2^50 − 2^31.
pub const PRIMES: [u64; 3] = [1125845146009601, 1125844072267777, 1125825818656769];
const GENERATORS: [u64; 3] = [3, 5, 3];
/// Transforms up to this length fit in the first-level cache, and go layer by layer.
const IN_CACHE: usize = 256;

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
        cached.filter(|transform| 2 * transform.forward.len() >= length).unwrap_or_else(|| {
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
        Self { field, moduli: Moduli::new(&[field.p]), forward: table(generator), inverse }
    }

    /// Replaces the coefficients `x[..known]` by the first `wanted` values, unreduced. The length is a power of 2.
    /// Later coefficients count as zero, whatever `x` holds there.
    pub fn forward(&self, isa: Isa, x: &mut [Line], known: usize, wanted: usize) {
        self.forward_node(isa, x, 0, known, wanted);
    }

    fn forward_node(&self, isa: Isa, x: &mut [Line], node: usize, known: usize, wanted: usize) {
        let half = x.len() / 2;
        if wanted == x.len() && known > half {
            x[known..].fill(Line::ZERO);
            return self.forward_full(isa, x, node);
        }
        let (left, right) = x.split_at_mut(half);
        let (paired, known) = (known.saturating_sub(half), known.min(half));
        dispatch!(isa, forward_pairs(self, &mut left[..paired], &mut right[..paired], node));
        if wanted > half {
            right[paired..known].copy_from_slice(&left[paired..known]);
            self.forward_node(isa, right, 2 * node + 1, known, wanted - half);
        }
        self.forward_node(isa, left, 2 * node, known, wanted.min(half));
    }

    fn forward_full(&self, isa: Isa, x: &mut [Line], node: usize) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, forward_layers(self, x, node));
        }
        dispatch!(isa, forward_quads(self, x, node));
        x.chunks_exact_mut(x.len() / 4).zip(4 * node..).for_each(|(x, node)| self.forward_full(isa, x, node));
    }

    /// Replaces the first `known` values, reduced, of a polynomial with at most that many coefficients by those
    /// coefficients times the length. They come out at most 1 in size.
    pub fn inverse(&self, isa: Isa, x: &mut [Line], known: usize) {
        x[known..].fill(Line::ZERO);
        self.inverse_node(isa, x, 0, known);
    }

    /// `x[..known]` holds values, and the rest holds coefficients times the length.
    fn inverse_node(&self, isa: Isa, x: &mut [Line], node: usize, known: usize) {
        if known == x.len() {
            return self.inverse_full(isa, x, node);
        }
        let half = x.len() / 2;
        let (left, right) = x.split_at_mut(half);
        if known >= half {
            let rest = known - half;
            self.inverse_full(isa, left, 2 * node);
            dispatch!(isa, cross_pairs(self, &mut left[rest..], &mut right[rest..], node));
            if rest > 0 {
                self.inverse_node(isa, right, 2 * node + 1, rest);
                dispatch!(isa, inverse_pairs(self, &mut left[..rest], &mut right[..rest], node));
            }
        } else {
            let (w, half_of) = (self.forward[node], -((self.field.p / 2) as f64));
            let half_w =
                self.field.balanced(self.field.mul(&self.field.int(w as i64), &self.field.p.div_ceil(2))) as f64;
            dispatch!(isa, blend_pairs(self, &mut left[known..], half_of, &right[known..], half_w));
            self.inverse_node(isa, left, 2 * node, known);
            dispatch!(isa, blend_pairs(self, &mut left[..known], 2.0, &right[..known], -w));
        }
    }

    fn inverse_full(&self, isa: Isa, x: &mut [Line], node: usize) {
        if x.len() <= IN_CACHE {
            return dispatch!(isa, inverse_layers(self, x, node));
        }
        x.chunks_exact_mut(x.len() / 4).zip(4 * node..).for_each(|(x, node)| self.inverse_full(isa, x, node));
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
        *a = q.reduce(q.mul(V::load(a), V::splat(s)) + q.mul(V::load(b), V::splat(w))).line();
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
    [V::splat(table[node]), V::splat(table[2 * node]), V::splat(table[2 * node + 1])]
}

/// Two layers in one pass.
#[inline(always)]
fn forward_quads<V: Lanes>(t: &Transform, x: &mut [Line], node: usize) {
    let (q, [w, w0, w1]): (Modulus<V>, [V; 3]) = (t.moduli.load(), twiddles(&t.forward, node));
    for ((a, b), (c, d)) in quarters(x) {
        let (x0, x1, x2, x3) = (q.reduce(V::load(a)), V::load(b), q.mul(V::load(c), w), q.mul(V::load(d), w));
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
fn forward_layers<V: Lanes>(t: &Transform, x: &mut [Line], mut node: usize) {
    let mut size = x.len();
    if size.ilog2() % 2 == 1 {
        let (left, right) = x.split_at_mut(size / 2);
        forward_pairs::<V>(t, left, right, node);
        (size, node) = (size / 2, 2 * node);
    }
    while size > 4 {
        for (x, node) in x.chunks_exact_mut(size).zip(node..) {
            forward_quads::<V>(t, x, node);
        }
        (size, node) = (size / 4, 4 * node);
    }
    for (x, node) in x.as_chunks_mut::<4>().0.iter_mut().zip(node..) {
        forward_quads::<V>(t, x, node);
    }
}

#[inline(always)]
fn inverse_layers<V: Lanes>(t: &Transform, x: &mut [Line], node: usize) {
    let length = x.len();
    for (x, node) in x.as_chunks_mut::<4>().0.iter_mut().zip(node * length / 4..) {
        inverse_quads::<V>(t, x, node);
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
