//! From the values of polynomials of degree d at 0, 1, ..., d modulo p, their values at a, a + 1, ..., a + d − 1.
//!
//! By Lagrange's formula F(a + i) = Δ_i Σ_j w_j F(j) / (a + i − j), which is the middle of one cyclic convolution of
//! length 2d. It is taken over the integers, modulo as many of the transform primes as its size needs.

use super::ntt::{PRIMES, Transform, Twiddles};
use crate::algebra::fp::Fp;
use crate::algebra::ring::{Field, Ring};
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line, dispatch};
use crate::simd::modular::{Moduli, Modulus};
use std::sync::Arc;

/// The number of transform primes that determine a sum of `degree + 1` products of residues, sign included.
pub fn primes_needed(p: u64, degree: usize) -> usize {
    let bits = ((degree + 1) as f64).log2() + 2.0 * ((p / 2 + 1) as f64).log2() + 1.0;
    (bits / 49.9).ceil() as usize
}

pub struct Extrapolation {
    moduli: Moduli,
    /// The w_j.
    weights: Vec<f64>,
    /// The Δ_i of each offset.
    scales: Vec<Vec<f64>>,
    /// For each prime, its transform and the values of 1/(a − d + t), with one offset a in each lane.
    kernels: Vec<(Arc<Transform>, Buffer)>,
    /// The inverse of each transform prime modulo each later one.
    garner: [[f64; 3]; 3],
    /// The transform primes modulo p.
    radices: [f64; 3],
}

impl Extrapolation {
    /// For up to eight offsets, and `degree < p`. A value at a + i is right if p divides none of a − d, ..., a + i.
    pub fn new(context: &Context, field: &Fp, degree: usize, offsets: &[u64]) -> Result<Self> {
        let running =
            |first: u64, count: usize| std::iter::successors(Some(first), |x| Some(field.add(x, &1))).take(count);
        let mut factorials = vec![1];
        running(1, degree).for_each(|i| factorials.push(field.mul(&factorials[i as usize - 1], &i)));
        field.invert_all(&mut factorials);
        let weight =
            |j: usize| field.balanced(field.mul(&factorials[j], &factorials[degree - j])) * [1, -1][(degree - j) % 2];
        let weights = (0..=degree).map(|j| weight(j) as f64).collect();

        let length = (2 * degree).next_power_of_two().max(LANES);
        let (mut reciprocals, mut scales) = (context.arena().take_zeroed(2 * degree)?, Vec::new());
        for (lane, offset) in offsets.iter().enumerate() {
            context.check()?;
            let first = field.sub(offset, &(degree as u64));
            let mut inverses: Vec<u64> = running(first, 2 * degree).collect();
            let mut scale = inverses[..=degree].iter().fold(1, |product, x| field.mul(&product, x));
            field.invert_all(&mut inverses);
            reciprocals
                .iter_mut()
                .zip(&inverses)
                .for_each(|(line, &x)| line.0[lane] = field.balanced(x) as f64);
            let next = |(entering, leaving): (u64, &u64)| {
                let next = field.mul(&scale, &field.mul(&entering, leaving));
                field.balanced(std::mem::replace(&mut scale, next)) as f64
            };
            scales.push(
                running(field.add(offset, &1), degree)
                    .zip(&inverses)
                    .map(next)
                    .collect(),
            );
        }

        let kernels = context.with_threads(context.threads_for(length)).map(
            0..primes_needed(field.p, degree),
            |context, prime| {
                let transform = context.tables::<Twiddles>().get(prime, length);
                let (mut scratch, mut values) = (context.arena().take(length)?, context.arena().take(length)?);
                transform.forward(context.isa, &reciprocals, &mut scratch, &mut values);
                context.check().map(|()| (transform, values))
            },
        )?;
        let inverse = |of: usize, modulo: usize| {
            let field = Fp::new(PRIMES[modulo]);
            field
                .inverse(&(PRIMES[of] % field.p))
                .map_or(0.0, |inverse| field.balanced(inverse) as f64)
        };
        let garner = [0, 1, 2].map(|of| {
            [0, 1, 2].map(|modulo| {
                if of < modulo && modulo < kernels.len() {
                    inverse(of, modulo)
                } else {
                    0.0
                }
            })
        });
        let radices = PRIMES.map(|q| field.balanced(q % field.p) as f64);
        Ok(Self {
            moduli: Moduli::new(&[field.p]),
            weights,
            scales,
            kernels,
            garner,
            radices,
        })
    }

