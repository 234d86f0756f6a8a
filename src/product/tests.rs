//! Each method against the plain product of the matrices, on sequences that come from no curve.

use super::forest::{plan::Plan, sizes::Tuning, trees::Forest};
use super::sequence::{Fraction, Length, Ratio, Sequence, Walk};
use super::{linear, sqrt};
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::primes::Primes;
use crate::algebra::ring::Field;
use crate::algebra::ring::Integers;
use crate::bigmat::tests::random_int;
use crate::runtime::context::Context;
use crate::simd::isa::Isa;
use crate::testing::seeded;
use fastrand::Rng;
use proptest::prelude::{any, proptest};
use std::sync::Arc;

/// A random sparse sequence, with two diagonal blocks if `split`. Its denominator is 6k + 6.
fn random_sequence(rng: &mut Rng, n: usize, degree: usize, bits: usize, split: bool) -> Sequence<Int> {
    let mut matrix = |rows: usize| {
        let kept = |rng: &mut Rng, r: usize, c: usize| r == c || (rng.bool() && !(split && (r + c) % 2 == 1));
        Matrix::from_fn(rows, n, |r, c| {
            if kept(rng, r, c) {
                &random_int(rng, bits) + &Int::from(2)
            } else {
                Int::zero()
            }
        })
    };
    let step = Fraction {
        numerator: (0..=degree).map(|_| matrix(n)).collect(),
        denominator: vec![Int::from(6); 2],
    };
    Sequence::plain(&Integers, matrix(n.div_ceil(2)), step)
}

fn plain_product(field: &Fp, sequence: &Sequence<Int>, length: u64) -> Ratio<u64> {
    let step = sequence.step.map(|c| field.residue(c));
    let start = Ratio::whole(field, sequence.start.map(|c| field.residue(c)));
    (0..length).fold(start, |product, k| product.mul(field, &step.at(field, &k)))
}

fn check_walk(walk: Walk, context: &Context, p: u64, sequence: &Sequence<Int>, length: u64) {
    let field = Fp::new(p);
    let (rows, step) = (
        sequence.start.map(|c| field.residue(c)),
        sequence.step.map(|c| field.residue(c)),
    );
    let expected = plain_product(&field, sequence, length);
    assert_eq!(
        walk(context, &field, &rows, &step, length).unwrap(),
        expected,
        "{length} steps mod {p}, {:?}",
        context.isa
    );
}

/// On both sides of each change of representation.
const PRIMES: [u64; 9] = [
    7,
    1009,
    65537,
    1048583,
    8388617,
    16777259,
    (1 << 32) + 15,
    (1 << 41) - 21,
    (1 << 44) - 17,
];

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn both_walks_are_the_product_for_any_small_shape(seed in any::<u64>(), prime in 0..PRIMES.len(), n in 1..10usize, degree in 0..4usize, length in 0..600u64) {
        let sequence = random_sequence(&mut Rng::with_seed(seed), n, degree, 50, seed % 2 == 0);
        let context = Context::unlimited(Isa::best(), 1);
        for walk in [linear::walk, sqrt::walk] {
            check_walk(walk, &context, PRIMES[prime], &sequence, length.min(PRIMES[prime] - 1));
        }
    }
}

#[test]
fn the_linear_walk_is_the_product() {
    let mut rng = Rng::with_seed(1);
    for context in Isa::supported().map(|isa| Context::unlimited(isa, 1)) {
        for (p, (n, degree, length)) in PRIMES
            .into_iter()
            .flat_map(|p| [(1, 1, 0), (7, 2, 4200), (11, 1, 900), (66, 1, 12)].map(|case| (p, case)))
        {
            check_walk(
                linear::walk,
                &context,
                p,
                &random_sequence(&mut rng, n, degree, 50, false),
                length.min(p - 1),
            );
        }
    }
}

#[test]
fn the_linear_walk_fills_in_the_shifts_that_no_sum_reads() {
    let mut rng = Rng::with_seed(6);
    for context in Isa::supported().map(|isa| Context::unlimited(isa, 1)) {
        for (p, read, degree) in PRIMES
            .into_iter()
            .flat_map(|p| [(p, 5, 1), (p, 12, 1), (p, 30, 1), (p, 12, 2)])
        {
            // Five sums read the first coordinates, and each of the others follows the one five before it.
            let mut term = |rows: usize, full: bool| {
                let kept = |r: usize, c: usize| full || if c < 5 { r < read } else { r + 5 == c };
                Matrix::from_fn(rows, 30, |r, c| {
                    if kept(r, c) {
                        random_int(&mut rng, 50)
                    } else {
                        Int::zero()
                    }
                })
            };
            let numerator = (0..=degree).map(|_| term(30, false)).collect();
            let step = Fraction {
                numerator,
                denominator: vec![Int::from(6); 2],
            };
            let sequence = Sequence::plain(&Integers, term(2, true), step);
            for length in [1, 4, 5, 6, 7, 200] {
                check_walk(linear::walk, &context, p, &sequence, length.min(p - 1));
            }
        }
    }
}

