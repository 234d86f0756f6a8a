//! The methods. Each multiplies matrices M(0) M(1) ... modulo primes, and knows nothing of curves.

mod difference_table;
pub mod forest;
pub mod linear;
pub mod sequence;
pub mod sqrt;
#[cfg(test)]
mod tests;
mod values;
