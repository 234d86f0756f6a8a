//! Dirichlet coefficients, bad primes, trace hashes and moments.

use crate::common::oracle::SmallField;
use crate::common::*;
use spq::{ErrorKind, EulerFactors, Int, Method, Options, Recurrence, TraceHasher};

/// Its discriminant is 3·5·389.
const NODES: &str = "x^4-2x^3y-2x^3z-4x^2y^2+2x^2yz-4x^2z^2+xy^3+xz^3+2y^4-3y^3z+5y^2z^2-3yz^3+2z^4";

fn factors(given: &[(u64, &str)]) -> EulerFactors {
    let mut factors = EulerFactors::new();
    given
        .iter()
        .for_each(|&(p, text)| factors.insert_text(p, text).unwrap());
    factors
}

/// k·a(p^k) is the sum of s_j·a(p^(k−j)), where s_j is p^j + 1 less the points over that field.
#[test]
fn coefficients_follow_from_trying_every_point_at_good_primes_and_nodes() {
    const N: usize = 730;
    let curves = [DATABASE, NODES].map(curve);
    let mut expected = [vec![1i64; N], vec![1; N]];
    for p in primes(2..=N as u64) {
        let fields: Vec<_> = (1..=N.ilog(p as usize))
            .map(|k| (k > 1).then(|| SmallField::new(p as usize, k)))
            .collect();
        for (curve, expected) in curves.iter().zip(&mut expected) {
            let (mut sums, mut powers) = (Vec::new(), vec![1]);
            for (k, field) in (1..).zip(&fields) {
                sums.push(
                    p.pow(k) as i64 + 1
                        - field
                            .as_ref()
                            .map_or_else(|| oracle::points(curve, p), |field| field.points(curve, p))
                            as i64,
                );
                powers.push(sums.iter().zip(powers.iter().rev()).map(|(s, a)| s * a).sum::<i64>() / i64::from(k));
            }
            (1..)
                .zip(expected)
                .for_each(|(n, a): (u64, _)| *a *= powers[(1..).take_while(|&k| n % p.pow(k) == 0).count()]);
        }
    }
    assert_eq!(expected[0][..8], [1, -2, -2, 0, 0, 4, -1, 3]);
    for (curve, expected) in curves.iter().zip(&expected) {
        for n in [0, 1, 2, 3, 4, 48, 49, N] {
            assert_eq!(
                curve
                    .dirichlet(n as u64, &EulerFactors::new(), &Options::new())
                    .unwrap(),
                expected[..n]
            );
        }
    }
}

#[test]
fn a_given_factor_wins() {
    let (curve, options) = (curve("x^4 + 3y^4 + 11z^4"), Options::new());
    let a = curve
        .dirichlet(10, &factors(&[(2, "1 + T + 2T^2"), (3, "[1, -1]")]), &options)
        .unwrap();
    assert_eq!([a[1], a[3], a[7], a[2], a[5], a[8]], [-1, -1, 3, 1, -1, 1]);
    assert!(
        curve
            .dirichlet(1, &factors(&[(5, "1")]), &options)
            .unwrap_err()
            .to_string()
            .contains("good prime")
    );
    for (p, text) in [
        (4, "1"),
        (2, "2+T"),
        (2, "1+T^7"),
        (2, "1+9T"),
        (2, "1+T/2"),
        (2, "1+x*y"),
        (2, "0"),
    ] {
        assert!(EulerFactors::new().insert_text(p, text).is_err(), "{p}: {text}");
    }
    assert_eq!(
        curve.dirichlet(1 << 43, &factors(&[]), &options).unwrap_err().kind(),
        ErrorKind::Memory
    );
}

#[test]
fn bad_primes_are_found_or_left_unfactored() {
    let found = |text: &str| {
        let bad = curve(text).bad_primes();
        (
            bad.primes
                .iter()
                .map(|(p, e)| format!("{p}^{e}"))
                .collect::<Vec<_>>()
                .join(" "),
            bad.unfactored,
        )
    };
    assert_eq!(found(NODES), ("3^1 5^1 389^1".to_owned(), Int::from(1)));
    assert_eq!(
        found("x^4 + 1000003*1000000007 y^4 + (2^89-1)^2").0,
        "2^40 1000003^9 1000000007^9 618970019642690137449562111^18"
    );
    let hard = Int::from_decimal("618970019642690137449562111")
        .map(|p| &p * &(&(&Int::from(1) << 107) - &Int::from(1)))
        .unwrap();
    assert_eq!(
        found(&format!("x^4 + 3y^4 + {hard}")),
        ("2^40 3^9".to_owned(), hard.pow(9))
    );
}

