//! One row of results as text: `p,?`, `p,a`, `p,a1,a2,a3` or `p,[[..],[..],[..]]`.

use crate::driver::LPOLY_PRIME_LIMIT;
use crate::driver::check_prime;
use crate::driver::record::Record;
use crate::error::{Result, fail};

/// Reads a row. A lone value is a_p, or with `negated` it is a1 = −a_p.
pub fn parse_row(text: &str, negated: bool) -> Result<Record> {
    let compact: String = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let Some((p, values)) = compact
        .split_once(',')
        .and_then(|(p, values)| Some((p.parse().ok()?, values)))
    else {
        fail!(BadFile, "a row must begin with a prime and a comma");
    };
    check_prime(p)?;
    let record = Record {
        p,
        good: true,
        ..Record::default()
    };
    let list = |text: &str| {
        text.split(',')
            .map(|value| value.parse().ok())
            .collect::<Option<Vec<i64>>>()
    };
    if let Some(rows) = values.strip_prefix("[[").and_then(|rows| rows.strip_suffix("]]")) {
        let row = |row: &str| {
            list(row)?
                .iter()
                .map(|&entry| u64::try_from(entry).ok().filter(|&entry| entry < p))
                .collect::<Option<Vec<_>>>()?
                .try_into()
                .ok()
        };
        let matrix = rows
            .split("],[")
            .map(row)
            .collect::<Option<Vec<_>>>()
            .and_then(|rows| rows.try_into().ok());
        return if matrix.is_some() {
            Ok(Record { matrix, ..record })
        } else {
            fail!(
                BadFile,
                "a matrix must have three rows of three entries, from 0 to p - 1"
            )
        };
    }
    match list(values).as_deref() {
        None if values == "?" => Ok(Record { good: false, ..record }),
        Some(&[a, ..]) if a.unsigned_abs() > (36 * p).isqrt() => {
            fail!(BadFile, "{a} is too large to be a trace at {p}")
        }
        Some(&[a]) => Ok(Record {
            trace: Some(if negated { -a } else { a }),
            ..record
        }),
        Some(&[a1, a2, a3]) if p < LPOLY_PRIME_LIMIT => Ok(Record {
            trace: Some(-a1),
            lpoly: Some([a1, a2, a3]),
            ..record
        }),
        _ => fail!(
            BadFile,
            "after the prime there must be ?, one integer, three integers or a matrix"
        ),
    }
}
