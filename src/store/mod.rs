//! Work that is saved to disk and taken up again.

pub mod sealed;
pub mod wire;
