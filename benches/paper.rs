//! This library's version of Table 1 of the paper: the seconds for one matrix, by each recurrence and method.

mod common;

use spq::{Curve, Method, Options, Recurrence::*, Want};

fn main() {
    let curve = Curve::parse(common::DENSE).unwrap();
    let mut columns: Vec<_> = [Pencil, Compressed, Uncompressed, Deformation]
        .into_iter()
        .flat_map(|r| [(Some(r), Method::Sqrt), (Some(r), Method::Linear)])
        .collect();
    columns.push((None, Method::Count));
    let names: Vec<_> = columns
        .iter()
        .map(|(r, m)| format!("{} {}", r.map_or("", |r| r.name()), m.name()).trim().to_owned())
        .collect();
    println!(
        "yardstick {:.2} ms\n\n| p | {} |\n|---|{}",
        common::yardstick(),
        names.join(" | "),
        "--:|".repeat(columns.len())
    );
    let mut last = vec![0.0; columns.len()];
    for bits in [10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30] {
        let p = (1 << bits..).find(|&n| spq::check_prime(n).is_ok()).unwrap();
        let cells = columns.iter().zip(&mut last).map(|(&(recurrence, method), last)| {
            // A column of a method that is linear in p ends once it gets slow.
            if method != Method::Sqrt && *last > 1.0 {
                return String::new();
            }
            let options = Options::new().recurrence(recurrence).method(method);
            *last = common::best_of(if *last < 0.1 { 5 } else { 1 }, || {
                curve.at(p, Want::TRACE, &options).unwrap()
            });
            format!("{last:.*}", (2.0 - last.log10().floor()).clamp(0.0, 5.0) as usize)
        });
        println!(
            "| 2^{bits}+{} | {} |",
            p - (1 << bits),
            cells.collect::<Vec<_>>().join(" | ")
        );
    }
}
