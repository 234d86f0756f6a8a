//! The paper's shift τ, which moves a triangle of 28 coefficients of G = f^(p−2) one step along the x axis.
//!
//! At the vertex v = (k, −1−k, −1) modulo p, entry u of a vector is the coefficient of G at v − u, for u of degree 6.
//! The shift to v + (1, −1, 0) keeps 21 entries. The other 7 come from the differential equations of G, through the
//! Sylvester matrix of the edge f(0, 1, z) and its derivative.

use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::curve::form::{Form, difference, exponents, position, sum};

pub struct Shift<'a, T> {
    f: &'a Form<T>,
    /// The inverse of the Sylvester matrix, whose determinant is the paper's θ.
    pub inverse: Matrix<T>,
}

impl<'a, T: Clone> Shift<'a, T> {
    pub fn new<F: Field<Element = T>>(field: &F, f: &'a Form<T>) -> Option<Self> {
        let sylvester = Matrix::from_fn(8, 8, |r, c| match c.checked_sub(r % 4) {
            Some(y @ 0..=4) => field.times(&f[[0, y, 4 - y]], if r < 4 { 1 } else { y as i64 }),
            _ => field.zero(),
        });
        Some(Self {
            f,
            inverse: sylvester.inverse(field)?,
        })
    }

    /// The shift at `k`, times k + 1.
    pub fn at<F: Field<Element = T>>(&self, field: &F, k: i64) -> Matrix<T> {
        let mut known = Matrix::zero(field, 8, 28);
        for a in 0..4 {
            for (e, c) in self.f.terms() {
                let Some(column) = difference(sum([0, a, 3 - a], e), [1, 0, 0]).map(position) else {
                    continue;
                };
                let (x, y) = (e[0] as i64, e[1] as i64);
                field.add_product(&mut known[(a, column)], c, &field.int(-x - (k + 1)));
                field.add_product(
                    &mut known[(a + 4, column)],
                    c,
                    &field.int((-1 - k - a as i64) * x - (k + 1) * y),
                );
            }
        }
        let solved = self.inverse.mul(field, &known);
        let row = |u| match difference(sum(u, [0, 1, 0]), [1, 0, 0]) {
            Some(kept) => (0..28)
                .map(|c| field.int(if c == position(kept) { k + 1 } else { 0 }))
                .collect(),
            None => solved.row(u[1] + 1).to_vec(),
        };
        Matrix::from_rows(&exponents(6).map(row).collect::<Vec<_>>())
    }
}
