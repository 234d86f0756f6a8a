//! The cost model behind the automatic choice of method.
//!
//! Times are in microseconds on one core with AVX-512, and only their ratios matter. The constants are fitted to the
//! `auto` benchmark, which also shows how far the choice is from the best one.

use crate::algebra::int::Int;
use crate::count::Tables;
use crate::curve::form::Form;
use crate::curve::points;
use crate::recurrence::list::Recurrence;
use crate::request::algorithm::Method;
use crate::runtime::context::Context;
use crate::simd::lanes::Set;
use crate::simd::modular::NARROW_BELOW;
use std::ops::RangeInclusive;

struct Profile {
    /// The steps for each unit of p.
    steps: f64,
    /// The setting up and finishing at one prime.
    per_prime: f64,
    /// One step of the linear walk.
    walk: f64,
    /// The square-root method, for each unit of the square root of the steps.
    root: f64,
    /// The setting up of a forest.
    forest: f64,
    /// The finishing of one prime in a forest.
    finish: f64,
    /// One step of a forest: a constant, and a multiple of the bits of the coefficients.
    step: [f64; 2],
}

fn profile(recurrence: Recurrence) -> Profile {
    let (steps, per_prime, walk, root, forest, finish, step) = match recurrence {
        Recurrence::Pencil => (0.5, 220.0, 0.07, 3.8, 8e3, 22.0, [11.0, 3.6]),
        Recurrence::Compressed => (1.0, 420.0, 0.17, 11.0, 3e4, 50.0, [30.0, 8.0]),
        Recurrence::Uncompressed => (1.0, 300.0, 0.085, 24.0, 3e4, 80.0, [100.0, 25.0]),
        Recurrence::Deformation => (1.0, 300.0, 0.55, 150.0, 1e5, 300.0, [300.0, 25.0]),
    };
    Profile {
        steps,
        per_prime,
        walk,
        root,
        forest,
        finish,
        step,
    }
}

/// How much slower than AVX-512 the vector kernels run.
fn slowdown(context: &Context) -> f64 {
    match context.isa.set() {
        Set::Avx512 => 1.0,
        Set::Avx2 => 1.6,
        // Without FMA instructions each fused operation is a call.
        Set::Portable if cfg!(target_arch = "x86_64") => 30.0,
        Set::Portable => 4.0,
    }
}

/// The cheapest method for the prime `p` alone that the job allows, and its cost.
pub fn cheapest_alone(context: &Context, job: Demand, p: u64) -> Choice {
    let (profile, size) = (profile(job.recurrence), p as f64);
    let (steps, wide) = (profile.steps * size, if p < NARROW_BELOW / 8 { 1.0 } else { 1.7 });
    let linear = profile.per_prime + slowdown(context) * profile.walk * steps * wide;
    let sqrt = profile.per_prime + slowdown(context) * profile.root * (25.0 + steps.sqrt()) * wide;
    // The tables get slower as they leave each cache.
    let per_line = if Tables::fit(p, context.memory) {
        0.0045 * (size / 1e5).max(1.0).powf(0.4)
    } else {
        0.03 * size.log2()
    };
    let costs = [
        (Method::Count, 12.0 + per_line * size),
        (Method::Linear, linear),
        (Method::Sqrt, sqrt),
    ];
    let allowed = |&(method, _): &(Method, f64)| match job.method {
        None | Some(Method::Forest) => method != Method::Count || job.counting_suffices,
        Some(forced) => method == forced,
    };
    costs
        .into_iter()
        .filter(allowed)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(method, microseconds)| Choice { method, microseconds })
        .expect("some method is allowed")
}

/// A stretch of the primes.
pub struct Stretch {
    pub bounds: RangeInclusive<u64>,
    /// The share of its primes that are wanted.
    pub share: f64,
}

impl Stretch {
    /// The sum of `cost` over the primes, from their density at a few points.
    fn sum(&self, cost: impl Fn(u64) -> f64) -> f64 {
        let (first, width) = (
            *self.bounds.start() as f64,
            (self.bounds.end() - self.bounds.start()) as f64,
        );
        let samples = (0..8).map(|i| first + width * (f64::from(i) + 0.5) / 8.0);
        cost(*self.bounds.start())
            + samples
                .map(|p| cost(p as u64) * self.share * width / 8.0 / p.ln())
                .sum::<f64>()
    }

    pub fn one_by_one(&self, context: &Context, job: Demand) -> f64 {
        self.sum(|p| cheapest_alone(context, job, p).microseconds)
    }

    pub fn by_forest(&self, context: &Context, job: Demand, size: CurveSize) -> f64 {
        let profile = profile(job.recurrence);
        let smaller = if size.has_point && job.recurrence == Recurrence::Pencil {
            0.53
        } else {
            1.0
        };
        // A narrow window has no remainders to speak of, and a wide one has taller trees.
        let modulus = self.sum(|p| (p as f64).log2()) / 6e4;
        let height = if modulus < 1.0 {
            0.72 + 0.28 * modulus
        } else {
            1.0 + 0.1 * modulus.log2()
        };
        let step = slowdown(context) * height * (profile.step[0] + profile.step[1] * size.bits);
        let setup = profile.forest * (1.0 + (size.bits / 8.0).powf(1.2));
        smaller * (setup + self.sum(|_| profile.finish) + step * profile.steps * *self.bounds.end() as f64)
    }
}

/// What the cost of a forest depends on in a curve.
#[derive(Clone, Copy)]
pub struct CurveSize {
    bits: f64,
    /// Whether a small rational point will make the pencil's matrices smaller.
    has_point: bool,
}

impl CurveSize {
    pub const LEAST: Self = Self {
        bits: 0.0,
        has_point: true,
    };

    pub fn of(f: &Form<Int>) -> Self {
        Self {
            bits: f.coefficients.iter().map(Int::log2).fold(0.0, f64::max),
            has_point: !points::rational(f, 3, 1).is_empty(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Demand {
    pub recurrence: Recurrence,
    pub method: Option<Method>,
    pub counting_suffices: bool,
}

pub struct Choice {
    pub method: Method,
    pub microseconds: f64,
}
