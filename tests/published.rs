//! Checks against other people's published values, which are not part of this project. `SPQ_DATA` names their folder,
//! and `docs/development.md` lists the files. The tests named `slow` cover every row.

mod common;

use common::*;
use spq::{Curve, Int, Options, Record, Want};
use std::path::PathBuf;

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("SPQ_DATA").expect("SPQ_DATA names the folder of data")).join(name)
}

fn lines(name: &str) -> Vec<String> {
    let lines: Vec<String> = std::fs::read_to_string(path(name)).unwrap().lines().map(str::to_owned).collect();
    assert!(!lines.is_empty());
    lines
}

fn numbers(text: &str) -> Vec<i64> {
    text.split([',', '[', ']']).filter(|part| !part.is_empty()).map(|part| part.trim().parse().unwrap()).collect()
}

/// The curve and the rows of each file in a folder.
fn tables(folder: &str) -> Vec<(Curve, Vec<Vec<i64>>)> {
    let mut names: Vec<_> = std::fs::read_dir(path(folder)).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert!(!names.is_empty());
    let table = |lines: Vec<String>| {
        (curve(lines[0].split_inclusive(']').next().unwrap()), lines[1..].iter().map(|row| numbers(row)).collect())
    };
    names.iter().map(|name| table(lines(&format!("{folder}/{}", name.display())))).collect()
}

/// Calls `check` with each row up to `end` and the record of its prime.
fn compare(
    curve: &Curve,
    rows: &[Vec<i64>],
    end: u64,
    want: Want,
    options: Options,
    check: impl Fn(&Record, &[i64]) -> bool,
) {
    let found = records(curve, 0..=end, want, &options.threads(2));
    for row in rows.iter().filter(|row| row[0] as u64 <= end) {
        let record = &found[found.binary_search_by_key(&(row[0] as u64), |record| record.p).unwrap()];
        assert!(check(record, &row[1..]), "{curve}: {record:?} against {row:?}");
    }
}

#[test]
#[ignore = "needs SPQ_DATA"]
fn traces_by_the_compressed_recurrence() {
    for (index, (curve, rows)) in tables("lpolys").iter().enumerate() {
        let options = Options::new().recurrence(spq::Recurrence::Compressed).method(spq::Method::Forest);
        let end = if index % 12 == 0 { 65521 } else { 4096 };
        compare(curve, rows, end, Want::TRACE, options, |record, row| record.trace == Some(-row[0]));
    }
}

#[test]
#[ignore = "needs SPQ_DATA"]
fn discriminants() {
    for line in [lines("curves/database.txt"), lines("curves/smallest_discriminants.txt")].concat() {
        let (discriminant, text) = line.split_once(':').unwrap();
        assert_eq!(curve(text).discriminant().abs(), Int::from_decimal(discriminant).unwrap(), "{line}");
    }
}

#[test]
#[ignore = "needs SPQ_DATA"]
fn curves_as_people_typed_them() {
    for line in lines("curves/as_typed.txt") {
        let curve = curve(line.split_once(':').unwrap().1);
        assert_eq!(curve.trace(151, &Options::new()).ok(), oracle::trace(&curve, 151), "{line}");
    }
}
