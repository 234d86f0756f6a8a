//! The pencil recurrence: (p − 5)/2 steps on matrices of size 12, or 10 when (0:0:1) is on the curve.
//!
//! `docs/algorithms.md` derives it. With P the product of the steps at a = 0, −1, ..., the walk K from H(0) to H(4)
//! satisfies Kᵀ J = Pᵀ G P modulo p. Then K gives one side of A_p and K⁻¹ the other, and the two sides overlap.

mod pairing;
mod reading;
pub mod search;
mod space;

use super::{Setup, Track};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::curve::form::Form;
use crate::error::{Error, Result};
use crate::product::{Fraction, Length, Sequence};
use space::Space;

const LENGTH: Length = Length { offset: 5, divisor: 2 };

/// `constant + pole / (k + 1)`, transposed to act on rows. Here k = −a.
fn in_k<F: Field>(field: &F, (constant, pole): (&Matrix<F::Element>, &Matrix<F::Element>)) -> Fraction<F::Element> {
    let numerator = vec![
        constant.plus(field, &field.one(), pole).transposed(),
        constant.transposed(),
    ];
    Fraction {
        numerator,
        denominator: vec![field.one(); 2],
    }
}

pub(super) fn setup<F: Field>(field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>> {
    let (space, mirror) = (Space::new(field, f.clone())?, Space::new(field, f.swapped(0, 1))?);
    let (quotient, swap) = (space.quotient()?, space.swap());
    let (include, enter) = (&quotient.include, quotient.include.transposed());
    let product = |factors: &[&Matrix<F::Element>]| {
        factors[1..]
            .iter()
            .fold(factors[0].clone(), |left, right| left.mul(field, right))
    };

    // Arguments a are doubled, so that halves are integers.
    let residues = [pairing::Residues::new(&space)?, pairing::Residues::new(&mirror)?];
    let pairing = |a: i64| {
        Some(
            residues[0]
                .at(a)?
                .plus(field, &field.one(), &product(&[&swap, &residues[1].at(8 - a)?, &swap])),
        )
    };
    let ends = product(&[&enter, &pairing(8)?, include]).transposed();
    let middle = product(&[&enter, &space.step(5)?.transposed(), &pairing(3)?, include]).transposed();
    let ends_inverse = ends.inverse(field)?;

    let mut witnesses = [
        &ends.data[..],
        &ends_inverse.data,
        &middle.inverse(field)?.data,
        &quotient.witnesses,
    ]
    .concat();
    witnesses.extend(space.witnesses().chain(mirror.witnesses()).cloned());
    let constants = vec![
        middle,
        product(&[&quotient.compress(field, 0)?, &space.differentials(1)]),
        product(&[&reading::residue(&space)?, include, &ends_inverse]),
        Matrix::from_rows(&[space.f.edge()]),
        product(&[&ends, &quotient.compress(field, 8)?, &space.differentials(0)]),
        product(&[&reading::residue(&mirror)?, &swap, include]),
        Matrix::from_rows(&[mirror.f.edge()]),
    ];
    let sequence = Sequence {
        start: Matrix::identity(field, enter.rows),
        enter,
        step: in_k(field, (&space.constant, &space.pole)),
        leave: in_k(field, (&quotient.constant, &quotient.pole)),
    };
    Some(Setup {
        tracks: vec![Track {
            sequence,
            length: LENGTH,
        }],
        constants,
        witnesses,
        finish,
    })
}

fn finish(field: &Fp, constants: &[Matrix<u64>], products: &[Matrix<u64>]) -> Result<Matrix<u64>> {
    let [middle, start_x, read_x, fibre_x, start_y, read_y, fibre_y] = constants else {
        unreachable!("`setup` makes seven")
    };
    // This is Jᵀ K. The constants on either side of it hold the J.
    let walk = products[0].mul(field, middle).mul(field, &products[0].transposed());
    let sides = || {
        let on_x = reading::coefficients(field, &fibre_x.data, &read_x.mul(field, &walk.mul(field, start_x)))?;
        let on_y = reading::coefficients(field, &fibre_y.data, &read_y.mul(field, &walk.solve(field, start_y)?))?;
        // Both sides give the coefficient of z.
        (0..3)
            .all(|r| on_x[r][1] == on_y[r][1])
            .then(|| Matrix::from_fn(3, 3, |r, c| [on_x[r][1], on_y[r][0], on_x[r][0]][c]))
    };
    sides().ok_or_else(|| {
        Error::internal(format_args!(
            "the pencil recurrence fails its own check at p = {}",
            field.p
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ring::Ring;
    use crate::product::{linear, modulo_prime};
    use crate::recurrence::definition;
    use crate::runtime::context::Context;
    use crate::simd::lanes::Isa;

    #[test]
    fn a_fault_in_any_entry_of_the_product_is_caught() {
        let field = Fp::new(101);
        // The last coefficient decides between n = 4 and n = 3.
        for (last, size) in [(9, 12), (0, 10)] {
            let f = Form {
                degree: 4,
                coefficients: [-4, -6, 9, 2, 9, 2, 9, 6, -9, 2, 8, 6, -3, -7, last]
                    .map(|c| field.int(c))
                    .into(),
            };
            let Setup { tracks, constants, .. } = setup(&field, &f).unwrap();
            let context = Context::unlimited(Isa::best(), 1);
            let product =
                modulo_prime(&context, linear::walk, &field, &tracks[0].sequence, LENGTH.at(field.p)).unwrap();
            let expected = definition::cartier_manin(&field, &f);
            assert_eq!(
                (product.rows, finish(&field, &constants, std::slice::from_ref(&product))),
                (size, Ok(expected.clone()))
            );
            let outcomes: Vec<_> = (0..size * size)
                .map(|at| {
                    let mut faulty = product.clone();
                    faulty.data[at] = field.add(&faulty.data[at], &1);
                    finish(&field, &constants, &[faulty])
                })
                .collect();
            assert!(outcomes.iter().flatten().all(|matrix| *matrix == expected));
            assert!(outcomes.iter().filter(|outcome| outcome.is_err()).count() > size * size / 2);
        }
    }
}
