//! The output of `info`, `dirichlet`, `hash` and `moments`.

use crate::failure::Outcome;
use crate::format::joined;
use crate::task::Sink;
use serde_json::json;
use spq::{Curve, Int, Moments};

/// Higher moments converge too slowly to be worth a line.
const SHOWN_MOMENTS: usize = 8;

/// In JSON, integers that may be long are strings, since many readers would round them.
pub fn info(curve: &Curve, json: bool) -> String {
    let (bad, discriminant) = (curve.bad_primes(), curve.discriminant());
    let unfactored = (!bad.unfactored.is_unit()).then(|| bad.unfactored.to_string());
    if json {
        let coefficients: Vec<_> = curve.coefficients().iter().map(Int::to_string).collect();
        let primes: Vec<_> = bad
            .primes
            .iter()
            .map(|(p, exponent)| json!({"p": p.to_string(), "exponent": exponent}))
            .collect();
        let info = json!({"equation": curve.to_string(), "coefficients": coefficients, "discriminant": discriminant.to_string(), "bad_primes": primes, "unfactored": unfactored});
        return format!("{info}\n");
    }
    let powers = bad.primes.iter().map(|(p, exponent)| {
        if *exponent == 1 {
            p.to_string()
        } else {
            format!("{p}^{exponent}")
        }
    });
    let lines = [
        ("equation", Some(curve.to_string())),
        ("coefficients", Some(format!("[{}]", joined(curve.coefficients(), ",")))),
        ("discriminant", Some(discriminant.to_string())),
        (
            "bad primes",
            Some(joined(bad.primes.iter().map(|entry| &entry.0), ", ")),
        ),
        ("factors", Some(joined(powers, " * "))),
        ("unfactored", unfactored),
    ];
    lines
        .into_iter()
        .filter_map(|(key, value)| Some(format!("{key}: {}\n", value?)))
        .collect()
}

pub fn dirichlet(coefficients: &[i64], json: bool, sink: Sink) -> Outcome {
    for (n, a) in (1u64..).zip(coefficients) {
        sink(
            &if json {
                format!("{{\"n\":{n},\"a_n\":{a}}}\n")
            } else {
                format!("{n},{a}\n")
            },
            false,
        )?;
    }
    sink("", true)
}

pub fn hash(hash: u64, json: bool) -> String {
    if json {
        format!("{{\"hash\":\"{hash}\"}}\n")
    } else {
        format!("{hash}\n")
    }
}

pub fn moments(found: &Moments, json: bool) -> String {
    let generic = &spq::usp6_moments()[..found.moments.len()];
    if json {
        return format!(
            "{}\n",
            json!({"primes": found.primes, "zero_traces": found.zero_traces, "moments": found.moments, "usp6": generic})
        );
    }
    let mut text = format!("primes,{},\nzero traces,{:.6},0\n", found.primes, found.zero_traces);
    for ((i, found), generic) in (1..).zip(&found.moments).zip(generic) {
        text.extend((1..=SHOWN_MOMENTS).map(|k| format!("a{i}^{k},{:.4},{}\n", found[k], generic[k])));
    }
    text
}
