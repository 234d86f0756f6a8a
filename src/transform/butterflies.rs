//! The vector kernels of the transforms, and the bounds that they keep.
//!
//! Node k of the recursion holds a polynomial modulo x^n − w\[k\]², and splits it into nodes 2k and 2k + 1, modulo
//! x^(n/2) ∓ w\[k\].

use crate::simd::bounds::{after_add, after_mul, after_reduce};
use crate::simd::lanes::{Lanes, Line, Simd};
use crate::simd::modular::{Moduli, Modulus};

/// How many lines ahead a pass over far memory asks for, when it follows several runs and when it follows one.
const AHEAD: usize = 24;
const AHEAD_OF_VALUES: usize = 128;

/// The largest value in a forward transform, in units of the prime. A product of a twiddle with a value of size B is
/// at most 1/2 + B/8, so two layers take B to 25/16 + 17B/64, whose fixed point is 2.13.
const FORWARD_BOUND: f64 = 2.2;
/// The same in an inverse transform. Two layers multiply a value of size 4, which gives 1/2 + 4/8 times p/2^50. So the
/// margin is only how far the prime is below 2^50, a share of 5·10^-5. Nothing random enters, so that is enough.
const INVERSE_BOUND: f64 = 1.0;

/// A prime with its twiddles w\[k\] and their inverses, each of size at most p/2.
pub struct Roots {
    pub moduli: Moduli,
    pub forward: Vec<f64>,
    pub inverse: Vec<f64>,
}

/// Whether each kernel below is exact modulo `p`, and keeps its values within the bound of its direction.
pub fn bounds_hold(p: u64) -> bool {
    let twiddled = |x: f64| after_mul(p, x, p as f64 / 2.0);
    // The steps of `reduce_and_split`, of which `forward_pairs` is the first layer.
    let forward = |x: f64| {
        let first_layer = after_add(after_reduce(p, x)?, twiddled(x)?)?;
        let second_factor = twiddled(after_add(x, twiddled(x)?)?)?;
        after_add(first_layer, second_factor)
    };
    // The largest value of `join` comes from its sum of four. The other inverse kernels add at most two.
    let inverse = |x: f64| {
        let pair = after_add(x, x)?;
        twiddled(after_add(pair, pair)?)
    };
    let keeps = |step: &dyn Fn(f64) -> Option<f64>, bound: f64| step(bound).is_some_and(|result| result <= bound);
    let product_fits = twiddled(FORWARD_BOUND * p as f64).is_some_and(|size| size <= INVERSE_BOUND * p as f64);
    product_fits && keeps(&forward, FORWARD_BOUND * p as f64) && keeps(&inverse, INVERSE_BOUND * p as f64)
}

/// The four lines that two layers mix.
type Quad<V> = [V; 4];

/// The twiddles of a node and of its two children.
#[derive(Clone, Copy)]
struct Twiddles<V> {
    own: V,
    left: V,
    right: V,
}

#[inline(always)]
fn twiddles<S: Simd>(simd: S, table: &[f64], node: usize) -> Twiddles<S::Lanes> {
    Twiddles {
        right: simd.splat(table[2 * node + 1]),
        left: simd.splat(table[2 * node]),
        own: simd.splat(table[node]),
    }
}

/// Two layers: a node, and then its two children. `a` is at most p/2 in size, and the others within the forward bound.
#[inline(always)]
fn split<S: Simd>(q: &Modulus<S>, w: Twiddles<S::Lanes>, [a, b, c, d]: Quad<S::Lanes>) -> Quad<S::Lanes> {
    let c = q.mul(c, w.own);
    let d = q.mul(d, w.own);
    let left = q.mul(b + d, w.left);
    let right = q.mul(b - d, w.right);
    [a + c + left, a + c - left, a - c + right, a - c - right]
}

#[inline(always)]
fn reduce_and_split<S: Simd>(q: &Modulus<S>, w: Twiddles<S::Lanes>, [a, b, c, d]: Quad<S::Lanes>) -> Quad<S::Lanes> {
    split(q, w, [q.reduce(a), b, c, d])
}

/// The inverse of [`split`], times 4.
#[inline(always)]
fn join<S: Simd>(q: &Modulus<S>, w: Twiddles<S::Lanes>, [a, b, c, d]: Quad<S::Lanes>) -> Quad<S::Lanes> {
    let left = q.mul(a - b, w.left);
    let right = q.mul(c - d, w.right);
    [
        q.reduce((a + b) + (c + d)),
        q.reduce(left + right),
        q.mul((a + b) - (c + d), w.own),
        q.mul(left - right, w.own),
    ]
}

