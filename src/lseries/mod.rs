//! What is done with the results at many primes: Dirichlet coefficients, trace hashes and Sato-Tate statistics.

mod dirichlet;
pub mod euler;
pub mod hash;
pub mod moments;
pub mod usp6;
