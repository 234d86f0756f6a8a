//! The vector kernels of the transforms, and the bounds that they keep.
//!
//! Node k of the recursion holds a polynomial modulo x^n − w\[k\]², and splits it into nodes 2k and 2k + 1, modulo
//! x^(n/2) ∓ w\[k\].

use crate::simd::bounds::{after_add, after_mul, after_reduce};
use crate::simd::lanes::{Lanes, Line, Simd};
use crate::simd::modular::Moduli;

/// How many lines ahead the values are asked for.
const AHEAD: usize = 128;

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
    // The steps of `forward_quads`, of which `forward_pairs` is the first layer.
    let forward = |x: f64| {
        let first_layer = after_add(after_reduce(p, x)?, twiddled(x)?)?;
        let second_factor = twiddled(after_add(x, twiddled(x)?)?)?;
        after_add(first_layer, second_factor)
    };
    // The largest value of `inverse_quads` comes from its sum of four. The other inverse kernels add at most two.
    let inverse = |x: f64| {
        let pair = after_add(x, x)?;
        twiddled(after_add(pair, pair)?)
    };
    let keeps = |step: &dyn Fn(f64) -> Option<f64>, bound: f64| step(bound).is_some_and(|result| result <= bound);
    keeps(&forward, FORWARD_BOUND * p as f64) && keeps(&inverse, INVERSE_BOUND * p as f64)
}

/// (a, b) becomes (a + wb, a − wb).
#[inline(always)]
pub fn forward_pairs<S: Simd>(simd: S, roots: &Roots, left: &mut [Line], right: &mut [Line], node: usize) {
    let q = roots.moduli.wide(simd);
    let w = simd.splat(roots.forward[node]);
    for (a, b) in left.iter_mut().zip(right) {
        let u = q.reduce(simd.load(a));
        let v = q.mul(simd.load(b), w);
        *a = (u + v).line();
        *b = (u - v).line();
    }
}

/// (a, b) becomes (a + b, (a − b)/w).
#[inline(always)]
pub fn inverse_pairs<S: Simd>(simd: S, roots: &Roots, left: &mut [Line], right: &mut [Line], node: usize) {
    let q = roots.moduli.wide(simd);
    let w = simd.splat(roots.inverse[node]);
    for (a, b) in left.iter_mut().zip(right) {
        let u = simd.load(a);
        let v = simd.load(b);
        *a = q.reduce(u + v).line();
        *b = q.mul(u - v, w).line();
    }
}

/// From a coefficient of the left child and a high coefficient, to a low coefficient and one of the right child.
#[inline(always)]
pub fn cross_pairs<S: Simd>(simd: S, roots: &Roots, left: &mut [Line], right: &mut [Line], node: usize) {
    let q = roots.moduli.wide(simd);
    let w = simd.splat(roots.forward[node]);
    for (a, b) in left.iter_mut().zip(right) {
        let u = simd.load(a);
        let v = q.reduce(u - q.mul(simd.load(b), w));
        *a = q.reduce(u + v).line();
        *b = v.line();
    }
}

/// `left = s * left + w * right`.
#[inline(always)]
pub fn blend_pairs<S: Simd>(simd: S, roots: &Roots, left: &mut [Line], s: f64, right: &[Line], w: f64) {
    let q = roots.moduli.wide(simd);
    for (a, b) in left.iter_mut().zip(right) {
        let u = q.mul(simd.load(a), simd.splat(s));
        let v = q.mul(simd.load(b), simd.splat(w));
        *a = q.reduce(u + v).line();
    }
}

/// The four quarters of `x`, side by side.
#[inline(always)]
fn quarters(x: &mut [Line]) -> impl Iterator<Item = ((&mut Line, &mut Line), (&mut Line, &mut Line))> {
    let quarter = x.len() / 4;
    let (low, high) = x.split_at_mut(2 * quarter);
    let (a, b) = low.split_at_mut(quarter);
    let (c, d) = high.split_at_mut(quarter);
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d))
}

/// Two layers in one pass: a node, and then its two children.
#[inline(always)]
pub fn forward_quads<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], node: usize) {
    let q = roots.moduli.wide(simd);
    let w = simd.splat(roots.forward[node]);
    let w_left = simd.splat(roots.forward[2 * node]);
    let w_right = simd.splat(roots.forward[2 * node + 1]);
    for ((a, b), (c, d)) in quarters(x) {
        let x0 = q.reduce(simd.load(a));
        let x1 = simd.load(b);
        let x2 = q.mul(simd.load(c), w);
        let x3 = q.mul(simd.load(d), w);
        let y0 = x0 + x2;
        let y1 = q.mul(x1 + x3, w_left);
        let y2 = x0 - x2;
        let y3 = q.mul(x1 - x3, w_right);
        *a = (y0 + y1).line();
        *b = (y0 - y1).line();
        *c = (y2 + y3).line();
        *d = (y2 - y3).line();
    }
}

