//! The group law on typical classes, after Flon, Oyono and Ritzenthaler.
//!
//! The affine equation is y³ + h₂(x) y² + h₁(x) y + h₀(x), with x²·q(x, y) as its quartic part. D∞ is O plus the two
//! points Q of q = 0. A cubic through D₁, D₂, O and Q meets the curve again in D₃, and a conic through D₃ and Q meets it
//! again in the divisor of the sum. Each step that could go wrong makes something vanish that is then inverted, so
//! whatever these formulas return is right.

use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::Form;
use std::array::from_fn;

/// A polynomial in x modulo a monic cubic, or that cubic without its leading term.
type Residue = [u64; 3];

/// The divisor u(x) = 0, y = v(x). It is typical if v has degree 2, since then it is not on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mumford {
    pub u: Residue,
    pub v: Residue,
}

/// The curve a·y² + b·y + c.
#[derive(Clone, Copy)]
struct Cut<const A: usize, const B: usize, const C: usize>([u64; A], [u64; B], [u64; C]);

/// The rest of the intersection with a [`Cut`]: u is not yet monic, and y = −numerator / denominator on it.
#[derive(Clone, Copy)]
struct Residual<const N: usize, const D: usize> {
    u: [u64; 4],
    numerator: [u64; N],
    denominator: [u64; D],
}

/// Coefficient `k` of a product, unreduced.
#[inline(always)]
fn term(a: &[u64], b: &[u64], k: usize) -> u128 {
    ((k + 1).saturating_sub(b.len())..a.len().min(k + 1))
        .map(|i| u128::from(a[i]) * u128::from(b[k - i]))
        .sum()
}

pub struct Equation {
    field: Fp,
    h0: [u64; 5],
    h1: [u64; 4],
    h2: [u64; 3],
}

impl Equation {
    /// `f` has no y⁴ or xy³, and its y³z and x²y² have coefficient 1.
    pub fn new(field: &Fp, f: &Form<u64>) -> Self {
        Self {
            field: *field,
            h0: from_fn(|x| f[[x, 0, 4 - x]]),
            h1: from_fn(|x| f[[x, 1, 3 - x]]),
            h2: from_fn(|x| f[[x, 2, 2 - x]]),
        }
    }

    #[inline(always)]
    fn negated<const N: usize>(&self, a: &[u64; N]) -> [u64; N] {
        a.map(|c| self.field.p - c)
    }

    #[inline(always)]
    fn difference(&self, a: &Residue, b: &Residue) -> Residue {
        from_fn(|i| self.field.sub(&a[i], &b[i]))
    }

    /// The polynomial with these `N` unreduced coefficients, modulo `u`.
    #[inline(always)]
    fn modulo<const N: usize>(&self, u: &Residue, coefficient: impl Fn(usize) -> u128) -> Residue {
        let (mut wide, u): ([u128; N], _) = (from_fn(coefficient), self.negated(u));
        for top in (3..N).rev() {
            let quotient = u128::from(self.field.reduce(wide[top]));
            (0..3).for_each(|i| wide[top - 3 + i] += quotient * u128::from(u[i]));
        }
        from_fn(|i| self.field.reduce(wide[i]))
    }

    #[inline(always)]
    fn times_x(&self, u: &Residue, a: &Residue) -> Residue {
        self.modulo::<4>(u, |k| if k == 0 { 0 } else { a[k - 1].into() })
    }

    #[inline(always)]
    fn cross(&self, a: &Residue, b: &Residue) -> Residue {
        from_fn(|i| {
            self.field.dot(
                [
                    (&a[(i + 1) % 3], &b[(i + 2) % 3]),
                    (&(self.field.p - a[(i + 2) % 3]), &b[(i + 1) % 3]),
                ]
                .into_iter(),
            )
        })
    }

