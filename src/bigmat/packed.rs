//! Lists of big integers in the layout of the transforms.
//!
//! An integer is a sum of signed digits d·2^(40i), with |d| ≤ 2^39. A line holds one digit of eight integers, so
//! carries run in all lanes at once and signs need no care. Two such digits multiply to 78 bits, which leaves 21 bits
//! for sums below the product of two 50-bit primes.

use crate::algebra::int::Int;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line, Simd, two_to};
use std::ops::Range;

pub const DIGIT_BITS: usize = 40;
pub const BASE: f64 = two_to(DIGIT_BITS as u64);

/// Copying or adding is this many times cheaper than the work by which threads are shared out.
pub const LINES_COPIED_PER_LINE_OF_WORK: usize = 8;

/// The digits that always suffice for an integer of this many bits.
pub fn digits_for(bits: usize) -> usize {
    (bits + 1).div_ceil(DIGIT_BITS)
}

/// A number as `digit + carry * BASE`.
pub struct Parts<V> {
    pub digit: V,
    pub carry: V,
}

/// For |x| < 2^91, so that the carry is below 2^51. The base is a power of 2, so only the rounding to a carry is inexact.
#[inline(always)]
pub fn split<S: Simd>(simd: S, x: S::Lanes) -> Parts<S::Lanes> {
    let carry = simd.mul_round(x, simd.splat(1.0 / BASE));
    let digit = carry.neg_mul_add(simd.splat(BASE), x);
    Parts { digit, carry }
}

/// Propagates the carries of sums below 2^52. The last digit takes what is left, so the value is unchanged.
#[inline(always)]
pub fn normalise<S: Simd>(simd: S, digits: &mut [Line]) {
    let Some((last, digits)) = digits.split_last_mut() else {
        return;
    };
    let mut carry = simd.zero();
    for line in digits {
        let parts = split(simd, simd.load(line) + carry);
        *line = parts.digit.line();
        carry = parts.carry;
    }
    *last = (simd.load(last) + carry).line();
}

/// Integers in groups of eight. Lanes past the last integer are zero.
pub struct Packed {
    entries: usize,
    len: usize,
    stride: usize,
    buffer: Buffer,
}

/// Some digits of each of several groups, all equally many.
pub type Digits<'a> = Vec<&'a [Line]>;

impl Packed {
    /// The digits are left unset.
    pub fn unset(context: &Context, entries: usize, len: usize) -> Result<Self> {
        // An odd stride keeps the groups out of one another's cache sets.
        let stride = len | 1;
        Ok(Self {
            entries,
            len,
            stride,
            buffer: context.arena().take(entries.div_ceil(LANES) * stride)?,
        })
    }

    pub fn zero(context: &Context, entries: usize, len: usize) -> Result<Self> {
        let mut zero = Self::unset(context, entries, len)?;
        zero.buffer.fill(Line::ZERO);
        Ok(zero)
    }

    pub fn from_ints(context: &Context, values: &[Int]) -> Result<Self> {
        let mut packed = Self::zero(context, values.len(), digits_for(Int::most_bits(values)))?;
        for (index, value) in values.iter().enumerate() {
            packed.set(index, value);
        }
        Ok(packed)
    }

    /// A copy of `groups`, padded with zeros to `len` digits.
    pub fn from_digits(context: &Context, entries: usize, groups: &[&[Line]], len: usize) -> Result<Self> {
        let mut copy = Self::unset(context, entries, len)?;
        let mut targets: Vec<_> = copy.groups_mut().collect();
        context.split(
            &mut targets,
            groups.len() * len / LINES_COPIED_PER_LINE_OF_WORK,
            |first, run| {
                for (to, from) in run.iter_mut().zip(&groups[first..]) {
                    to[..from.len()].copy_from_slice(from);
                    to[from.len()..].fill(Line::ZERO);
                }
                Ok(())
            },
        )?;
        Ok(copy)
    }

    /// A copy with no more room than its digits need.
    pub fn copy(&self, context: &Context) -> Result<Self> {
        Self::from_digits(context, self.entries, &self.digits(), self.len)
    }

    pub fn entries(&self) -> usize {
        self.entries
    }

    /// The number of digits in each integer, at least 1.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = &[Line]> {
        self.buffer.chunks_exact(self.stride).map(|group| &group[..self.len])
    }

    #[inline]
    pub fn groups_mut(&mut self) -> impl Iterator<Item = &mut [Line]> {
        self.buffer
            .chunks_exact_mut(self.stride)
            .map(|group| &mut group[..self.len])
    }

    pub fn digits(&self) -> Digits<'_> {
        self.groups().collect()
    }

    pub fn slice(&self, digits: Range<usize>) -> Digits<'_> {
        self.groups().map(|group| &group[digits.clone()]).collect()
    }

    /// Drops the top digits that are zero in every integer.
    pub fn trimmed(mut self) -> Self {
        let mut len = 1;
        for group in self.groups() {
            if let Some(top) = group[len..].iter().rposition(|line| *line != Line::ZERO) {
                len += top + 1;
            }
        }
        self.len = len;
        self
    }

    /// Counts fewer of the last group's lanes. The others must be zero.
    pub fn with_entries(self, entries: usize) -> Self {
        assert_eq!(entries.div_ceil(LANES), self.entries.div_ceil(LANES));
        Self { entries, ..self }
    }

    /// `value` must fit in [`digits_for`] digits.
    pub fn set(&mut self, index: usize, value: &Int) {
        assert!(digits_for(value.bits()) <= self.len);
        let sign = if value.is_negative() { -1 } else { 1 };
        let limb = |i: usize| u128::from(value.limbs().get(i).copied().unwrap_or(0));
        let mut carry = 0;
        let group = &mut self.buffer[index / LANES * self.stride..][..self.len];
        for (i, line) in group.iter_mut().enumerate() {
            let word = i * DIGIT_BITS / 64;
            let shift = i * DIGIT_BITS % 64;
            let two_limbs = limb(word + 1) << 64 | limb(word);
            let digit = ((two_limbs >> shift) as i64 & ((1 << DIGIT_BITS) - 1)) + carry;
            carry = i64::from(digit > 1 << (DIGIT_BITS - 1));
            line.0[index % LANES] = (sign * (digit - (carry << DIGIT_BITS))) as f64;
        }
    }

    pub fn get(&self, index: usize) -> Int {
        lane_value(&self.buffer[index / LANES * self.stride..][..self.len], index % LANES)
    }

    pub fn to_ints(&self) -> Vec<Int> {
        (0..self.entries).map(|index| self.get(index)).collect()
    }
}

/// The integer in one lane. The digits need not be normalised.
pub fn lane_value(digits: &[Line], lane: usize) -> Int {
    let mut limbs = Vec::with_capacity(digits.len() * DIGIT_BITS / 64 + 3);
    let mut pending = 0i128;
    let mut bits = 0;
    for line in digits {
        pending += i128::from(line.0[lane] as i64) << bits;
        bits += DIGIT_BITS;
        if bits >= 64 {
            limbs.push(pending as u64);
            pending >>= 64;
            bits -= 64;
        }
    }
    limbs.extend([pending as u64, (pending >> 64) as u64]);
    if pending < 0 {
        // From two's complement to a magnitude.
        let mut carry = true;
        for limb in &mut limbs {
            (*limb, carry) = (!*limb).overflowing_add(carry.into());
        }
    }
    Int::from_limbs(pending < 0, &limbs)
}
