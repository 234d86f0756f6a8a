//! Quartics in x², y² and z², whose Jacobians are isogenous to products of three elliptic curves. The orders of those
//! come from baby steps and giant steps, so this oracle reaches primes that no count does.

use super::{curve, disguised};
use spq::Curve;
use std::collections::HashMap;

/// The quartic is v·Sv for v = (x², y², z²) and a symmetric S.
pub struct Split(pub [[i64; 3]; 3]);

pub const GENERIC: Split = Split([[2, 1, -3], [1, 3, 5], [-3, 5, -1]]);
pub const FERMAT: Split = Split([[1, 0, 0], [0, 1, 0], [0, 0, 1]]);

impl Split {
    /// The curve after a change of variables that hides its shape.
    pub fn curve(&self) -> Curve {
        let terms = (0..9).map(|i| {
            format!(
                "({}){}^2 {}^2",
                self.0[i / 3][i % 3],
                &"xyz"[i / 3..][..1],
                &"xyz"[i % 3..][..1]
            )
        });
        disguised(
            &curve(&terms.collect::<Vec<_>>().join("+")),
            [[1, 2, 0], [0, 1, -1], [1, 1, 2]],
        )
    }

    /// a1, a2 and a3 at an odd good prime.
    pub fn lpoly(&self, p: u64) -> [i64; 3] {
        self.wide_lpoly(p).map(|a| a.try_into().unwrap())
    }

    /// The same, for primes at which a3 outgrows 64 bits.
    pub fn wide_lpoly(&self, p: u64) -> [i128; 3] {
        let s = &self.0;
        let [a, b, c] = [0, 1, 2].map(|i| {
            // The quotient by the sign of variable i is y² = Ax⁴ + Bx² + C, whose Jacobian is y² = x³ + Bx² + ACx.
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            let term = |j: usize, k: usize| s[i][j] * s[i][k] - s[i][i] * s[j][k];
            elliptic_trace(2 * term(j, k), term(j, j) * term(k, k), p)
        });
        let p = i128::from(p);
        [
            -a - b - c,
            a * b + b * c + c * a + 3 * p,
            -a * b * c - 2 * p * (a + b + c),
        ]
    }
}

pub fn power(base: i128, exponent: i128, p: i128) -> i128 {
    (0..64).rev().fold(1, |x, bit| {
        x * x % p
            * if exponent >> bit & 1 == 1 {
                base.rem_euclid(p)
            } else {
                1
            }
            % p
    })
}

/// The trace of y² = x³ + bx² + cx.
pub fn elliptic_trace(b: i64, c: i64, p: u64) -> i128 {
    let (b, c, p) = (i128::from(b), i128::from(c), i128::from(p));
    let cubic = |x: i128| (((x + b) * x % p + c) * x).rem_euclid(p);
    let symbol = |value: i128| (power(value, p / 2, p) + 1) % p - 1;
    if p < 300 {
        return -(0..p).map(|x| symbol(cubic(x))).sum::<i128>();
    }
    // (x, 1) lies on the twist d·y² = cubic, where d = cubic(x). By Mestre's theorem such points leave one trace.
    let bound = (4 * p).isqrt();
    let mut traces: Vec<i128> = (-bound..=bound).collect();
    for (x, d) in (1..p).map(|x| (x, cubic(x))).filter(|&(_, d)| d != 0) {
        let add = |u: Option<(i128, i128)>, v: Option<(i128, i128)>| {
            let (Some((x1, y1)), Some((x2, y2))) = (u, v) else {
                return u.or(v);
            };
            let (rise, run) = if u == v {
                ((3 * x1 + 2 * b) * x1 + c, 2 * d * y1)
            } else {
                (y2 - y1, x2 - x1)
            };
            let slope = (run % p != 0).then(|| rise % p * power(run, p - 2, p) % p)?;
            let x3 = (slope * slope % p * d - b - x1 - x2).rem_euclid(p);
            Some((x3, (slope * (x1 - x3) - y1).rem_euclid(p)))
        };
        let (point, stride) = (Some((x, 1)), bound.isqrt() + 1);
        let times = |n: i128| {
            (0..128 - n.leading_zeros())
                .rev()
                .fold(None, |sum, bit| add(add(sum, sum), point.filter(|_| n >> bit & 1 == 1)))
        };
        let (mut babies, mut baby, mut orders) =
            (HashMap::<_, Vec<i128>>::new(), None, std::collections::HashSet::new());
        for j in 0..stride {
            babies.entry(baby).or_default().push(j);
            baby = add(baby, point);
        }
        let mut giant = times(p + 1 - bound);
        for n in (p + 1 - bound..=p + 1 + bound + stride).step_by(stride as usize) {
            orders.extend(babies.get(&giant).into_iter().flatten().map(|j| n - j));
            giant = add(giant, baby);
        }
        let sign = symbol(d);
        traces.retain(|t| orders.contains(&(p + 1 - sign * t)));
        if traces.len() < 2 {
            break;
        }
    }
    assert_eq!(traces.len(), 1);
    traces[0]
}
