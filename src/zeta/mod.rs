//! From A_p to L_p modulo p, and from that to L_p.

mod batch;
pub mod candidates;
pub mod hyperelliptic;
pub mod lift;
mod logarithm;
pub mod quartic;
pub mod residues;
mod search;
mod sieve;
pub mod structure;
mod sylow;
#[cfg(test)]
mod tests;
