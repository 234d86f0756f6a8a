//! Any bytes are a file of results that is right, wrong or unreadable.
#![no_main]

use spq::{Curve, ErrorKind, Options, Verifier};
use std::fs;
use std::time::{Duration, Instant};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("spq-fuzz-{}", std::process::id()));
    fs::write(&path, bytes).unwrap();
    // A file may name a prime that takes minutes.
    let deadline = Instant::now() + Duration::from_millis(20);
    let options = Options::new().cancel_when(move || Instant::now() > deadline);
    for curve in [None, Curve::parse("x^4+y^4+z^4").ok()] {
        if let Err(error) = Verifier::new(&options).curve(curve).sample(1, Some(0)).verify(&path) {
            assert!(error.kind() != ErrorKind::Internal && !error.to_string().contains('\n'));
        }
    }
    fs::remove_file(&path).unwrap();
});
