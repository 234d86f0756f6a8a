//! The trace hash of Booker, Sijsling, Sutherland, Voight and Yasaki, by which the LMFDB compares L-functions.
//!
//! It is the sum of a_p·c_p over 2^12 < p < 2^13 modulo P = 2^61 − 1, where the c_p are the digits of π in base P.

use super::euler::EulerFactors;
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::primes::Primes;
use crate::count::direct;
use crate::count::table::Tables;
use crate::curve::equation::Curve;
use crate::error::Result;
use crate::request::record::Want;
use crate::request::{algorithm::Method, options::Options};

const MODULUS: u64 = (1 << 61) - 1;
const FIRST: u64 = 1 << 12;
const LAST: u64 = 1 << 13;
/// The tables of all the primes take 14 MB, so with less than this they are made anew for each curve.
const MEMORY_FOR_TABLES: u64 = 48 << 20;

/// The first `count` digits of π in base P, after the point.
fn digits_of_pi(count: usize) -> Vec<u64> {
    // Machin's formula. Each term is rounded once or twice, which the last 128 bits absorb.
    let bits = 61 * count + 128;
    let arctangent = |inverse: i64| {
        let (mut power, mut sum, square) = (
            &(&Int::from(1) << bits) / &Int::from(inverse),
            Int::zero(),
            Int::from(inverse * inverse),
        );
        for k in 0.. {
            if power.is_zero() {
                break;
            }
            sum = &sum + &(&power / &Int::from((2 * k + 1) * (1 - k % 2 * 2)));
            power = &power / &square;
        }
        sum
    };
    let mut rest = &(&arctangent(5) << 4) - &(&arctangent(239) << 2);
    let digit = |_| {
        rest = &(&rest - &(&(&rest >> bits) << bits)) * &Int::from(MODULUS as i64);
        (&rest >> bits).rem_u64(MODULUS)
    };
    (0..count).map(digit).collect()
}

/// Computes trace hashes. It holds what all curves share, and threads may share it.
pub struct TraceHasher {
    /// Each prime, its constant and perhaps its tables.
    primes: Vec<(u64, u64, Option<Tables>)>,
}

impl TraceHasher {
    /// The hash is made of the traces at the primes in here.
    pub const PRIMES: std::ops::RangeInclusive<u64> = FIRST..=LAST;

    /// Computes the constants, and the tables if the memory allows.
    pub fn new(options: &Options) -> Result<Self> {
        let (primes, keep): (Vec<u64>, _) = (
            Primes::new(FIRST, LAST).collect(),
            options.memory_limit() >= MEMORY_FOR_TABLES,
        );
        let entries = digits_of_pi(primes.len()).into_iter().zip(primes);
        let primes = options.context()?.map(entries, |context, (constant, p)| {
            Ok((
                p,
                constant,
                keep.then(|| Tables::new(context, &Fp::new(p))).transpose()?,
            ))
        })?;
        Ok(Self { primes })
    }

    /// The hash of a curve. `factors` is needed only if the square of a prime in the window divides the discriminant.
    pub fn hash(&self, curve: &Curve, factors: &EulerFactors, options: &Options) -> Result<u64> {
        let context = options.context()?;
        factors.check(&context, curve, FIRST..=LAST)?;
        let forced = options.recurrence.is_some() || options.method.is_some_and(|method| method != Method::Count);
        let records = forced
            .then(|| {
                curve
                    .range(FIRST..=LAST, Want::TRACE, &options.for_one_piece())?
                    .collect::<Result<Vec<_>>>()
            })
            .transpose()?;
        let terms = context.map(
            self.primes.iter().enumerate(),
            |context, (index, (p, constant, tables))| {
                let field = Fp::new(*p);
                let trace = match (records.as_ref().and_then(|records| records[index].trace), tables) {
                    (Some(trace), _) => trace,
                    _ if !curve.is_good(*p) => -factors.at(context, curve, *p, 1)?.first().unwrap_or(&0),
                    (_, Some(tables)) => {
                        *p as i64 + 1 - direct::with_tables(context, tables, &curve.reduced(&field))? as i64
                    }
                    (_, None) => *p as i64 + 1 - direct::points(context, &field, 1, &curve.reduced(&field))? as i64,
                };
                Ok(i128::from(trace) * i128::from(*constant))
            },
        )?;
        Ok(terms.iter().sum::<i128>().rem_euclid(MODULUS.into()) as u64)
    }
}

impl Curve {
    /// The trace hash. For many curves a [`TraceHasher`] is several times faster.
    pub fn trace_hash(&self, factors: &EulerFactors, options: &Options) -> Result<u64> {
        TraceHasher::new(options)?.hash(self, factors, options)
    }
}

#[cfg(test)]
mod tests {
    /// The last is from GP: floor(Pi * P^464) % P, at a precision of 9000 digits.
    #[test]
    fn the_constants_are_the_published_ones() {
        let digits = super::digits_of_pi(464);
        assert_eq!(
            [digits[0], digits[1], digits[463]],
            [326490430436040986, 559705121321738418, 260799345029896943]
        );
    }
}
