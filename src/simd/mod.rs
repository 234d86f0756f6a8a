//! Eight doubles at a time: the instruction sets, and exact modular arithmetic in their lanes.

pub mod isa;
pub mod lanes;
pub mod modular;
#[cfg(target_arch = "x86_64")]
pub mod x86;
