//! Factoring integers: trial division, Pollard's rho and Lenstra's elliptic curves.

mod ecm;
pub mod factoring;
mod patience;
mod rho;
