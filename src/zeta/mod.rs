//! From A_p to L_p modulo p, and from that to L_p.

pub mod candidates;
pub mod lift;
pub mod residues;
mod search;
mod subgroup;
#[cfg(test)]
mod tests;
