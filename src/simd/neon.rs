//! The token and the vectors of NEON, which every 64-bit ARM processor has.
#![allow(clippy::undocumented_unsafe_blocks)]
// SAFETY, for every block in this file: NEON is part of the target.

use super::lanes::{LANES, Lanes, Line, Simd};
use bytemuck::cast;
use std::arch::aarch64::*;
use std::ops::{Add, Mul, Sub};

const REGISTERS: usize = LANES / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neon;

#[derive(Clone, Copy)]
pub struct FourRegisters([float64x2_t; REGISTERS]);

/// An operation on each of the four registers of its arguments.
macro_rules! in_each {
    ($operation:ident($($argument:expr),*)) => {
        FourRegisters(unsafe {
            [
                $operation($($argument.0[0]),*),
                $operation($($argument.0[1]),*),
                $operation($($argument.0[2]),*),
                $operation($($argument.0[3]),*),
            ]
        })
    };
}

macro_rules! operator {
    ($name:ident, $method:ident, $operation:ident) => {
        impl $name for FourRegisters {
            type Output = Self;
            #[inline(always)]
            fn $method(self, b: Self) -> Self {
                in_each!($operation(self, b))
            }
        }
    };
}
operator!(Add, add, vaddq_f64);
operator!(Sub, sub, vsubq_f64);
operator!(Mul, mul, vmulq_f64);

impl Lanes for FourRegisters {
    #[inline(always)]
    fn line(self) -> Line {
        cast(self.0)
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        in_each!(vfmaq_f64(c, self, b))
    }
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        self.mul_add(b, in_each!(vnegq_f64(c)))
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        in_each!(vfmsq_f64(c, self, b))
    }
}

impl Simd for Neon {
    type Lanes = FourRegisters;
    const ROOMY: bool = false;

    #[inline(always)]
    fn splat(self, value: f64) -> FourRegisters {
        FourRegisters([unsafe { vdupq_n_f64(value) }; REGISTERS])
    }
    #[inline(always)]
    fn load(self, line: &Line) -> FourRegisters {
        FourRegisters(cast(*line))
    }

    /// Each 2 × 2 block is transposed, and goes to the mirrored place.
    #[inline(always)]
    fn transpose(self, rows: [FourRegisters; LANES]) -> [FourRegisters; LANES] {
        let mut columns = rows;
        for down in 0..REGISTERS {
            for across in 0..REGISTERS {
                let upper = rows[2 * down].0[across];
                let lower = rows[2 * down + 1].0[across];
                columns[2 * across].0[down] = unsafe { vzip1q_f64(upper, lower) };
                columns[2 * across + 1].0[down] = unsafe { vzip2q_f64(upper, lower) };
            }
        }
        columns
    }
}
