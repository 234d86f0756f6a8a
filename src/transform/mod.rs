//! The number-theoretic transform, and the extrapolation of polynomials by it.

pub mod extrapolate;
pub mod ntt;
