//! Harvey's deformation recurrence, with 66 × 66 matrices. It asks nothing of the equation.
//!
//! With g = x⁴ + y⁴ + z⁴, step k takes 66 coefficients of g^(p−1−k) f^k to those of g^(p−2−k) f^(k+1). The coefficients
//! of g^(p−1) are multinomials, whose factorials lie near p/4 and p/2. Two more tracks of 1 × 1 matrices give those,
//! so they cost no more than the method that runs the rest.

use super::{INTERIOR, Setup, Track, linear};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::{Exponent, Form, difference, exponents, position, power_of, sum};
use crate::error::Result;
use crate::product::{Fraction, Length, Sequence};

/// The window of coefficients for column c has its corner at p·INTERIOR\[c\] plus this.
const OFFSET: Exponent = [0, 0, 6];
/// The factorials that are needed are at or just past these, where INTERIOR has a 1 or a 2.
const FACTORIALS: [Length; 2] = [Length { offset: 12, divisor: 4 }, Length { offset: 6, divisor: 2 }];

/// The step at `k`, times k + 1.
fn step<F: Field>(field: &F, f: &Form<F::Element>, k: i64) -> Matrix<F::Element> {
    let mut matrix = Matrix::zero(field, 66, 66);
    for u in exponents(10) {
        let (i, b) = (0..3)
            .find_map(|i| Some((i, difference(u, power_of(i, 4))?)))
            .expect("some power is 4 or more");
        for (t, c) in f.terms() {
            let factor = OFFSET[i] as i64 - b[i] as i64 - (k + 1) * t[i] as i64;
            field.add_product(&mut matrix[(position(u), position(sum(b, t)))], c, &field.int(factor));
        }
    }
    matrix
}

pub(super) fn setup<F: Field>(field: &F, f: &Form<F::Element>) -> Setup<F::Element> {
    // Only three rows of the product are carried. Its factors from the left have k = p − 2, p − 3, ...
    let rows = Matrix::from_fn(3, 66, |r, c| {
        field.int((c == position(sum(INTERIOR[r], OFFSET))).into())
    });
    let steps = Fraction {
        numerator: linear(field, |i| step(field, f, -2 - i)),
        denominator: vec![field.int(-1); 2],
    };
    let main = Track {
        sequence: Sequence::plain(field, rows, steps),
        length: Length { offset: 1, divisor: 1 },
    };
    let factorials = FACTORIALS.map(|length| {
        let one = Matrix::identity(field, 1);
        let step = Fraction {
            numerator: vec![one.clone(); 2],
            denominator: vec![field.one()],
        };
        Track {
            sequence: Sequence::plain(field, one, step),
            length,
        }
    });
    Setup {
        tracks: [main].into_iter().chain(factorials).collect(),
        constants: vec![],
        witnesses: vec![],
        finish,
    }
}

fn finish(field: &Fp, _: &[Matrix<u64>], products: &[Matrix<u64>]) -> Result<Matrix<u64>> {
    let p = field.p;
    let factorial = |n: u64, which: usize| {
        (FACTORIALS[which].at(p) + 1..=n).fold(products[1 + which].data[0], |x, i| field.mul(&x, &i))
    };
    let denominator = |u: Exponent, c: usize| {
        let e = difference(sum(INTERIOR[c].map(|i| i * p as usize), OFFSET), u)
            .filter(|e| e.iter().all(|power| power % 4 == 0))?;
        Some((0..3).fold(1, |product, i| {
            field.mul(&product, &factorial(e[i] as u64 / 4, INTERIOR[c][i] - 1))
        }))
    };
    let data = exponents(10)
        .flat_map(|u| (0..3).map(move |c| denominator(u, c).unwrap_or(0)))
        .collect();
    let mut multinomials = Matrix {
        rows: 66,
        cols: 3,
        data,
    };
    field.invert_all(&mut multinomials.data);
    // Their numerator is (p − 1)!.
    Ok(products[0].mul(field, &multinomials).scaled(field, &(p - 1)))
}
