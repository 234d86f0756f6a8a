//! Lists of big integers in the layout of the transforms.
//!
//! An integer is a sum of signed digits d·2^(40i), with |d| ≤ 2^39. A line holds one digit of eight integers, so
//! carries run in all lanes at once and signs need no care. Two such digits multiply to 78 bits, which leaves 21 bits
//! for sums below the product of two 50-bit primes.

use crate::algebra::int::Int;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Lanes, Line};
use crate::simd::modular::two_to;
use std::ops::Range;

pub const DIGIT_BITS: usize = 40;
pub const BASE: f64 = two_to(DIGIT_BITS as u64);

/// The digits that always suffice for an integer of this many bits.
pub fn digits_for(bits: usize) -> usize {
    (bits + 1).div_ceil(DIGIT_BITS)
}

/// `x`, below 2^91 in size, as a digit and a carry.
#[inline(always)]
pub fn split<V: Lanes>(x: V) -> (V, V) {
    let carry = x.mul_round(V::splat(1.0 / BASE));
    (carry.neg_mul_add(V::splat(BASE), x), carry)
}

/// Propagates the carries of sums below 2^52. The last digit takes what is left, so the value is unchanged.
#[inline(always)]
pub fn normalise<V: Lanes>(digits: &mut [Line]) {
    let Some((last, digits)) = digits.split_last_mut() else {
        return;
    };
    let mut carry = V::splat(0.0);
    for line in digits {
        let digit;
        (digit, carry) = split(V::load(line) + carry);
        *line = digit.line();
    }
    *last = (V::load(last) + carry).line();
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
        let mut packed = Self::zero(
            context,
            values.len(),
            digits_for(values.iter().map(Int::bits).max().unwrap_or(0)),
        )?;
        values
            .iter()
            .enumerate()
            .for_each(|(index, value)| packed.set(index, value));
        Ok(packed)
    }

    /// A copy of `groups`, padded with zeros to `len` digits.
    pub fn from_digits(context: &Context, entries: usize, groups: &[&[Line]], len: usize) -> Result<Self> {
        let mut copy = Self::unset(context, entries, len)?;
        context.split(
            &mut copy.groups_mut().collect::<Vec<_>>(),
            groups.len() * len / 8,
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
        self.len = self.groups().fold(1, |len, group| {
            len + group[len..]
                .iter()
                .rposition(|line| *line != Line::ZERO)
                .map_or(0, |top| top + 1)
        });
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
        for (i, line) in self.buffer[index / LANES * self.stride..][..self.len]
            .iter_mut()
            .enumerate()
        {
            let (word, shift) = (i * DIGIT_BITS / 64, i * DIGIT_BITS % 64);
            let digit = ((limb(word + 1) << 64 | limb(word)) >> shift) as i64 & ((1 << DIGIT_BITS) - 1);
            let digit = digit + carry;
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
    let (mut pending, mut bits) = (0i128, 0);
    for line in digits {
        pending += i128::from(line.0[lane] as i64) << bits;
        bits += DIGIT_BITS;
        if bits >= 64 {
            limbs.push(pending as u64);
            (pending, bits) = (pending >> 64, bits - 64);
        }
    }
    limbs.extend([pending as u64, (pending >> 64) as u64]);
    if pending < 0 {
        // From two's complement to a magnitude.
        let mut carry = true;
        limbs
            .iter_mut()
            .for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
    }
    Int::from_limbs(pending < 0, &limbs)
}
