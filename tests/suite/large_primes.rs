//! Single large primes and short windows of them, against quartics whose Jacobians split.

use crate::common::*;
use spq::{ErrorKind, Method, Options, Recurrence, Want};

fn check(p: u64, options: &Options) -> spq::Record {
    let record = split::GENERIC
        .curve()
        .at(p, Want::TRACE | Want::LPOLY_MOD_P, options)
        .unwrap();
    let expected = split::GENERIC.wide_lpoly(p);
    assert_eq!(
        (record.trace, record.lpoly_mod_p),
        (
            Some(-expected[0] as i64),
            Some(expected.map(|a| a.rem_euclid(p.into()) as u64))
        ),
        "{p}"
    );
    record
}

#[test]
fn the_oracle_agrees_with_counts_on_both_sides_of_its_own_crossover() {
    let curve = split::GENERIC.curve();
    primes(250..=350)
        .filter(|&p| curve.is_good(p))
        .for_each(|p| assert_eq!(Some(-split::GENERIC.lpoly(p)[0]), oracle::trace(&curve, p)));
}

#[test]
fn both_sides_of_each_power_of_2_where_a_width_changes() {
    for bits in [24, 26, 31, 32] {
        for p in [
            primes((1 << bits) - 99..=1 << bits).last(),
            primes(1 << bits..=u64::MAX).next(),
        ] {
            assert_eq!(check(p.unwrap(), &Options::new().threads(2)).method, Some(Method::Sqrt));
        }
    }
}

#[test]
#[ignore = "slow"]
fn at_2_36_and_near_the_limit() {
    for p in [(1 << 36) + 31, (1 << 44) - 17] {
        check(p, &Options::new().threads(2));
    }
}

#[test]
fn the_grid_agrees_at_a_million() {
    let (curve, p) = (split::GENERIC.curve(), 1000003);
    let expected = curve.cartier_manin(p, &Options::new()).unwrap();
    check(p, &Options::new().method(Method::Linear));
    for recurrence in [
        Recurrence::Compressed,
        Recurrence::Uncompressed,
        Recurrence::Deformation,
        Recurrence::Pencil,
    ] {
        for method in [Method::Linear, Method::Sqrt] {
            assert_eq!(
                curve.cartier_manin(p, &Options::new().recurrence(recurrence).method(method)),
                Ok(expected)
            );
        }
    }
}

#[test]
fn little_memory_gives_the_same_answer() {
    check((1 << 30) + 3, &Options::new().memory(spq::MIN_MEMORY));
}

#[test]
fn a_short_window_of_large_primes_starts_no_forest() {
    let mut range = split::GENERIC
        .curve()
        .range(1 << 30..=(1 << 30) + 1000, Want::TRACE, &Options::new())
        .unwrap();
    let first = range.next().unwrap().unwrap();
    assert_eq!(
        (first.method, first.trace),
        (Some(Method::Sqrt), Some(-split::GENERIC.lpoly((1 << 30) + 3)[0]))
    );
}

#[test]
fn a_long_range_starts_one() {
    let mut range = curve(DENSE).range(0..=1 << 20, Want::TRACE, &Options::new()).unwrap();
    assert!(
        range
            .by_ref()
            .take(100)
            .filter(|record| record.as_ref().unwrap().method == Some(Method::Forest))
            .count()
            > 80
    );
}

#[test]
fn choices_that_cannot_work_are_refused() {
    let count = Options::new().method(Method::Count);
    for (want, options) in [
        (Want::MATRIX, count.clone()),
        (Want::TRACE, count.recurrence(Recurrence::Pencil)),
    ] {
        assert_eq!(
            curve(DENSE).at(101, want, &options).unwrap_err().kind(),
            ErrorKind::InvalidArgument
        );
    }
}
