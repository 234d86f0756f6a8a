//! Any bytes are refused as a checkpoint and left alone, or resume to the right primes. The checksum is mended first, so
//! that the readers behind it are reached. That allows wrong values, which the checksum is there to stop.
#![no_main]

use spq::{Curve, ErrorKind, Method, Options, Want};
use std::fs;

/// The places of docs/formats.md.
const VERSION_AT: usize = 15;
const COMMIT_AT: usize = 16;
const CHECKSUM_AT: usize = 44;
const BODY_AT: usize = 48;

fn with_right_checksum(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    if bytes.len() > BODY_AT && bytes[VERSION_AT] == 2 {
        let length = bytes.len() as u64;
        bytes[COMMIT_AT..][..8].copy_from_slice(&length.to_le_bytes());
        let checksum = crc32fast::hash(&[&bytes[BODY_AT..], &bytes[COMMIT_AT..CHECKSUM_AT]].concat());
        bytes[CHECKSUM_AT..BODY_AT].copy_from_slice(&checksum.to_le_bytes());
    } else {
        bytes.truncate(bytes.len().saturating_sub(4));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    }
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("spq-fuzz-{}", std::process::id()));
    let bytes = with_right_checksum(bytes);
    fs::write(&path, &bytes).unwrap();

    // The run of tests/saved/range.v1 and range.v2, which are the seeds.
    let curve = Curve::parse("x^3*y + y^3*z + z^3*x + 10^40*x^2*y*z + 3^80*z^4").unwrap();
    let options = Options::new().method(Method::Forest).checkpoint(path.clone());
    let records = curve.range(1..=700, Want::TRACE | Want::MATRIX | Want::LPOLY, &options);
    match records.and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(records) => assert!(records.len() == 125 && records.is_sorted_by_key(|record| record.p)),
        Err(error) if error.kind() == ErrorKind::BadFile => assert!(fs::read(&path).unwrap() == bytes),
        // A wrong carry fails the pencil's own check. A panic is not caught here, and would be a finding.
        Err(error) => assert_eq!(error.kind(), ErrorKind::Internal),
    }
    fs::remove_file(&path).unwrap();
});
