//! The leaves of the product trees.
//!
//! The product of the steps of leaf j is a polynomial in j, so each leaf follows from the one before by finite
//! differences, with additions alone. The gcd of the differences divides every leaf, and is removed once for all.

use super::layout::Layout;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Integers, Ring};
use crate::bigmat::multiply::multiply;
use crate::bigmat::packed::{Packed, digits_for, normalise};
use crate::bigmat::shape::Shape;
use crate::error::Result;
use crate::product::sequence::{Fraction, Ratio, Sequence};
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::isa::dispatch;
use crate::simd::lanes::{LANES, Lanes, Simd};
use std::ops::Range;

/// A digit is at most 2^39, each addition may double it, and it must stay below 2^52.
const ADDITIONS_PER_CARRY: u64 = 12;

/// `product · factor(k)` for each k of `indices` in turn.
fn times_each(
    context: &Context,
    mut product: Ratio<Int>,
    factor: &Fraction<Int>,
    indices: Range<u64>,
) -> Result<Ratio<Int>> {
    let support = factor.support(&Integers);
    let mut next = Matrix::zero(&Integers, product.numerator.rows, factor.cols());
    for k in indices.map(|k| Int::from(k as i64)) {
        for entry in &mut next.data {
            entry.clear();
        }
        for &(i, j) in &support {
            context.check()?;
            let horner = |value: Int, term: &Matrix<Int>| &(&value * &k) + &term[(i, j)];
            let entry = factor.numerator.iter().rev().fold(Int::zero(), horner);
            for r in 0..next.rows {
                Integers.add_product(&mut next[(r, j)], &product.numerator[(r, i)], &entry);
            }
        }
        std::mem::swap(&mut product.numerator, &mut next);
        product.denominator = &product.denominator * &poly::evaluate(&Integers, &factor.denominator, &k);
    }
    Ok(product)
}

/// The bits that a step adds to a product near step `at`, once the content is removed. Two rows show that well enough.
pub fn bits_per_step(context: &Context, step: &Fraction<Int>, at: u64) -> Result<f64> {
    const STEPS: u64 = 64;
    let generic_rows = Matrix::from_fn(2, step.rows(), |r, c| Int::from((r * c * c + 1) as i64));
    let product = times_each(context, Ratio::whole(&Integers, generic_rows), step, at..at + STEPS)?;
    let largest = product.values().map(Int::log2).fold(0.0, f64::max);
    Ok((largest - Int::content(product.values()).log2()) / STEPS as f64)
}

pub struct Leaves {
    /// The steps in each leaf.
    pub size: u64,
    entries: usize,
    /// The differences of each order at leaf 0. Each order fills whole groups.
    differences: Packed,
    /// The most bits in a difference of each order.
    bits: Vec<usize>,
}

impl Leaves {
    pub fn new(context: &Context, sequence: &Sequence<Int>, layout: &Layout, size: u64) -> Result<Self> {
        let degree = size as usize * sequence.step.degree() + sequence.leave.degree();
        let mut table = context.map(0..=degree as u64, |context, j| {
            let end = (j + 1) * size;
            let entered = Ratio::whole(&Integers, sequence.enter.clone());
            let stepped = times_each(context, entered, &sequence.step, j * size..end)?;
            let leaf = times_each(context, stepped, &sequence.leave, end..end + 1)?;
            Ok(layout.square.flatten(&leaf.numerator, leaf.denominator))
        })?;
        for order in 1..=degree {
            for j in (order..=degree).rev() {
                table[j] = table[j].iter().zip(&table[j - 1]).map(|(a, b)| a - b).collect();
            }
        }
        let content = Int::content(table.iter().flatten());
        let entries = table[0].len();
        for row in &mut table {
            context.check()?;
            for entry in row.iter_mut() {
                *entry = entry.div_exact(&content);
            }
            row.resize(entries.next_multiple_of(LANES), Int::zero());
        }
        Ok(Self {
            size,
            entries,
            differences: Packed::from_ints(context, &table.concat())?,
            bits: table.iter().map(Int::most_bits).collect(),
        })
    }

    /// The number of differences of each entry.
    pub fn orders(&self) -> usize {
        self.bits.len()
    }

    /// The digits that hold the differences of every order at each leaf up to `last`.
    pub fn width(&self, last: u64) -> usize {
        // A difference at leaf j is a sum of binomial(j, t) times differences of order t or more at leaf 0.
        let mut binomial_bits = 0.0;
        let mut term_bits = 0.0f64;
        for t in 0..self.orders().min(last as usize + 1) {
            let difference_bits = self.bits[t..].iter().copied().max().unwrap_or(0);
            term_bits = term_bits.max(binomial_bits + difference_bits as f64);
            binomial_bits += ((last - t as u64) as f64 / (t + 1) as f64).log2().max(0.0);
        }
        let sum_bits = term_bits + (self.orders() as f64).log2();
        digits_for(sum_bits as usize + 2)
    }

    /// Yields the given leaves in order.
    pub fn cursor(&self, context: &Context, leaves: Range<u64>) -> Result<Cursor> {
        // Newton's forward formula moves the differences to the first leaf.
        let orders = self.orders();
        let binomials: Vec<Int> = (0..orders as u64).map(|t| Int::binomial(leaves.start, t)).collect();
        let jump = Matrix::from_fn(orders, orders, |r, c| {
            if c < r { Int::zero() } else { binomials[c - r].clone() }
        });
        let jump = Packed::from_ints(context, &jump.data)?;
        let shape = Shape::dense(orders, orders, self.entries.next_multiple_of(LANES));
        let first = multiply(context, &shape, &jump.digits(), &self.differences.digits())?;

        let width = self.width(leaves.end).max(first.len());
        let mut table = context.arena().take_zeroed(first.entries() / LANES * width)?;
        for (to, from) in table.chunks_exact_mut(width).zip(first.groups()) {
            to[..from.len()].copy_from_slice(from);
        }
        Ok(Cursor {
            entries: self.entries,
            width,
            table,
            additions: 0,
        })
    }
}

pub struct Cursor {
    entries: usize,
    width: usize,
    /// The differences at the next leaf: by order, then by group, then by digit.
    table: Buffer,
    additions: u64,
}

impl Cursor {
    pub fn next(&mut self, context: &Context) -> Result<Packed> {
        let mut leaf = Packed::unset(context, self.entries, self.width)?;
        dispatch!(context.isa, advance(self, &mut leaf));
        Ok(leaf.trimmed())
    }
}

#[inline(always)]
fn advance<S: Simd>(simd: S, cursor: &mut Cursor, leaf: &mut Packed) {
    let table = &mut cursor.table[..];
    for (to, from) in leaf.groups_mut().zip(table.chunks_exact(cursor.width)) {
        to.copy_from_slice(from);
        normalise(simd, to);
    }
    let lines_per_order = cursor.entries.div_ceil(LANES) * cursor.width;
    for start in (0..table.len() - lines_per_order).step_by(lines_per_order) {
        let (lower, higher) = table[start..].split_at_mut(lines_per_order);
        for (a, b) in lower.iter_mut().zip(higher) {
            *a = (simd.load(a) + simd.load(b)).line();
        }
    }
    cursor.additions += 1;
    if cursor.additions.is_multiple_of(ADDITIONS_PER_CARRY) {
        for digits in table.chunks_exact_mut(cursor.width) {
            normalise(simd, digits);
        }
    }
}
