//! [`Lanes`] for AVX-512 and for AVX2.
#![allow(clippy::undocumented_unsafe_blocks)]
// SAFETY, for every block in this file: these types are named only by `dispatch!`, which enters their code through
// `with_avx512` or `with_avx2`. Those check the `Isa`, and an `Isa` exists only for a set that the processor has.

use super::lanes::{Isa, LANES, Lanes, Line, Set};
use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, Mul, Sub};

impl Isa {
    #[inline(always)]
    pub(crate) fn with_avx512<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        assert!(self.set() == Set::Avx512);
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    pub(crate) fn with_avx2<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        assert!(self.set() == Set::Avx2);
        unsafe { enabled(kernel) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Avx512(__m512d);

#[derive(Clone, Copy)]
pub(crate) struct Avx2([__m256d; 2]);

macro_rules! operator {
    ($name:ident, $method:ident, $avx512:ident, $avx2:ident) => {
        impl $name for Avx512 {
            type Output = Self;
            #[inline(always)]
            fn $method(self, b: Self) -> Self {
                Self(unsafe { $avx512(self.0, b.0) })
            }
        }
        impl $name for Avx2 {
            type Output = Self;
            #[inline(always)]
            fn $method(self, b: Self) -> Self {
                Self(unsafe { [$avx2(self.0[0], b.0[0]), $avx2(self.0[1], b.0[1])] })
            }
        }
    };
}
operator!(Add, add, _mm512_add_pd, _mm256_add_pd);
operator!(Sub, sub, _mm512_sub_pd, _mm256_sub_pd);
operator!(Mul, mul, _mm512_mul_pd, _mm256_mul_pd);

macro_rules! fused {
    (one register: $($method:ident = $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, b: Self, c: Self) -> Self {
            Self(unsafe { $intrinsic(self.0, b.0, c.0) })
        }
    )*};
    (two registers: $($method:ident = $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, b: Self, c: Self) -> Self {
            Self(unsafe { [$intrinsic(self.0[0], b.0[0], c.0[0]), $intrinsic(self.0[1], b.0[1], c.0[1])] })
        }
    )*};
}

impl Lanes for Avx512 {
    const ROOMY: bool = true;

    fused!(one register: mul_add = _mm512_fmadd_pd, mul_sub = _mm512_fmsub_pd, neg_mul_add = _mm512_fnmadd_pd);

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(unsafe { _mm512_set1_pd(value) })
    }
    #[inline(always)]
    fn load(line: &Line) -> Self {
        Self(unsafe { transmute::<Line, __m512d>(*line) })
    }
    #[inline(always)]
    fn line(self) -> Line {
        unsafe { transmute::<__m512d, Line>(self.0) }
    }
    #[inline(always)]
    fn transpose(r: [Self; LANES]) -> [Self; LANES] {
        let (mut s, mut t, mut out) = (r, r, r);
        for i in [0, 2, 4, 6] {
            s[i].0 = unsafe { _mm512_unpacklo_pd(r[i].0, r[i + 1].0) };
            s[i + 1].0 = unsafe { _mm512_unpackhi_pd(r[i].0, r[i + 1].0) };
        }
        for i in [0, 1, 4, 5] {
            t[i].0 = unsafe { _mm512_shuffle_f64x2::<0x88>(s[i].0, s[i + 2].0) };
            t[i + 2].0 = unsafe { _mm512_shuffle_f64x2::<0xdd>(s[i].0, s[i + 2].0) };
        }
        for i in 0..4 {
            out[i].0 = unsafe { _mm512_shuffle_f64x2::<0x88>(t[i].0, t[i + 4].0) };
            out[i + 4].0 = unsafe { _mm512_shuffle_f64x2::<0xdd>(t[i].0, t[i + 4].0) };
        }
        out
    }
}

impl Lanes for Avx2 {
    const ROOMY: bool = false;

    fused!(two registers: mul_add = _mm256_fmadd_pd, mul_sub = _mm256_fmsub_pd, neg_mul_add = _mm256_fnmadd_pd);

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([unsafe { _mm256_set1_pd(value) }; 2])
    }
    #[inline(always)]
    fn load(line: &Line) -> Self {
        Self(unsafe { transmute::<Line, [__m256d; 2]>(*line) })
    }
    #[inline(always)]
    fn line(self) -> Line {
        unsafe { transmute::<[__m256d; 2], Line>(self.0) }
    }
    #[inline(always)]
    fn transpose(r: [Self; LANES]) -> [Self; LANES] {
        let mut out = r;
        for (down, across) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (r, out) = (&r[4 * down..], &mut out[4 * across..]);
            let (a, b, c, d) = (r[0].0[across], r[1].0[across], r[2].0[across], r[3].0[across]);
            unsafe {
                let (ab0, ab1) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
                let (cd0, cd1) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
                out[0].0[down] = _mm256_permute2f128_pd::<0x20>(ab0, cd0);
                out[1].0[down] = _mm256_permute2f128_pd::<0x20>(ab1, cd1);
                out[2].0[down] = _mm256_permute2f128_pd::<0x31>(ab0, cd0);
                out[3].0[down] = _mm256_permute2f128_pd::<0x31>(ab1, cd1);
            }
        }
        out
    }
}
