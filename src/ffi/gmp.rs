//! The functions of `include/spq_gmp.h`, which take GMP's types.

use super::boundary::guard;
use super::curve::{curve_of, new_curve, spq_curve};
use super::pointers::{exclusive, input};
use super::status::spq_status;
use crate::{Curve, Int};
use gmp_mpfr_sys::gmp::{mpz_set, mpz_t};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_curve_from_mpz(coefficients: *const [mpz_t; 15], out: *mut *mut spq_curve) -> spq_status {
    unsafe {
        new_curve(out, || {
            Curve::from_coefficients(input(coefficients, "coefficients")?.each_ref().map(|z| Int::copy_of(z)))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_curve_discriminant_mpz(curve: *const spq_curve, discriminant: *mut mpz_t) -> spq_status {
    guard(|| unsafe {
        mpz_set(
            exclusive(discriminant, "discriminant")?,
            curve_of(curve)?.discriminant().raw(),
        );
        Ok(())
    })
}
