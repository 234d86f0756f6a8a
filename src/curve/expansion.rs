//! The polynomials that the parser works with, and the limits that keep a short text from becoming a long job.

use super::form::{Exponent, sum};
use super::{MAX_DIGITS, within_digit_limit};
use crate::algebra::rational::{Rational, Rationals};
use crate::algebra::ring::Ring;
use crate::error::{Result, fail};
use std::collections::BTreeMap;

/// Terms may cancel, so there is room above 4.
const MAX_DEGREE: usize = 16;
/// About half a second, in the units of `Expander::charge`.
const MAX_WORK: usize = 300_000_000;

/// The nonzero terms of a polynomial in three variables.
pub type Polynomial = BTreeMap<Exponent, Rational>;

pub fn term(exponent: Exponent, coefficient: Rational) -> Polynomial {
    (!Rationals.is_zero(&coefficient))
        .then_some((exponent, coefficient))
        .into_iter()
        .collect()
}

pub fn degree(polynomial: &Polynomial) -> usize {
    polynomial.keys().map(|e| e.iter().sum()).max().unwrap_or(0)
}

pub fn as_constant(polynomial: &Polynomial) -> Option<Rational> {
    (degree(polynomial) == 0).then(|| polynomial.values().next().cloned().unwrap_or_else(|| Rationals.zero()))
}

/// Arithmetic within the limits. `at` is the position that an error names.
#[derive(Default)]
pub struct Expander {
    work: usize,
}

impl Expander {
    /// Checks a value that was just computed, and counts its cost in nanoseconds, roughly.
    fn charge(&mut self, value: &Rational, at: usize) -> Result<()> {
        let (numerator, denominator) = (value.numerator(), value.denominator());
        if !within_digit_limit(numerator) || !within_digit_limit(denominator) {
            fail!(
                Limit,
                "the number at position {at} is past the limit of {MAX_DIGITS} digits"
            );
        }
        let (above, below) = (numerator.limbs().len(), denominator.limbs().len());
        self.work += 200 + above * (10 + above / 16) + 500 * (below - 1);
        if self.work > MAX_WORK {
            fail!(
                Limit,
                "the expression is past the limit on the work to expand it, at position {at}"
            );
        }
        Ok(())
    }

    fn add_term(&mut self, to: &mut Polynomial, exponent: Exponent, coefficient: Rational, at: usize) -> Result<()> {
        let total = to
            .remove(&exponent)
            .map_or_else(|| coefficient.clone(), |old| Rationals.add(&old, &coefficient));
        self.charge(&total, at)?;
        to.extend(term(exponent, total));
        Ok(())
    }

    pub fn add(&mut self, to: &mut Polynomial, other: Polynomial, subtract: bool, at: usize) -> Result<()> {
        other
            .into_iter()
            .try_for_each(|(e, c)| self.add_term(to, e, if subtract { Rationals.neg(&c) } else { c }, at))
    }

    pub fn mul(&mut self, a: &Polynomial, b: &Polynomial, at: usize) -> Result<Polynomial> {
        if degree(a) + degree(b) > MAX_DEGREE {
            fail!(
                NotQuartic,
                "the term at position {at} has degree above {MAX_DEGREE}, and a quartic has degree 4"
            );
        }
        let mut product = Polynomial::new();
        for ((&e, a), (&f, b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            let coefficient = Rationals.mul(a, b);
            self.charge(&coefficient, at)?;
            self.add_term(&mut product, sum(e, f), coefficient, at)?;
        }
        Ok(product)
    }

    pub fn pow(&mut self, base: &Polynomial, exponent: u64, at: usize) -> Result<Polynomial> {
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(term([0; 3], Rationals.one()));
        };
        (0..top).rev().try_fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power, at)?;
            if exponent >> bit & 1 == 1 {
                self.mul(&square, base, at)
            } else {
                Ok(square)
            }
        })
    }
}
