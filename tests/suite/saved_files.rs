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
    let options = Options::new().method(Method::Forest).checkpoint(copy_of("range.v1", &folder, "checkpoint"));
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

#[cfg(feature = "cli")]
#[test]
fn a_checkpoint_of_a_table_and_a_part_in_format_1() {
    let folder = tempfile::tempdir().unwrap();
    let (checkpoint, part, table) =
        (copy_of("table.v1", &folder, "checkpoint"), copy_of("part.v1", &folder, "part"), folder.path().join("table"));
    std::fs::write(&table, "a:x^4+y^4+1\n").unwrap();
    let output =
        cli::stdout(&["traces", "--input", table.to_str().unwrap(), "5", "--checkpoint", checkpoint.to_str().unwrap()]);
    assert_eq!(output, "a:2,?\na:3,0\na:5,6\n");
    assert_eq!(cli::stdout(&["merge", part.to_str().unwrap()]), "2,?\n3,0\n5,6\n");
}
