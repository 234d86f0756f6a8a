//! The curve: its equation, how it is read and written, its discriminant and its other models.

pub mod bad_primes;
mod cones;
mod discriminant;
pub mod equation;
pub mod form;
pub mod invariants;
pub mod limits;
pub mod model;
pub mod points;
pub mod reduce;
pub mod shears;
pub mod text;
