//! Products of integer matrices. Each entry is transformed once modulo two primes, the matrices are multiplied at
//! each point, and each entry of the product is transformed back. An r × r product thus takes 3r² transforms where
//! the schoolbook method takes r³ integer products.

use super::grid::{Grid, MAX_TERMS};
use super::packed::{Packed, lane_value};
use super::pointwise::{MULTIPLICATIONS_PER_LINE, multiply_sequences};
use super::shape::{Operands, Shape};
use crate::algebra::int::Int;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::isa::Isa;
use crate::simd::lanes::{LANES, Line};

/// Rough times in nanoseconds, fitted to the group `crossover` of the `multiply` benchmark.
mod time {
    /// To start a product by transforms, and then for each line of digits with AVX-512.
    pub const TRANSFORM_SETUP: f64 = 600.0;
    pub const TRANSFORM_LINE: f64 = 12.0;
    /// To convert an entry for GMP, and for each digit of the two factors.
    pub const GMP_ENTRY: f64 = 30.0;
    pub const GMP_DIGIT: f64 = 1.2;
    /// For one product of entries.
    pub const GMP_CALL: f64 = 8.0;

    /// For each digit of the longer factor: by the schoolbook method, by Toom's or by GMP's own transform.
    pub fn gmp_per_digit(shorter: f64) -> f64 {
        let schoolbook = 0.25 * shorter;
        let toom = 2.0 * shorter.sqrt();
        let transform = 130.0;
        schoolbook.min(toom).min(transform)
    }
}

/// A left factor that is more than this many times as long as the right one goes in pieces.
const LOPSIDED: usize = 4;
/// Pieces make transforms of at least this length.
const SHORTEST_PIECE: usize = 256;

/// The product of `a` and `b`, by the faster of the two methods.
pub fn multiply(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    if gmp_is_faster(context.isa, shape, a[0].len(), b[0].len()) {
        by_gmp(context, shape, a, b)
    } else {
        by_transform(context, shape, a, b)
    }
}

fn gmp_is_faster(isa: Isa, shape: &Shape, a_digits: usize, b_digits: usize) -> bool {
    let shorter = a_digits.min(b_digits) as f64;
    let longer = a_digits.max(b_digits) as f64;
    let both = shorter + longer;
    let products = shape.multiplications() as f64;

    let converting = shape.entries().total() as f64 * (time::GMP_ENTRY + time::GMP_DIGIT * both);
    let by_gmp = converting + products * (time::GMP_CALL + longer * time::gmp_per_digit(shorter));
    let lines_per_point = shape.groups().total() as f64 + products / MULTIPLICATIONS_PER_LINE as f64;
    let lines = lines_per_point * both.max(LANES as f64);
    by_gmp < time::TRANSFORM_SETUP + time::TRANSFORM_LINE * isa.slowdown() * lines
}

/// The schoolbook product of matrices of GMP integers.
pub fn schoolbook(context: &Context, shape: &Shape, a: &[Int], b: &[Int]) -> Result<Vec<Int>> {
    let mut product = Vec::with_capacity(shape.entries().product);
    let mut start = Operands::default();
    for &block in &shape.blocks {
        for r in 0..block.rows {
            for c in 0..block.cols {
                context.check()?;
                let mut sum = Int::zero();
                for k in 0..block.inner {
                    sum.add_product(
                        &a[start.left + r * block.inner + k],
                        &b[start.right + k * block.cols + c],
                    );
                }
                product.push(sum);
            }
        }
        start = start.after(block);
    }
    Ok(product)
}

pub fn by_gmp(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    let unpack = |groups: &[&[Line]], count: usize| -> Vec<Int> {
        (0..count).map(|i| lane_value(groups[i / LANES], i % LANES)).collect()
    };
    let entries = shape.entries();
    let product = schoolbook(context, shape, &unpack(a, entries.left), &unpack(b, entries.right))?;
    Packed::from_ints(context, &product)
}

/// The digits of the left factor that are multiplied at once. Pieces keep the transforms short, and the sums within
/// [`MAX_TERMS`].
fn piece_length(shape: &Shape, a_len: usize, b_len: usize) -> usize {
    let mut longest = a_len;
    if a_len > LOPSIDED * b_len {
        longest = (3 * b_len).next_power_of_two().max(SHORTEST_PIECE) - b_len;
    }
    if longest.min(b_len) * shape.longest_sum() > MAX_TERMS {
        longest = MAX_TERMS / shape.longest_sum();
    }
    let pieces = a_len.div_ceil(longest);
    a_len.div_ceil(pieces)
}

pub fn by_transform(context: &Context, shape: &Shape, a: &[&[Line]], b: &[&[Line]]) -> Result<Packed> {
    let a_len = a[0].len();
    let b_len = b[0].len();
    let piece = piece_length(shape, a_len, b_len);
    let grid = Grid::new(context, piece + b_len - 1);
    let groups = shape.groups();

    // The values of `b` are kept only while more pieces are to come, and the product is made only when it is needed.
    let mut kept: [Option<Buffer>; 2] = [None, None];
    let mut product = None;
    for start in (0..a_len).step_by(piece) {
        let end = a_len.min(start + piece);
        let digits: Vec<&[Line]> = a.iter().map(|group| &group[start..end]).collect();
        let mut values_of_product = |prime: usize| -> Result<Buffer> {
            let right = match kept[prime].take() {
                Some(values) => values,
                None => grid.forward(prime, b, b.len())?,
            };
            let mut left = grid.forward(prime, &digits, groups.left.max(groups.product))?;
            let left_sequences = left.chunks_exact_mut(grid.stride).collect();
            let right_sequences: Vec<_> = right.chunks_exact(grid.stride).collect();
            let moduli = grid.transforms[prime].moduli();
            multiply_sequences(context, moduli, shape, left_sequences, &right_sequences, grid.points)?;
            kept[prime] = (end < a_len).then_some(right);
            Ok(left)
        };
        let values = [values_of_product(0)?, values_of_product(1)?];

        let mut sum = match product {
            Some(sum) => sum,
            None => Packed::unset(context, shape.entries().product, a_len + b_len + 1)?,
        };
        let mut outputs: Vec<_> = sum
            .groups_mut()
            .map(|group| &mut group[start..end + b_len + 1])
            .collect();
        let overlap = if start == 0 { 0 } else { b_len + 1 };
        grid.backward(&values, &mut outputs, overlap)?;
        product = Some(sum);
    }
    Ok(product.expect("a factor has at least one digit").trimmed())
}
