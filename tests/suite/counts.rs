//! Direct counts, and what follows from A_p modulo p.

use crate::common::oracle::SmallField;
use crate::common::*;
use spq::{ErrorKind, Method, Options, Want};

#[test]
fn counts_over_small_fields_at_good_and_bad_primes() {
    let (curves, direct) = (
        [&AWKWARD.map(curve)[..], &random_curves(1, 6, 9)].concat(),
        Options::new().method(Method::Count),
    );
    for (p, k) in [
        (2, 1),
        (2, 2),
        (2, 3),
        (2, 4),
        (2, 6),
        (2, 9),
        (3, 1),
        (3, 2),
        (3, 3),
        (3, 5),
        (5, 2),
        (5, 4),
        (7, 1),
        (7, 3),
        (23, 2),
    ] {
        let field = SmallField::new(p as usize, k);
        for (curve, options) in curves
            .iter()
            .flat_map(|curve| [(curve, direct.clone()), (curve, Options::new())])
        {
            assert_eq!(
                curve.count_points(p, k, &options),
                Ok(field.points(curve, p)),
                "{curve} over {p}^{k}"
            );
        }
    }
}

#[test]
fn the_node_of_a_singular_reduction_is_counted() {
    assert_eq!(
        curve(DATABASE).count_points(8233, 1, &Options::new()),
        Ok(oracle::points(&curve(DATABASE), 8233))
    );
}

#[test]
fn tables_and_roots_at_a_large_prime() {
    let (p, direct) = (2000003, Options::new().method(Method::Count).threads(2));
    // The tables do not fit in the least memory.
    for options in [direct.clone(), direct.memory(spq::MIN_MEMORY)] {
        assert_eq!(
            split::GENERIC.curve().trace(p, &options),
            Ok(-split::GENERIC.lpoly(p)[0])
        );
    }
}

#[test]
fn fields_that_do_not_exist_or_are_too_large_are_refused() {
    let kind = |p, k| curve(KLEIN).count_points(p, k, &Options::new()).unwrap_err().kind();
    assert_eq!(
        [kind(9, 1), kind(5, 0), kind(7, 16), kind(5, u32::MAX)],
        [
            ErrorKind::NotPrime,
            ErrorKind::InvalidArgument,
            ErrorKind::Limit,
            ErrorKind::Limit
        ]
    );
}

#[test]
fn the_p_rank_is_the_rank_of_the_cube_of_the_matrix() {
    let mut seen = [0; 4];
    for curve in random_curves(2, 40, 9) {
        for record in records(&curve, 0..=7, Want::MATRIX | Want::P_RANK, &Options::new())
            .into_iter()
            .filter(|record| record.good)
        {
            let (p, matrix) = (record.p, record.matrix.unwrap());
            let apply = |v: [u64; 3]| matrix.map(|row| (0..3).map(|c| row[c] * v[c]).sum::<u64>() % p);
            let image: std::collections::HashSet<_> = (0..p.pow(3))
                .map(|i| apply(apply(apply([i % p, i / p % p, i / p / p]))))
                .collect();
            assert_eq!(p.pow(record.p_rank.unwrap()), image.len() as u64, "{curve} at {p}");
            seen[record.p_rank.unwrap() as usize] += 1;
        }
    }
    assert!(!seen.contains(&0), "{seen:?}");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_counts_over_any_power_of_a_good_prime() {
    use crate::common::cli::*;
    for (q, p, degree) in [("8", 2, 3), ("5^3", 5, 3), ("2^7", 2, 7)] {
        let expected = oracle::SmallField::new(p, degree).points(&curve(KLEIN), p as u64);
        assert_eq!(stdout(&["count", KLEIN, q]), format!("{expected}\n"));
    }
    assert_eq!(
        stdout(&["count", KLEIN, "29"]),
        format!("{}\n", oracle::points(&curve(KLEIN), 29))
    );
    // Over F_(9^k) the Fermat quartic has 9^k + 1 − 6(−3)^k points.
    assert_eq!(
        stdout(&["count", FERMAT, "9^39"]),
        format!("{}\n", 9u128.pow(39) + 1 + 6 * 3u128.pow(39))
    );
    let table = Folder::new();
    let json = stdout(&["count", "-i", &table.with("curves", FERMAT), "9", "--format", "json"]);
    assert!(json.contains(r#""q":"9","points":"28""#), "{json}");
    fails(&["count", KLEIN, "49"], 2, "bad prime");
    for q in ["0", "1", "36"] {
        fails(&["count", KLEIN, q], 2, "not a prime or a power");
    }
    fails(&["traces", KLEIN, "-p", "8"], 2, "spq count CURVE 8");
}
