//! Direct counts of the points of f = 0, smooth or not. They share nothing with the recurrences.

mod fibres;

pub use fibres::over_prime_field;
