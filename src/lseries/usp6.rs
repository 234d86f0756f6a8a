//! The distribution that a generic curve follows: that of a random matrix of USp(6).
//!
//! By Weyl's formula, its three traces x = 2 cos θ have a density in θ that is proportional to the product of the
//! (4 − x²) and the squares of their differences.

use super::moments::MAX_MOMENT;
use std::f64::consts::PI;

/// The midpoint rule on this many angles is exact for each moment, whose degree in an angle is at most 6 + MAX_MOMENT.
const ANGLES: usize = 10;

fn nodes(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| 2.0 * (PI * (i as f64 + 0.5) / count as f64).cos())
}

/// The density in the angles, whose mean is 1.
fn weight([x, y, z]: [f64; 3]) -> f64 {
    // 48 is the order of the Weyl group.
    ((x - y) * (y - z) * (z - x)).powi(2) * (4.0 - x * x) * (4.0 - y * y) * (4.0 - z * z) / 48.0
}

/// The moments of a1, a2 and a3 for USp(6), laid out as [`Moments::moments`](crate::Moments::moments). They are integers.
pub fn usp6_moments() -> [[f64; MAX_MOMENT + 1]; 3] {
    let mut sums = [[0.0; MAX_MOMENT + 1]; 3];
    for [x, y, z] in nodes(ANGLES).flat_map(|x| nodes(ANGLES).flat_map(move |y| nodes(ANGLES).map(move |z| [x, y, z])))
    {
        let a = [x + y + z, x * y + y * z + z * x + 3.0, x * y * z + 2.0 * (x + y + z)];
        for (row, value) in sums.iter_mut().zip(a) {
            for (k, sum) in (0..).zip(row) {
                *sum += value.powi(k) * weight([x, y, z]) / ANGLES.pow(3) as f64;
            }
        }
    }
    sums.map(|row| row.map(|moment| moment.round().abs()))
}

/// The density of the normalised a1 for USp(6), to about three digits.
pub fn usp6_density(a1: f64) -> f64 {
    const STEPS: usize = 200;
    let pairs = nodes(STEPS).flat_map(|x| nodes(STEPS).map(move |y| [x, y, a1 - x - y]));
    // The third angle is traded for a1, which brings in dθ/dz.
    let terms = pairs
        .filter(|[_, _, z]| z.abs() < 2.0)
        .map(|point| weight(point) / (PI * (4.0 - point[2] * point[2]).sqrt()));
    terms.sum::<f64>() / STEPS.pow(2) as f64
}