/// Two layers in one pass: the two children, and then their node.
#[inline(always)]
pub fn inverse_quads<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], node: usize) {
    let q = roots.moduli.wide(simd);
    let w = simd.splat(roots.inverse[node]);
    let w_left = simd.splat(roots.inverse[2 * node]);
    let w_right = simd.splat(roots.inverse[2 * node + 1]);
    for ((a, b), (c, d)) in quarters(x) {
        let y0 = simd.load(a) + simd.load(b);
        let y1 = q.mul(simd.load(a) - simd.load(b), w_left);
        let y2 = simd.load(c) + simd.load(d);
        let y3 = q.mul(simd.load(c) - simd.load(d), w_right);
        *a = q.reduce(y0 + y2).line();
        *b = q.reduce(y1 + y3).line();
        *c = q.mul(y0 - y2, w).line();
        *d = q.mul(y1 - y3, w).line();
    }
}

/// A whole transform that fits in the cache, layer by layer. The values come out reduced.
#[inline(always)]
pub fn forward_layers<S: Simd>(simd: S, roots: &Roots, x: &mut [Line], node: usize, values: &mut [Line]) {
    let q = roots.moduli.wide(simd);
    let mut size = x.len();
    let mut first_node = node;
    if size.ilog2() % 2 == 1 {
        let (left, right) = x.split_at_mut(size / 2);
        forward_pairs(simd, roots, left, right, node);
        size /= 2;
        first_node *= 2;
    }
    while size > 4 {
        // Splitting by hand saves the division that `chunks_exact_mut` makes.
        let mut rest = &mut *x;
        let mut node = first_node;
        while let Some((block, others)) = rest.split_at_mut_checked(size) {
            forward_quads(simd, roots, block, node);
            rest = others;
            node += 1;
        }
        size /= 4;
        first_node *= 4;
    }
    // The last layer writes far from the cache, so its stores overlap with its arithmetic.
    let (inputs, _) = x.as_chunks::<4>();
    let (outputs, _) = values.as_chunks_mut::<4>();
    for ((input, output), node) in inputs.iter().zip(outputs).zip(first_node..) {
        let mut quad = *input;
        forward_quads(simd, roots, &mut quad, node);
        for i in 0..4 {
            output[i].prefetch(AHEAD);
            output[i] = q.reduce(simd.load(&quad[i])).line();
        }
    }
}

/// The inverse of [`forward_layers`], times the length.
#[inline(always)]
pub fn inverse_layers<S: Simd>(simd: S, roots: &Roots, values: &[Line], x: &mut [Line], node: usize) {
    let length = x.len();
    let (inputs, _) = values.as_chunks::<4>();
    let (outputs, _) = x.as_chunks_mut::<4>();
    for ((input, output), node) in inputs.iter().zip(outputs).zip(node * length / 4..) {
        let mut quad = *input;
        for line in input {
            line.prefetch(AHEAD);
        }
        inverse_quads(simd, roots, &mut quad, node);
        *output = quad;
    }
    let mut size = 16;
    while size <= length {
        let first_node = node * (length >> size.ilog2());
        for (block, node) in x.chunks_exact_mut(size).zip(first_node..) {
            inverse_quads(simd, roots, block, node);
        }
        size *= 4;
    }
    if length.ilog2() % 2 == 1 {
        let (left, right) = x.split_at_mut(length / 2);
        inverse_pairs(simd, roots, left, right, node);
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
            let agrees = |lines: [Line; 4], expected: [i128; 4], bound: f64| {
                let is_right = |(line, value): (&Line, i128)| (line.0[0] as i128 - value) % i128::from(P) == 0;
                lines.iter().zip(expected).all(is_right) && lines.iter().all(|line| line.0[0].abs() <= bound * P as f64)
            };
            for isa in Isa::supported() {
                let [a, b, c, d] = signed(near(FORWARD_BOUND));
                let mut lines = [a, b, c, d].map(|x| Line([x as f64; 8]));
                dispatch!(isa, forward_quads(&roots, &mut lines, 0));
                let (sum, difference) = (times_w(b + times_w(d)), times_w(b - times_w(d)));
                let expected = [a + times_w(c) + sum, a + times_w(c) - sum, a - times_w(c) + difference, a - times_w(c) - difference];
                prop_assert!(agrees(lines, expected, FORWARD_BOUND));

                let [a, b, c, d] = signed(near(INVERSE_BOUND));
                let mut lines = [a, b, c, d].map(|x| Line([x as f64; 8]));
                dispatch!(isa, inverse_quads(&roots, &mut lines, 0));
                let expected = [a + b + c + d, times_w(a - b + c - d), times_w(a + b - c - d), times_w(times_w(a - b - c + d))];
                prop_assert!(agrees(lines, expected, INVERSE_BOUND));
            }
        }
    }
}
