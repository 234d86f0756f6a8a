//! What to run for which primes, and the functions that users call.

mod checkpoint;
mod cost;
mod job;
pub mod options;
mod pass;
mod planner;
mod points;
pub mod range;
pub mod record;
pub mod shard;

use crate::algebra::primes::is_prime;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use options::Options;
use range::Range;
use record::{Record, Want};
use std::ops::RangeInclusive;

/// Primes are below this.
pub const PRIME_LIMIT: u64 = 1 << 44;
/// Primes for L-polynomials are below this, so that a3 fits in 64 bits.
pub const LPOLY_PRIME_LIMIT: u64 = 1 << 38;

pub(crate) fn check_limit(p: u64) -> Result<()> {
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

fn check_range(primes: &RangeInclusive<u64>, want: Want) -> Result<()> {
    let (&start, &end) = (primes.start(), primes.end());
    if start > end {
        fail!(
            InvalidArgument,
            "the range {start}..{end} is reversed: its start is past its end"
        );
    }
    if want.0 == 0 || !Want::ALL.contains(want) {
        fail!(
            InvalidArgument,
            "{} is not a set of results that can be asked for",
            want.0
        );
    }
    if want.contains(Want::LPOLY) && end >= LPOLY_PRIME_LIMIT {
        fail!(
            Limit,
            "{end} is past the limit on primes for L-polynomials, which is p < 2^38"
        );
    }
    check_limit(end)
}

impl Curve {
    /// The record of each prime in a range, in increasing order.
    pub fn range(&self, primes: RangeInclusive<u64>, want: Want, options: &Options) -> Result<Range> {
        Range::new(self, primes, want, options)
    }

    /// The record of one good prime.
    pub fn at(&self, p: u64, want: Want, options: &Options) -> Result<Record> {
        check_prime(p)?;
        let mut range = self.range(p..=p, want, &options.for_one_piece())?;
        if !self.is_good(p) {
            fail!(BadPrime, "{p} is a bad prime: it divides the discriminant");
        }
        range.next().ok_or_else(|| Error::internal("a prime has no record"))?
    }

    /// a_p = p + 1 − #X(F_p) at a good prime.
    pub fn trace(&self, p: u64, options: &Options) -> Result<i64> {
        Ok(self.at(p, Want::TRACE, options)?.trace.expect("it was asked for"))
    }

    /// The Cartier-Manin matrix A_p of this equation at a good prime, by rows.
    pub fn cartier_manin(&self, p: u64, options: &Options) -> Result<[[u64; 3]; 3]> {
        Ok(self.at(p, Want::MATRIX, options)?.matrix.expect("it was asked for"))
    }

    /// a1, a2 and a3 of L_p(T) = 1 + a1 T + a2 T² + a3 T³ + p a2 T⁴ + p² a1 T⁵ + p³ T⁶, at a good prime.
    pub fn lpoly(&self, p: u64, options: &Options) -> Result<[i64; 3]> {
        Ok(self.at(p, Want::LPOLY, options)?.lpoly.expect("it was asked for"))
    }

    /// The p-rank of the Jacobian at a good prime.
    pub fn p_rank(&self, p: u64, options: &Options) -> Result<u32> {
        Ok(self.at(p, Want::P_RANK, options)?.p_rank.expect("it was asked for"))
    }

    /// a1, a2 and a3 of L_p(T) modulo p, at a good prime.
    pub fn lpoly_mod_p(&self, p: u64, options: &Options) -> Result<[u64; 3]> {
        Ok(self
            .at(p, Want::LPOLY_MOD_P, options)?
            .lpoly_mod_p
            .expect("it was asked for"))
    }
}