    /// The cubics through O and Q are spanned by 1, x, x², y, xy, y² and xq. These are the last four on the divisor.
    #[inline(always)]
    fn cubics_on(&self, Mumford { u, v }: &Mumford) -> [Residue; 4] {
        let (xy, yy) = (self.times_x(u, v), self.modulo::<5>(u, |k| term(v, v, k)));
        [
            *v,
            xy,
            yy,
            self.modulo::<4>(u, |k| {
                term(&[0, 1], &yy, k) + term(&[0, self.h1[3]], &xy, k) + term(&[0, 0, 0, self.h0[4]], &[1], k)
            }),
        ]
    }

    /// The derivative along the curve, times f_y, of each of those four cubics less its value on the divisor.
    fn tangency(&self, Mumford { u, v }: &Mumford, values: &[Residue; 4]) -> [Residue; 4] {
        let (field, (h0, h1, h2), yy) = (&self.field, (&self.h0, &self.h1, &self.h2), &values[2]);
        let slope = |h: &[u64], i: usize| field.times(&h[i + 1], i as i64 + 1);
        let (d0, d1, d2): ([u64; 4], [u64; 3], [u64; 2]) = (
            from_fn(|i| slope(h0, i)),
            from_fn(|i| slope(h1, i)),
            from_fn(|i| slope(h2, i)),
        );
        let fx = self.negated(&self.modulo::<5>(u, |k| term(&d2, yy, k) + term(&d1, v, k) + term(&d0, &[1], k)));
        let fy = self.modulo::<5>(u, |k| 3 * term(yy, &[1], k) + 2 * term(h2, v, k) + term(h1, &[1], k));
        let (xy, twice) = (&values[1], |a: &Residue| a.map(|c| field.add(&c, &c)));
        let xq_x = from_fn(|i| {
            field.reduce(u128::from(yy[i]) + 2 * term(&[h1[3]], xy, i) + if i == 2 { 3 * u128::from(h0[4]) } else { 0 })
        });
        let xq_y = from_fn(|i| field.add(&twice(xy)[i], &[0, 0, h1[3]][i]));
        let partials = [([0; 3], [1, 0, 0]), (*v, [0, 1, 0]), ([0; 3], twice(v)), (xq_x, xq_y)];
        from_fn(|i| {
            let by_x = self.difference(&partials[i].0, &[slope(&values[i], 0), slope(&values[i], 1), 0]);
            self.modulo::<5>(u, |k| term(&by_x, &fy, k) + term(&partials[i].1, &fx, k))
        })
    }

    /// The cubic through both divisors, O and Q. It is zero if they meet without being equal.
    fn cubic(&self, a: &Mumford, b: &Mumford) -> Cut<2, 3, 4> {
        let (field, values) = (&self.field, self.cubics_on(a));
        let conditions = if a == b {
            self.tangency(a, &values)
        } else {
            let others = self.cubics_on(b);
            from_fn(|i| self.difference(&values[i], &others[i]))
        };
        // The kernel of a 3 × 4 matrix is its minors with alternating signs.
        let (low, high) = (
            self.cross(&conditions[0], &conditions[1]),
            self.cross(&conditions[2], &conditions[3]),
        );
        let minor = |normal: &Residue, i: usize| field.dot(normal.iter().zip(&conditions[i]));
        let e = [
            minor(&high, 1),
            field.neg(&minor(&high, 0)),
            minor(&low, 3),
            field.neg(&minor(&low, 2)),
        ];
        let rest = |i: usize| field.neg(&field.dot(e.iter().zip(&values).map(|(e, value)| (e, &value[i]))));
        Cut(
            [e[2], e[3]],
            [e[0], e[1], field.mul(&e[3], &self.h1[3])],
            [rest(0), rest(1), rest(2), field.mul(&e[3], &self.h0[4])],
        )
    }

