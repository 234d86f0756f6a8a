//! A curve at a bad prime: its minimal model, a regular model, and the conductor exponent and the Euler factor that the
//! special fibre of that shows. "Bad primes" in `docs/algorithms.md` has the method.

mod blow_up;
mod cell;
mod chart;
mod component;
mod conic;
mod conjugate_lines;
mod double_cover;
mod factorise;
pub mod fibre;
pub mod minimal;
mod normalisation;
mod plane;
pub mod regular;
#[cfg(test)]
mod tests;
mod zeros;
