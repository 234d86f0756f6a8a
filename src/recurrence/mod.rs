//! The recurrences. Each turns a curve into matrices M(k), and turns their product modulo p into A_p.
//!
//! A recurrence is set up once over any field: over F_p for one prime, or over Q for a range. A new one is a module
//! that implements `setup::Definition`, and a line in `list.rs`.

mod compression;
pub mod definition;
mod deformation;
mod edge;
pub mod global;
pub mod hyperelliptic;
pub mod in_lanes;
pub mod list;
pub mod local;
mod paper;
mod pencil;
pub mod setup;
mod shift;
