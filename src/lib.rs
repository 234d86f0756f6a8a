//! Counts points on smooth plane quartics over Q: Cartier-Manin matrices, traces of Frobenius and L-polynomials, for
//! one prime or for every prime in a range.
//!
//! ```
//! use spq::{Curve, Options, Want};
//!
//! let klein = Curve::parse("x^3*y + y^3*z + z^3*x")?;
//! assert_eq!(klein.trace(29, &Options::new())?, 6);
//! for record in klein.range(2..=1000, Want::MATRIX, &Options::new().threads(2))? {
//!     let record = record?;
//!     assert_eq!(record.matrix.is_some(), record.p != 7);
//! }
//! # Ok::<(), spq::Error>(())
//! ```

mod algebra;
mod bigmat;
mod count;
mod curve;
mod driver;
mod error;
mod ffi;
mod formats;
mod jacobian;
mod lseries;
mod product;
mod recurrence;
mod runtime;
mod simd;
mod store;
mod transform;

pub use algebra::int::Int;
pub use count::zeta::lpoly_coefficients;
pub use curve::bad_primes::BadPrimes;
pub use curve::{Curve, MAX_DIGITS, MAX_NESTING, MAX_TEXT_BYTES};
pub use driver::options::{Kernel, MAX_THREADS, MIN_MEMORY, Method, Options};
pub use driver::range::Range;
pub use driver::record::{Record, Want};
pub use driver::shard::Shard;
pub use driver::{LPOLY_PRIME_LIMIT, PRIME_LIMIT, check_prime};
pub use error::{Error, ErrorKind, Result};
pub use formats::lpdata::{Lpdata, LpdataHeader};
pub use formats::table::{Entry, Table};
pub use formats::text::{Line, Lines};
pub use lseries::euler::EulerFactors;
pub use lseries::hash::TraceHasher;
pub use lseries::moments::{MAX_MOMENT, Moments};
pub use lseries::usp6::{usp6_density, usp6_moments};
pub use recurrence::Recurrence;

/// What the command and the benchmarks reach into. It is no part of the interface, and any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::algebra::primes::Primes;
    pub use crate::bigmat::multiply::{by_gmp, by_transform, multiply, schoolbook};
    pub use crate::bigmat::packed::Packed;
    pub use crate::bigmat::pointwise::Shape;
    pub use crate::formats::row::parse_row;
    pub use crate::product::forest::Tuning;
    pub use crate::runtime::context::Context;
    pub use crate::simd::lanes::Isa;
    pub use crate::store::sealed::{Sealed, Summed};
    pub use crate::store::wire::{read_number, write_number};

    pub fn tuned(mut options: crate::Options, tuning: Tuning) -> crate::Options {
        options.tuning = tuning;
        options
    }
}
