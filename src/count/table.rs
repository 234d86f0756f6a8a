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
use crate::simd::isa::dispatch;
use crate::simd::lanes::{LANES, Lanes, Line, Simd, scalars, two_to};
use crate::simd::modular::{Moduli, Modulus};

/// The fibres whose values are computed before any is looked up, in lines of eight.
const BLOCK: usize = 16;
const FIBRES_PER_JOB: u64 = 1 << 18;
const ENTRIES_PER_CHECK: usize = 1 << 20;
/// Above this, the rounding errors of five logarithms could add up to half a step.
const PRIMES_BELOW: u64 = 1 << 29;
const BYTES_PER_ELEMENT: u64 = 5;
/// The random lines that are tried in search of a smooth point.
const ATTEMPTS: usize = 40;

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
    let order = field.p - 1;
    let primes: Vec<u64> = prime_factors(order).collect();
    (2..)
        .find(|g| primes.iter().all(|q| field.pow(g, order / q) != 1))
        .expect("the group is cyclic")
}

/// The logarithm of −1.
const HALF_TURN: u32 = 1 << 31;

/// A sum of up to five logarithms as a whole number, from 0 to `order`.
#[inline(always)]
fn whole(fraction: u32, order: u64) -> usize {
    ((u64::from(fraction) * order + u64::from(HALF_TURN)) >> 32) as usize
}

fn logarithms(context: &Context, field: &Fp) -> Result<Vec<u32>> {
    // Several chains of powers hide the latency of a product.
    const CHAINS: usize = 4;
    let order = field.p - 1;
    let generator = generator(field);
    let mut powers: [u64; CHAINS] = std::array::from_fn(|i| field.pow(&generator, i as u64));
    let stride = field.pow(&generator, CHAINS as u64);
    let step_in_64_bits = u64::MAX / order;
    let mut logarithms = zeros::<u32>(field.p)?;
    for first in (0..order as usize / 2).step_by(CHAINS) {
        if first % ENTRIES_PER_CHECK == 0 {
            context.check()?;
        }
        for (i, power) in powers.iter_mut().enumerate() {
            let in_64_bits = ((first + i) as u64).wrapping_mul(step_in_64_bits);
            let logarithm = (in_64_bits.wrapping_add(HALF_TURN.into()) >> 32) as u32;
            logarithms[*power as usize] = logarithm;
            logarithms[(field.p - *power) as usize] = logarithm ^ HALF_TURN;
            *power = field.mul(power, &stride);
        }
    }
    Ok(logarithms)
}

/// An equation for the same curve on which (0:0:1) is a smooth point, if one turns up.
fn with_smooth_centre(field: &Fp, f: &Form<u64>) -> Option<Form<u64>> {
    let mut rng = fastrand::Rng::with_seed(field.p);
    let centred = |point: [u64; 3]| {
        let axis = if point[1] == 0 { vec![0, 1, 0] } else { vec![1, 0, 0] };
        f.transformed(field, &Matrix::from_columns(&[axis, vec![0, 0, 1], point.into()]))
    };
    let others = (0..ATTEMPTS)
        .filter_map(|_| points::on_random_line(field, f, &mut rng))
        .map(centred);
    let has_smooth_centre = |f: &Form<u64>| f[[0, 0, 4]] == 0 && (f[[1, 0, 3]] != 0 || f[[0, 1, 3]] != 0);
    [f.clone()].into_iter().chain(others).find(has_smooth_centre)
}

impl Tables {
    /// Whether tables can be made for this prime.
    pub fn fit(p: u64, memory: usize) -> bool {
        (5..PRIMES_BELOW).contains(&p) && BYTES_PER_ELEMENT * p <= memory as u64
    }

    pub fn new(context: &Context, field: &Fp) -> Result<Self> {
        let order = field.p as usize - 1;
        let logarithms = logarithms(context, field)?;
        let mut solutions = zeros::<u8>(field.p)?;
        for first in (1..order).step_by(ENTRIES_PER_CHECK) {
            context.check()?;
            // The logarithms of u and of u + 1.
            for pair in logarithms[first..].windows(2).take(ENTRIES_PER_CHECK) {
                let logarithm = pair[0].wrapping_mul(3).wrapping_sub(pair[1]) ^ HALF_TURN;
                solutions[whole(logarithm, order as u64)] += 1;
            }
        }
        solutions[0] += solutions[order];
        solutions[order] = solutions[0];
        Ok(Self {
            field: *field,
            logarithms,
            solutions,
        })
    }