    /// The conic through a divisor and Q, as q plus a linear form, times the x² coefficient of v.
    fn conic(&self, Mumford { u, v }: &Mumford) -> Cut<1, 2, 3> {
        let (field, (qxy, qxx)) = (&self.field, (self.h1[3], self.h0[4]));
        let q = self.modulo::<5>(u, |k| {
            term(v, v, k) + term(&[0, qxy], v, k) + if k == 2 { qxx.into() } else { 0 }
        });
        let rest = |i: usize| field.dot([(&q[2], &v[i]), (&(field.p - v[2]), &q[i])].into_iter());
        Cut(
            [v[2]],
            [field.neg(&q[2]), field.mul(&v[2], &qxy)],
            [rest(0), rest(1), field.mul(&v[2], &qxx)],
        )
    }

    /// Eliminates y between the cut E and yE modulo the curve. Their resultant is a·`known`·u, for a monic `known` that is
    /// given by its top four coefficients from the highest down. `N` and `D` leave out the terms that cancel at infinity.
    #[inline(always)]
    fn residual<const A: usize, const B: usize, const C: usize, const N: usize, const D: usize>(
        &self,
        Cut(a, b, c): &Cut<A, B, C>,
        known: &[u64; 4],
    ) -> Residual<N, D> {
        let (field, minus_a, minus_b) = (&self.field, self.negated(a), self.negated(b));
        let next_a: [u64; C] = from_fn(|k| field.reduce(term(b, &[1], k) + term(&minus_a, &self.h2, k)));
        let next_b: [u64; 5] = from_fn(|k| field.reduce(term(c, &[1], k) + term(&minus_a, &self.h1, k)));
        let next_c: [u64; 6] = from_fn(|k| field.reduce(term(&minus_a, &self.h0, k)));
        let denominator: [u64; D] = from_fn(|k| field.reduce(term(&next_a, b, k) + term(&minus_a, &next_b, k)));
        let numerator: [u64; N] = from_fn(|k| field.reduce(term(&next_a, c, k) + term(&minus_a, &next_c, k)));
        let top = |poly: &[u64]| -> [u64; 4] { from_fn(|i| poly.len().checked_sub(i + 1).map_or(0, |k| poly[k])) };
        let third: [u64; 4] = from_fn(|i| {
            field.p - field.reduce(term(&next_b, c, 2 * C - 2 - i) + term(&minus_b, &next_c, 2 * C - 2 - i))
        });
        let (above, below, lead) = (top(&numerator), top(&denominator), top(a));
        let resultant: [u64; 4] = from_fn(|i| field.reduce(term(&above, &above, i) + term(&below, &third, i)));
        let divisor: [u64; 4] = from_fn(|i| field.p - field.reduce(term(&lead, known, i)));
        // Division of power series in 1/x, times the cube of the divisor's leading term so that nothing is inverted.
        let (l, mut u) = (lead[0], [resultant[0], 0, 0, 0]);
        let powers = [1, l, field.mul(&l, &l), field.mul(&field.mul(&l, &l), &l)];
        let scaled: [u64; 3] = from_fn(|i| field.mul(&divisor[i + 1], &powers[i]));
        for i in 1..4 {
            u[i] = field.reduce(u128::from(resultant[i]) * u128::from(powers[i]) + term(&scaled, &u[..i], i - 1));
        }
        Residual {
            u: from_fn(|k| field.mul(&u[3 - k], &powers[k])),
            numerator,
            denominator,
        }
    }

