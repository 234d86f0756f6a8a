//! From a class in H(4) to two coefficients of a Cartier image.
//!
//! In H(1) a differential has simple poles on x = 0, and its residues form an element of F_p\[z\]/f(0, 1, z). They are the
//! p-th powers of the values there of the Cartier image (c_x x + c_y y + c_z z)·ω, that is of (c_y + c_z z) / f_z.

use super::space::{Space, fibre};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::{self, Quotient};
use crate::algebra::ring::{Field, Ring};
use crate::algebra::roots;

/// The map from V, as H(4), to the residues in H(1).
pub fn residue<F: Field>(space: &Space<F>) -> Option<Matrix<F::Element>> {
    let (field, fibre) = (space.field, fibre(space.field, &space.f));
    let algebra = Quotient::new(field, &fibre)?;
    let on_line = Matrix::from_fn(space.n, space.basis.len(), |r, c| {
        field.int((space.basis[c] == [0, 5 - r, r]).into())
    });
    let residues = algebra
        .multiplication(&poly::derivative(field, &fibre))
        .solve(field, &on_line)?;
    [4, 6, 8]
        .into_iter()
        .try_fold(residues, |map, doubled| Some(map.mul(field, &space.step(doubled)?)))
}

/// `[c_y, c_z]` for each column of residues. `None` if they are not of that shape: n − 2 more checks on each.
pub fn coefficients(field: &Fp, fibre: &[u64], residues: &Matrix<u64>) -> Option<Vec<[u64; 2]>> {
    let (n, padded) = (residues.rows, fibre.try_into().ok()?);
    let algebra = Quotient::new(field, &fibre[..=n])?;
    let frobenius = &roots::power(field, padded, &0, field.p)[..n];
    let slope: Vec<_> = poly::derivative(field, &fibre[..=n])
        .into_iter()
        .map(|c| algebra.element(vec![c]))
        .collect();
    let values = algebra
        .multiplication(&poly::evaluate(&algebra, &slope, &frobenius.to_vec()))
        .mul(field, residues);

    let (pivot, inverse) = (1..n).find_map(|i| Some((i, field.inverse(&frobenius[i])?)))?;
    let solve = |c: usize| {
        let c_z = field.mul(&values[(pivot, c)], &inverse);
        let rest = |i: usize| field.sub(&values[(i, c)], &field.mul(&c_z, &frobenius[i]));
        (1..n).all(|i| rest(i) == 0).then(|| [rest(0), c_z])
    };
    (0..residues.cols).map(solve).collect()
}
