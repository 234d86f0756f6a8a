//! The part of Poincaré duality between H(a) and H(4−a) that comes from the points on x = 0.
//!
//! Near those points, with t = x/y, a differential is t^(−a) times a power series. The pairing is the residue of the
//! integral of one times the other, so it needs three terms of each series. All the points are handled at once, in the
//! algebra of the fibre f(0, 1, z), and the sum over them is a trace.

use super::space::{Space, fibre};
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::{self, Quotient};
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::Form;

const TERMS: usize = 3;

pub struct Residues<'a, F: Field> {
    space: &'a Space<'a, F>,
    /// At (3m + i, 3n + j), the trace of term i of z^m / f_z times term j of z^n / f_z.
    traces: Matrix<F::Element>,
}

impl<'a, F: Field> Residues<'a, F> {
    pub fn new(space: &'a Space<'a, F>) -> Option<Self> {
        let field = space.field;
        let algebra = Quotient::new(field, &fibre(field, &space.f))?;
        let series = Quotient::series(&algebra, TERMS);
        let in_z = |g: &Form<F::Element>| -> Vec<_> {
            let in_t = |power| series.element(g.slice(power).into_iter().map(|c| algebra.element(vec![c])).collect());
            (0..=g.degree).map(in_t).collect()
        };
        let (f, fz) = (in_z(&space.f), in_z(&space.f.derivative(field, 2)));

        // Each round with the slope at t = 0 gains one term, first of the branch z(t) and then of 1/f_z along it.
        let mut branch = series.element(vec![algebra.generator()]);
        let slope = series.element(vec![algebra.invert(&poly::evaluate(&series, &fz, &branch)[0])?]);
        for _ in 1..TERMS {
            branch = series.sub(&branch, &series.mul(&poly::evaluate(&series, &f, &branch), &slope));
        }
        let (fz, mut jet) = (poly::evaluate(&series, &fz, &branch), slope.clone());
        for _ in 1..TERMS {
            jet = series.sub(
                &jet,
                &series.mul(&series.sub(&series.mul(&fz, &jet), &series.one()), &slope),
            );
        }
        let jets: Vec<_> = std::iter::successors(Some(jet), |jet| Some(series.mul(jet, &branch)))
            .take(space.n - 1)
            .flatten()
            .collect();
        let jets = Matrix::from_rows(&jets);
        Some(Self {
            space,
            traces: jets.mul(field, &algebra.trace_form()).mul(field, &jets.transposed()),
        })
    }

    /// On V, for a = `doubled` / 2.
    pub fn at(&self, doubled: i64) -> Option<Matrix<F::Element>> {
        let (field, basis) = (self.space.field, &self.space.basis);
        let weight = |i: usize| Some(field.times(&field.inverse(&field.int(2 * i as i64 + 2 - doubled))?, 2));
        let weights = (0..TERMS).map(weight).collect::<Option<Vec<_>>>()?;
        Some(Matrix::from_fn(basis.len(), basis.len(), |r, c| {
            let ([left_t, _, left_z], [right_t, _, right_z]) = (basis[r], basis[c]);
            let trace =
                |i: usize| &self.traces[(TERMS * left_z + i - left_t, TERMS * right_z + TERMS - 1 - i - right_t)];
            field.dot((left_t..TERMS.saturating_sub(right_t)).map(|i| (&weights[i], trace(i))))
        }))
    }
}
