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

/// A file as docs/formats.md lays out version 1.
fn in_format_1(description: &str, journal: &[u8], state: &[u8]) -> Vec<u8> {
    let length = |bytes: &[u8]| [u8::try_from(bytes.len()).ok().filter(|&length| length < 128).unwrap()];
    let description = description.as_bytes();
    let mut bytes = [
        b"spq saved work\n\x01",
        &length(description)[..],
        description,
        &length(journal),
        journal,
        state,
    ]
    .concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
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
    // A window that ends at 100, the pencil, nine integers of 8000 limbs, and a checksum.
    let (mut state, mut rng) = (vec![100, 4], fastrand::Rng::with_seed(1));
    (0..9).for_each(|_| state.extend([0x80, 0x7d].into_iter().chain((0..64000).map(|_| rng.u8(..)))));
    state.push(0);
    let description = format!("kind: range\ncurve: {klein}\nrange: 1..200\nmask: 0 0\nresults: 1\n");
    std::fs::write(&path, in_format_1(&description, b"", &state)).unwrap();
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

/// The saved rows here are not the curves' own, which shows whether they are kept.
#[cfg(feature = "cli")]
#[test]
fn a_table_in_format_1_is_kept_unless_it_was_misread() {
    for (table, journal, [entries, done, bad], expected) in [
        ("a:x^4+y^4+1\nb:x^4+y^4+1\n", "a:5,4\n", [2, 1, 0], "a:5,4\nb:5,6\n"),
        (
            "name:curve\na:x^4+y^4+1\nb:x^4+y^4+1\n",
            "a:5,4\n",
            [3, 2, 1],
            "a:5,4\nb:5,6\n",
        ),
        (
            "17\tx^4+y^4+1\nb:x^4+y^4+1\n",
            "17\tx^4+y^4+1:5,4\n",
            [2, 1, 0],
            "17:5,6\nb:5,6\n",
        ),
        ("a,x^4+y^4+1\nb,x^4+y^4+1\n", "", [2, 1, 1], "a:5,6\nb:5,6\n"),
    ] {
        let folder = cli::Folder::new();
        let crc = crc32fast::hash(table.as_bytes());
        let description = format!(
            "kind: table\nrun: traces 5..5 text: a table of {entries} lines, crc32 {crc:08x}\nlines: 0..{entries}\n"
        );
        let checkpoint = folder.with(
            "checkpoint",
            in_format_1(&description, journal.as_bytes(), &[done, bad]),
        );
        let args = [
            "traces",
            "--input",
            &folder.with("table", table),
            "-p",
            "5",
            "--checkpoint",
            &checkpoint,
        ];
        // The second run reads what the first has migrated.
        assert_eq!([cli::stdout(&args), cli::stdout(&args)], [expected; 2]);
    }
}

#[test]
fn a_checkpoint_of_a_range_in_format_2() {
    let want = Want::TRACE | Want::MATRIX | Want::LPOLY;
    let expected = records(&curve(CURVE), 1..=700, want, &Options::new().method(Method::Linear));
    for with_carry in [true, false] {
        let folder = tempfile::tempdir().unwrap();
        if with_carry {
            copy_of("range.v2.spq-carry", &folder, "checkpoint.spq-carry");
        }
        let options = Options::new().checkpoint(copy_of("range.v2", &folder, "checkpoint"));
        // Only a carry makes a forest the choice for so few primes of so large a curve.
        let found = records(&curve(CURVE), 1..=700, want, &options);
        assert!(
            found
                .iter()
                .map(|r| (r.p, r.matrix, r.lpoly))
                .eq(expected.iter().map(|r| (r.p, r.matrix, r.lpoly)))
        );
        assert_eq!(found.last().unwrap().method == Some(Method::Forest), with_carry);
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_checkpoint_of_a_table_in_format_2() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = copy_of("table.v2", &folder, "checkpoint");
    let table = folder.path().join("table");
    std::fs::write(&table, "label,curve\na,x^4+y^4+1\n").unwrap();
    let args = [
        "traces",
        "--input",
        table.to_str().unwrap(),
        "5",
        "--checkpoint",
        checkpoint.to_str().unwrap(),
    ];
    assert_eq!(cli::stdout(&args), "a:2,?\na:3,0\na:5,6\n");
}

#[test]
fn a_range_resumes_from_each_of_its_carries_and_past_a_torn_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("checkpoint");
    // So few primes would need no tree, and would have no carry.
    let with_trees = spq::unstable::Tuning {
        flat_groups: 0,
        ..Default::default()
    };
    let options = spq::unstable::tuned(
        Options::new().method(Method::Forest).checkpoint(path.clone()),
        with_trees,
    );
    let options = spq::unstable::saving_carries(options);
    let dense = curve(DENSE);
    let mut carries = 0;
    for wanted in [10, 100, 300, 600] {
        dense
            .range(1..=6000, Want::TRACE, &options)
            .unwrap()
            .nth(wanted)
            .unwrap()
            .unwrap();
        carries += usize::from(folder.path().join("checkpoint.spq-carry").exists());
        let mut file = std::fs::OpenOptions::new().append(true).open(&path).unwrap();
        std::io::Write::write_all(&mut file, b"a save that was cut short").unwrap();
    }
    let counted = records(&dense, 1..=6000, Want::TRACE, &Options::new().method(Method::Count));
    let found = records(&dense, 1..=6000, Want::TRACE, &options);
    assert!(
        carries > 0
            && found
                .iter()
                .map(|r| (r.p, r.trace))
                .eq(counted.iter().map(|r| (r.p, r.trace)))
    );
}
