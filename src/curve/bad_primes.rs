//! The factors of the discriminant, as far as a bounded effort finds them: trial division, then Pollard's rho.

use super::equation::Curve;
use crate::algebra::int::Int;
use crate::algebra::primes::Primes;
use std::collections::BTreeMap;

const TRIAL_BOUND: u64 = 1 << 16;
/// The steps of rho in all, on a number of one or two limbs. They find most factors of up to 12 digits.
const RHO_STEPS: usize = 1 << 22;
/// Above this many bits even a test of primality takes too long.
const MAX_BITS: usize = 8000;

/// The bad primes that were found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadPrimes {
    /// In increasing order, each with its exponent in the discriminant. Those above 2^64 are probable primes.
    pub primes: Vec<(Int, u64)>,
    /// What is left of the discriminant's absolute value. It is 1 if the list is complete.
    pub unfactored: Int,
}

/// A proper factor of an odd composite, with Brent's cycle finding. Each step is taken off `budget`.
fn rho(n: &Int, budget: &mut usize) -> Option<Int> {
    const STEPS_PER_GCD: usize = 32;
    let cost = STEPS_PER_GCD * (1 + n.limbs().len().pow(2) / 16);
    for shift in (1..).map(Int::from) {
        let (mut hare, mut tortoise) = (Int::from(2), Int::from(2));
        for round in 1usize.. {
            *budget = budget.checked_sub(cost)?;
            let mut product = Int::from(1);
            for _ in 0..STEPS_PER_GCD {
                hare = &(&(&hare * &hare) + &shift) % n;
                product = &(&product * &(&hare - &tortoise)) % n;
            }
            match product.gcd(n) {
                factor if factor == *n => break,
                factor if !factor.is_unit() => return Some(factor),
                _ if round.is_power_of_two() => tortoise = hare.clone(),
                _ => {}
            }
        }
    }
    None
}

impl Curve {
    /// Factors the discriminant, for about a second at most.
    pub fn bad_primes(&self) -> BadPrimes {
        let (mut rest, mut found, mut budget) = (self.discriminant().abs(), BTreeMap::new(), RHO_STEPS);
        let mut remove = |rest: &mut Int, prime: Int| {
            let exponent = rest.remove(&prime);
            found.extend((exponent > 0).then_some((prime, exponent)));
        };
        for p in Primes::new(2, TRIAL_BOUND) {
            if rest.bits() <= 2 * p.ilog2() as usize {
                break;
            }
            if rest.rem_u64(p) == 0 {
                remove(&mut rest, Int::from(p as i64));
            }
        }
        let mut pending = vec![rest.clone()];
        while let Some(n) = pending.pop() {
            // A change of variables puts high powers into a discriminant.
            match n.gcd(&rest).least_root() {
                n if n.is_unit() || n.bits() > MAX_BITS => {}
                n if n.is_probable_prime() => remove(&mut rest, n),
                n => pending.extend(
                    rho(&n, &mut budget)
                        .into_iter()
                        .flat_map(|factor| [n.div_exact(&factor), factor]),
                ),
            }
        }
        BadPrimes {
            primes: found.into_iter().collect(),
            unfactored: rest,
        }
    }
}
