//! Any text is refused, or is a curve that reads back as itself.
#![no_main]

use spq::{Curve, ErrorKind, EulerFactors};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for outcome in [Curve::parse(text), Curve::parse_smalljac(text)] {
        match outcome {
            Ok(curve) => assert_eq!(Curve::parse(&curve.to_string()), Ok(curve)),
            Err(error) => assert!(error.kind() != ErrorKind::Internal && !error.to_string().contains('\n')),
        }
    }
    let _ = EulerFactors::new().insert_text(2, text);
});
