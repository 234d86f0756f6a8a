//! From the values of polynomials of degree d at 0, 1, ..., d modulo p, their values at a, a + 1, ..., a + d − 1.
//!
//! By Lagrange's formula F(a + i) = Δ_i Σ_j w_j F(j) / (a + i − j), which is the middle of one cyclic convolution of
//! length 2d (Bostan, Gaudry and Schost, section 3). It is taken over the integers, modulo as many of the transform
//! primes as its size needs.

use super::ntt::{PRIMES, Transform, Twiddles};
use crate::algebra::fp::Fp;
use crate::algebra::ring::{Field, Ring};
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::bounds;
use crate::simd::isa::dispatch;
use crate::simd::lanes::{LANES, Lanes, Line, Simd};
use crate::simd::modular::Moduli;
use std::sync::Arc;

/// Each transform prime has more bits than this.
const BITS_PER_PRIME: f64 = 49.9;

/// The number of transform primes that determine a sum of `degree + 1` products of residues, sign included.
pub fn primes_needed(p: u64, degree: usize) -> usize {
    let largest_sum = (degree + 1) as f64 * bounds::reduced(p).powi(2);
    ((2.0 * largest_sum).log2() / BITS_PER_PRIME).ceil() as usize
}

/// One group of eight polynomials.
pub struct Job<'a> {
    /// The values at 0, ..., d.
    pub known: &'a [Line],
    /// For each offset, a place for up to d new values.
    pub outputs: Vec<&'a mut [Line]>,
}

/// What is needed modulo one transform prime.
struct Kernel {
    transform: Arc<Transform>,
    /// The transform of 1/(a − d + t), with one offset a in each lane.
    values: Buffer,
    /// The inverses of the earlier transform primes, for Garner's algorithm.
    garner: Vec<f64>,
    /// The transform prime modulo p.
    radix: f64,
}

pub struct Extrapolation {
    moduli: Moduli,
    /// The w_j.
    weights: Vec<f64>,
    /// The Δ_i of each offset.
    scales: Vec<Vec<f64>>,
    kernels: Vec<Kernel>,
}

/// `first`, `first + 1`, ... modulo p.
fn consecutive(field: &Fp, first: u64, count: usize) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(first), |x| Some(field.add(x, &1))).take(count)
}

/// w_j = (−1)^(d−j) / (j! (d − j)!).
fn weights(field: &Fp, degree: usize) -> Vec<f64> {
    let mut inverse_factorials = vec![1];
    for i in 1..=degree {
        inverse_factorials.push(field.mul(&inverse_factorials[i - 1], &(i as u64)));
    }
    field.invert_all(&mut inverse_factorials);
    let weight = |j: usize| {
        let size = field.to_double(field.mul(&inverse_factorials[j], &inverse_factorials[degree - j]));
        if (degree - j).is_multiple_of(2) { size } else { -size }
    };
    (0..=degree).map(weight).collect()
}

impl Extrapolation {
    /// For up to eight offsets, and `degree < p`. A value at a + i is right if p divides none of a − d, ..., a + i.
    pub fn new(context: &Context, field: &Fp, degree: usize, offsets: &[u64]) -> Result<Self> {
        let mut reciprocals = context.arena().take_zeroed(2 * degree)?;
        let mut scales = Vec::new();
        for (lane, offset) in offsets.iter().enumerate() {
            context.check()?;
            let lowest = field.sub(offset, &(degree as u64));
            let mut inverses: Vec<u64> = consecutive(field, lowest, 2 * degree).collect();
            // Δ_i = (a + i − d) ⋯ (a + i), so each follows from the one before.
            let mut scale = inverses[..=degree].iter().fold(1, |product, x| field.mul(&product, x));
            field.invert_all(&mut inverses);
            let mut own_scales = Vec::with_capacity(degree);
            for (entering, leaving) in consecutive(field, field.add(offset, &1), degree).zip(&inverses) {
                own_scales.push(field.to_double(scale));
                scale = field.mul(&scale, &field.mul(&entering, leaving));
            }
            scales.push(own_scales);
            for (line, &inverse) in reciprocals.iter_mut().zip(&inverses) {
                line.0[lane] = field.to_double(inverse);
            }
        }

        let length = (2 * degree).next_power_of_two().max(LANES);
        let kernel = |context: &Context, prime: usize| {
            let transform = context.tables::<Twiddles>().get(prime, length);
            let mut scratch = context.arena().take(length)?;
            let mut values = context.arena().take(length)?;
            transform.forward(context.isa, &reciprocals, &mut scratch, &mut values);
            context.check()?;
            let own = transform.field;
            let inverse = |earlier: &u64| own.to_double(own.inverse(&(earlier % own.p)).expect("the primes differ"));
            Ok(Kernel {
                garner: PRIMES[..prime].iter().map(inverse).collect(),
                radix: field.to_double(own.p % field.p),
                transform,
                values,
            })
        };
        let threads = context.threads_for(length);
        Ok(Self {
            moduli: Moduli::new(&[field.p]),
            weights: weights(field, degree),
            scales,
            kernels: context
                .with_threads(threads)
                .map(0..primes_needed(field.p, degree), kernel)?,
        })
    }