/// The four quarters of `x`, side by side.
#[inline(always)]
fn quarters(x: &mut [Line]) -> impl Iterator<Item = Quad<&mut Line>> {
    let quarter = x.len() / 4;
    let (low, high) = x.split_at_mut(2 * quarter);
    let (a, b) = low.split_at_mut(quarter);
    let (c, d) = high.split_at_mut(quarter);
    let pairs = a.iter_mut().zip(b).zip(c.iter_mut().zip(d));
    pairs.map(|((a, b), (c, d))| [a, b, c, d])
}

#[inline(always)]
fn load<S: Simd>(simd: S, [a, b, c, d]: &Quad<&mut Line>) -> Quad<S::Lanes> {
    [simd.load(a), simd.load(b), simd.load(c), simd.load(d)]
}

#[inline(always)]
fn store<V: Lanes>(quad: Quad<V>, lines: Quad<&mut Line>) {
    for corner in 0..4 {
        *lines[corner] = quad[corner].line();
    }
}

/// The first layer, from a polynomial that is no longer than `x`: (a, b) becomes (a + wb, a − wb).
#[inline(always)]
pub fn first_pairs<S: Simd>(simd: S, roots: &Roots, coefficients: &[Line], x: &mut [Line], node: usize) {
    let q = roots.moduli.single(simd);
    let w = simd.splat(roots.forward[node]);
    let (left, right) = x.split_at_mut(x.len() / 2);
    let (low, high) = coefficients.split_at(left.len());
    for (i, ((a, b), u)) in left.iter_mut().zip(right).zip(low).enumerate() {
        for line in [u, &*a, &*b] {
            line.prefetch(AHEAD);
        }
        let u = simd.load(u);
        let v = match high.get(i) {
            Some(line) => q.mul(simd.load(line), w),
            None => simd.zero(),
        };
        *a = (u + v).line();
        *b = (u - v).line();
    }
}

/// The first two layers, on the same terms.
#[inline(always)]
pub fn first_quads<S: Simd>(simd: S, roots: &Roots, coefficients: &[Line], x: &mut [Line], node: usize) {
    let q = roots.moduli.single(simd);
    let w = twiddles(simd, &roots.forward, node);
    let quarter = x.len() / 4;
    for (i, lines) in quarters(x).enumerate() {
        let mut quad = [simd.zero(); 4];
        for corner in 0..4 {
            let line = coefficients.get(corner * quarter + i).unwrap_or(&Line::ZERO);
            line.prefetch(AHEAD);
            lines[corner].prefetch(AHEAD);
            quad[corner] = simd.load(line);
        }
        store(split(&q, w, quad), lines);
    }
}

/// One layer in place.
#[inline(always)]
pub fn forward_pairs<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], node: usize) {
    let q = roots.moduli.single(simd);
    let w = simd.splat(roots.forward[node]);
    let (left, right) = x.split_at_mut(x.len() / 2);
    for (a, b) in left.iter_mut().zip(right) {
        let u = q.reduce(simd.load(a));
        let v = q.mul(simd.load(b), w);
        *a = (u + v).line();
        *b = (u - v).line();
    }
}

/// (a, b) becomes (a + b, (a − b)/w).
#[inline(always)]
pub fn inverse_pairs<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], node: usize) {
    let q = roots.moduli.single(simd);
    let w = simd.splat(roots.inverse[node]);
    let (left, right) = x.split_at_mut(x.len() / 2);
    for (a, b) in left.iter_mut().zip(right) {
        let u = simd.load(a);
        let v = simd.load(b);
        *a = q.reduce(u + v).line();
        *b = q.mul(u - v, w).line();
    }
}

/// Two layers in place, forwards or back, on each node of `size` lines in `x`.
#[inline(always)]
pub fn quads<S: Simd, const FORWARD: bool>(simd: S, roots: &Roots, x: &mut [Line], size: usize, first_node: usize) {
    let q = roots.moduli.single(simd);
    let table = if FORWARD { &roots.forward } else { &roots.inverse };
    // Splitting by hand saves the division that `chunks_exact_mut` makes.
    let mut rest = x;
    let mut node = first_node;
    while let Some((block, others)) = rest.split_at_mut_checked(size) {
        let w = twiddles(simd, table, node);
        for lines in quarters(block) {
            let quad = load(simd, &lines);
            let quad = if FORWARD {
                reduce_and_split(&q, w, quad)
            } else {
                join(&q, w, quad)
            };
            store(quad, lines);
        }
        rest = others;
        node += 1;
    }
}

