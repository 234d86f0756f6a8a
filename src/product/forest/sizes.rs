//! How large the leaves, the chunks and the trees are, and how much memory they take.

use super::layout::Layout;
use crate::bigmat::multiply::MAX_TERMS;
use crate::simd::lanes::Line;

/// Below this many bytes, longer trees are worth their memory.
const AMPLE: usize = 128 << 20;

/// The choices that trade one part of the work for another. The `forest` benchmark varies each around its default.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The degree of a leaf in its index. Longer leaves save levels of the tree, and cost its cube to set up.
    pub leaf_degree: u64,
    /// The most digits in the product of a chunk. Inside one, the work for each prime grows with its length.
    pub chunk_digits: usize,
    /// The numbers of steps at which a node has its content removed. That is quadratic, and saves a bit a step for
    /// each level below.
    pub content_at: [u64; 2],
    /// The length of a tree's product as a share of the modulus's, where memory matters.
    pub tree_share: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            leaf_degree: 16,
            chunk_digits: 2500,
            content_at: [64, 512],
            tree_share: 0.4,
        }
    }
}

/// The memory of a forest, from the shape of its matrices.
#[derive(Clone, Copy)]
pub struct Footprint {
    /// The bytes for one digit of each entry of the carry.
    carry: usize,
    /// The same for a product of steps.
    square: usize,
    /// The largest block.
    inner: usize,
    /// The bytes of the threads' transforms, for each digit of a product.
    scratch: usize,
}

impl Footprint {
    pub fn new(layout: &Layout, threads: usize) -> Self {
        // The arena rounds sizes up.
        let [carry, square, _] = layout
            .carry_shape
            .groups()
            .map(|groups| groups * size_of::<Line>() * 17 / 16);
        let inner = layout
            .square_shape
            .blocks
            .iter()
            .map(|block| block[1])
            .max()
            .unwrap_or(1);
        Self {
            carry,
            square,
            inner,
            scratch: (4 * size_of::<Line>() * threads).min(4 * square),
        }
    }

    /// The bytes that it takes to compute a product of steps of this many digits: its factors, three sets of
    /// transforms, and the remainders that wait for the descent.
    pub fn product(self, digits: usize) -> usize {
        (self.square * 11 / 2 + self.scratch) * digits
    }

    /// The most digits in a product of steps that leaves half of the memory for a carry.
    pub fn longest(self, memory: usize) -> usize {
        (memory / 2 / self.product(1)).min(MAX_TERMS / self.inner)
    }

    /// The peak for a carry of `modulus` digits: at the top of a tree of `tree` digits, or as the two are multiplied.
    fn peak(self, modulus: usize, tree: usize) -> usize {
        let both = modulus + tree;
        let update = (2 * self.carry + self.scratch) * both + self.square * (both.min(16 * tree) + 2 * tree);
        self.carry * modulus + update.max(self.product(tree))
    }

    /// The most digits in a modulus, if trees cannot be shorter than `least`. With trees below a sixth of the modulus,
    /// updating the carry would cost more than a second pass.
    pub fn capacity(self, memory: usize, least: usize) -> usize {
        let mut lengths = std::iter::successors(Some(memory / self.carry), |&modulus| {
            (modulus > 0).then(|| modulus * 31 / 32)
        });
        lengths
            .find(|&modulus| self.peak(modulus, least.max(modulus / 6)) <= memory)
            .unwrap_or(0)
    }

    /// The digits of the next tree's product. Longer trees mean fewer updates of the carry, so they grow as the
    /// modulus shrinks from its `first` length, into the memory that the first trees needed.
    pub fn tree(self, tuning: &Tuning, memory: usize, first: usize, modulus: usize) -> usize {
        let room = self
            .peak(first, (first as f64 * tuning.tree_share) as usize)
            .max(AMPLE)
            .min(memory);
        let mut lengths = std::iter::successors(Some((2 * modulus).min(MAX_TERMS / self.inner)), |&tree| {
            (tree > 1).then(|| tree * 7 / 8)
        });
        lengths.find(|&tree| self.peak(modulus, tree) <= room).unwrap_or(1)
    }
}
