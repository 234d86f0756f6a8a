pub mod arith;
mod error;
pub use error::*;