#[test]
fn the_linear_walk_holds_the_largest_entries() {
    for context in Isa::supported().map(|isa| Context::unlimited(isa, 1)) {
        for (p, n) in PRIMES.into_iter().flat_map(|p| [(p, 3), (p, 67)]) {
            // Every entry is p/2, and so is every difference: they grow as fast as they can.
            let full = Matrix::from_fn(n, n, |_, _| Int::from(p as i64 / 2));
            let step = Fraction {
                numerator: vec![full.clone(); 2],
                denominator: vec![Int::from(1)],
            };
            let length = if n == 3 { 5000 } else { 60 };
            check_walk(
                linear::walk,
                &context,
                p,
                &Sequence::plain(&Integers, full.block(0..1, 0..n), step),
                length.min(p - 1),
            );
        }
    }
}

#[test]
fn the_square_root_method_is_the_product() {
    let mut rng = Rng::with_seed(3);
    for context in Isa::supported().map(|isa| Context::unlimited(isa, 3)) {
        for (p, (n, degree, length)) in PRIMES
            .into_iter()
            .flat_map(|p| [(1, 0, 0), (2, 1, 70_001), (5, 2, 4200), (11, 1, 1023), (3, 3, 500)].map(|case| (p, case)))
        {
            check_walk(
                sqrt::walk,
                &context,
                p,
                &random_sequence(&mut rng, n, degree, 50, false),
                length.min(p - 1),
            );
        }
    }
}

#[test]
fn the_square_root_method_never_divides_by_a_multiple_of_p() {
    let (mut rng, context) = (Rng::with_seed(4), Context::unlimited(Isa::best(), 1));
    // The longest products, at every prime that is near a δs² + s.
    for (p, degree) in Primes::new(5, 1100).flat_map(|p| [(p, 1), (p, 2)]) {
        check_walk(
            sqrt::walk,
            &context,
            p,
            &random_sequence(&mut rng, 2, degree, 50, false),
            p - 1,
        );
    }
}

#[test]
fn the_square_root_method_takes_smaller_blocks_in_less_memory() {
    let (roomy, p, length) = (Context::unlimited(Isa::best(), 1), (1 << 44) - 17, 300_000);
    let tight = Context::new(Isa::best(), 1, 200_000, Default::default());
    assert!(4 * sqrt::block_size(&tight, p, 3, 1, length) <= sqrt::block_size(&roomy, p, 3, 1, length));
    check_walk(
        sqrt::walk,
        &tight,
        p,
        &random_sequence(&mut Rng::with_seed(5), 3, 1, 50, false),
        length,
    );
}

#[test]
fn the_forest_is_the_product_at_every_prime() {
    let mut rng = Rng::with_seed(2);
    let cases = [
        (1, 1, 3, 0, 3000),
        (4, 1, 200, 0, 2500),
        (5, 2, 20, 2000, 2300),
        (3, 1, 9000, 0, 150),
        (6, 1, 4, 40000, 40100),
    ];
    for (isa, threads) in Isa::supported().zip([3, 1, 2]) {
        let context = Context::unlimited(isa, threads);
        for (index, (n, degree, bits, start, end)) in cases.into_iter().enumerate() {
            let sequence = random_sequence(&mut rng, n, degree, bits, index % 2 == 0);
            let length = Length {
                offset: [1, 5, 12][index % 3],
                divisor: [1, 2, 4][index % 3],
            };
            let plan = Arc::new(Plan::new(&context, &sequence, length, end, Tuning::default()).unwrap());
            let mut forest = Forest::new(&context, plan, Primes::new(start, end).collect()).unwrap();
            let mut results = Vec::new();
            while forest.progress() < 1.0 {
                results.extend(
                    forest
                        .next_tree(&context, None, &|_, p, product| Ok((p, product)))
                        .unwrap(),
                );
            }
            assert!(results.iter().map(|result| result.0).eq(Primes::new(start, end)));
            // At 2 and 3 the denominator of a step vanishes, though that of a product may not.
            for (p, product) in results.into_iter().filter(|result| result.0 > 3) {
                let field = Fp::new(p);
                let Ratio {
                    numerator: rows,
                    denominator,
                } = plain_product(&field, &sequence, length.at(p));
                assert_eq!(
                    product,
                    Some(rows.scaled(&field, &field.inverse(&denominator).unwrap())),
                    "case {index} at {p}"
                );
            }
        }
    }
}
