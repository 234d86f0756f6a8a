//! Numbers, ranges and sizes as they are typed: `2^30+3`, `1e6`, `100..200`, `2G`.

use std::ops::RangeInclusive;

/// Sums and differences of products of powers, such as `3*2^20-1`. A factor may be `1e6` or `2.5e6`.
pub fn number(text: &str) -> Result<u64, String> {
    let too_large = || format!("{text} is past the limit on numbers here, and primes must be below 2^44");
    let digits = |digits: &str| match digits.trim() {
        digits if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) => {
            Err(format!("'{text}' is not a whole number such as 1000, 2^30+3 or 1e6"))
        }
        digits => digits.parse::<i128>().map_err(|_| too_large()),
    };
    let power = |base: i128, exponent: i128| {
        u32::try_from(exponent)
            .ok()
            .and_then(|e| base.checked_pow(e))
            .ok_or_else(too_large)
    };
    let factor = |factor: &str| {
        if let Some((base, exponent)) = factor.split_once('^') {
            return power(digits(base)?, digits(exponent)?);
        }
        let Some((mantissa, exponent)) = factor.split_once(['e', 'E']) else {
            return digits(factor);
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        match digits(exponent)? - fraction.len() as i128 {
            ..0 => Err(format!("'{text}' is not a whole number")),
            zeros => digits(&format!("{whole}{fraction}"))?
                .checked_mul(power(10, zeros)?)
                .ok_or_else(too_large),
        }
    };
    let (mut total, mut sign) = (0i128, 1);
    for term in text
        .replace("**", "^")
        .replace("e+", "e")
        .replace("E+", "e")
        .split_inclusive(['+', '-'])
        .chain(text.ends_with(['+', '-']).then_some(""))
    {
        let factors = term.strip_suffix(['+', '-']).unwrap_or(term).split('*');
        let product = factors.map(factor).try_fold(sign, |product: i128, next| {
            product.checked_mul(next?).ok_or_else(too_large)
        })?;
        total = total.checked_add(product).ok_or_else(too_large)?;
        sign = if term.ends_with('-') { -1 } else { 1 };
    }
    match total {
        _ if text.is_empty() => digits(text).map(|_| 0),
        ..0 => Err(format!("{text} is negative")),
        _ => u64::try_from(total).map_err(|_| too_large()),
    }
}

/// `N` or `A..B`.
pub fn range(text: &str) -> Result<RangeInclusive<u64>, String> {
    match text.split_once("..") {
        Some((start, end)) => Ok(number(start)?..=number(end)?),
        None => number(text).map(|end| end.min(1)..=end),
    }
}

/// `I/N`.
pub fn shard(text: &str) -> Result<spq::Shard, String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    let (index, count) = numbers.ok_or_else(|| format!("'{text}' is not a shard such as 3/8"))?;
    spq::Shard::new(index, count).map_err(|error| error.to_string())
}

/// Bytes, or a multiple of 1024 such as `200M`, `1.5G` or `2GiB`.
pub fn size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase();
    let bare = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
    let unit = (1..)
        .zip("KMGT".chars())
        .find_map(|(power, letter)| Some((bare.strip_suffix(letter)?, 1024f64.powi(power))));
    let (count, unit) = unit.unwrap_or((bare, 1.0));
    let count = count
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|count| count.is_finite() && *count >= 0.0);
    count
        .map(|count| (count * unit) as u64)
        .ok_or_else(|| format!("'{text}' is not a size such as 500M or 2G"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        let good = [
            ("0", 0),
            ("2^30+3", 1073741827),
            ("1e6", 1000000),
            ("2.5E+3", 2500),
            ("3*2**4 - 1", 47),
            ("2^64-1", u64::MAX),
        ];
        good.into_iter()
            .for_each(|(text, value)| assert_eq!(number(text), Ok(value), "{text}"));
        for text in [
            "",
            "-5",
            "5-",
            "5+",
            "1-2",
            "1.5",
            "1.55e1",
            "1e-3",
            "2^64",
            "9^9^9",
            "10^999999999999",
            "1 000",
            "1,000",
            "x",
        ] {
            assert!(number(text).is_err(), "{text}");
        }
    }

    #[test]
    fn ranges_and_sizes() {
        assert_eq!(
            (range("100"), range("2^4..1e2"), range("0")),
            (Ok(1..=100), Ok(16..=100), Ok(0..=0))
        );
        assert!(range("..5").is_err() && range("5..").is_err() && range("1...5").is_err());
        assert_eq!(
            (size("200M"), size("1.5g"), size("2GiB"), size("4096")),
            (Ok(200 << 20), Ok(3 << 29), Ok(2 << 30), Ok(4096))
        );
        assert!(size("-1G").is_err() && size("lots").is_err() && size("inf").is_err());
    }
}