/// The two lowest layers forwards, on each node of 4 lines in `x`. The values come out reduced.
#[inline(always)]
pub fn lowest_forward<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], first_node: usize) {
    let q = roots.moduli.single(simd);
    for (lines, node) in x.as_chunks_mut::<4>().0.iter_mut().zip(first_node..) {
        let lines = lines.each_mut();
        let [a, b, c, d] = reduce_and_split(&q, twiddles(simd, &roots.forward, node), load(simd, &lines));
        store([q.reduce(a), q.reduce(b), q.reduce(c), q.reduce(d)], lines);
    }
}

/// The same, with the values multiplied by reduced `factors` in place of a reduction.
#[inline(always)]
pub fn lowest_times<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], factors: &[f64], first_node: usize) {
    let q = roots.moduli.single(simd);
    let nodes = x.as_chunks_mut::<4>().0.iter_mut().zip(first_node..);
    for ((lines, node), factors) in nodes.zip(factors.as_chunks::<4>().0) {
        let lines = lines.each_mut();
        let mut quad = reduce_and_split(&q, twiddles(simd, &roots.forward, node), load(simd, &lines));
        for corner in 0..4 {
            quad[corner] = q.mul(quad[corner], simd.splat(factors[corner]));
        }
        store(quad, lines);
    }
}

/// The two lowest layers back. The values may be far from the cache.
#[inline(always)]
pub fn lowest_back<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], first_node: usize) {
    let q = roots.moduli.single(simd);
    for (lines, node) in x.as_chunks_mut::<4>().0.iter_mut().zip(first_node..) {
        for line in &*lines {
            line.prefetch(AHEAD_OF_VALUES);
        }
        let lines = lines.each_mut();
        store(
            join(&q, twiddles(simd, &roots.inverse, node), load(simd, &lines)),
            lines,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::isa::{Isa, dispatch};
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// The largest modulus of the transforms, which has the least margin.
    const P: u64 = 1125845146009601;

    #[test]
    fn the_bounds_fail_just_past_the_primes() {
        assert!(bounds_hold(P));
        assert!(!bounds_hold((1 << 50) + 1));
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn two_layers_are_exact_at_the_edge_of_their_bound(signs in any::<[bool; 4]>(), below in any::<[u16; 5]>()) {
            let w = (P / 2 - u64::from(below[4])) as i128;
            let roots = Roots { moduli: Moduli::new(&[P]), forward: vec![w as f64; 2], inverse: vec![w as f64; 2] };
            let near = |bound: f64| [0, 1, 2, 3].map(|i| (bound * P as f64) as i128 - i128::from(below[i]));
            let signed = |x: [i128; 4]| [0, 1, 2, 3].map(|i| if signs[i] { x[i] } else { -x[i] });
            let times_w = |x: i128| x * w % i128::from(P);
            let agrees = |lines: Vec<Line>, expected: [i128; 4], bound: f64| {
                let is_right = |(line, value): (&Line, i128)| (line.0[0] as i128 - value) % i128::from(P) == 0;
                lines.iter().step_by(4).zip(expected).all(is_right) && lines.iter().all(|line| line.0[0].abs() <= bound * P as f64)
            };
            for isa in Isa::supported() {
                let [a, b, c, d] = signed(near(FORWARD_BOUND));
                let mut lines = [a, b, c, d].map(|x| [Line([x as f64; 8]); 4]).concat();
                dispatch!(isa, quads[true](&roots, &mut lines, 16, 0));
                let (sum, difference) = (times_w(b + times_w(d)), times_w(b - times_w(d)));
                let expected = [a + times_w(c) + sum, a + times_w(c) - sum, a - times_w(c) + difference, a - times_w(c) - difference];
                prop_assert!(agrees(lines, expected, FORWARD_BOUND));

                let [a, b, c, d] = signed(near(INVERSE_BOUND));
                let mut lines = [a, b, c, d].map(|x| [Line([x as f64; 8]); 4]).concat();
                dispatch!(isa, quads[false](&roots, &mut lines, 16, 0));
                let expected = [a + b + c + d, times_w(a - b + c - d), times_w(a + b - c - d), times_w(times_w(a - b - c + d))];
                prop_assert!(agrees(lines, expected, INVERSE_BOUND));
            }
        }
    }
}
