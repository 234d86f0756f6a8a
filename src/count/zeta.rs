//! Between counts of points and the coefficients of the numerator of the zeta function.

use crate::algebra::fp::Fp;
use crate::curve::form::Form;
use crate::error::Result;
use crate::runtime::context::Context;

/// All seven coefficients of L_p(T), from the constant term up, given a1, a2 and a3.
pub fn lpoly_coefficients(p: u64, a: [i64; 3]) -> [i128; 7] {
    let (p, [a1, a2, a3]) = (i128::from(p), a.map(i128::from));
    [1, a1, a2, a3, p * a2, p * p * a1, p * p * p]
}

/// The sum of the `degree`-th powers of the reciprocal roots of a polynomial with constant term 1, by Newton's identities.
pub(crate) fn power_sum(coefficients: &[i128], degree: usize) -> i128 {
    let mut sums: Vec<i128> = Vec::new();
    for k in 1..=degree {
        let earlier: i128 = coefficients[1..]
            .iter()
            .zip(sums.iter().rev())
            .map(|(c, s)| c * s)
            .sum();
        sums.push(-earlier - k as i128 * coefficients.get(k).unwrap_or(&0));
    }
    sums[degree - 1]
}

/// The first coefficients of the polynomial whose reciprocal roots have these power sums.
fn from_power_sums(sums: &[i128]) -> Vec<i128> {
    let mut coefficients = vec![1];
    for k in 1..=sums.len() {
        coefficients.push(-coefficients.iter().rev().zip(sums).map(|(c, s)| c * s).sum::<i128>() / k as i128);
    }
    coefficients
}

/// p^k + 1 less the number of points over F_(p^k): the k-th power sum of the zeta function's numerator.
fn counted_power_sum(context: &Context, field: &Fp, f: &Form<u64>, degree: usize) -> Result<i128> {
    Ok(i128::from(field.p).pow(degree as u32) + 1 - i128::from(super::points(context, field, degree, f)?))
}

/// The first `terms` coefficients of that numerator after its constant term, from as many counts.
pub(crate) fn counted_coefficients(context: &Context, field: &Fp, f: &Form<u64>, terms: usize) -> Result<Vec<i64>> {
    let sums = (1..=terms)
        .map(|degree| counted_power_sum(&context.part(f64::from(degree == terms)), field, f, degree))
        .collect::<Result<Vec<_>>>()?;
    Ok(from_power_sums(&sums)[1..].iter().map(|&c| c as i64).collect())
}
