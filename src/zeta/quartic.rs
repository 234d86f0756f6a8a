//! L_p of a smooth plane quartic at one prime.

use super::candidates::{Candidates, Coefficients};
use super::lift::{self, GROUP_FROM};
use crate::algebra::fp::Fp;
use crate::count::zeta::counted_coefficients;
use crate::curve::form::Form;
use crate::error::Result;
use crate::jacobian::quartic::Jacobian;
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
