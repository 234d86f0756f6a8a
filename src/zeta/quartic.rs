//! L_p of a smooth plane quartic at one prime.

use super::candidates::{Candidates, Coefficients};
use super::lift::{self, GROUP_FROM, Wanted};
use super::residues::{TRACE_LIFTS_ABOVE, is_within_weil_bound, lpoly_mod_p};
use crate::algebra::fp::Fp;
use crate::algebra::ring::Ring;
use crate::count::zeta::counted_coefficients;
use crate::curve::form::Form;
use crate::error::{Error, Result};
use crate::jacobian::quartic::Jacobian;
use crate::product::sqrt;
use crate::recurrence::list::Recurrence;
use crate::recurrence::local;
use crate::runtime::context::Context;
use fastrand::Rng;

/// Given a1 and the residues of a2 and a3.
pub fn lift(
    context: &Context,
    field: &Fp,
    f: &Form<u64>,
    a1: i64,
    residues: [u64; 2],
    seed: u64,
) -> Result<Coefficients> {
    let mut rng = Rng::with_seed(seed);
    let candidates = Candidates::of_genus_three(field.p, a1, residues);
    let jacobian = if field.p >= GROUP_FROM {
        Jacobian::new(field, f, &mut rng)
    } else {
        None
    };
    let count = |k: usize| Ok(counted_coefficients(context, field, f, k)?[k - 1]);
    lift::lift(context, jacobian.as_ref(), &candidates, &count, &mut rng)
}

/// a1, given its residue: the paper's Remark 2.8.
pub fn first_coefficient(context: &Context, field: &Fp, f: &Form<u64>, residue: u64) -> Result<i64> {
    let p = field.p;
    let a1 = if p > TRACE_LIFTS_ABOVE {
        field.balanced(residue)
    } else {
        counted_coefficients(context, field, f, 1)?[0]
    };
    // A wrong matrix at a large prime would almost never pass this.
    if field.int(a1) != residue || !is_within_weil_bound(p, a1) {
        return Err(Error::internal(format_args!(
            "the trace of A_p at p = {p} is impossible"
        )));
    }
    Ok(a1)
}

/// From the equation alone.
pub fn lpoly(context: &Context, field: &Fp, f: &Form<u64>, wanted: Wanted) -> Result<Coefficients> {
    let matrix = match local::Local::new(field, f, Recurrence::Pencil, false) {
        Some(local) => local.cartier_manin(context, sqrt::or_linear)?,
        None => local::without_a_model(field, f)?,
    };
    let context = context.part(0.0);
    let [r1, r2, r3] = lpoly_mod_p(field, &matrix);
    let a1 = first_coefficient(&context, field, f, r1)?;
    match wanted {
        Wanted::FirstCoefficient => Ok([a1, 0, 0]),
        Wanted::Everything => lift(&context, field, f, a1, [r2, r3], field.p),
    }
}
