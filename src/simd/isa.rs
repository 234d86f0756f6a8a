//! The instruction sets.

pub use super::lanes::Isa;
use crate::error::{Result, fail};

impl Isa {
    pub fn portable() -> Self {
        Self::new(super::lanes::Set::Portable).expect("it is always there")
    }

    pub fn avx2() -> Option<Self> {
        Self::new(super::lanes::Set::Avx2)
    }

    pub fn avx512() -> Option<Self> {
        Self::new(super::lanes::Set::Avx512)
    }
}

pub fn check_rounding() -> Result<()> {
    if !super::lanes::rounds_to_nearest() {
        fail!(
            InvalidArgument,
            "the floating-point rounding mode must be the default, to nearest"
        );
    }
    Ok(())
}
