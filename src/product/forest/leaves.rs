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
use crate::bigmat::pointwise::Shape;
use crate::error::Result;
use crate::product::{Fraction, Sequence};
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line, dispatch};
use std::ops::Range;

/// Each addition may double a digit, and digits must stay below 2^52.
const ADDITIONS_PER_CARRY: u64 = 12;

/// `enter · step(a) ⋯ step(b − 1) · leave(b)` for the steps `a..b`, and its denominator.
fn exact_product(context: &Context, sequence: &Sequence<Int>, steps: Range<u64>) -> Result<(Matrix<Int>, Int)> {
    let (mut product, mut denominator) = (sequence.enter.clone(), Int::from(1));
    for (factor, indices) in [
        (&sequence.step, steps.clone()),
        (&sequence.leave, steps.end..steps.end + 1),
    ] {
        let (support, mut next) = (
            factor.support(&Integers),
            Matrix::zero(&Integers, product.rows, factor.cols()),
        );
        for k in indices.map(|k| Int::from(k as i64)) {
            next.data.iter_mut().for_each(Int::clear);
            for &(i, j) in &support {
                context.check()?;
                let entry = factor
                    .numerator
                    .iter()
                    .rev()
                    .fold(Int::zero(), |value, term| &(&value * &k) + &term[(i, j)]);
                (0..product.rows).for_each(|r| Integers.add_product(&mut next[(r, j)], &product[(r, i)], &entry));
            }
            denominator = &denominator * &poly::evaluate(&Integers, &factor.denominator, &k);
            std::mem::swap(&mut product, &mut next);
        }
    }
    Ok((product, denominator))
}

/// The bits that a step adds to a product near step `at`, once the content is removed. Two rows show that well enough.
pub fn bits_per_step(context: &Context, step: Fraction<Int>, at: u64) -> Result<f64> {
    const STEPS: u64 = 64;
    let rows = Matrix::from_fn(2, step.rows(), |r, c| Int::from((r * c * c + 1) as i64));
    let sequence = Sequence {
        enter: rows.clone(),
        ..Sequence::plain(&Integers, rows, step)
    };
    let (product, denominator) = exact_product(context, &sequence, at..at + STEPS)?;
    let entries = || [&denominator].into_iter().chain(&product.data);
    Ok((entries().map(Int::log2).fold(0.0, f64::max) - Int::content(entries()).log2()) / STEPS as f64)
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
            let (product, denominator) = exact_product(context, sequence, j * size..(j + 1) * size)?;
            Ok(layout.square.flatten(&product, denominator))
        })?;
        for order in 1..=degree {
            for j in (order..=degree).rev() {
                table[j] = table[j].iter().zip(&table[j - 1]).map(|(a, b)| a - b).collect();
            }
        }
        let (content, entries) = (Int::content(table.iter().flatten()), table[0].len());
        for row in &mut table {
            context.check()?;
            row.iter_mut().for_each(|entry| *entry = entry.div_exact(&content));
            row.resize(entries.next_multiple_of(LANES), Int::zero());
        }
        let bits = table
            .iter()
            .map(|row| row.iter().map(Int::bits).max().unwrap_or(0))
            .collect();
        Ok(Self {
            size,
            entries,
            differences: Packed::from_ints(context, &table.concat())?,
            bits,
        })
    }

    /// The number of differences of each entry.
    pub fn orders(&self) -> usize {
        self.bits.len()
    }

    /// The digits that hold the differences of every order at each leaf up to `last`.
    pub fn width(&self, last: u64) -> usize {
        // A difference at leaf j is a sum of binomial(j, t) times differences of order t or more at leaf 0.
        let (mut binomial, mut most) = (0.0, 0.0f64);
        for t in 0..self.bits.len().min(last as usize + 1) {
            most = most.max(binomial + self.bits[t..].iter().copied().max().unwrap_or(0) as f64);
            binomial += ((last - t as u64) as f64 / (t + 1) as f64).log2().max(0.0);
        }
        digits_for((most + (self.bits.len() as f64).log2()) as usize + 2)
    }

    /// Yields the given leaves in order.
    pub fn cursor(&self, context: &Context, leaves: Range<u64>) -> Result<Cursor> {
        let orders = self.bits.len();
        let binomials: Vec<Int> = (0..orders as u64).map(|t| Int::binomial(leaves.start, t)).collect();
        let jump = Matrix::from_fn(orders, orders, |r, c| {
            if c < r { Int::zero() } else { binomials[c - r].clone() }
        });
        let shape = Shape::dense(orders, orders, self.entries.next_multiple_of(LANES));
        let first = multiply(
            context,
            &shape,
            &Packed::from_ints(context, &jump.data)?.digits(),
            &self.differences.digits(),
        )?;
        let width = self.width(leaves.end).max(first.len());
        let mut table = context.arena().take_zeroed(first.entries() / LANES * width)?;
        table
            .chunks_exact_mut(width)
            .zip(first.groups())
            .for_each(|(to, from)| to[..from.len()].copy_from_slice(from));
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
fn advance<V: Lanes>(cursor: &mut Cursor, leaf: &mut Packed) {
    let (table, width) = (&mut cursor.table[..], cursor.width);
    for (to, from) in leaf.groups_mut().zip(table.chunks_exact(width)) {
        to.copy_from_slice(from);
        normalise::<V>(to);
    }
    let order = cursor.entries.div_ceil(LANES) * width;
    for end in (order..table.len()).step_by(order) {
        let (lower, higher): (&mut [Line], _) = table[end - order..].split_at_mut(order);
        for (a, b) in lower.iter_mut().zip(higher) {
            *a = (V::load(a) + V::load(b)).line();
        }
    }
    cursor.additions += 1;
    if cursor.additions.is_multiple_of(ADDITIONS_PER_CARRY) {
        for digits in table.chunks_exact_mut(width) {
            normalise::<V>(digits);
        }
    }
}
