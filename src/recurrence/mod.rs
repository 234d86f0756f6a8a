//! The recurrences. Each turns a curve into matrices M(k), and turns their product modulo p into A_p.
//!
//! A recurrence is set up once over any field: over F_p for one prime, or over Q for a range.

mod compression;
pub mod definition;
mod deformation;
mod edge;
pub mod global;
pub mod list;
pub mod local;
mod paper;
mod pencil;
mod shift;

use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::curve::form::{Exponent, Form};
use crate::error::Result;
use crate::product::{Length, Sequence};
use list::Recurrence;

/// Entry (r, c) of A_p is the coefficient of f^(p−1) at p·INTERIOR\[c\] − INTERIOR\[r\].
const INTERIOR: [Exponent; 3] = [[1, 1, 2], [2, 1, 1], [1, 2, 1]];

/// No recurrence applies below this.
pub const LEAST_PRIME: u64 = 7;

/// One product that a recurrence needs.
pub struct Track<T> {
    pub sequence: Sequence<T>,
    pub length: Length,
}

/// A_p, from a recurrence's constants and the products of its tracks.
type Finish = fn(&Fp, &[Matrix<u64>], &[Matrix<u64>]) -> Result<Matrix<u64>>;

/// A recurrence for one equation. Over Q, it holds modulo each prime that divides no denominator in it.
struct Setup<T> {
    /// The main track first.
    tracks: Vec<Track<T>>,
    constants: Vec<Matrix<T>>,
    /// Values met on the way that are only here for their denominators, such as the inverse of what must be a unit.
    witnesses: Vec<T>,
    finish: Finish,
}

/// A form as a constant of a [`Setup`].
fn as_constant<T: Clone>(f: &Form<T>) -> Matrix<T> {
    Matrix::from_rows(std::slice::from_ref(&f.coefficients))
}

fn as_quartic(constant: &Matrix<u64>) -> Form<u64> {
    Form {
        degree: 4,
        coefficients: constant.data.clone(),
    }
}

/// The coefficients of a matrix that is linear in k, from its values at 0 and 1.
fn linear<F: Field>(field: &F, at: impl Fn(i64) -> Matrix<F::Element>) -> Vec<Matrix<F::Element>> {
    let constant = at(0);
    let slope = at(1).plus(field, &field.int(-1), &constant);
    vec![constant, slope]
}
