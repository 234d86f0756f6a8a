//! Direct counts of the points of f = 0, smooth or not. They share nothing with the recurrences.

pub mod cubics;
pub mod direct;
pub mod fibres;
pub mod short_table;
pub mod table;
pub mod zeta;
