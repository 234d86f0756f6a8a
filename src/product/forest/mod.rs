//! The accumulating remainder forest of Harvey and Sutherland, which is the paper's Theorem 5.21: the products for all
//! primes of a range, in average polynomial time.
//!
//! From the bottom up: `leaves` of a few steps, a `chunk` of leaves, a `tree` of chunks, and the `trees` in turn.

mod chunk;
mod factors;
mod group;
mod layout;
pub mod leaves;
pub mod plan;
mod saved;
pub mod sizes;
mod tree;
pub mod trees;
