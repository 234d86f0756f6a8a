//! From a1 and L_p modulo p to L_p, with proof.
//!
//! A candidate is dropped only for a reason: its order does not kill some class, or is not a multiple of the order of
//! some subgroup, or it disagrees with a count of points. The answer is the last one left. Random classes decide how
//! soon that happens, and never what the answer is.

use super::candidates::{self, order};
use super::search;
use super::subgroup::Subgroup;
use crate::algebra::fp::Fp;
use crate::algebra::primes::prime_factors;
use crate::count::zeta;
use crate::curve::form::Form;
use crate::error::{Error, Result};
use crate::jacobian::{Class, Jacobian};
use crate::runtime::context::Context;
use fastrand::Rng;

/// Below this, counting over F_(p²) and F_(p³) is faster than a group whose classes are mostly not typical.
const GROUP_FROM: u64 = 11;
/// From here on the points generate the Jacobian, and no candidate's order divides another's. So the group always
/// decides. Below, it gets a few rounds before each count.
const GROUP_DECIDES_FROM: u64 = 128;
const SMALL_ROUNDS: usize = 6;
/// Each round succeeds with probability about 1/2 or more, so these run out only through a fault.
const ROUNDS: usize = 400;

/// L_p of the smooth quartic `f`, given a1 and the residues of a2 and a3.
pub fn lift(context: &Context, field: &Fp, f: &Form<u64>, a1: i64, residues: [u64; 2], seed: u64) -> Result<[i64; 3]> {
    let (p, mut rng) = (field.p, Rng::with_seed(seed));
    let rows = candidates::rows(p, a1, residues);
    let mut sieve = (p >= GROUP_FROM)
        .then(|| Jacobian::new(field, f, &mut rng))
        .flatten()
        .map(|jacobian| Sieve {
            jacobian,
            rng,
            subgroups: Vec::new(),
            effort: 1 << 8,
        });
    let mut left = match &mut sieve {
        Some(sieve) => search::killing(context, &sieve.jacobian, &rows, &sieve.jacobian.random(&mut sieve.rng))?,
        None if p < GROUP_DECIDES_FROM => rows
            .iter()
            .flat_map(|row| (0..row.count).map(|i| row.get(p, i)))
            .collect(),
        None => return Err(Error::internal(format_args!("no point was found modulo {p}"))),
    };
    let (rounds, counts) = if p < GROUP_DECIDES_FROM {
        (SMALL_ROUNDS, &[1, 2][..])
    } else {
        (ROUNDS, &[][..])
    };
    for index in counts.iter().map(Some).chain([None]) {
        if let Some(sieve) = &mut sieve {
            (0..rounds).try_for_each(|_| {
                if left.len() > 1 {
                    sieve.round(context, &mut left)
                } else {
                    Ok(())
                }
            })?;
        }
        if let Some(&index) = index.filter(|&&index| left.iter().any(|a| a[index] != left[0][index])) {
            let value = zeta::counted_coefficients(context, field, f, index + 1)?[index];
            left.retain(|a| a[index] == value);
        }
    }
    match left[..] {
        [only] => Ok(only),
        _ => Err(Error::internal(format_args!(
            "{} candidates for L_p are left at p = {p}",
            left.len()
        ))),
    }
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The largest power of `prime` that divides `n`.
fn part(n: u128, prime: u64) -> u128 {
    std::iter::successors(Some(1), |power| {
        Some(power * u128::from(prime)).filter(|&next| n.is_multiple_of(next))
    })
    .last()
    .unwrap_or(1)
}

struct Sieve {
    jacobian: Jacobian,
    rng: Rng,
    subgroups: Vec<Subgroup>,
    /// The largest subgroup to search. It grows with each round, so that cheap proofs are found before dear ones.
    effort: u128,
}

impl Sieve {
    /// Drops what one more random class rules out.
    fn round(&mut self, context: &Context, left: &mut Vec<[i64; 3]>) -> Result<()> {
        context.check()?;
        let (jacobian, p) = (&self.jacobian, self.jacobian.field.p);
        let (class, common) = (
            jacobian.random(&mut self.rng),
            left.iter().fold(0, |common, a| gcd(common, order(p, a))),
        );
        let image = jacobian.times(&class, common);
        if image != Class::Zero {
            left.retain(|a| jacobian.times(&image, order(p, a) / common) == Class::Zero);
            return Ok(());
        }
        // Distinct orders differ by p times a number below 8p, so what they share is quick to factor.
        let Ok(rest) = u64::try_from(common / part(common, p)) else {
            return Ok(());
        };
        for prime in prime_factors(rest)
            .into_iter()
            .chain(common.is_multiple_of(p.into()).then_some(p))
        {
            if !self.subgroups.iter().any(|subgroup| subgroup.prime == prime) {
                self.subgroups.push(Subgroup::trivial(prime));
            }
            let subgroup = self
                .subgroups
                .iter_mut()
                .find(|subgroup| subgroup.prime == prime)
                .expect("it was just added");
            // A subgroup helps only until it is larger than all but the largest of the candidates' parts.
            let largest = left.iter().map(|a| part(order(p, a), prime)).max().unwrap_or(1);
            let Some(second) = left
                .iter()
                .map(|a| part(order(p, a), prime))
                .filter(|&part| part < largest)
                .max()
            else {
                continue;
            };
            let wanted = |size: u128| size <= second.min(self.effort);
            if wanted(subgroup.order()) {
                subgroup.extend(
                    context,
                    jacobian,
                    jacobian.times(&class, common / part(common, prime)),
                    wanted,
                )?;
                left.retain(|a| order(p, a).is_multiple_of(subgroup.order()));
            }
        }
        self.effort = self.effort.saturating_mul(4);
        Ok(())
    }
}
