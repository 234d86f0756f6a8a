//! The accumulating remainder forest of Harvey and Sutherland: the products for all primes of a range, in average
//! polynomial time.
//!
//! The steps are cut into trees. Between trees the only state is the carry: the product so far, modulo the primes
//! still to come. A tree's product is about as long as that modulus, so the memory is linear in the width of the range.
//! Trees below the first prime have no remainders to compute, and only update the carry.

mod chunk;
mod layout;
mod leaves;
mod saved;
pub mod sizes;
pub mod plan {
    pub use super::Plan;
    pub use super::saved::BLOCK_GRAIN;
}
mod tree;

use super::{Length, Sequence};
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::bigmat::multiply::multiply;
use crate::bigmat::packed::{DIGIT_BITS, Packed, digits_for};
use crate::bigmat::remainder::{remainder, remainder_of};
use crate::error::Result;
use crate::runtime::context::Context;
use chunk::Factors;
use layout::Layout;
use leaves::Leaves;
pub use leaves::bits_per_step;
pub use saved::BLOCK_GRAIN;
use sizes::Footprint;
pub use sizes::Tuning;
use std::sync::Arc;

const BYTES_PER_PRIME: usize = 1200;

/// Turns the product for one prime into a result. There is no product where its denominator vanishes.
pub type Finish<'a, T> = &'a (dyn Fn(&Context, u64, Option<Matrix<u64>>) -> Result<T> + Sync);

/// Everything about a sequence that does not depend on the primes.
pub struct Plan {
    tuning: Tuning,
    footprint: Footprint,
    pub length: Length,
    /// Equal for two plans whose saved matrices mean the same.
    pub fingerprint: u64,
    layout: Layout,
    leaves: Leaves,
    factors: Factors,
    start: Vec<Int>,
    /// The leaves in a chunk, a power of 2.
    chunk: u64,
    /// An upper bound on the digits that a leaf adds to a product.
    leaf_digits: usize,
}

impl Plan {
    /// For primes up to `last`.
    pub fn new(context: &Context, sequence: &Sequence<Int>, length: Length, last: u64, tuning: Tuning) -> Result<Self> {
        let (layout, steps) = (Layout::new(sequence), length.at(last));
        // The setting up must not outweigh a short range, and it grows with the coefficients too.
        let step_bits = sequence.step.coefficients().map(Int::bits).max().unwrap_or(0) as u64 + 1;
        let degree = tuning.leaf_degree.min((steps as f64).cbrt() as u64 / 2).max(4);
        // Each thread has its own differences and its own chunk, and they get a quarter of the memory.
        let footprint = Footprint::new(&layout, context.threads);
        let affordable = context.memory / 4 / context.threads / footprint.product(1);
        let degree = degree.min((affordable as u64 * DIGIT_BITS as u64 / (step_bits + 24)).isqrt());
        let size = 1
            << (degree / sequence.step.degree().max(1) as u64)
                .min(8000 / step_bits)
                .clamp(1, BLOCK_GRAIN)
                .ilog2();
        let leaves = Leaves::new(context, sequence, &layout, size)?;
        let leaf_digits = leaves.width(steps / size) + 1;
        Ok(Self {
            tuning,
            footprint,
            fingerprint: saved::fingerprint(sequence, &[&layout.square.places[..], &layout.carry.places].concat()),
            length,
            factors: Factors::new(context, sequence)?,
            start: layout.carry.flatten(&sequence.start, Int::from(1)),
            chunk: 1 << (tuning.chunk_digits.min(affordable) / leaf_digits).max(1).ilog2(),
            layout,
            leaves,
            leaf_digits,
        })
    }

    /// The memory for trees and the carry, after what each thread needs for its chunk.
    fn room(&self, context: &Context) -> usize {
        let digits = self.leaf_digits * (self.chunk as usize / 2).max(self.leaves.orders());
        context
            .memory
            .saturating_sub(context.threads * self.footprint.product(digits))
    }

    /// The most bits that the product of a forest's primes may have, within the context's memory.
    pub fn capacity(&self, context: &Context) -> usize {
        self.footprint.capacity(
            self.room(context),
            context.threads * self.chunk as usize * self.leaf_digits,
        ) * DIGIT_BITS
    }
}

pub struct Forest {
    plan: Arc<Plan>,
    primes: Vec<u64>,
    /// How many of the primes are done.
    done: usize,
    /// The product of the other primes.
    modulus: Int,
    /// The digits of the product of all the primes.
    first_digits: usize,
    /// The first leaf that is not in the carry.
    leaf: u64,
    carry: Packed,
    /// The digits of the last tree's product, for each of its leaves.
    growth: f64,
}

