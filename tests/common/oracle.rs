//! The definitions, as plainly as they can be written.

use spq::Curve;

/// The powers of x and y in each term, and its coefficient modulo p.
pub fn terms(curve: &Curve, p: u64) -> Vec<(usize, usize, u64)> {
    let powers = (0..=4).rev().flat_map(|x| (0..=4 - x).rev().map(move |y| (x, y)));
    powers.zip(curve.coefficients()).map(|((x, y), c)| (x, y, c.rem_u64(p))).collect()
}

/// Nine coefficients of f^(p−1), or `None` at a bad prime.
pub fn cartier_manin(curve: &Curve, p: u64) -> Option<[[u64; 3]; 3]> {
    let (side, terms) = (2 * p as usize, terms(curve, p));
    let mut power = vec![vec![0; side]; side];
    power[0][0] = 1;
    for _ in 1..p {
        let mut next = vec![vec![0; side + 4]; side + 4];
        for &(i, j, c) in &terms {
            for x in 0..side {
                next[x + i][j..].iter_mut().zip(&power[x]).for_each(|(sum, term)| *sum += c * term);
            }
        }
        power = next[..side].iter().map(|row| row[..side].iter().map(|c| c % p).collect()).collect();
    }
    let interior = [(1, 1), (2, 1), (1, 2)];
    curve.is_good(p).then(|| interior.map(|r| interior.map(|c| power[p as usize * c.0 - r.0][p as usize * c.1 - r.1])))
}

/// The points over F_p, by trying every point of the plane.
pub fn points(curve: &Curve, p: u64) -> u64 {
    let terms = terms(curve, p);
    let on_line = |x: u64, y: u64| {
        let mut by_z = [0; 5];
        terms.iter().for_each(|&(i, j, c)| by_z[4 - i - j] += c * (x.pow(i as u32) * y.pow(j as u32) % p) % p);
        (0..p).filter(|z| by_z.iter().rev().fold(0, |value, c| (value * z + c) % p) == 0).count() as u64
    };
    (0..p).map(|x| on_line(x, 1)).sum::<u64>() + on_line(1, 0) + u64::from(terms[14].2 == 0)
}

pub fn trace(curve: &Curve, p: u64) -> Option<i64> {
    curve.is_good(p).then(|| (p + 1) as i64 - points(curve, p) as i64)
}
