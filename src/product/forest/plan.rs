//! Everything about a forest that does not depend on its primes.

use super::factors::Factors;
use super::layout::Layout;
use super::leaves::Leaves;
use super::sizes::{Footprint, Tuning};
use crate::algebra::int::Int;
use crate::bigmat::packed::DIGIT_BITS;
use crate::error::Result;
use crate::product::sequence::{Length, Sequence};
use crate::runtime::context::Context;
use crate::store::checksum::Summed;
use crate::store::wire::write_int;

/// Saved blocks begin and end at multiples of this many steps, which every size of leaf divides.
pub const BLOCK_GRAIN: u64 = 64;
/// Even the shortest range has leaves of this degree, if the memory allows.
const LEAST_LEAF_DEGREE: u64 = 4;
/// The most bits in the coefficients of a leaf. Beyond that, setting it up costs more than it saves.
const LEAF_BITS: u64 = 8000;
/// About the bits that the index adds to a step.
const INDEX_BITS: u64 = 24;
/// The threads' differences and chunks get one part in this many of the memory.
const CHUNKS_PART: usize = 4;

pub struct Plan {
    pub(super) tuning: Tuning,
    pub(super) footprint: Footprint,
    pub length: Length,
    /// Equal for two plans whose saved matrices mean the same.
    pub fingerprint: u64,
    pub(super) layout: Layout,
    pub(super) leaves: Leaves,
    pub(super) factors: Factors,
    pub(super) start: Vec<Int>,
    /// The leaves in a chunk, a power of 2.
    pub(super) chunk: u64,
    /// An upper bound on the digits that a leaf adds to a product.
    pub(super) leaf_digits: usize,
}

impl Plan {
    /// For primes up to `last`.
    pub fn new(context: &Context, sequence: &Sequence<Int>, length: Length, last: u64, tuning: Tuning) -> Result<Self> {
        let layout = Layout::new(sequence);
        let footprint = Footprint::new(&layout, context.threads);
        let steps = length.at(last);
        let affordable_digits = context.memory / CHUNKS_PART / context.threads / footprint.product(1);
        let leaves = Leaves::new(
            context,
            sequence,
            &layout,
            leaf_size(sequence, steps, affordable_digits, &tuning),
        )?;
        let leaf_digits = leaves.width(steps / leaves.size) + 1;
        let chunk_leaves = tuning.chunk_digits.min(affordable_digits) / leaf_digits;
        Ok(Self {
            tuning,
            footprint,
            length,
            fingerprint: fingerprint(sequence, &layout),
            factors: Factors::new(context, sequence)?,
            start: layout.carry.flatten(&sequence.start, Int::from(1)),
            chunk: 1 << chunk_leaves.max(1).ilog2(),
            layout,
            leaves,
            leaf_digits,
        })
    }

    /// The leaf in which the steps of a prime end.
    pub(super) fn leaf_of(&self, p: u64) -> u64 {
        self.length.at(p) / self.leaves.size
    }

    /// The memory for trees and the carry, after what each thread needs for its chunk.
    pub(super) fn room(&self, context: &Context) -> usize {
        let digits = self.leaf_digits * (self.chunk as usize / 2).max(self.leaves.orders());
        let for_chunks = context.threads * self.footprint.product(digits);
        context.memory.saturating_sub(for_chunks)
    }

    /// The most bits that the product of a forest's primes may have, within the context's memory.
    pub fn capacity(&self, context: &Context) -> usize {
        let shortest_tree = context.threads * self.chunk as usize * self.leaf_digits;
        self.footprint.capacity(self.room(context), shortest_tree) * DIGIT_BITS
    }
}

/// The steps in a leaf, a power of 2.
fn leaf_size(sequence: &Sequence<Int>, steps: u64, affordable_digits: usize, tuning: &Tuning) -> u64 {
    let step_bits = Int::most_bits(sequence.step.coefficients()) as u64 + 1;
    // Setting up takes the cube of the degree, and must not outweigh a short range.
    let worthwhile = ((steps as f64).cbrt() as u64 / 2)
        .min(tuning.leaf_degree)
        .max(LEAST_LEAF_DEGREE);
    // The differences take its square in memory.
    let affordable = ((affordable_digits * DIGIT_BITS) as u64 / (step_bits + INDEX_BITS)).isqrt();
    let size = worthwhile.min(affordable) / sequence.step.degree().max(1) as u64;
    1 << size.min(LEAF_BITS / step_bits).clamp(1, BLOCK_GRAIN).ilog2()
}

/// A checksum of the sequence and of the order of the entries. Saved files hold it, so it must never change.
fn fingerprint(sequence: &Sequence<Int>, layout: &Layout) -> u64 {
    let mut sum = Summed::new(std::io::sink());
    let places = layout.square.places.iter().chain(&layout.carry.places);
    let indices = places.flat_map(|&(r, c)| [r, c]).map(|index| Int::from(index as i64));
    for value in sequence.coefficients().cloned().chain(indices) {
        write_int(&mut sum, &value).expect("a sink takes everything");
    }
    sum.crc.finalize().into()
}