#[test]
fn the_hash_is_the_same_for_equivalent_models_and_by_every_route() {
    let (options, none) = (Options::new(), EulerFactors::new());
    let hasher = TraceHasher::new(&options).unwrap();
    // The second has a node at 4727, inside the window.
    let curves = [DATABASE, "x^3*z - x^2*y^2 + x^2*y*z - x*y^3 - y^2*z^2 - y*z^3", KLEIN].map(curve);
    let hashes = curves
        .each_ref()
        .map(|curve| hasher.hash(curve, &none, &options).unwrap());
    assert!(hashes[0] != hashes[1] && hashes[1] != hashes[2]);
    for (curve, hash) in curves.iter().zip(hashes) {
        assert_eq!(
            hasher.hash(&disguised(curve, [[3, 1, 0], [5, 2, 7], [1, 0, 2]]), &none, &options),
            Ok(hash)
        );
        for options in [
            Options::new().recurrence(Recurrence::Pencil).method(Method::Forest),
            Options::new().memory(spq::MIN_MEMORY),
        ] {
            assert_eq!(curve.trace_hash(&none, &options), Ok(hash));
        }
    }
}

#[test]
fn a_bad_prime_in_the_window_enters_the_hash_with_its_constant() {
    let (curve, modulus) = (curve("x^4 + y^4 + 4099"), (1 << 61) - 1);
    let hash = |given: &[(u64, &str)]| curve.trace_hash(&factors(given), &Options::new());
    // The reduction is totally additive.
    assert_eq!(hash(&[]).unwrap(), hash(&[(4099, "1")]).unwrap());
    assert_eq!(
        hash(&[(4099, "1 - T")]).unwrap(),
        (hash(&[(4099, "1")]).unwrap() + 326490430436040986) % modulus
    );
}

/// These are the numbers of invariants in the tensor powers of the exterior powers of the standard representation.
#[test]
fn the_moments_and_the_density_of_usp6() {
    let [a1, a2, a3] = spq::usp6_moments();
    assert_eq!(a1, [1, 0, 1, 0, 3, 0, 15, 0, 104, 0, 909, 0, 9449].map(f64::from));
    assert_eq!(
        (&a2[..7], &a3[..7]),
        (
            &[1, 1, 2, 5, 16, 62, 282].map(f64::from)[..],
            &[1, 0, 2, 0, 23, 0, 684].map(f64::from)[..]
        )
    );
    let density: Vec<_> = (-30..=30)
        .map(|i| f64::from(i) / 5.0)
        .map(|x| (x, spq::usp6_density(x) / 5.0))
        .collect();
    for k in [0, 2, 4] {
        assert!((density.iter().map(|(x, mass)| x.powi(k) * mass).sum::<f64>() / a1[k as usize] - 1.0).abs() < 0.005);
    }
}

#[test]
fn a_generic_curve_approaches_usp6_and_the_fermat_quartic_does_not() {
    let [generic, fermat] =
        [DATABASE, FERMAT].map(|text| curve(text).moments(0..=1 << 15, 3, &Options::new().threads(2)).unwrap());
    for (i, k) in [(0, 2), (0, 4), (1, 1), (1, 2), (2, 2)] {
        let limit = spq::usp6_moments()[i][k];
        assert!(
            (generic.moments[i][k] / limit - 1.0).abs() < 0.15 && fermat.moments[i][k] > 2.0 * limit,
            "a{}^{k}",
            i + 1
        );
    }
    assert!(generic.primes == 3511 && generic.zero_traces < 0.02 && (fermat.zero_traces - 0.5).abs() < 0.02);
    assert!((fermat.histogram.iter().sum::<f64>() + fermat.zero_traces - 1.0).abs() < 1e-9);
}
