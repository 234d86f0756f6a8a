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

mod arith;
mod count;
mod curve;
mod driver;
mod error;
mod ffi;
mod files;
mod jacobian;
mod lseries;
mod product;
mod recurrence;
mod store;

pub use arith::int::Int;
pub use count::zeta::lpoly_coefficients;
pub use curve::bad_primes::BadPrimes;
pub use curve::{Curve, MAX_DIGITS, MAX_NESTING, MAX_TEXT_BYTES};
pub use driver::options::{Kernel, MAX_THREADS, MIN_MEMORY, Method, Options};
pub use driver::range::Range;
pub use driver::record::{Record, Want};
pub use driver::shard::Shard;
pub use driver::{LPOLY_PRIME_LIMIT, PRIME_LIMIT, check_prime};
pub use error::{Error, ErrorKind, Result};
pub use files::lpdata::{Lpdata, LpdataHeader};
pub use files::table::{Entry, Table};
pub use files::text::{Line, Lines};
pub use lseries::euler::EulerFactors;
pub use lseries::hash::TraceHasher;
pub use lseries::moments::{MAX_MOMENT, Moments};
pub use lseries::usp6::{usp6_density, usp6_moments};
pub use recurrence::Recurrence;

/// What the command and the benchmarks reach into. It is no part of the interface, and any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::arith::context::Context;
    pub use crate::arith::lanes::Isa;
    pub use crate::arith::multiply::{by_gmp, by_transform, multiply, schoolbook};
    pub use crate::arith::packed::Packed;
    pub use crate::arith::pointwise::Shape;
    pub use crate::arith::primes::Primes;
    pub use crate::files::row::parse_row;
    pub use crate::product::forest::Tuning;
    pub use crate::store::sealed::{Sealed, Summed};
    pub use crate::store::wire::{read_number, write_number};

    pub fn tuned(mut options: crate::Options, tuning: Tuning) -> crate::Options {
        options.tuning = tuning;
        options
    }
}
