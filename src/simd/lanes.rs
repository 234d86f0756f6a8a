//! Eight doubles at a time. Every vector kernel is written once against [`Lanes`], and [`dispatch!`] runs it with
//! AVX-512, with AVX2 or in plain Rust. All three round alike, so they give the same bits.
//!
//! The doubles hold integers, and every operation on them is exact or has its error recovered by a fused
//! multiply-add. `modular.rs` has the bounds.

use std::ops::{Add, Mul, Sub};

pub const LANES: usize = 8;

/// One cache line: a vector in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Line(pub [f64; LANES]);

impl Line {
    pub const ZERO: Self = Self([0.0; LANES]);

    /// Asks for the line that is `ahead` places after this one to be brought into the cache.
    #[inline(always)]
    pub fn prefetch(&self, ahead: usize) {
        let address = std::ptr::from_ref(self).wrapping_add(ahead);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: SSE is part of x86-64, and a prefetch ignores an address that is not valid.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = address;
    }
}

/// The lines as plain numbers.
#[inline(always)]
pub fn scalars(lines: &[Line]) -> &[f64] {
    // SAFETY: a `Line` is exactly `LANES` doubles.
    unsafe { std::slice::from_raw_parts(lines.as_ptr().cast(), lines.len() * LANES) }
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Set);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    Portable,
    Avx2,
    Avx512,
}

impl Isa {
    pub fn new(set: Set) -> Option<Self> {
        let supported = match set {
            Set::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => is_x86_feature_detected!("avx512f"),
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        };
        supported.then_some(Self(set))
    }

    /// The fastest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        [Set::Avx512, Set::Avx2, Set::Portable]
            .into_iter()
            .filter_map(Self::new)
    }

    pub fn best() -> Self {
        Self::supported().next().expect("the portable set is always there")
    }

    pub fn set(self) -> Set {
        self.0
    }
}

pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// Whether there are registers enough for 16 accumulators.
    const ROOMY: bool;

    fn splat(value: f64) -> Self;
    fn load(line: &Line) -> Self;
    fn line(self) -> Line;
    /// `self * b + c`, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self * b - c`, rounded once.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self * b`, rounded once.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    fn transpose(rows: [Self; LANES]) -> [Self; LANES];

    /// The integer nearest to `self * b`, which must be below 2^51 in size.
    #[inline(always)]
    fn mul_round(self, b: Self) -> Self {
        let magic = Self::splat(1.5 * (1u64 << 52) as f64);
        self.mul_add(b, magic) - magic
    }
}

/// Runs a function that is generic over [`Lanes`], and marked `#[inline(always)]`, on an [`Isa`].
/// Further generic arguments go in brackets after the name.
macro_rules! dispatch {
    ($isa:expr, $kernel:ident $([$($generic:tt)*])? ($($argument:expr),* $(,)?)) => {{
        use $crate::simd::lanes::{Isa, Portable, Set};
        let isa: Isa = $isa;
        match isa.set() {
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => isa.with_avx512(#[inline(always)] || {
                $kernel::<$crate::simd::x86::Avx512 $(, $($generic)*)?>($($argument),*)
            }),
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => isa.with_avx2(#[inline(always)] || {
                $kernel::<$crate::simd::x86::Avx2 $(, $($generic)*)?>($($argument),*)
            }),
            _ => $kernel::<Portable $(, $($generic)*)?>($($argument),*),
        }
    }};
}
pub(crate) use dispatch;

#[derive(Clone, Copy)]
pub struct Portable([f64; LANES]);

macro_rules! lanewise {
    ($name:ident, $method:ident) => {
        impl $name for Portable {
            type Output = Self;
            #[inline(always)]
            fn $method(self, b: Self) -> Self {
                Self(std::array::from_fn(|i| self.0[i].$method(b.0[i])))
            }
        }
    };
}
lanewise!(Add, add);
lanewise!(Sub, sub);
lanewise!(Mul, mul);

impl Lanes for Portable {
    const ROOMY: bool = false;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }
    #[inline(always)]
    fn load(line: &Line) -> Self {
        Self(line.0)
    }
    #[inline(always)]
    fn line(self) -> Line {
        Line(self.0)
    }
    #[inline]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i].mul_add(b.0[i], c.0[i])))
    }
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        self.mul_add(b, Self(c.0.map(|c| -c)))
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(self.0.map(|a| -a)).mul_add(b, c)
    }
    #[inline]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        std::array::from_fn(|c| Self(std::array::from_fn(|r| rows[r].0[c])))
    }
}

/// Whether the processor rounds to nearest, as every kernel assumes. A host can change that.
pub fn rounds_to_nearest() -> bool {
    let magic = std::hint::black_box(1.5 * (1u64 << 52) as f64);
    (magic + 0.25) - magic == 0.0 && (magic + 0.75) - magic == 1.0
}
