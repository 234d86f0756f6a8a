//! The lift, where it is hardest.

use super::quartic::lift;
use crate::algebra::fp::Fp;
use crate::curve::equation::Curve;
use crate::runtime::context::Context;
use crate::simd::isa::Isa;

#[test]
fn the_lift_does_not_depend_on_the_seed() {
    let (context, fermat) = (Context::unlimited(Isa::best(), 1), Curve::parse("x^4+y^4+z^4").unwrap());
    // At these primes L_p = (1 + pT²)³, and up to four other candidates kill every class.
    for (p, seed) in [11, 43, 127, 131, 1019, 65539]
        .into_iter()
        .flat_map(|p| (0..8).map(move |seed| (p, seed)))
    {
        let field = Fp::new(p);
        assert_eq!(
            lift(&context, &field, &fermat.reduced(&field), 0, [0, 0], seed),
            Ok([0, 3 * p as i64, 0])
        );
    }
}

#[test]
fn wrong_residues_give_an_error_and_not_a_polynomial() {
    let (context, field) = (Context::unlimited(Isa::best(), 1), Fp::new(65539));
    let f = Curve::parse("x^3*z + x*y^3 - x*y*z^2 + y^2*z^2 - y*z^3")
        .unwrap()
        .reduced(&field);
    assert!(lift(&context, &field, &f, 0, [0, 1], 0).is_err());
}
