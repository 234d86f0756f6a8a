//! The accumulating remainder forest of Harvey and Sutherland, which is the paper's Theorem 5.21: the products for all
//! primes of a range, in average polynomial time.
//!
//! From the bottom up: `runs` of a few steps, `leaves` of runs, a `chunk` of leaves, a `tree` of chunks, and the `trees` in
//! turn.

mod chunk;
mod differences;
mod flat;
mod group;
mod layout;
mod leaves;
mod moduli;
pub mod plan;
pub mod products;
pub mod runs;
pub mod saved;
pub mod sizes;
mod tree;
pub mod trees;
