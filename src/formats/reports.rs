//! The lines of `info`, `dirichlet`, `hash` and `moments`, as text or JSON.
//!
//! In JSON, integers that may be long are strings, since many readers would round them.

use super::format::{Format, joined, json_line, list};
use crate::algebra::int::Int;
use crate::curve::equation::Curve;
use crate::lseries::moments::Moments;
use crate::lseries::usp6::usp6_moments;
use crate::request::limits::PRIME_LIMIT;
use serde::Serialize;

/// Higher moments converge too slowly to be worth a line.
const SHOWN_MOMENTS: usize = 8;

pub fn info(format: Format, curve: &Curve) -> String {
    #[derive(Serialize)]
    struct BadPrime {
        exponent: u64,
        p: String,
    }
    #[derive(Serialize)]
    struct Info {
        bad_primes: Vec<BadPrime>,
        coefficients: Vec<String>,
        discriminant: String,
        equation: String,
        unfactored: Option<String>,
    }
    let bad = curve.bad_primes();
    let info = Info {
        bad_primes: bad
            .primes
            .iter()
            .map(|(p, exponent)| BadPrime {
                exponent: *exponent,
                p: p.to_string(),
            })
            .collect(),
        coefficients: curve.coefficients().iter().map(Int::to_string).collect(),
        discriminant: curve.discriminant().to_string(),
        equation: curve.to_string(),
        unfactored: (!bad.unfactored.is_unit()).then(|| bad.unfactored.to_string()),
    };
    if format == Format::Json {
        return json_line(&info);
    }
    let power = |BadPrime { p, exponent }: &BadPrime| {
        if *exponent == 1 {
            p.clone()
        } else {
            format!("{p}^{exponent}")
        }
    };
    let mut text = format!("equation: {}\n", info.equation);
    text += &format!("coefficients: {}\n", list(&info.coefficients));
    text += &format!("discriminant: {}\n", info.discriminant);
    text += &format!(
        "bad primes: {}\n",
        joined(info.bad_primes.iter().map(|prime| &prime.p), ", ")
    );
    text += &format!("factors: {}\n", joined(info.bad_primes.iter().map(power), " * "));
    if let Some(unfactored) = &info.unfactored {
        text += &format!("unfactored: {unfactored}\n");
    }
    text
}

pub fn dirichlet(format: Format, n: u64, a_n: i64) -> String {
    #[derive(Serialize)]
    struct Coefficient {
        n: u64,
        a_n: i64,
    }
    if format == Format::Json {
        json_line(&Coefficient { n, a_n })
    } else {
        format!("{n},{a_n}\n")
    }
}

/// Whether this is the first line of `dirichlet`, which no prime's row is.
pub fn is_first_coefficient(format: Format, line: &str) -> bool {
    dirichlet(format, 1, 1).trim_end() == line
}

pub fn hash(format: Format, hash: u64) -> String {
    #[derive(Serialize)]
    struct Hash {
        hash: String,
    }
    if format == Format::Json {
        json_line(&Hash { hash: hash.to_string() })
    } else {
        format!("{hash}\n")
    }
}

/// Whether this is a line of `hash`. A number below the limit on primes is more likely a row that is cut short.
pub fn is_hash(format: Format, line: &str) -> bool {
    let digits = line.trim_matches(|c: char| !c.is_ascii_digit());
    digits
        .parse::<u64>()
        .is_ok_and(|value| value >= PRIME_LIMIT && hash(format, value).trim_end() == line)
}

pub fn moments(format: Format, found: &Moments) -> String {
    #[derive(Serialize)]
    struct Statistics<'a, Row> {
        moments: &'a [Row],
        primes: u64,
        usp6: &'a [Row],
        zero_traces: f64,
    }
    let Moments {
        moments,
        primes,
        zero_traces,
        ..
    } = found;
    let usp6 = &usp6_moments()[..moments.len()];
    if format == Format::Json {
        return json_line(&Statistics {
            moments,
            primes: *primes,
            usp6,
            zero_traces: *zero_traces,
        });
    }
    let mut text = format!("primes,{primes},\nzero traces,{zero_traces:.6},0\n");
    for i in 0..moments.len() {
        for power in 1..=SHOWN_MOMENTS {
            text += &format!("a{}^{power},{:.4},{}\n", i + 1, moments[i][power], usp6[i][power]);
        }
    }
    text
}
