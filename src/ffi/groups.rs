//! The structure of J(F_p), and the bound on the torsion.

use super::boundary::guard;
use super::curve::{curve_of, spq_curve};
use super::integers::spq_integers;
use super::options::{options_of, spq_options};
use super::pointers::construct;
use super::status::spq_status;

/// Computes the invariant factors of J(F_p) at a good prime p < 2^38. Each divides the next, and the trivial group has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_group(
    curve: *const spq_curve,
    p: u64,
    options: *const spq_options,
    out: *mut *mut spq_integers,
) -> spq_status {
    let compute = || unsafe { curve_of(curve)?.group(p, &options_of(options)) };
    guard(|| unsafe { construct(out, || Ok(spq_integers::new(&compute()?))) })
}

/// Computes the invariant factors of the largest group that embeds in J(F_p) at every odd good prime up to `last`. The
/// torsion of J(Q) embeds in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_torsion_bound(
    curve: *const spq_curve,
    last: u64,
    options: *const spq_options,
    out: *mut *mut spq_integers,
) -> spq_status {
    let compute = || unsafe { curve_of(curve)?.torsion_bound(last, &options_of(options)) };
    guard(|| unsafe { construct(out, || Ok(spq_integers::new(&compute()?))) })
}
