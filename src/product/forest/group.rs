//! Up to eight primes, one in each lane, each with the product of the steps that it has taken in so far.

use super::plan::Plan;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::bigmat::batch::Batch;
use crate::bigmat::packed::Packed;
use crate::bigmat::shape::Shape;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Line};
use crate::simd::matrix::Block;
use crate::simd::modular::canonical;
use std::ops::Range;

pub struct Group {
    pub primes: Vec<u64>,
    /// The steps of each prime.
    pub lengths: Vec<u64>,
    batch: Batch,
    product: Buffer,
}

fn residues(context: &Context, batch: &Batch, x: &Packed) -> Result<Buffer> {
    let mut lines = context.arena().take(x.entries().next_multiple_of(LANES))?;
    batch.residues(x, &mut lines);
    Ok(lines)
}

fn per_lane(lengths: &[u64], f: impl Fn(u64) -> u64) -> Line {
    Line::from_fn(|lane| lengths.get(lane).map_or(0.0, |&length| f(length) as f64))
}

impl Group {
    /// Each prime starts with the few steps that it needs from its own leaf.
    pub fn new(context: &Context, plan: &Plan, primes: &[u64]) -> Result<Self> {
        let batch = Batch::new(context.isa, primes);
        let lengths: Vec<u64> = primes.iter().map(|&p| plan.length.at(p)).collect();
        let factors = &plan.factors;
        let outer = factors.outer;
        let inner = factors.inner;
        let mut state = residues(context, &batch, &factors.enter)?;
        let mut factor = context.arena().take(inner * inner + 1)?;
        let mut next = context.arena().take(outer * inner + 1)?;

        let in_own_leaf = |length: u64| length % plan.leaves.size;
        let step = residues(context, &batch, &factors.step)?;
        let stepping = Shape::with_denominator(vec![Block::new(outer, inner, inner)]);
        for taken in 0..lengths.iter().copied().map(in_own_leaf).max().unwrap_or(0) {
            let index = per_lane(&lengths, |length| length - in_own_leaf(length) + taken);
            let is_needed = per_lane(&lengths, |length| (taken < in_own_leaf(length)).into());
            batch.evaluate(&step[..factors.step.entries()], &index, &mut factor);
            batch.multiply(&stepping, &state, &factor, &mut next);
            batch.select(&is_needed, &next, &mut state);
        }

        let leave = residues(context, &batch, &factors.leave)?;
        let leaving = Shape::with_denominator(vec![Block::new(outer, inner, outer)]);
        let factor = &mut factor[..inner * outer + 1];
        batch.evaluate(
            &leave[..factors.leave.entries()],
            &per_lane(&lengths, |length| length),
            factor,
        );
        batch.multiply(&leaving, &state, factor, &mut next);

        let places = &plan.layout.square.places;
        let mut product = context.arena().take(places.len() + 1)?;
        for (line, &(r, c)) in product.iter_mut().zip(places) {
            *line = next[r * outer + c];
        }
        product[places.len()] = next[outer * outer];
        Ok(Self {
            primes: primes.to_vec(),
            lengths,
            batch,
            product,
        })
    }

    /// Puts `left` in front of the product, in the lanes whose length is among `steps`.
    pub fn prepend(&mut self, context: &Context, plan: &Plan, left: &Packed, steps: &Range<u64>) -> Result<()> {
        if !self.lengths.iter().any(|length| steps.contains(length)) {
            return Ok(());
        }
        let left = residues(context, &self.batch, left)?;
        let mut next = context.arena().take(self.product.len())?;
        self.batch
            .multiply(&plan.layout.square_shape, &left, &self.product, &mut next);
        let is_needed = per_lane(&self.lengths, |length| steps.contains(&length).into());
        self.batch.select(&is_needed, &next, &mut self.product);
        Ok(())
    }

    /// The whole product for each prime, given the `carry` up to the chunk. `None` where the denominator vanishes.
    pub fn finish(&self, context: &Context, plan: &Plan, carry: &Packed) -> Result<Vec<Option<Matrix<u64>>>> {
        let mut lines = context.arena().take(carry.entries())?;
        let carry = residues(context, &self.batch, carry)?;
        self.batch
            .multiply(&plan.layout.carry_shape, &carry, &self.product, &mut lines);

        let layout = &plan.layout.carry;
        let denominators = lines[layout.places.len()];
        let extract = |(lane, &p): (usize, &u64)| {
            let field = Fp::new(p);
            let inverse = field.inverse(&canonical(denominators.0[lane], p))?;
            let mut matrix = Matrix::zero(&field, layout.rows, layout.cols);
            for (&place, line) in layout.places.iter().zip(lines.iter()) {
                matrix[place] = field.mul(&canonical(line.0[lane], p), &inverse);
            }
            Some(matrix)
        };
        Ok(self.primes.iter().enumerate().map(extract).collect())
    }
}
