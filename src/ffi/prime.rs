//! One prime.

use super::boundary::guard;
use super::curve::{curve_of, spq_curve};
use super::options::{options_of, spq_options};
use super::pointers::output;
use super::status::spq_status;
use crate::error::Result;
use crate::{Curve, Options};

/// Computes one value for a curve, and writes it only on success.
pub unsafe fn compute<T>(
    curve: *const spq_curve,
    options: *const spq_options,
    (out, name): (*mut T, &str),
    value: impl FnOnce(&Curve, &Options) -> Result<T>,
) -> spq_status {
    guard(|| unsafe {
        let (curve, out) = (curve_of(curve)?, output(out, name)?);
        out.write(value(curve, &options_of(options))?);
        Ok(())
    })
}

/// Computes a_p = p + 1 - #X(F_p) at a good prime p < 2^44.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_trace(
    curve: *const spq_curve,
    p: u64,
    options: *const spq_options,
    a_p: *mut i64,
) -> spq_status {
    unsafe { compute(curve, options, (a_p, "a_p"), |curve, options| curve.trace(p, options)) }
}

/// Computes the Cartier-Manin matrix A_p at a good prime p < 2^44, row by row, with entries in [0, p).
/// With u = (1,1,2), (2,1,1), (1,2,1), entry (r, c) is the coefficient of f^(p-1) at the exponent p u[c] - u[r].
/// cbindgen:ptrs-as-arrays=[[matrix; 9]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_cartier_manin(
    curve: *const spq_curve,
    p: u64,
    options: *const spq_options,
    matrix: *mut u64,
) -> spq_status {
    unsafe { compute(curve, options, (matrix.cast(), "matrix"), |curve, options| curve.cartier_manin(p, options)) }
}
