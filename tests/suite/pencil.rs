//! The pencil recurrence on longer ranges: against the paper's, at its exceptional primes, and on hidden curves.

use crate::common::*;
use spq::{Curve, Method, Options, Record, Recurrence, Want};

fn forest(curve: &Curve, end: u64, recurrence: Recurrence) -> Vec<Record> {
    records(
        curve,
        0..=end,
        Want::MATRIX,
        &Options::new().recurrence(recurrence).method(Method::Forest).threads(2),
    )
}

fn check_against_the_paper(curve: &Curve, end: u64) -> Vec<Record> {
    let found = forest(curve, end, Recurrence::Pencil);
    assert!(
        matrices(&found) == matrices(&forest(curve, end, Recurrence::Compressed)),
        "{curve}"
    );
    found
}

#[test]
fn random_curves_agree_with_the_paper_to_2_12() {
    random_curves(4, 12, 9)
        .iter()
        .for_each(|curve| drop(check_against_the_paper(curve, 1 << 12)));
}

#[test]
fn one_curve_agrees_with_the_paper_to_2_15() {
    check_against_the_paper(&curve(DENSE), 1 << 15);
}

#[test]
#[ignore = "slow"]
fn one_curve_agrees_with_the_paper_to_2_18() {
    check_against_the_paper(&curve(DENSE), 1 << 18);
}

#[test]
fn symmetric_curves_agree_whichever_variable_is_special() {
    let changes = [
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
        [[1, 0, 0], [0, 1, 0], [2, -1, 1]],
    ];
    for text in [
        "z^4 + z^2 (3x^2 - 7xy + 2y^2) + 5x^4 + 8x^3 y + x y^3 - 6y^4",
        "z^3 (2x + 3y) + x^4 - 5x y^3 + y^4",
        "3z^4 + x^3 y - 2x y^3 + 7y^4",
    ] {
        changes
            .into_iter()
            .for_each(|change| drop(check_against_the_paper(&disguised(&curve(text), change), 1500)));
    }
}

#[test]
fn hidden_curves_get_the_matrices_of_the_equation_as_given() {
    // The determinants are 1, 2^3·3·5·7·11 and a large number with the factors 37 and 379.
    for change in [
        [[701, 100, 3], [7, 1, 0], [210, 30, 1]],
        [[24, 5, 1], [0, 35, 2], [0, 0, 11]],
        [[379, 0, 0], [215, 37, 0], [-611, 428, 953]],
    ] {
        for text in [DATABASE, KLEIN] {
            let hidden = disguised(&curve(text), change);
            let walk = Options::new()
                .recurrence(Recurrence::Uncompressed)
                .method(Method::Linear);
            let expected = records(&hidden, 0..=1200, Want::MATRIX, &walk);
            assert!(
                matrices(&forest(&hidden, 1200, Recurrence::Pencil)) == matrices(&expected),
                "{hidden}"
            );
        }
    }
}

#[test]
fn exceptional_primes_get_another_model() {
    // Modulo these primes the corners of the first two curves vanish, and small lines become tangents.
    let product = "(7*11*13*17*19*23*29*31*37*41*43)";
    let (mut exceptional, forced) = (0, Recurrence::Pencil);
    for text in [
        format!("{KLEIN} + {product} (x^4 + 2y^4 + 3z^4)"),
        format!("x^3 z + y^4 + z^4 + {product} (x^4 + x y z^2)"),
        DENSE.to_owned(),
    ] {
        let curve = curve(&text);
        for record in forest(&curve, 71, forced) {
            assert_eq!(
                record.matrix,
                oracle::cartier_manin(&curve, record.p),
                "{curve} at {}",
                record.p
            );
            exceptional += usize::from(record.good && record.p >= 7 && record.method != Some(Method::Forest));
        }
    }
    assert!(exceptional >= 3, "only {exceptional} primes were exceptional");
}
