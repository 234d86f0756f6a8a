//! Coefficients of f^(p−2) along an edge of its triangle, in O(log p) operations.
//!
//! With h = f(0, 1, z) we have h^(p−2) = h(z^p) / h², and the series 1/h² satisfies a linear recurrence of order 8.

use crate::algebra::fp::Fp;
use crate::algebra::poly::{self, Quotient};
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::{Form, position};

/// The 28-vectors at the vertices (0, 2p−1, 2p−1) and (0, 3p−1, p−1). `None` if f has no y⁴ term. For p ≥ 7.
pub fn edge_vectors(field: &Fp, f: &Form<u64>) -> Option<[Vec<u64>; 2]> {
    let h = f.edge();
    let mut square = poly::mul(field, &h, &h);
    let (inverse, mut series) = (field.inverse(&square[0])?, Vec::new());
    for i in 0..14 {
        let known = field.dot(square[1..].iter().zip(series.iter().rev()));
        series.push(field.mul(&field.sub(&(i == 0).into(), &known), &inverse));
    }
    // Term s + i of the series is a fixed combination of terms i to i + 7, read from z^s modulo the recurrence.
    square.reverse();
    let ring = Quotient::new(field, &square)?;
    let near_p = ring.pow(&ring.generator(), field.p - 7);
    let near_2p = ring.mul(&ring.mul(&near_p, &near_p), &ring.pow(&ring.generator(), 7));
    let term = |power: &[u64], i: usize| field.dot(power.iter().zip(&series[i..]));

    let mut vectors = [vec![0; 28], vec![0; 28]];
    for z in 0..7 {
        let (low, high, at) = (term(&near_p, 6 - z), term(&near_2p, 6 - z), position([0, 6 - z, z]));
        vectors[0][at] = field.dot([(&h[0], &high), (&h[1], &low)].into_iter());
        vectors[1][at] = field.mul(&h[0], &low);
    }
    Some(vectors)
}
