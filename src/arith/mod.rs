//! Arithmetic that knows nothing of curves: GMP's numbers, finite fields, vector kernels and integer matrices.

pub mod batch;
pub mod content;
pub mod context;
pub mod crew;
pub mod extension;
pub mod extrapolate;
pub mod fp;
pub mod int;
pub mod lanes;
pub mod matrix;
pub mod memory;
pub mod modular;
pub mod multiply;
pub mod ntt;
pub mod packed;
pub mod pointwise;
pub mod poly;
pub mod primes;
pub mod rational;
pub mod remainder;
pub mod ring;
pub mod roots;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;
