//! The list of the recurrences.

use super::{Setup, deformation, paper, pencil};
use crate::algebra::ring::Field;
use crate::curve::form::Form;

/// Which matrices are multiplied to get A_p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Recurrence {
    /// Costa, Harvey and Sutherland's 16 × 16 matrices.
    Compressed,
    /// Their sparse 28 × 28 matrices.
    Uncompressed,
    /// Harvey's 66 × 66 matrices.
    Deformation,
    /// Half as many matrices, of size 12 or 10. This is the fastest.
    Pencil,
}

impl Recurrence {
    /// Every recurrence.
    pub const ALL: &[Self] = &[Self::Compressed, Self::Uncompressed, Self::Deformation, Self::Pencil];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Compressed => "compressed",
            Self::Uncompressed => "uncompressed",
            Self::Deformation => "deformation",
            Self::Pencil => "pencil",
        }
    }

    /// `None` if the recurrence does not apply to this equation.
    pub(super) fn setup<F: Field>(self, field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>> {
        match self {
            Self::Compressed => paper::compressed(field, f),
            Self::Uncompressed => paper::uncompressed(field, f),
            Self::Deformation => Some(deformation::setup(field, f)),
            Self::Pencil => pencil::setup(field, f),
        }
    }
}
