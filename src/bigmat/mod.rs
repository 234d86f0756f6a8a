//! Matrices of huge integers: their packing, products, remainders and content.

pub mod batch;
pub mod content;
pub mod multiply;
pub mod packed;
pub mod pointwise;
pub mod remainder;
#[cfg(test)]
pub mod tests;
