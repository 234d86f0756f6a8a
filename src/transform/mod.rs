//! The number-theoretic transform, and the extrapolation of polynomials by it.

mod butterflies;
pub mod extrapolate;
pub mod ntt;
