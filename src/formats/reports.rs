//! The lines of the commands that have no row for each prime of a range, as text or JSON.
//!
//! In JSON, integers that may be long are strings, since many readers would round them.

use super::format::{Format, joined, json_line, list};
use crate::algebra::int::Int;
use crate::curve::bad_primes::BadPrimes;
use crate::curve::equation::Curve;
use crate::lseries::conductor::{Reduction, conductor_of};
use crate::lseries::minimal::Minimal;
use crate::lseries::moments::Moments;
use crate::lseries::usp6::usp6_moments;
use serde::Serialize;

/// Higher moments converge too slowly to be worth a line.
const SHOWN_MOMENTS: usize = 8;

fn strings(values: &[Int]) -> Vec<String> {
    values.iter().map(Int::to_string).collect()
}

/// `reductions` has one entry for each of the bad primes that were found.
pub fn info(format: Format, curve: &Curve, bad: &BadPrimes, reductions: &[Reduction]) -> String {
    #[derive(Serialize)]
    struct BadPrime {
        exponent: u64,
        p: String,
        conductor_exponent: u32,
        kind: &'static str,
    }
    #[derive(Serialize)]
    struct Info {
        bad_primes: Vec<BadPrime>,
        coefficients: Vec<String>,
        discriminant: String,
        equation: String,
        unfactored: Option<String>,
        conductor: Option<String>,
    }
    let bad_prime = |((p, exponent), reduction): (&(Int, u64), &Reduction)| BadPrime {
        exponent: *exponent,
        p: p.to_string(),
        conductor_exponent: reduction.exponent,
        kind: reduction.kind.name(),
    };
    let is_factored = bad.unfactored.is_unit();
    let info = Info {
        bad_primes: bad.primes.iter().zip(reductions).map(bad_prime).collect(),
        coefficients: strings(curve.coefficients()),
        discriminant: curve.discriminant().to_string(),
        equation: curve.to_string(),
        unfactored: (!is_factored).then(|| bad.unfactored.to_string()),
        conductor: is_factored.then(|| conductor_of(reductions).to_string()),
    };
    if format == Format::Json {
        return json_line(&info);
    }
    let power = |BadPrime { p, exponent, .. }: &BadPrime| {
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
    if let Some(conductor) = &info.conductor {
        text += &format!("conductor: {conductor}\n");
    }
    for BadPrime { p, kind, .. } in &info.bad_primes {
        text += &format!("reduction at {p}: {kind}\n");
    }
    text
}

pub fn conductor(format: Format, conductor: &Int) -> String {
    #[derive(Serialize)]
    struct Conductor {
        conductor: String,
    }
    if format == Format::Json {
        json_line(&Conductor {
            conductor: conductor.to_string(),
        })
    } else {
        format!("{conductor}\n")
    }
}

pub fn count(format: Format, q: &Int, points: &Int) -> String {
    #[derive(Serialize)]
    struct Count {
        q: String,
        points: String,
    }
    if format == Format::Json {
        json_line(&Count {
            q: q.to_string(),
            points: points.to_string(),
        })
    } else {
        format!("{points}\n")
    }
}

pub fn torsion(format: Format, factors: &[u128]) -> String {
    #[derive(Serialize)]
    struct Torsion {
        torsion: Vec<String>,
    }
    if format == Format::Json {
        json_line(&Torsion {
            torsion: factors.iter().map(u128::to_string).collect(),
        })
    } else {
        format!("{}\n", list(factors))
    }
}

pub fn euler(format: Format, reduction: &Reduction, factor: &[Int]) -> String {
    #[derive(Serialize)]
    struct Euler {
        p: String,
        exponent: u32,
        factor: Vec<String>,
        kind: &'static str,
    }
    let Reduction { prime, exponent, kind } = reduction;
    if format == Format::Json {
        return json_line(&Euler {
            p: prime.to_string(),
            exponent: *exponent,
            factor: strings(factor),
            kind: kind.name(),
        });
    }
    format!("{prime},{exponent},{}\n", list(factor))
}

/// The first integer in a line.
fn first_integer(line: &str) -> Option<Int> {
    Int::from_decimal(
        line.split(|c: char| !c.is_ascii_digit())
            .find(|word| !word.is_empty())?,
    )
}

/// The prime, if this looks like a line of `euler`.
pub fn prime_of_euler(format: Format, line: &str) -> Option<Int> {
    let is_euler = match format {
        Format::Json => line.contains("\"factor\":"),
        _ => line.split(',').nth(2).is_some_and(|third| third.starts_with("[1")) && !line.contains("[["),
    };
    first_integer(line).filter(|_| is_euler)
}

pub fn minimal(format: Format, minimal: &Minimal) -> String {
    #[derive(Serialize)]
    struct Model {
        equation: String,
        matrix: [Vec<String>; 3],
        scale: String,
        discriminant: String,
    }
    if format != Format::Json {
        return format!("{}\n", minimal.curve);
    }
    json_line(&Model {
        equation: minimal.curve.to_string(),
        matrix: minimal.matrix.each_ref().map(|row| strings(row)),
        scale: minimal.scale.to_string(),
        discriminant: minimal.curve.discriminant().to_string(),
    })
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

/// The number, if this is a line of `hash` or of `conductor`. In text the two look alike.
pub fn lone_number(format: Format, line: &str) -> Option<Int> {
    let value = first_integer(line)?;
    let as_hash = value.to_u64().map(|value| hash(format, value));
    let is_written_so = |written: String| written.trim_end() == line;
    (is_written_so(conductor(format, &value)) || as_hash.is_some_and(is_written_so)).then_some(value)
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
