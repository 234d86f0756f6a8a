//! Finding points: small ones over Q, and random ones over F_p.

use super::form::Form;
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::ring::Integers;
use crate::algebra::{poly, roots};
use fastrand::Rng;

fn is_primitive(point: &[i64; 3]) -> bool {
    let gcd = |mut a: i64, mut b: i64| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a.abs()
    };
    point.iter().fold(0, |g, &c| gcd(g, c)) == 1 && *point > [0; 3]
}

fn size(point: &[i64; 3]) -> i64 {
    point.iter().map(|c| c * c).sum()
}

/// Every point of the rational plane once, the coordinate points first.
pub fn by_height() -> impl Iterator<Item = [i64; 3]> {
    (1i64..).flat_map(|h| {
        let cube = (0..=h).flat_map(move |x| (-h..=h).flat_map(move |y| (-h..=h).map(move |z| [x, y, z])));
        let mut shell: Vec<_> = cube
            .filter(|point| point.iter().any(|c| c.abs() == h) && is_primitive(point))
            .collect();
        shell.sort_by_key(size);
        shell
    })
}

/// The smallest points of the curve with coordinates up to `height`, and no more than `most` of them.
pub fn rational(f: &Form<Int>, height: i64, most: usize) -> Vec<[i64; 3]> {
    // A value that vanishes modulo 2^64 is then checked exactly.
    let word =
        |c: &Int| (c.limbs().first().copied().unwrap_or(0) as i64).wrapping_mul(if c.is_negative() { -1 } else { 1 });
    let (words, mut points) = (f.map(word), Vec::new());
    for (x, y) in (0..=height).flat_map(|x| (-height..=height).map(move |y| (x, y))) {
        let mut in_z = [0i64; 5];
        for (e, c) in words.terms() {
            in_z[e[2]] = in_z[e[2]].wrapping_add(c.wrapping_mul(x.pow(e[0] as u32) * y.pow(e[1] as u32)));
        }
        let vanishes = |&z: &i64| {
            in_z.iter()
                .rev()
                .fold(0i64, |value, &c| value.wrapping_mul(z).wrapping_add(c))
                == 0
        };
        points.extend(
            (-height..=height)
                .filter(vanishes)
                .map(|z| [x, y, z])
                .filter(is_primitive),
        );
    }
    points.sort_by_key(size);
    points
        .into_iter()
        .filter(|point| f.at(&Integers, &point.map(Int::from)).is_zero())
        .take(most)
        .collect()
}

/// A point on a random line through (0:0:1), other than that one, if the line has any. For odd p.
pub fn on_random_line(field: &Fp, f: &Form<u64>, rng: &mut Rng) -> Option<[u64; 3]> {
    let (x, y) = match rng.u64(..=field.p) {
        x if x < field.p => (x, 1),
        _ => (1, 0),
    };
    let fibre = std::array::from_fn(|z| {
        if y == 1 {
            poly::evaluate(field, &f.slice(z), &x)
        } else {
            f[[4 - z, 0, z]]
        }
    });
    Some([x, y, roots::find(field, &fibre, rng)?])
}