    /// Makes each u monic and solves for each v, with two inversions in all.
    fn normalise<const N: usize, const D: usize>(
        &self,
        residuals: Vec<Option<Residual<N, D>>>,
    ) -> Vec<Option<Mumford>> {
        let field = &self.field;
        let mut inverses: Vec<u64> = residuals
            .iter()
            .map(|residual| residual.map_or(0, |residual| residual.u[3]))
            .collect();
        field.invert_all(&mut inverses);
        let unscaled = residuals.iter().zip(&mut inverses).map(|(residual, inverse)| {
            let residual = residual.as_ref().filter(|_| *inverse != 0)?;
            let u = from_fn(|i| field.mul(&residual.u[i], inverse));
            let numerator = self.modulo::<N>(&u, |k| residual.numerator[k].into());
            let by_one = self.modulo::<D>(&u, |k| residual.denominator[k].into());
            let by_x = self.times_x(&u, &by_one);
            let by_xx = self.times_x(&u, &by_x);
            // The first column of the adjugate of the multiplication by the denominator.
            let row = |i: usize| [by_one[i], by_x[i], by_xx[i]];
            let cofactors = self.cross(&row(1), &row(2));
            *inverse = field.neg(&field.dot(row(0).iter().zip(&cofactors)));
            Some(Mumford {
                u,
                v: self.modulo::<5>(&u, |k| term(&numerator, &cofactors, k)),
            })
        });
        let unscaled: Vec<_> = unscaled.collect();
        field.invert_all(&mut inverses);
        let scale = |(divisor, inverse): (Option<Mumford>, u64)| {
            divisor
                .map(|Mumford { u, v }| Mumford {
                    u,
                    v: v.map(|c| field.mul(&c, &inverse)),
                })
                .filter(|divisor| divisor.v[2] != 0)
        };
        unscaled.into_iter().zip(inverses).map(scale).collect()
    }

    /// The sum of each pair, where the formulas apply.
    pub fn add_all(&self, pairs: impl Iterator<Item = Option<(Mumford, Mumford)>>) -> Vec<Option<Mumford>> {
        let top = |u: &Residue| [1, u[2], u[1], u[0]];
        let first = |(a, b): (Mumford, Mumford)| {
            let known = from_fn(|i| self.field.reduce(term(&top(&a.u), &top(&b.u), i)));
            self.residual::<2, 3, 4, 6, 5>(&self.cubic(&a, &b), &known)
        };
        let second = |divisor: Mumford| self.residual::<1, 2, 3, 4, 3>(&self.conic(&divisor), &top(&divisor.u));
        let middle = self.normalise(pairs.map(|pair| pair.map(first)).collect());
        self.normalise(middle.into_iter().map(|divisor| divisor.map(second)).collect())
    }

    /// The conic y = v(x) passes through 2·O, and meets the curve again in the negative.
    pub fn negate(&self, Mumford { u, v }: &Mumford) -> Option<Mumford> {
        let field = &self.field;
        let first: [u64; 3] = from_fn(|k| field.add(&v[k], &self.h2[k]));
        let second: [u64; 5] = from_fn(|k| field.reduce(term(&first, v, k) + term(&self.h1, &[1], k)));
        let (mut quotient, known) = ([0; 4], self.negated(&[u[2], u[1], u[0]]));
        for i in 0..4 {
            let lower = if i == 0 { 0 } else { term(&known, &quotient[..i], i - 1) };
            quotient[i] = field.reduce(term(&second, v, 6 - i) + term(&self.h0, &[1], 6 - i) + lower);
        }
        let inverse = field.inverse(&quotient[0])?;
        Some(Mumford {
            u: from_fn(|k| field.mul(&quotient[3 - k], &inverse)),
            v: *v,
        })
    }

    /// The divisor of three points, if it is typical.
    pub fn through(&self, points: &[[u64; 3]; 3]) -> Option<Mumford> {
        let (field, mut powers, mut values) = (&self.field, Vec::new(), Vec::new());
        for [x, y, z] in points {
            let inverse = field.inverse(z)?;
            let (x, y) = (field.mul(x, &inverse), field.mul(y, &inverse));
            powers.push(vec![1, x, field.mul(&x, &x)]);
            values.push(vec![field.neg(&field.pow(&x, 3)), y]);
        }
        let solution = Matrix::from_rows(&powers).solve(field, &Matrix::from_rows(&values))?;
        (solution[(2, 1)] != 0).then(|| Mumford {
            u: from_fn(|i| solution[(i, 0)]),
            v: from_fn(|i| solution[(i, 1)]),
        })
    }
}
