//! Modular arithmetic in lanes of doubles, with one modulus p < 2^50 in each lane.
//!
//! Residues are signed and need not be least. "Reduced" means at most p/2 + 1 in size.
//!
//! A sum of products is kept exactly in two doubles. `high` starts at 1.5·2^(52+u), so adding a product to it rounds
//! to a multiple of 2^u. A second fused multiply-add recovers what was rounded away, and adds it to `low`. That holds
//! while the sum is below 2^(51+u) and there are at most 2^(53−u) terms.

use super::lanes::{Lanes, Line};

pub const fn two_to(exponent: u64) -> f64 {
    f64::from_bits((1023 + exponent) << 52)
}

/// Below this, 64 products of reduced residues add up exactly in one double.
pub const NARROW_BELOW: u64 = 1 << 24;

/// An exact sum of products.
#[derive(Clone, Copy)]
pub struct Sum<V> {
    pub high: V,
    pub low: V,
}

impl<V: Lanes> Sum<V> {
    #[inline(always)]
    pub fn add_product(&mut self, a: V, b: V) {
        let high = a.mul_add(b, self.high);
        self.low = self.low + a.mul_add(b, self.high - high);
        self.high = high;
    }
}

/// `NARROW` promises that every sum of products fits in one double, which halves the work.
#[derive(Clone, Copy)]
pub struct Modulus<V, const NARROW: bool = false> {
    p: V,
    reciprocal: V,
    magic: V,
    /// How many products of reduced residues a [`Sum`] can take.
    pub span: usize,
}

/// The moduli of eight lanes, ready to load.
#[derive(Clone, Copy)]
pub struct Moduli {
    p: Line,
    reciprocal: Line,
    largest: u64,
}

impl Moduli {
    /// Lanes past the end of `primes` repeat the last one.
    pub fn new(primes: &[u64]) -> Self {
        let p = Line(std::array::from_fn(|lane| primes[lane.min(primes.len() - 1)] as f64));
        Self {
            p,
            reciprocal: Line(p.0.map(f64::recip)),
            largest: primes.iter().copied().max().unwrap_or(0),
        }
    }

    pub fn is_narrow(&self) -> bool {
        self.largest < NARROW_BELOW
    }

    #[inline(always)]
    pub fn load<V: Lanes, const NARROW: bool>(&self) -> Modulus<V, NARROW> {
        // 64 products below 2^86 or 8 products below 2^98, with u = 44 or u = 50.
        let (magic, span) = if self.largest < 1 << 44 {
            (1.5 * two_to(96), 64)
        } else {
            (1.5 * two_to(102), 8)
        };
        Modulus {
            p: V::load(&self.p),
            reciprocal: V::load(&self.reciprocal),
            magic: V::splat(magic),
            span,
        }
    }
}

/// [`dispatch!`](super::lanes::dispatch) for a kernel whose second generic argument is `NARROW`.
macro_rules! dispatch_width {
    ($isa:expr, $narrow:expr, $kernel:ident $arguments:tt) => {
        if $narrow {
            $crate::simd::lanes::dispatch!($isa, $kernel[true] $arguments)
        } else {
            $crate::simd::lanes::dispatch!($isa, $kernel[false] $arguments)
        }
    };
}
pub(crate) use dispatch_width;

impl<V: Lanes, const NARROW: bool> Modulus<V, NARROW> {
    /// For `|x| < 2^53` and `|x / p| < 2^51`.
    #[inline(always)]
    pub fn reduce(&self, x: V) -> V {
        x.mul_round(self.reciprocal).neg_mul_add(self.p, x)
    }

    /// For `|a * b / p| < 2^51`. If that quotient is Q, the result is at most p (1/2 + Q / 2^52) in size.
    #[inline(always)]
    pub fn mul(&self, a: V, b: V) -> V {
        let high = a * b;
        if NARROW {
            self.reduce(high)
        } else {
            self.reduce(high) + a.mul_sub(b, high)
        }
    }

    #[inline(always)]
    pub fn mul_reduced(&self, a: V, b: V) -> V {
        if NARROW {
            self.mul(a, b)
        } else {
            self.reduce(self.mul(a, b))
        }
    }

    /// A sum that starts at a reduced residue.
    #[inline(always)]
    pub fn sum(&self, start: V) -> Sum<V> {
        Sum {
            high: self.magic,
            low: start,
        }
    }

    #[inline(always)]
    pub fn accumulate(&self, sum: &mut Sum<V>, a: V, b: V) {
        if NARROW {
            sum.low = a.mul_add(b, sum.low)
        } else {
            sum.add_product(a, b)
        }
    }

    #[inline(always)]
    pub fn merge(&self, a: Sum<V>, b: Sum<V>) -> Sum<V> {
        Sum {
            high: a.high + (b.high - self.magic),
            low: a.low + b.low,
        }
    }

    /// The reduced value of a sum.
    #[inline(always)]
    pub fn finish(&self, sum: Sum<V>) -> V {
        self.reduce(if NARROW {
            sum.low
        } else {
            self.reduce(sum.high - self.magic) + sum.low
        })
    }
}

/// The residue in `0..p` of a reduced value.
#[inline(always)]
pub fn canonical(x: f64, p: u64) -> u64 {
    let x = x as i64;
    let r = (x + (x >> 63 & p as i64)) as u64;
    r.min(r.wrapping_sub(p))
}
