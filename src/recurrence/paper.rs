//! The compressed and uncompressed recurrences of Costa, Harvey and Sutherland.
//!
//! Each column of A_p is p − 1 shifts away from an edge of the triangle of f^(p−2). Modulo p, the first and third
//! walks have the same matrix C_p, and the second has its inverse. Every step here carries its true denominator, so
//! λ, θ and the factorial cancel wherever the forest removes a content, and no sign is left over.

use super::compression::{Compression, times_f};
use super::edge::edge_vectors;
use super::shift::Shift;
use super::{INTERIOR, Setup, Track, as_constant, as_quartic, linear};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::{Exponent, Form, position};
use crate::error::{Error, Result};
use crate::product::{Fraction, Length, Sequence};

const LENGTH: Length = Length { offset: 1, divisor: 1 };

/// For each column c, the vertex at which its walk ends, less p·INTERIOR\[c\].
const ENDS: [[i64; 3]; 3] = [[-1, 0, -1], [0, -1, -1], [-1, 0, -1]];

/// The corners and the discriminants of the edges, multiplied. With the discriminant of f, this is the paper's Δ*.
pub fn nondegeneracy<R: Ring>(ring: &R, f: &Form<R::Element>) -> R::Element {
    let sides = [f.clone(), f.swapped(0, 1).swapped(1, 2), f.swapped(0, 2).swapped(1, 2)];
    let corners = [[4, 0, 0], [0, 4, 0], [0, 0, 4]].map(|e| f[e].clone());
    let edges = sides.iter().map(|side| poly::separability(ring, &side.edge()));
    edges
        .chain(corners)
        .fold(ring.one(), |product, factor| ring.mul(&product, &factor))
}

/// A nondegenerate equation with its two operators.
struct Operators<'a, T> {
    shift: Shift<'a, T>,
    compression: Compression<T>,
    witnesses: Vec<T>,
}

impl<'a, T: Clone> Operators<'a, T> {
    fn new<F: Field<Element = T>>(field: &F, f: &'a Form<T>) -> Option<Self> {
        let unit = field.inverse(&nondegeneracy(field, f))?;
        let (shift, compression) = (Shift::new(field, f)?, Compression::new(field, f)?);
        let witnesses = [&[unit][..], &shift.inverse.data, &compression.decomposition.data].concat();
        Some(Self {
            shift,
            compression,
            witnesses,
        })
    }

    /// The steps at k = first + direction·i, as a function of i.
    fn step<F: Field<Element = T>>(&self, field: &F, compressed: bool, first: i64, direction: i64) -> Fraction<T> {
        let mut numerator = linear(field, |i| self.shift.at(field, first + direction * i));
        if compressed {
            let left: Vec<_> = numerator
                .iter()
                .map(|term| self.compression.compress.mul(field, term))
                .collect();
            let right = linear(field, |i| self.compression.expand(field, first + direction * i));
            let term = |i: usize, j: usize| left[i].mul(field, &right[j]);
            numerator = vec![
                term(0, 0),
                term(0, 1).plus(field, &field.one(), &term(1, 0)),
                term(1, 1),
            ];
        }
        Fraction {
            numerator,
            denominator: vec![field.int(first + 1), field.int(direction)],
        }
    }
}

pub(super) fn compressed<F: Field>(field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>> {
    by_matrices(field, f, true)
}

pub(super) fn uncompressed<F: Field>(field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>> {
    by_matrices(field, f, false)
}

fn by_matrices<F: Field>(field: &F, f: &Form<F::Element>, compressed: bool) -> Option<Setup<F::Element>> {
    let operators = Operators::new(field, f)?;
    // M(p − 2) ⋯ M(0) is M(−2) M(−3) ⋯ M(−p) modulo p, whose factors do not depend on p.
    let step = operators.step(field, compressed, -2, -1);
    let mut constants = vec![as_constant(f), operators.compression.compress.clone()];
    let start = if compressed {
        Matrix::identity(field, 16)
    } else {
        // C_p = π U_p ψ, so only the 16 rows of π U_p are carried.
        constants.push(operators.compression.expand(field, 0));
        operators.compression.compress
    };
    let tracks = vec![Track {
        sequence: Sequence::plain(field, start, step),
        length: LENGTH,
    }];
    Some(Setup {
        tracks,
        constants,
        witnesses: operators.witnesses,
        finish: finish_matrices,
    })
}

/// Column `c` of A_p, from a vector that begins with f^(p−1) on the small triangle at the end of that column's walk.
fn column(vector: &[u64], c: usize) -> Vec<u64> {
    let offset = |u: Exponent| std::array::from_fn(|i| (ENDS[c][i] + u[i] as i64) as usize);
    INTERIOR.iter().map(|&u| vector[position(offset(u))]).collect()
}

fn finish_matrices(field: &Fp, constants: &[Matrix<u64>], products: &[Matrix<u64>]) -> Result<Matrix<u64>> {
    let (f, compress) = (as_quartic(&constants[0]), &constants[1]);
    let walk = constants
        .get(2)
        .map_or_else(|| products[0].clone(), |expand| products[0].mul(field, expand));
    let columns = || {
        let forward = walk.mul(
            field,
            &compress.mul(field, &Matrix::from_columns(&edge_vectors(field, &f)?)),
        );
        let [_, mirrored] = edge_vectors(field, &f.swapped(0, 1))?;
        let start = Form {
            degree: 6,
            coefficients: mirrored,
        }
        .swapped(0, 1)
        .coefficients;
        let backward = walk.solve(field, &compress.mul(field, &Matrix::from_columns(&[start])))?;
        Some([
            column(&forward.column(0), 0),
            column(&backward.data, 1),
            column(&forward.column(1), 2),
        ])
    };
    columns()
        .map(|columns| Matrix::from_columns(&columns))
        .ok_or_else(|| Error::internal("C_p is not invertible"))
}

/// For the linear walk: three vectors in place of a matrix. The second column of A_p is the third for f(y, x, z).
pub(super) fn by_vectors(field: &Fp, f: &Form<u64>, compressed: bool) -> Option<Setup<u64>> {
    let (mut tracks, mut constants) = (Vec::new(), Vec::new());
    for (side, skipped) in [(f.clone(), 0), (f.swapped(0, 1), 1)] {
        let operators = Operators::new(field, &side)?;
        let mut step = operators.step(field, compressed, 0, 1);
        step.numerator.iter_mut().for_each(|term| *term = term.transposed());
        let mut start = Matrix::from_rows(&edge_vectors(field, &side)?[skipped..]);
        if compressed {
            start = start.mul(field, &operators.compression.compress.transposed());
        }
        let read = if compressed {
            Matrix::identity(field, 16)
        } else {
            Matrix::from_columns(&times_f(field, &side))
        };
        constants.push(read);
        tracks.push(Track {
            sequence: Sequence::plain(field, start, step),
            length: LENGTH,
        });
    }
    Some(Setup {
        tracks,
        constants,
        witnesses: Vec::new(),
        finish: finish_vectors,
    })
}

fn finish_vectors(field: &Fp, constants: &[Matrix<u64>], products: &[Matrix<u64>]) -> Result<Matrix<u64>> {
    let [straight, mirrored] = [0, 1].map(|side| products[side].mul(field, &constants[side]));
    let mut second = column(mirrored.row(0), 2);
    second.swap(1, 2);
    Ok(Matrix::from_columns(&[
        column(straight.row(0), 0),
        second,
        column(straight.row(1), 2),
    ]))
}
