//! The methods. Each multiplies matrices M(0) M(1) ... modulo primes, and knows nothing of curves.

pub mod forest;
pub mod linear;
pub mod sqrt;
#[cfg(test)]
mod tests;

use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Field, Ring};
use crate::error::{Error, Result};
use crate::runtime::context::Context;

/// A matrix of rational functions of k, over one denominator. Both list their coefficients from the constant term up.
#[derive(Clone, Debug)]
pub struct Fraction<T> {
    pub numerator: Vec<Matrix<T>>,
    pub denominator: Vec<T>,
}

impl<T: Clone> Fraction<T> {
    pub fn degree(&self) -> usize {
        self.numerator.len().max(self.denominator.len()) - 1
    }

    pub fn rows(&self) -> usize {
        self.numerator[0].rows
    }

    pub fn cols(&self) -> usize {
        self.numerator[0].cols
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.numerator
            .iter()
            .flat_map(|matrix| &matrix.data)
            .chain(&self.denominator)
    }

    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Fraction<U> {
        Fraction {
            numerator: self.numerator.iter().map(|matrix| matrix.map(&f)).collect(),
            denominator: self.denominator.iter().map(&f).collect(),
        }
    }

    pub fn at<R: Ring<Element = T>>(&self, ring: &R, k: &T) -> (Matrix<T>, T) {
        let (top, lower) = self.numerator.split_last().expect("a numerator has a constant term");
        let numerator = lower
            .iter()
            .rev()
            .fold(top.clone(), |value, term| term.plus(ring, k, &value));
        (numerator, poly::evaluate(ring, &self.denominator, k))
    }

    /// The places where the numerator is not identically zero.
    pub fn support<R: Ring<Element = T>>(&self, ring: &R) -> Vec<(usize, usize)> {
        let places = (0..self.rows()).flat_map(|r| (0..self.cols()).map(move |c| (r, c)));
        places
            .filter(|&at| self.numerator.iter().any(|matrix| !ring.is_zero(&matrix[at])))
            .collect()
    }
}

/// The products `start · enter · step(0) ⋯ step(n − 1) · leave(n)`.
///
/// Putting `leave(k) · enter` between two steps must change no such product. A tree can then multiply the smaller
/// matrices `enter · step(a) ⋯ step(b − 1) · leave(b)`, while a walk uses the sparser steps.
#[derive(Clone, Debug)]
pub struct Sequence<T> {
    pub start: Matrix<T>,
    pub enter: Matrix<T>,
    pub step: Fraction<T>,
    pub leave: Fraction<T>,
}

impl<T: Clone> Sequence<T> {
    /// The products `start · step(0) ⋯ step(n − 1)`.
    pub fn plain<R: Ring<Element = T>>(ring: &R, start: Matrix<T>, step: Fraction<T>) -> Self {
        let enter = Matrix::identity(ring, step.rows());
        Self {
            start,
            leave: Fraction {
                numerator: vec![enter.clone()],
                denominator: vec![ring.one()],
            },
            enter,
            step,
        }
    }
}

/// The number of steps for a prime p: `(p − offset) / divisor` rounded down, and at least 0.
#[derive(Clone, Copy, Debug)]
pub struct Length {
    pub offset: u64,
    pub divisor: u64,
}

impl Length {
    pub fn at(self, p: u64) -> u64 {
        p.saturating_sub(self.offset) / self.divisor
    }
}

/// A method for one prime: `rows · step(0) ⋯ step(n − 1)`, as a numerator and a denominator.
pub type Walk = fn(&Context, &Fp, &Matrix<u64>, &Fraction<u64>, u64) -> Result<(Matrix<u64>, u64)>;

/// The product of `length` steps modulo one prime, at which no denominator vanishes.
pub fn modulo_prime(
    context: &Context,
    walk: Walk,
    field: &Fp,
    sequence: &Sequence<u64>,
    length: u64,
) -> Result<Matrix<u64>> {
    let (rows, denominator) = walk(
        context,
        field,
        &sequence.start.mul(field, &sequence.enter),
        &sequence.step,
        length,
    )?;
    let (leave, last) = sequence.leave.at(field, &(length % field.p));
    let inverse = field
        .inverse(&field.mul(&denominator, &last))
        .ok_or_else(|| Error::internal("a denominator vanishes"))?;
    Ok(rows.mul(field, &leave).scaled(field, &inverse))
}
