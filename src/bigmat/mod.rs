//! Matrices of huge integers: their packing, products, remainders and content.

pub mod batch;
pub mod content;
pub mod grid;
pub mod multiply;
pub mod packed;
pub mod pointwise;
pub mod radix;
pub mod remainder;
pub mod scalar;
pub mod shape;
#[cfg(test)]
pub mod tests;