/// The product of the primes.
fn modulus(context: &Context, primes: &[u64]) -> Result<Int> {
    if primes.len() < 1 << 14 {
        return Ok(Int::product(primes));
    }
    let halves = context.map(primes.chunks(primes.len().div_ceil(2)), modulus)?;
    context.check()?;
    Ok(&halves[0] * &halves[1])
}

impl Forest {
    /// `primes` is increasing.
    pub fn new(context: &Context, plan: Arc<Plan>, primes: Vec<u64>) -> Result<Self> {
        let (modulus, carry) = (modulus(context, &primes)?, Packed::from_ints(context, &plan.start)?);
        Ok(Self {
            growth: plan.leaf_digits as f64,
            first_digits: digits_for(modulus.bits()),
            plan,
            primes,
            done: 0,
            modulus,
            leaf: 0,
            carry,
        })
    }

    fn leaf_of(&self, p: u64) -> u64 {
        self.plan.length.at(p) / self.plan.leaves.size
    }

    /// The leaf at which the next tree ends, which is not past `stop` steps.
    fn tree_end(&self, context: &Context, stop: Option<u64>) -> u64 {
        let plan = &*self.plan;
        let digits = plan.footprint.tree(
            &plan.tuning,
            plan.room(context),
            self.first_digits,
            digits_for(self.modulus.bits()),
        );
        // While the carry is short, short trees cost nothing extra and bring the first results sooner.
        let chunks = (digits.min(2 * self.carry.len()) as f64 / self.growth) as u64 / plan.chunk;
        let threads = context.threads as u64;
        let end = (self.leaf + (chunks / threads).max(1) * threads * plan.chunk)
            .min(stop.map_or(u64::MAX, |stop| stop / plan.leaves.size));
        // Each prime of a tree also has its lane and its result, in small allocations that the arena does not see.
        let most = context.memory / 10 / (BYTES_PER_PRIME + size_of::<f64>() * plan.layout.square.places.len());
        let end = self
            .primes
            .get(self.done + most)
            .map_or(end, |&p| end.min(self.leaf_of(p).max(self.leaf + 1)));
        end.min(self.primes.last().map_or(0, |&p| self.leaf_of(p) + 1))
    }

    /// The primes that the next tree will finish.
    pub fn next_primes(&self, context: &Context, stop: Option<u64>) -> &[u64] {
        let (rest, end) = (&self.primes[self.done..], self.tree_end(context, stop));
        &rest[..rest.partition_point(|&p| self.leaf_of(p) < end)]
    }

    /// The share of the steps that is done.
    pub fn progress(&self) -> f64 {
        self.primes
            .last()
            .map_or(1.0, |&p| self.leaf as f64 / (self.leaf_of(p) + 1) as f64)
    }

    /// The results for [`Forest::next_primes`], in order. After an error the forest is of no further use.
    pub fn next_tree<T: Send>(&mut self, context: &Context, stop: Option<u64>, finish: Finish<T>) -> Result<Vec<T>> {
        let (plan, end, primes) = (
            &*self.plan,
            self.tree_end(context, stop),
            self.next_primes(context, stop),
        );
        let done = self.done + primes.len();
        let (product, tree) = tree::build(context, plan, self.leaf..end, primes, done < self.primes.len())?;
        let mut results = Vec::new();
        if let Some(tree) = tree {
            let (whole, own) = (&self.modulus, &tree.modulus);
            let (rest, carry) = context.join(
                |_| Ok(whole.div_exact(own)),
                |context| remainder_of(context, &self.carry, own),
            )?;
            self.modulus = rest;
            results = tree.descend(context, plan, &carry, finish)?;
        }
        self.done = done;
        if let Some(product) = product {
            self.growth = product.len() as f64 / (end - self.leaf) as f64;
            self.absorb(context, product)?;
        }
        self.leaf = end;
        Ok(results)
    }

    /// Multiplies the carry by the product of the next steps.
    fn absorb(&mut self, context: &Context, mut product: Packed) -> Result<()> {
        if product.len() > 2 * digits_for(self.modulus.bits()) {
            product = remainder(context, product, &self.modulus)?;
        }
        let carry = multiply(
            context,
            &self.plan.layout.carry_shape,
            &self.carry.digits(),
            &product.digits(),
        )?;
        drop(product);
        // The old carry goes before the remainder needs its room.
        self.carry = Packed::zero(context, 1, 1)?;
        self.carry = remainder(context, carry, &self.modulus)?;
        Ok(())
    }
}
