//! A divisor class D − D∞ on a plane quartic, in the form that its group law takes.

use super::sections::Space;
use super::typical::Mumford;
use std::hash::{Hash, Hasher};

#[derive(Clone, Debug)]
pub enum Class {
    Zero,
    Typical(Mumford),
    /// The cubics through D.
    General(Space),
}

impl Class {
    /// A derived comparison may load the unset bytes of `Zero`. That is harmless, but valgrind would report it to users.
    fn words(&self) -> [&[u64]; 2] {
        match self {
            Self::Zero => [&[], &[]],
            Self::Typical(Mumford { u, v }) => [u, v],
            Self::General(space) => [space.as_flattened(), &[]],
        }
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().hash(state);
    }
}
