//! The lifts of L_p modulo p whose roots all lie on the circle |T| = p^(−1/2).
//!
//! Put L_p(T) = T³ h(pT + 1/T) with h = x³ + a1 x² + b2 x + b3, so that b2 = a2 − 3p and b3 = a3 − 2p·a1. The condition is
//! that h has three real roots in [−2√p, 2√p]. By Rolle's theorem that bounds b2 given a1, and then b3 given both. Each
//! bound is the floor of a square root of an integer, so none is rounded the wrong way.

use crate::count::zeta::lpoly_coefficients;

/// The candidates with one value of a2. Their a3 go up in steps of p.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub first: [i64; 3],
    pub count: u64,
}

impl Row {
    pub fn get(&self, p: u64, index: u64) -> [i64; 3] {
        [self.first[0], self.first[1], self.first[2] + (index * p) as i64]
    }
}

/// L_p(1), the order of the Jacobian.
pub fn order(p: u64, a: &[i64; 3]) -> u128 {
    lpoly_coefficients(p, *a).iter().sum::<i128>() as u128
}

/// floor(√(square · factor²)). Both products that occur are below 2^128 for p < 2^38.
fn root(square: i128, factor: i128) -> i128 {
    (square as u128)
        .checked_mul(factor.unsigned_abs().pow(2))
        .expect("p is below 2^38")
        .isqrt() as i128
}

/// The members of `low..=high` that are `residue` modulo p: the first, and how many.
fn congruent(low: i128, high: i128, residue: i128, p: i128) -> (i128, u64) {
    let first = low + (residue - low).rem_euclid(p);
    (
        first,
        if first > high {
            0
        } else {
            ((high - first) / p + 1) as u64
        },
    )
}

/// The candidates with this a1 and these residues of a2 and a3, for p < 2^38.
pub fn rows(p: u64, a1: i64, residues: [u64; 2]) -> Vec<Row> {
    let (p, a) = (i128::from(p), i128::from(a1));
    if a * a > 36 * p {
        return Vec::new();
    }
    // h' has real roots, and is not negative at either end. As √p is irrational, a ceiling is a floor plus 1.
    let (first, count) = congruent(
        root(16 * p, a) + i128::from(a != 0) - 12 * p,
        (a * a).div_euclid(3),
        residues[0].into(),
        p,
    );
    let row = |b2: i128| {
        // h has the right sign at each end, and its discriminant is not negative.
        let (ends, spread) = ((4 * p + b2 >= 0).then(|| root(4 * p, 4 * p + b2))?, a * a - 3 * b2);
        let (centre, radius) = (9 * a * b2 - 2 * a * a * a, root(spread, 2 * spread));
        let low = (-4 * p * a - ends).max(-(radius - centre).div_euclid(27));
        let (b3, count) = congruent(
            low,
            (-4 * p * a + ends).min((centre + radius).div_euclid(27)),
            residues[1].into(),
            p,
        );
        (count > 0).then(|| Row {
            first: [a1, (b2 + 3 * p) as i64, (b3 + 2 * p * a) as i64],
            count,
        })
    };
    (0..i128::from(count)).filter_map(|i| row(first + i * p)).collect()
}

/// Whether all the roots of the polynomial lie on the circle, for p < 2^38.
pub fn is_weil_polynomial(p: u64, [a1, a2, a3]: [i64; 3]) -> bool {
    let residues = [a2, a3].map(|a| a.rem_euclid(p as i64) as u64);
    let holds = |row: &Row| row.first[1] == a2 && (row.first[2]..=row.get(p, row.count - 1)[2]).contains(&a3);
    rows(p, a1, residues).iter().any(holds)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the roots of a monic integer cubic are real and at most √bound in size. The roots are real if the
    /// discriminant is not negative. Then bound − x² is a root of a cubic whose signs alternate only if none is negative.
    fn has_roots_within([a, b, c]: [i128; 3], bound: i128) -> bool {
        let discriminant = a * a * b * b - 4 * b * b * b - 4 * a * a * a * c - 27 * c * c + 18 * a * b * c;
        let (e1, e2, e3) = (a * a - 2 * b, b * b - 2 * a * c, c * c);
        let symmetric = [
            3 * bound - e1,
            3 * bound * bound - 2 * bound * e1 + e2,
            bound.pow(3) - bound * bound * e1 + bound * e2 - e3,
        ];
        discriminant >= 0 && symmetric.iter().all(|&e| e >= 0)
    }

    #[test]
    fn the_candidates_are_exactly_the_weil_polynomials() {
        for p in [2i64, 3, 5, 7, 11] {
            for a1 in -21..=21 {
                let all = (-4 * p..=16 * p).flat_map(|a2| (-750..=750).map(move |a3| [a1, a2, a3]));
                let expected: Vec<_> = all
                    .filter(|a| {
                        has_roots_within(
                            [a[0], a[1] - 3 * p, a[2] - 2 * p * a[0]].map(i128::from),
                            (4 * p).into(),
                        )
                    })
                    .collect();
                let classes = (0..p * p).flat_map(|i| rows(p as u64, a1, [(i / p) as u64, (i % p) as u64]));
                let mut found: Vec<_> = classes
                    .flat_map(|row| (0..row.count).map(move |i| row.get(p as u64, i)))
                    .collect();
                found.sort_unstable();
                assert_eq!(found, expected, "p = {p}, a1 = {a1}");
            }
        }
    }

    #[test]
    fn the_extreme_polynomials_at_the_limit_are_candidates() {
        let (p, t) = ((1i64 << 38) - 45, (1i64 << 20) - 1);
        for [x, y, z] in [[t, t, t], [-t, -t, -t], [t, t, -t], [t, 0, -t], [0, 0, 0]] {
            let a = [
                x + y + z,
                x * y + y * z + z * x + 3 * p,
                x * y * z + 2 * p * (x + y + z),
            ];
            let rows = rows(p as u64, a[0], [a[1].rem_euclid(p) as u64, a[2].rem_euclid(p) as u64]);
            assert!(
                rows.iter().any(|row| row.first[1] == a[1]
                    && (0..row.count as i64).contains(&((a[2] - row.first[2]).div_euclid(p))))
            );
        }
    }
}
