//! The Euler factors at bad primes.
//!
//! Where p divides the discriminant exactly once, the model is regular and its reduction has one node. The Euler factor
//! is then the numerator of the reduction's zeta function, of degree 5. At any other bad prime the equation does not
//! show the factor, so it must be given.

use crate::algebra::fp::Fp;
use crate::algebra::primes::Primes;
use crate::count::zeta;
use crate::curve::equation::Curve;
use crate::curve::text::reader::univariate;
use crate::error::{Result, fail};
use crate::request::limits::check_prime;
use crate::runtime::context::Context;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The Euler factors that a user knows at bad primes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EulerFactors(BTreeMap<u64, Vec<i64>>);

impl EulerFactors {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the polynomial L_p(T) by its coefficients, from the constant term 1 up.
    pub fn insert(&mut self, p: u64, coefficients: &[i64]) -> Result<()> {
        check_prime(p)?;
        if coefficients.first() != Some(&1) || coefficients.len() > 7 {
            fail!(
                InvalidArgument,
                "the Euler factor at {p} must have constant term 1 and degree at most 6"
            );
        }
        let bounds = (0..)
            .zip([1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0])
            .map(|(k, binomial)| binomial * (p as f64).sqrt().powi(k));
        if let Some((c, _)) = coefficients
            .iter()
            .zip(bounds)
            .find(|(c, bound)| c.unsigned_abs() as f64 > bound * (1.0 + 1e-12))
        {
            fail!(
                InvalidArgument,
                "the coefficient {c} of the Euler factor at {p} is past the Weil bound"
            );
        }
        if self.0.get(&p).is_some_and(|earlier| earlier != coefficients) {
            fail!(InvalidArgument, "two different Euler factors are given at {p}");
        }
        self.0.insert(p, coefficients.to_vec());
        Ok(())
    }

    /// As [`EulerFactors::insert`], from text such as `1 + T + 2*T^2` or `[1, 1, 2]`.
    pub fn insert_text(&mut self, p: u64, text: &str) -> Result<()> {
        self.insert(p, &univariate(text)?)
    }

    /// The primes that have a factor, in increasing order.
    pub fn primes(&self) -> impl Iterator<Item = u64> {
        self.0.keys().copied()
    }

    /// Fails unless the factor is known at each bad prime of the range, and none is given at a good prime.
    pub(super) fn check(&self, context: &Context, curve: &Curve, primes: RangeInclusive<u64>) -> Result<()> {
        if let Some(p) = self.0.keys().find(|&&p| curve.is_good(p)) {
            fail!(
                InvalidArgument,
                "an Euler factor is given at {p}, which is a good prime"
            );
        }
        let (discriminant, mut missing) = (curve.discriminant(), Vec::new());
        let last = if discriminant.bits() < 100 {
            1 << discriminant.bits().div_ceil(2)
        } else {
            u64::MAX
        };
        for p in Primes::new(*primes.start(), last.min(*primes.end())) {
            context.check()?;
            if !curve.is_good(p) && discriminant.valuation(p) > 1 && !self.0.contains_key(&p) {
                missing.push(p.to_string());
            }
        }
        if !missing.is_empty() {
            fail!(
                MissingEulerFactor,
                "the Euler factor must be given at each prime whose square divides the discriminant: {}",
                missing.join(", ")
            );
        }
        Ok(())
    }

    /// The coefficients of T, ..., T^terms at a bad prime that has passed [`EulerFactors::check`]. Zeros at the end may
    /// be left out.
    pub(super) fn at(&self, context: &Context, curve: &Curve, p: u64, terms: usize) -> Result<Vec<i64>> {
        let field = Fp::new(p);
        match self.0.get(&p) {
            Some(given) => Ok(given[1..].to_vec()),
            None => zeta::counted_coefficients(context, &field, &curve.reduced(&field), terms.min(5)),
        }
    }
}
