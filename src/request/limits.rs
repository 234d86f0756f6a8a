//! The limits on primes and on ranges of them.

use super::record::Want;
use crate::algebra::int::Int;
use crate::algebra::primes::is_prime;
use crate::error::{Result, fail};
use crate::zeta::candidates::FIELD_LIMIT;
use std::ops::RangeInclusive;

/// Primes are below this.
pub const PRIME_LIMIT: u64 = 1 << 44;
/// Primes for L-polynomials are below this, so that a3 fits in 64 bits.
pub const LPOLY_PRIME_LIMIT: u64 = FIELD_LIMIT;

pub fn check_limit(p: u64) -> Result<()> {
    if p >= PRIME_LIMIT {
        fail!(Limit, "{p} is past the limit on primes, which is p < 2^44");
    }
    Ok(())
}

/// Fails unless `p` is a prime within the limit.
pub fn check_prime(p: u64) -> Result<()> {
    check_limit(p)?;
    if !is_prime(p) {
        fail!(NotPrime, "{p} is not a prime");
    }
    Ok(())
}

/// Fails unless `p`, of any size, is a prime. Above 2^64 the test is that of Baillie, Pomerance, Selfridge and Wagstaff.
pub fn check_any_prime(p: &Int) -> Result<()> {
    if p.is_negative() || !p.is_probable_prime() {
        fail!(NotPrime, "{p} is not a prime");
    }
    Ok(())
}

/// p and k, for a field of p^k elements whose counts are within the limits.
pub fn prime_and_degree(q: &Int) -> Result<(u64, usize)> {
    let root = q.clone().least_root();
    if q.is_negative() || root.to_u64().is_some_and(|root| !is_prime(root)) {
        fail!(NotPrime, "{q} is not a prime or a power of one");
    }
    let is_prime_field = root == *q;
    let limit = if is_prime_field { PRIME_LIMIT } else { LPOLY_PRIME_LIMIT };
    match root.to_u64() {
        Some(p) if p < limit => Ok((p, q.clone().remove(&root) as usize)),
        _ => fail!(Limit, "the field must have p < 2^44 elements, or a power of p < 2^38"),
    }
}

pub fn check_range(primes: &RangeInclusive<u64>, want: Want) -> Result<()> {
    let start = *primes.start();
    let end = *primes.end();
    if start > end {
        fail!(
            InvalidArgument,
            "the range {start}..{end} is reversed: its start is past its end"
        );
    }
    if want == Want::NONE || !Want::ALL.contains(want) {
        fail!(
            InvalidArgument,
            "{} is not a set of results that can be asked for",
            want.0
        );
    }
    if want.needs_lpoly() && end >= LPOLY_PRIME_LIMIT {
        fail!(
            Limit,
            "{end} is past the limit on primes for L-polynomials, which is p < 2^38"
        );
    }
    check_limit(end)
}
