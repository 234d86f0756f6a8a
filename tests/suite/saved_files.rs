//! Files that released versions wrote must open in every later one. Those in `tests/saved` are never made again.

use crate::common::*;
use spq::{Method, Options, Want};
use std::path::PathBuf;

const CURVE: &str = "x^3*y + y^3*z + z^3*x + 10^40*x^2*y*z + 3^80*z^4";

fn copy_of(name: &str, folder: &tempfile::TempDir, new_name: &str) -> PathBuf {
    std::fs::copy(
        PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/saved").join(name),
        folder.path().join(new_name),
    )
    .unwrap();
    folder.path().join(new_name)
}

/// It was saved in the middle of a forest, so it has both records and a carry.
#[test]
fn a_checkpoint_of_a_range_in_format_1() {
    let (folder, want) = (tempfile::tempdir().unwrap(), Want::TRACE | Want::MATRIX | Want::LPOLY);
    let options = Options::new()
        .method(Method::Forest)
        .checkpoint(copy_of("range.v1", &folder, "checkpoint"));
    let expected = records(&curve(CURVE), 1..=700, want, &Options::new().method(Method::Linear));
    // The first run finishes the file. With the second options, a prime that it did not hold would have another method.
    for options in [options.clone(), options.method(Method::Sqrt)] {
        let found = records(&curve(CURVE), 1..=700, want, &options);
        assert!(
            found
                .iter()
                .map(|r| (r.p, r.trace, r.matrix, r.lpoly))
                .eq(expected.iter().map(|r| (r.p, r.trace, r.matrix, r.lpoly)))
        );
        assert_eq!(found.last().unwrap().method, Some(Method::Forest));
    }
}

/// Fuzzing found that a carry on a model with huge coefficients took far too long to set up.
#[test]
fn a_carry_on_a_model_that_no_search_finds_is_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let (path, klein) = (folder.path().join("checkpoint"), curve(KLEIN));
    let mut file = spq::unstable::Sealed::open(
        &path,
        &format!("kind: range\ncurve: {klein}\nrange: 1..200\nmask: 0 0\nresults: 1\n"),
    )
    .unwrap();
    // A window that ends at 100, the pencil, nine integers of 8000 limbs, and a checksum.
    let (mut state, mut rng) = (vec![100, 4], fastrand::Rng::with_seed(1));
    (0..9).for_each(|_| state.extend([0x80, 0x7d].into_iter().chain((0..64000).map(|_| rng.u8(..)))));
    state.push(0);
    file.save(|out| std::io::Write::write_all(out, &state).map_err(|error| panic!("{error}")))
        .unwrap();
    let found = records(&klein, 1..=200, Want::TRACE, &Options::new().checkpoint(path));
    assert!(
        found
            .iter()
            .map(|record| record.trace)
            .eq(primes(1..=200).map(|p| oracle::trace(&klein, p)))
    );
}

#[cfg(feature = "cli")]
#[test]
fn a_checkpoint_of_a_table_and_a_part_in_format_1() {
    let folder = tempfile::tempdir().unwrap();
    let (checkpoint, part, table) = (
        copy_of("table.v1", &folder, "checkpoint"),
        copy_of("part.v1", &folder, "part"),
        folder.path().join("table"),
    );
    std::fs::write(&table, "a:x^4+y^4+1\n").unwrap();
    let output = cli::stdout(&[
        "traces",
        "--input",
        table.to_str().unwrap(),
        "5",
        "--checkpoint",
        checkpoint.to_str().unwrap(),
    ]);
    assert_eq!(output, "a:2,?\na:3,0\na:5,6\n");
    assert_eq!(cli::stdout(&["merge", part.to_str().unwrap()]), "2,?\n3,0\n5,6\n");
}
