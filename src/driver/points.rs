//! The number of points over a finite field, at good and bad primes alike.

use crate::algebra::fp::Fp;
use crate::count::{self, zeta};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::request::algorithm::Method;
use crate::request::limits::{PRIME_LIMIT, check_prime};
use crate::request::options::Options;

impl Curve {
    /// The number of projective points of the equation over the field with p^degree elements. The prime may be bad.
    ///
    /// The points are counted directly, in a field of fewer than 2^44 elements. At a good prime they come from L_p
    /// instead, in a field of fewer than 2^63, unless [`Method::Count`] is forced.
    pub fn count_points(&self, p: u64, degree: u32, options: &Options) -> Result<u64> {
        check_prime(p)?;
        if degree == 0 {
            fail!(InvalidArgument, "the degree of a field must be 1 or more");
        }
        if let Some(q) = p
            .checked_pow(degree)
            .filter(|&q| q < 1 << 63 && self.is_good(p) && options.method != Some(Method::Count))
        {
            let sum = match degree {
                1 => self.trace(p, options)?.into(),
                _ => zeta::power_sum(&zeta::lpoly_coefficients(p, self.lpoly(p, options)?), degree as usize),
            };
            return Ok((i128::from(q) + 1 - sum) as u64);
        }
        if p.checked_pow(degree).is_none_or(|q| q >= PRIME_LIMIT) {
            fail!(
                Limit,
                "{p}^{degree} is past the limit for a direct count, which is a field of fewer than 2^44 elements"
            );
        }
        let field = Fp::new(p);
        count::points(&options.context()?, &field, degree as usize, &self.reduced(&field))
    }

    /// [`Curve::count_points`], without the points on the line z = 0.
    pub fn count_affine_points(&self, p: u64, degree: u32, options: &Options) -> Result<u64> {
        let (all, field) = (self.count_points(p, degree, options)?, Fp::new(p));
        Ok(all - count::at_infinity(&field, p.pow(degree), &self.reduced(&field).swapped(1, 2)))
    }
}
