//! Where a product of polynomials is evaluated: at the roots of one to three factors x^n + 1, for different powers n of 2.
//!
//! That makes the cost smooth in the length, and going between a polynomial and its residues takes little but additions.
//! It is Arnold's cyclotomic truncation, from *A new truncated Fourier transform algorithm*.

use crate::simd::lanes::LANES;
use std::ops::Range;

/// Each factor costs one more pass over the polynomial.
const MOST_FACTORS: u32 = 3;
/// The least factor has at least one part in this many of the degree of the largest.
pub const MOST_UNEQUAL: usize = 16;
/// The node of x^n + 1 in the recursion of `butterflies.rs`.
pub const NEGACYCLIC: usize = 1;

/// The roots of one node.
#[derive(Clone)]
pub struct Panel {
    pub node: usize,
    /// Their places among all the points.
    pub places: Range<usize>,
}

/// The number of points for a product with this many coefficients. Its binary digits are the degrees of the factors.
pub fn enough_for(coefficients: usize) -> usize {
    let least_factor = LANES.max((1 << coefficients.ilog2()) / MOST_UNEQUAL);
    let mut points = coefficients.next_multiple_of(least_factor);
    while points.count_ones() > MOST_FACTORS {
        points += least_factor;
    }
    points
}

/// The degree of the largest factor.
pub fn largest(points: usize) -> usize {
    1 << points.ilog2()
}

/// The places of the roots of each factor, the largest first.
pub fn factors(points: usize) -> impl Iterator<Item = Range<usize>> {
    let from = move |start: usize| (start < points).then(|| start..start + largest(points - start));
    std::iter::successors(from(0), move |factor| from(factor.end))
}

/// The factors, cut into nodes of at most `longest` roots, which is a power of 2.
pub fn panels(points: usize, longest: usize) -> impl Iterator<Item = Panel> {
    factors(points).flat_map(move |factor| {
        let size = factor.len().min(longest);
        let first_node = NEGACYCLIC * factor.len() / size;
        (first_node..)
            .zip(factor.step_by(size))
            .map(move |(node, start)| Panel {
                node,
                places: start..start + size,
            })
    })
}
