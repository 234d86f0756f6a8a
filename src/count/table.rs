//! Counting by tables, with three look-ups for each line.
//!
//! With (0:0:1) on the curve, each line through it gives a cubic, which reduces to w³ + A(t) w + B(t). If AB ≠ 0, then
//! w = uB/A turns that into −u³/(u + 1) = A³/B². So the number of roots depends only on 3 log A − 2 log B, and the
//! tables serve every curve at that prime. A and B have degrees 4 and 6, and come from finite differences.

use super::fibres::{at_infinity, sum_over_runs};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::primes::prime_factors;
use crate::algebra::ring::{Field, Ring};
use crate::algebra::{poly, roots};
use crate::curve::form::Form;
use crate::curve::points;
use crate::error::{Result, fail};
use crate::runtime::context::Context;
use crate::simd::lanes::{LANES, Lanes, Line, dispatch, scalars};
use crate::simd::modular::{Moduli, Modulus, two_to};

/// The fibres whose values are computed before any is looked up, in lines of eight.
const BLOCK: usize = 16;
const FIBRES_PER_JOB: u64 = 1 << 18;

pub struct Tables {
    pub field: Fp,
    /// To the base of a generator, as fractions of p − 1 in units of 2^-32, so that sums reduce by overflowing.
    logarithms: Vec<u32>,
    /// The number of u with log(−u³/(u + 1)) equal to the index. The last entry repeats the first.
    solutions: Vec<u8>,
}

fn zeros<T: Clone + Default>(len: u64) -> Result<Vec<T>> {
    let mut table = Vec::new();
    if table.try_reserve_exact(len as usize).is_err() {
        fail!(
            Memory,
            "the system refused the memory for a table of {len} entries; set a lower memory limit"
        );
    }
    table.resize(len as usize, T::default());
    Ok(table)
}

fn generator(field: &Fp) -> u64 {
    let (order, primes) = (field.p - 1, prime_factors(field.p - 1));
    (2..)
        .find(|g| primes.iter().all(|q| field.pow(g, order / q) != 1))
        .expect("the group is cyclic")
}

/// The logarithm of −1.
const HALF_TURN: u32 = 1 << 31;

/// A sum of up to five logarithms as a whole number, from 0 to `order`. It is exact for an order below 2^29.
#[inline(always)]
fn whole(fraction: u32, order: u64) -> usize {
    ((u64::from(fraction) * order + (1 << 31)) >> 32) as usize
}

impl Tables {
    /// Whether tables can be made for this prime. They take five bytes for each element.
    pub fn fit(p: u64, memory: usize) -> bool {
        (5..1 << 29).contains(&p) && 5 * p <= memory as u64
    }

    pub fn new(context: &Context, field: &Fp) -> Result<Self> {
        let (p, order, g) = (field.p as usize, field.p - 1, generator(field));
        let (mut logarithms, mut solutions) = (zeros::<u32>(field.p)?, zeros::<u8>(field.p)?);
        // Four chains of powers hide the latency of a product, and each power also gives the logarithm of its negative.
        let (mut powers, stride) = ([0, 1, 2, 3].map(|i| field.pow(&g, i)), field.pow(&g, 4));
        let unit = u64::MAX / order;
        for first in (0..order / 2).step_by(4) {
            if first % (1 << 20) == 0 {
                context.check()?;
            }
            for i in 0..4 {
                let (logarithm, power) = (
                    ((first + i as u64).wrapping_mul(unit).wrapping_add(1 << 31) >> 32) as u32,
                    powers[i] as usize,
                );
                (logarithms[power], logarithms[p - power]) = (logarithm, logarithm ^ HALF_TURN);
                powers[i] = field.mul(&powers[i], &stride);
            }
        }
        for first in (1..p - 1).step_by(1 << 20) {
            context.check()?;
            for pair in logarithms[first..].windows(2).take(1 << 20) {
                solutions[whole(pair[0].wrapping_mul(3).wrapping_sub(pair[1]) ^ HALF_TURN, order)] += 1;
            }
        }
        solutions[0] += solutions[p - 1];
        solutions[p - 1] = solutions[0];
        Ok(Self {
            field: *field,
            logarithms,
            solutions,
        })
    }

    /// The roots of w³ + aw + b, where ab = 0.
    #[cold]
    fn special(&self, a: u32, b: u32) -> u64 {
        let (p, logarithm) = (self.field.p as u32, |x: u32| {
            whole(self.logarithms[x as usize], self.field.p - 1)
        });
        match (a, b) {
            (0, 0) => 1,
            (0, _) if p % 3 == 2 => 1,
            (0, _) => 3 * u64::from(logarithm(b) % 3 == 0),
            _ => 1 + 2 * u64::from(logarithm(p - a) % 2 == 0),
        }
    }

