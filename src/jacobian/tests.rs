//! The group axioms over tiny fields, where classes that are not typical are common.

use super::class::Class;
use super::group::Group;
use super::quartic::Jacobian;
use crate::Curve;
use crate::algebra::fp::Fp;
use crate::count::zeta::{counted_coefficients, lpoly_coefficients};
use crate::curve::form::Form;
use crate::runtime::context::Context;
use crate::simd::isa::Isa;
use fastrand::Rng;
use std::collections::HashSet;

/// Random curves that are smooth modulo p and have a point that is not a flex.
fn jacobians(p: u64, rng: &mut Rng, count: usize) -> Vec<(Form<u64>, Jacobian)> {
    let (field, mut found) = (Fp::new(p), Vec::new());
    while found.len() < count {
        let curve = Curve::from_coefficients([(); 15].map(|()| rng.i64(0..p as i64)))
            .ok()
            .filter(|curve| curve.is_good(p));
        found.extend(
            curve
                .map(|curve| curve.reduced(&field))
                .and_then(|f| Some((f.clone(), Jacobian::new(&field, &f, rng)?))),
        );
    }
    found
}

#[test]
fn the_axioms_hold_and_the_formulas_agree_with_the_linear_algebra() {
    let (mut rng, mut kinds) = (Rng::with_seed(1), [0; 2]);
    for p in [5, 7, 11, 13, (1 << 38) - 45] {
        for (_, group) in jacobians(p, &mut rng, 6) {
            let mut a = Class::Zero;
            for _ in 0..40 {
                let (b, c) = (group.random(&mut rng), group.times(&group.random(&mut rng), 3));
                let (sum, negative) = (group.add(&a, &b), group.negate(&b));
                assert_eq!(sum, group.add(&b, &a));
                assert_eq!(group.add(&sum, &c), group.add(&a, &group.add(&b, &c)));
                assert_eq!(group.add(&sum, &negative), a);
                assert_eq!(group.add_in_general(&a, &b), sum);
                assert_eq!(group.add_in_general(&c, &c), group.add(&c, &c));
                assert_eq!(group.add_in_general(&c, &Class::Zero), c);
                assert_eq!(group.add_in_general(&b, &negative), Class::Zero);
                assert_eq!(group.negate_in_general(&b), negative);
                kinds[usize::from(matches!(sum, Class::Typical(_)))] += 1;
                a = sum;
            }
        }
    }
    assert!(kinds.iter().all(|&count| count > 200), "{kinds:?}");
}

/// This also shows that no class has two representations.
#[test]
fn the_classes_are_as_many_as_counts_of_points_say() {
    let (mut rng, context, mut whole) = (Rng::with_seed(2), Context::unlimited(Isa::best(), 1), 0);
    for p in [5, 7] {
        for (f, group) in jacobians(p, &mut rng, 5) {
            let a = counted_coefficients(&context, &group.field, &f, 3).unwrap();
            let expected = lpoly_coefficients(p, a.try_into().unwrap()).iter().sum::<i128>() as u128;
            let mut members = HashSet::from([Class::Zero]);
            for _ in 0..12 {
                let (generator, old) = (group.random(&mut rng), members.iter().cloned().collect::<Vec<_>>());
                let mut multiple = generator.clone();
                while !members.contains(&multiple) {
                    members.extend(old.iter().map(|member| group.add(member, &multiple)));
                    multiple = group.add(&multiple, &generator);
                }
            }
            // A curve with few points may not generate its Jacobian.
            assert_eq!(expected % members.len() as u128, 0);
            whole += usize::from(expected == members.len() as u128);
        }
    }
    assert!(whole >= 7, "{whole}");
}
