//! The list of the recurrences.

use super::setup::{Costs, Definition, Models, Setup};
use super::{deformation, paper, pencil};
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::ring::Field;
use crate::curve::form::Form;
use crate::curve::model::Model;
use crate::error::Result;
use crate::runtime::context::Context;
use strum::{IntoStaticStr, VariantArray};

/// Makes the enum, and passes each call on to the [`Definition`] of its variant.
macro_rules! recurrences {
    ($($(#[$doc:meta])* $name:ident => $definition:ty,)*) => {
        /// Which matrices are multiplied to get A_p.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, IntoStaticStr, VariantArray)]
        #[strum(serialize_all = "lowercase")]
        #[non_exhaustive]
        pub enum Recurrence {
            $($(#[$doc])* $name,)*
        }

        impl Recurrence {
            pub(crate) fn costs(self) -> Costs {
                match self { $(Self::$name => <$definition>::COSTS,)* }
            }

            pub(super) fn wants_a_point(self) -> bool {
                match self { $(Self::$name => <$definition>::WANTS_A_POINT,)* }
            }

            pub(super) fn setup<F: Field>(self, field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>> {
                match self { $(Self::$name => <$definition>::setup(field, f),)* }
            }

            pub(super) fn setup_for_vectors(self, field: &Fp, f: &Form<u64>) -> Option<Setup<u64>> {
                match self { $(Self::$name => <$definition>::setup_for_vectors(field, f),)* }
            }

            pub(super) fn models(self, context: &Context, model: &Model<Int>, last: u64) -> Result<Models> {
                match self { $(Self::$name => <$definition>::models(context, model, last),)* }
            }
        }
    };
}

// The C interface and saved files know each by its place here, so a new one goes last.
recurrences! {
    /// Costa, Harvey and Sutherland's 16 × 16 matrices.
    Compressed => paper::Compressed,
    /// Their sparse 28 × 28 matrices.
    Uncompressed => paper::Uncompressed,
    /// Harvey's 66 × 66 matrices.
    Deformation => deformation::Deformation,
    /// Half as many matrices, of size 12 or 10. This is the fastest.
    Pencil => pencil::definition::Pencil,
}

impl Recurrence {
    /// Every recurrence.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