    pub fn apply(&self, context: &Context, jobs: &mut [Job]) -> Result<()> {
        let isa = context.isa;
        let length = self.kernels[0].values.len();
        let outputs: usize = jobs.iter().map(|job| job.outputs.len()).sum();
        let buffer_for_each_prime =
            || -> Result<Vec<Buffer>> { self.kernels.iter().map(|_| context.arena().take(length)).collect() };
        context.split(jobs, 4 * length * jobs.len(), |_, jobs| {
            let mut transformed = buffer_for_each_prime()?;
            let mut residues = buffer_for_each_prime()?;
            let mut scratch = context.arena().take(length)?;
            for job in jobs {
                let weighted = &mut residues[0][..self.weights.len()];
                dispatch!(isa, weigh(self, job.known, weighted));
                for (kernel, transformed) in self.kernels.iter().zip(&mut transformed) {
                    context.check()?;
                    kernel.transform.forward(isa, weighted, &mut scratch, transformed);
                }
                for (lane, output) in job.outputs.iter_mut().enumerate() {
                    for (prime, kernel) in self.kernels.iter().enumerate() {
                        context.check()?;
                        dispatch!(isa, convolve(kernel, &transformed[prime], lane, &mut scratch));
                        kernel.transform.inverse(isa, &scratch, &mut residues[prime]);
                    }
                    match residues.len() {
                        1 => dispatch!(isa, recombine[1](self, &residues, lane, output)),
                        2 => dispatch!(isa, recombine[2](self, &residues, lane, output)),
                        _ => dispatch!(isa, recombine[3](self, &residues, lane, output)),
                    }
                    context.advance(1.0 / outputs as f64);
                }
            }
            Ok(())
        })
    }
}

#[inline(always)]
fn weigh<S: Simd>(simd: S, extrapolation: &Extrapolation, values: &[Line], weighted: &mut [Line]) {
    let p = extrapolation.moduli.wide(simd);
    for ((value, &weight), weighted) in values.iter().zip(&extrapolation.weights).zip(weighted) {
        *weighted = p.mul_reduced(simd.load(value), simd.splat(weight)).line();
    }
}

/// Both factors are reduced, so a product is at most 9/16 of the prime, which the inverse transform takes.
#[inline(always)]
fn convolve<S: Simd>(simd: S, kernel: &Kernel, values: &[Line], lane: usize, product: &mut [Line]) {
    let q = kernel.transform.moduli().wide(simd);
    for ((value, factor), product) in values.iter().zip(kernel.values.iter()).zip(product) {
        *product = q.mul(simd.load(value), simd.splat(factor.0[lane])).line();
    }
}

/// Garner's digits of each sum, then the sum modulo p by Horner's rule. No factor passes 9/8 of a transform prime.
#[inline(always)]
fn recombine<S: Simd, const K: usize>(
    simd: S,
    extrapolation: &Extrapolation,
    residues: &[Buffer],
    lane: usize,
    output: &mut [Line],
) {
    let p = extrapolation.moduli.wide(simd);
    let kernels = &extrapolation.kernels[..K];
    let degree = extrapolation.weights.len() - 1;
    let mut moduli = [p; K];
    let mut inverse_length = [simd.zero(); K];
    let mut garner = [[0.0; K]; K];
    let mut sums = [&[][..]; K];
    for (k, Kernel { transform, .. }) in kernels.iter().enumerate() {
        moduli[k] = transform.moduli().wide(simd);
        inverse_length[k] = simd.splat(
            transform
                .field
                .to_double(transform.inverse_of_length(residues[k].len())),
        );
        garner[k][..k].copy_from_slice(&kernels[k].garner);
        sums[k] = &residues[k][degree..][..output.len()];
    }
    for (i, (line, &scale)) in output.iter_mut().zip(&extrapolation.scales[lane]).enumerate() {
        let mut digits = [simd.zero(); K];
        for k in 0..K {
            let mut digit = moduli[k].mul(simd.load(&sums[k][i]), inverse_length[k]);
            for j in 0..k {
                digit = moduli[k].mul(digit - digits[j], simd.splat(garner[k][j]));
            }
            digits[k] = moduli[k].reduce(digit);
        }
        let mut sum = p.reduce(digits[K - 1]);
        for k in (0..K - 1).rev() {
            sum = p.reduce(p.mul(sum, simd.splat(kernels[k].radix)) + digits[k]);
        }
        *line = p.mul_reduced(sum, simd.splat(scale)).line();
    }
}
