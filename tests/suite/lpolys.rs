//! Full L-polynomials, against counts over three fields and against curves whose Jacobians are known.

use crate::common::oracle::SmallField;
use crate::common::*;
use spq::{Curve, ErrorKind, Method, Options, Want};

fn lpolys(curve: &Curve, end: u64, options: &Options) -> Vec<(u64, [i64; 3])> {
    records(curve, 0..=end, Want::LPOLY, options)
        .iter()
        .filter(|record| record.good)
        .map(|record| (record.p, record.lpoly.unwrap()))
        .collect()
}

#[test]
fn tiny_primes_agree_with_trying_every_point_over_three_fields() {
    let curves = [&AWKWARD.map(curve)[..], &random_curves(1, 12, 9)].concat();
    for p in [2, 3, 5, 7, 11] {
        let fields = [1, 2, 3].map(|k| SmallField::new(p as usize, k));
        for curve in curves
            .iter()
            .filter(|curve| curve.is_good(p))
            .take(if p < 11 { 99 } else { 6 })
        {
            let expected = oracle::lpoly_from_counts(p, fields.each_ref().map(|field| field.points(curve, p)));
            assert_eq!(curve.lpoly(p, &Options::new()), Ok(expected), "{curve} at {p}");
        }
    }
}

#[test]
fn the_group_agrees_with_counts_over_three_fields() {
    for curve in AWKWARD.map(curve).iter().chain(&random_curves(2, 8, 9)) {
        assert_eq!(
            lpolys(curve, 31, &Options::new()),
            lpolys(curve, 31, &Options::new().method(Method::Count).threads(2)),
            "{curve}"
        );
    }
}

#[test]
fn the_fermat_quartic_at_every_good_prime_to_2_14() {
    // It has no points over F_5 or F_29.
    assert_eq!([5, 29].map(|p| oracle::points(&curve(FERMAT), p)), [0, 0]);
    let expected: Vec<_> = primes(3..=1 << 14).map(|p| (p, split::FERMAT.lpoly(p))).collect();
    assert!(lpolys(&curve(FERMAT), 1 << 14, &Options::new().threads(2)) == expected);
}

/// Over Q(ζ₇) its Jacobian is the cube of the curve of conductor 49, and over Q it is that twisted by the cubic
/// characters modulo 7.
fn klein(p: u64) -> [i64; 3] {
    let q = p as i64;
    // That curve has a_p = t where 4p = t² + 7s² and t is a square modulo 7.
    let is_trace = |t: &i64| {
        [1, 2, 4].contains(&t.rem_euclid(7))
            && (4 * q - t * t) % 7 == 0
            && ((4 * q - t * t) / 7).isqrt().pow(2) * 7 == 4 * q - t * t
    };
    let t = (-(4 * q).isqrt()..=(4 * q).isqrt()).find(is_trace).unwrap_or(0);
    if [1, 6].contains(&(p % 7)) {
        [-3 * t, 3 * t * t + 3 * q, -t * t * t - 6 * q * t]
    } else {
        [0, 0, 3 * q * t - t * t * t]
    }
}

#[test]
fn the_klein_quartic_at_every_good_prime_to_2_14() {
    let expected: Vec<_> = primes(2..=1 << 14).filter(|&p| p != 7).map(|p| (p, klein(p))).collect();
    assert!(lpolys(&curve(KLEIN), 1 << 14, &Options::new().threads(2)) == expected);
}

#[test]
fn split_quartics_in_disguise_up_to_2_32() {
    for (p, a) in lpolys(&split::GENERIC.curve(), 3000, &Options::new()) {
        assert_eq!(a, split::GENERIC.lpoly(p), "{p}");
    }
    // The Fermat quartic is supersingular at the first three.
    for (p, split) in [(1 << 20) + 7, (1 << 26) + 15, (1 << 32) - 5, (1 << 32) + 61]
        .into_iter()
        .flat_map(|p| [(p, split::GENERIC), (p, split::FERMAT)])
    {
        assert_eq!(
            split.curve().lpoly(p, &Options::new().threads(2)),
            Ok(split.lpoly(p)),
            "{p}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn at_the_limit() {
    for (p, split) in [(1 << 38) - 45, (1 << 38) - 87]
        .into_iter()
        .flat_map(|p| [(p, split::GENERIC), (p, split::FERMAT)])
    {
        assert_eq!(
            split.curve().lpoly(p, &Options::new().threads(2)),
            Ok(split.lpoly(p)),
            "{p}"
        );
    }
}

#[test]
fn past_the_limits() {
    let too_large = [
        ((1 << 38) + 7, Options::new()),
        (65537, Options::new().method(Method::Count)),
    ];
    for (p, options) in too_large {
        assert_eq!(curve(DENSE).lpoly(p, &options).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn every_kernel_gives_a_range_that_the_oracles_confirm() {
    let quartic = split::GENERIC.curve();
    for kernel in spq::Kernel::supported() {
        let options = Options::new().kernel(kernel);
        let windows = [0..=2500, 1 << 25..=(1 << 25) + 40];
        for record in windows
            .into_iter()
            .flat_map(|primes| records(&quartic, primes, Want::LPOLY, &options))
        {
            let expected = record.good.then(|| split::GENERIC.lpoly(record.p));
            assert_eq!(record.lpoly, expected, "{kernel:?} at {}", record.p);
        }
    }
}