    /// Each job is one group's values, and a place for up to d new values for each offset.
    pub fn apply(&self, context: &Context, jobs: &mut [(&[Line], Vec<&mut [Line]>)]) -> Result<()> {
        let (length, points) = (self.kernels[0].1.len(), self.weights.len());
        let share = 1.0 / jobs.iter().map(|job| job.1.len()).sum::<usize>() as f64;
        context.split(jobs, 4 * length * jobs.len(), |_, jobs| {
            let buffers = || {
                self.kernels
                    .iter()
                    .map(|_| context.arena().take(length))
                    .collect::<Result<Vec<_>>>()
            };
            let (mut transformed, mut residues, mut scratch) = (buffers()?, buffers()?, context.arena().take(length)?);
            for (values, outputs) in jobs {
                let weighted = &mut residues[0][..points];
                dispatch!(context.isa, weigh(self, values, weighted));
                for ((transform, _), transformed) in self.kernels.iter().zip(&mut transformed) {
                    context.check()?;
                    transform.forward(context.isa, weighted, &mut scratch, transformed);
                }
                for (lane, output) in outputs.iter_mut().enumerate() {
                    for (((transform, kernel), transformed), residues) in
                        self.kernels.iter().zip(&transformed).zip(&mut residues)
                    {
                        context.check()?;
                        dispatch!(
                            context.isa,
                            convolve(transform, transformed, kernel, lane, &mut scratch)
                        );
                        transform.inverse(context.isa, &scratch, residues);
                    }
                    context.advance(share);
                    match residues.len() {
                        1 => dispatch!(context.isa, recombine[1](self, &residues, lane, output)),
                        2 => dispatch!(context.isa, recombine[2](self, &residues, lane, output)),
                        _ => dispatch!(context.isa, recombine[3](self, &residues, lane, output)),
                    }
                }
            }
            Ok(())
        })
    }
}

#[inline(always)]
fn weigh<V: Lanes>(extrapolation: &Extrapolation, values: &[Line], weighted: &mut [Line]) {
    let p: Modulus<V> = extrapolation.moduli.load();
    for ((value, &weight), weighted) in values.iter().zip(&extrapolation.weights).zip(weighted) {
        *weighted = p.mul_reduced(V::load(value), V::splat(weight)).line();
    }
}

#[inline(always)]
fn convolve<V: Lanes>(transform: &Transform, values: &[Line], kernel: &[Line], lane: usize, product: &mut [Line]) {
    let q: Modulus<V> = transform.moduli.load();
    for ((value, kernel), product) in values.iter().zip(kernel).zip(product) {
        *product = q.mul(V::load(value), V::splat(kernel.0[lane])).line();
    }
}

/// Garner's digits of each sum, then the sum modulo p by Horner's rule.
#[inline(always)]
fn recombine<V: Lanes, const K: usize>(
    extrapolation: &Extrapolation,
    residues: &[Buffer],
    lane: usize,
    output: &mut [Line],
) {
    let Extrapolation {
        kernels,
        garner,
        radices,
        ..
    } = extrapolation;
    let (p, degree): (Modulus<V>, _) = (extrapolation.moduli.load(), extrapolation.weights.len() - 1);
    let (mut moduli, mut unscale, mut sums) = ([p; K], [V::splat(0.0); K], [&[][..]; K]);
    for k in 0..K {
        moduli[k] = kernels[k].0.moduli.load();
        unscale[k] = V::splat(-(((PRIMES[k] - 1) / residues[k].len() as u64) as f64));
        sums[k] = &residues[k][degree..][..output.len()];
    }
    for (i, (line, &scale)) in output.iter_mut().zip(&extrapolation.scales[lane]).enumerate() {
        let mut digits = unscale;
        for k in 0..K {
            let mut digit = moduli[k].mul(V::load(&sums[k][i]), unscale[k]);
            for j in 0..k {
                digit = moduli[k].mul(digit - digits[j], V::splat(garner[j][k]));
            }
            digits[k] = moduli[k].reduce(digit);
        }
        let mut sum = p.reduce(digits[K - 1]);
        for k in (0..K - 1).rev() {
            sum = p.reduce(p.mul(sum, V::splat(radices[k])) + digits[k]);
        }
        *line = p.mul_reduced(sum, V::splat(scale)).line();
    }
}