    /// The roots of w³ + aw + b, where ab = 0.
    #[cold]
    fn special(&self, a: u32, b: u32) -> u64 {
        let p = self.field.p;
        let is_power = |x: u32, degree: usize| whole(self.logarithms[x as usize], p - 1).is_multiple_of(degree);
        match (a, b) {
            (0, 0) => 1,
            (0, _) if p % 3 == 2 => 1,
            (0, _) => 3 * u64::from(is_power(b, 3)),
            _ => 1 + 2 * u64::from(is_power(p as u32 - a, 2)),
        }
    }

    /// The roots of each w³ + aw + b, from the values of [`Differences::fill`].
    fn look_up(&self, a: &[f64], b: &[f64]) -> u64 {
        let logarithms = &self.logarithms[..];
        let solutions = &self.solutions[..];
        let order = self.field.p - 1;
        let roots = |(a, b): (&f64, &f64)| match (a.to_bits() as u32, b.to_bits() as u32) {
            (a @ 0, b) | (a, b @ 0) => self.special(a, b),
            (a, b) => {
                let of_cube = logarithms[a as usize].wrapping_mul(3);
                let of_square = logarithms[b as usize].wrapping_mul(2);
                solutions[whole(of_cube.wrapping_sub(of_square), order)].into()
            }
        };
        a.iter().zip(b).map(roots).sum()
    }

    /// The points of f = 0. `None` if no smooth point turns up to project from.
    pub fn count(&self, context: &Context, f: &Form<u64>) -> Result<Option<u64>> {
        let field = &self.field;
        let p = field.p;
        let Some(f) = with_smooth_centre(field, f) else {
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
struct Differences<S: Simd, const N: usize>([S::Lanes; N]);

impl<S: Simd, const N: usize> Differences<S, N> {
    #[inline(always)]
    fn new(q: &Modulus<S>, coefficients: &[u64], start: u64) -> Self {
        let simd = q.simd;
        let mut table = [simd.zero(); N];
        for i in 0..N {
            let first = start as usize + i * LANES;
            let t = q.reduce(simd.load(&Line::from_fn(|lane| (first + lane) as f64)));
            for &c in coefficients.iter().rev() {
                table[i] = q.reduce(q.mul(table[i], t) + simd.splat(c as f64));
            }
        }
        for order in 1..N {
            for i in (order..N).rev() {
                table[i] = table[i] - table[i - 1];
            }
        }
        Self(table)
    }

    /// Each value is 2^52 plus a residue in `0..p`, so that its low bits are that residue. `half` is (p − 1)/2.
    #[inline(always)]
    fn fill(&mut self, q: &Modulus<S>, half: S::Lanes, values: &mut [Line; BLOCK]) {
        // A block of additions multiplies a residue by less than 2^16, to below 2^45. By `bounds::after_reduce` its
        // reduction is then less than p/2 + 1/2 in size, which makes it the least one.
        for i in 0..N {
            self.0[i] = q.reduce(self.0[i]);
        }
        let offset = half + q.simd.splat(two_to(52));
        for line in values {
            *line = (q.reduce(self.0[0] - half) + offset).line();
            for i in 1..N {
                self.0[i - 1] = self.0[i - 1] + self.0[i];
            }
        }
    }
}

/// The roots of all the cubics for `start ≤ t < end`.
#[inline(always)]
fn count_run<S: Simd>(simd: S, tables: &Tables, linear: &[u64], constant: &[u64], start: u64, end: u64) -> u64 {
    let q = Moduli::new(&[tables.field.p]).wide(simd);
    let half = simd.splat((tables.field.p / 2) as f64);
    let mut linear = Differences::<S, 5>::new(&q, linear, start);
    let mut constant = Differences::<S, 7>::new(&q, constant, start);
    let mut a = [Line::ZERO; BLOCK];
    let mut b = [Line::ZERO; BLOCK];
    let mut total = 0;
    for first in (start..end).step_by(BLOCK * LANES) {
        linear.fill(&q, half, &mut a);
        constant.fill(&q, half, &mut b);
        let fibres = (BLOCK * LANES).min((end - first) as usize);
        total += tables.look_up(&scalars(&a)[..fibres], scalars(&b));
    }
    total
}
