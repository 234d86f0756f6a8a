//! Between counts of points and the coefficients of the numerator of the zeta function: the paper's (1.1).

use super::direct;
use crate::algebra::fp::Fp;
use crate::curve::form::Form;
use crate::error::Result;
use crate::runtime::context::Context;

/// All seven coefficients of L_p(T), from the constant term up, given a1, a2 and a3.
pub fn lpoly_coefficients(p: u64, a: [i64; 3]) -> [i128; 7] {
    let p = i128::from(p);
    let [a1, a2, a3] = a.map(i128::from);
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

/// The first coefficients of that numerator after its constant term, from the points over F_q, F_(q²), and so on.
pub(crate) fn from_counts(q: u64, counts: &[u64]) -> Vec<i64> {
    let mut power_sums = Vec::new();
    let mut coefficients = vec![1];
    for (k, &points) in (1..).zip(counts) {
        power_sums.push(i128::from(q).pow(k) + 1 - i128::from(points));
        let sum: i128 = coefficients.iter().rev().zip(&power_sums).map(|(c, s)| c * s).sum();
        coefficients.push(-sum / i128::from(k));
    }
    coefficients[1..].iter().map(|&c| c as i64).collect()
}

/// The first `terms` of those for a quartic, from as many counts.
pub(crate) fn counted_coefficients(context: &Context, field: &Fp, f: &Form<u64>, terms: usize) -> Result<Vec<i64>> {
    let mut counts = Vec::new();
    for degree in 1..=terms {
        // The last count takes nearly all the time.
        let share = if degree == terms { 1.0 } else { 0.0 };
        counts.push(direct::points(&context.part(share), field, degree, f)?);
    }
    Ok(from_counts(field.p, &counts))
}