    /// The roots of each w³ + aw + b, from the values of [`Differences::fill`].
    fn look_up(&self, a: &[f64], b: &[f64]) -> u64 {
        let (logarithms, solutions, order) = (&self.logarithms[..], &self.solutions[..], self.field.p - 1);
        let roots = |(a, b): (&f64, &f64)| match (a.to_bits() as u32, b.to_bits() as u32) {
            (a @ 0, b) | (a, b @ 0) => self.special(a, b),
            (a, b) => {
                let logarithm = logarithms[a as usize]
                    .wrapping_mul(3)
                    .wrapping_sub(logarithms[b as usize].wrapping_mul(2));
                solutions[whole(logarithm, order)].into()
            }
        };
        a.iter().zip(b).map(roots).sum()
    }

    /// The points of f = 0. `None` if no smooth point turns up to project from.
    pub fn count(&self, context: &Context, f: &Form<u64>) -> Result<Option<u64>> {
        let (field, p) = (&self.field, self.field.p);
        let mut rng = fastrand::Rng::with_seed(p);
        let centred = |point: [u64; 3]| {
            let axes = if point[1] == 0 {
                [[0, 1, 0], [0, 0, 1]]
            } else {
                [[1, 0, 0], [0, 0, 1]]
            };
            f.transformed(
                field,
                &Matrix::from_columns(&[axes[0].into(), axes[1].into(), point.into()]),
            )
        };
        let others = (0..40)
            .filter_map(|_| points::on_random_line(field, f, &mut rng))
            .map(centred);
        let is_smooth_centre = |f: &Form<u64>| f[[0, 0, 4]] == 0 && (f[[1, 0, 3]], f[[0, 1, 3]]) != (0, 0);
        let Some(f) = [f.clone()].into_iter().chain(others).find(is_smooth_centre) else {
            return Ok(None);
        };

        // w = 3az + b takes the cubic az³ + bz² + cz + d to w³ + Aw + B.
        let [d, c, b, a] = &[0, 1, 2, 3].map(|power| f.slice(power));
        let linear = poly::combine(field, &[(9, &[a, c]), (-3, &[b, b])]);
        let constant = poly::combine(field, &[(2, &[b, b, b]), (-9, &[a, b, c]), (27, &[a, a, d])]);
        let run = |start, end| dispatch!(context.isa, count_run(self, &linear, &constant, start, end));
        let mut total = sum_over_runs(context, p, FIBRES_PER_JOB, run)? + at_infinity(field, p, &f);
        // On the tangent at the centre, a = 0 and the substitution fails.
        if let Some(inverse) = field.inverse(&a[1]) {
            let t = field.mul(&field.neg(&a[0]), &inverse);
            let at = |coefficients: &[u64]| poly::evaluate(field, coefficients, &t);
            total += roots::count(field, p, &[at(d), at(c), at(b), 0, 0]);
            total -= roots::count(field, p, &[at(&constant), at(&linear), 0, 1, 0]);
        }
        Ok(Some(total))
    }
}

/// A polynomial with `N` coefficients at eight consecutive points, with its differences of step 8.
struct Differences<V, const N: usize>([V; N]);

impl<V: Lanes, const N: usize> Differences<V, N> {
    #[inline(always)]
    fn new(q: &Modulus<V>, coefficients: &[u64], start: u64) -> Self {
        let mut table = [V::splat(0.0); N];
        for i in 0..N {
            let t = q.reduce(
                V::load(&Line([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]))
                    + V::splat((start as usize + i * LANES) as f64),
            );
            for &c in coefficients.iter().rev() {
                table[i] = q.reduce(q.mul(table[i], t) + V::splat(c as f64));
            }
        }
        for order in 1..N {
            for i in (order..N).rev() {
                table[i] = table[i] - table[i - 1];
            }
        }
        Self(table)
    }

    /// Each value is 2^52 plus a residue in `0..p`, so that its low bits are that residue.
    #[inline(always)]
    fn fill(&mut self, q: &Modulus<V>, half: V, values: &mut [Line; BLOCK]) {
        // A block of additions multiplies a residue by less than 2^16, and leaves the nearest multiple of p clear.
        for i in 0..N {
            self.0[i] = q.reduce(self.0[i]);
        }
        for line in values {
            *line = (q.reduce(self.0[0] - half) + (half + V::splat(two_to(52)))).line();
            for i in 1..N {
                self.0[i - 1] = self.0[i - 1] + self.0[i];
            }
        }
    }
}

/// The roots of all the cubics for `start ≤ t < end`.
#[inline(always)]
fn count_run<V: Lanes>(tables: &Tables, linear: &[u64], constant: &[u64], start: u64, end: u64) -> u64 {
    let (p, q): (_, Modulus<V>) = (tables.field.p, Moduli::new(&[tables.field.p]).load());
    let (mut linear, mut constant) = (
        Differences::<V, 5>::new(&q, linear, start),
        Differences::<V, 7>::new(&q, constant, start),
    );
    let (mut a, mut b, mut total) = ([Line::ZERO; BLOCK], [Line::ZERO; BLOCK], 0);
    for first in (start..end).step_by(BLOCK * LANES) {
        linear.fill(&q, V::splat((p / 2) as f64), &mut a);
        constant.fill(&q, V::splat((p / 2) as f64), &mut b);
        total += tables.look_up(&scalars(&a)[..(BLOCK * LANES).min((end - first) as usize)], scalars(&b));
    }
    total
}
