//! The paper's compression π of 28 coefficients of f^(p−2) into 16 numbers, and its inverse ψ.
//!
//! The 16 are six coefficients of f^(p−1), and ten of f^(p−2) at monomials that span the sextics modulo
//! (x f_x, y f_y, z f_z). The last ten monomials do not always do that, so elimination chooses them.

use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::curve::form::{Form, exponents};

/// The first six rows of π: from f^(p−2) on a triangle of side 6 to f^(p−1) on one of side 2.
pub fn times_f<F: Field>(field: &F, f: &Form<F::Element>) -> Vec<Vec<F::Element>> {
    exponents(2).map(|s| f.shifted(field, s).coefficients).collect()
}

pub struct Compression<T> {
    /// π.
    pub compress: Matrix<T>,
    /// Writes a sextic in terms of the ideal and the ten monomials. Its denominator is the paper's λ.
    pub decomposition: Matrix<T>,
}

impl<T: Clone> Compression<T> {
    /// `None` if `f` is degenerate.
    pub fn new<F: Field<Element = T>>(field: &F, f: &Form<T>) -> Option<Self> {
        let euler = |variable: usize| Form::from_fn(4, |e| field.times(&f[e], e[variable] as i64));
        let ideal: Vec<Vec<T>> = (0..3).flat_map(|variable| times_f(field, &euler(variable))).collect();
        let pivots = Matrix::from_rows(&ideal).echelonise(field);
        let unit = |i: usize| (0..28).map(|j| field.int((i == j).into())).collect();
        let basis: Vec<Vec<T>> = (0..28).filter(|i| !pivots.contains(i)).map(unit).collect();
        let decomposition = Matrix::from_columns(&[ideal, basis.clone()].concat()).inverse(field)?;
        Some(Self {
            compress: Matrix::from_rows(&[times_f(field, f), basis].concat()),
            decomposition,
        })
    }

    /// The inverse of π at the vertex (k, −1−k, −1). It is the paper's ψ divided by −λ.
    pub fn expand<F: Field<Element = T>>(&self, field: &F, k: i64) -> Matrix<T> {
        let (vertex, quadratics): (_, Vec<_>) = ([k, -1 - k, -1], exponents(2).collect());
        Matrix::from_fn(28, 16, |u, c| match quadratics.get(c) {
            Some(s) => (0..3).fold(field.zero(), |sum, i| {
                field.add(
                    &sum,
                    &field.times(&self.decomposition[(6 * i + c, u)], s[i] as i64 - vertex[i]),
                )
            }),
            None => self.decomposition[(12 + c, u)].clone(),
        })
    }
}
