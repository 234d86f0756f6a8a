//! What a vector kernel is written against. It takes a [`Simd`] first, and `dispatch!` compiles it for each
//! instruction set.
//!
//! The doubles hold integers. Every operation on them is exact, or has its error recovered by a fused multiply-add.
//! `bounds.rs` derives how large they may be.

use bytemuck::{Pod, Zeroable};
use std::ops::{Add, Mul, Sub};

pub const LANES: usize = 8;

pub const fn two_to(exponent: u64) -> f64 {
    const BIAS: u64 = 1023;
    f64::from_bits((BIAS + exponent) << 52)
}

/// The doubles within 2^51 of this are the integers, so adding it to a number rounds that number.
pub const ROUNDER: f64 = 1.5 * two_to(52);

/// One cache line: a vector in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [f64; LANES]);

impl Line {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn from_fn(in_lane: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(in_lane))
    }

    /// Asks for the line that is `ahead` places after this one to be brought into the cache.
    #[inline(always)]
    pub fn prefetch(&self, ahead: usize) {
        prefetch(std::ptr::from_ref(self).wrapping_add(ahead));
    }
}

#[inline(always)]
fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch ignores an address that is not valid.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Asks for a whole table to be brought into the cache.
pub fn prefetch_all<T>(table: &[T]) {
    for line in table.chunks(size_of::<Line>() / size_of::<T>()) {
        prefetch(line.as_ptr());
    }
}

/// The lines as plain numbers.
#[inline(always)]
pub fn scalars(lines: &[Line]) -> &[f64] {
    bytemuck::cast_slice(lines)
}

/// A token that proves that the processor has an instruction set. Only a token makes vectors, so a vector is proof too.
pub trait Simd: Copy {
    type Lanes: Lanes;
    /// Whether there are registers enough for 16 accumulators.
    const ROOMY: bool;

    fn splat(self, value: f64) -> Self::Lanes;
    fn load(self, line: &Line) -> Self::Lanes;
    fn transpose(self, rows: [Self::Lanes; LANES]) -> [Self::Lanes; LANES];

    #[inline(always)]
    fn zero(self) -> Self::Lanes {
        self.splat(0.0)
    }

    /// The integer nearest to `a * b`, which must be below 2^51 in size.
    #[inline(always)]
    fn mul_round(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        let rounder = self.splat(ROUNDER);
        a.mul_add(b, rounder) - rounder
    }
}

/// A vector in registers.
pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn line(self) -> Line;
    /// `self * b + c`, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self * b - c`, where the three are integers that cancel to less than 2^52.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self * b`, on the same terms.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;

    /// `self * b + c`, where the product and the sum are both exact. That needs no FMA.
    #[inline(always)]
    fn mul_add_small(self, b: Self, c: Self) -> Self {
        self.mul_add(b, c)
    }
}
