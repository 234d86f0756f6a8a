//! A growing ℓ-subgroup of the Jacobian, whose order is known exactly and so divides the order of the group.

use crate::error::Result;
use crate::jacobian::{Class, Jacobian};
use crate::runtime::context::Context;
use std::collections::HashSet;

/// The most classes that are added at once.
const BATCH: usize = 1 << 10;

pub struct Subgroup {
    pub prime: u64,
    /// Each has order ℓ modulo those before it, so each member is Σ cᵢgᵢ for one choice of cᵢ in `0..ℓ`.
    generators: Vec<Class>,
}

/// A class and a count: the first that many of its multiples.
type Range = (Class, u64);

/// Calls `visit` on `start` plus each sum of one multiple from each range, until it returns true.
fn any_sum(
    context: &Context,
    jacobian: &Jacobian,
    start: &Class,
    ranges: &[Range],
    visit: &mut dyn FnMut(&Class) -> bool,
) -> Result<bool> {
    let Some(((step, count), rest)) = ranges.split_last() else {
        return Ok(visit(start));
    };
    let mut first = start.clone();
    for done in (0..*count).step_by(BATCH) {
        context.check()?;
        let left = (count - done) as usize;
        let mut terms = jacobian.progression(&first, step, left.min(BATCH + 1));
        if left > BATCH {
            first = terms.pop().expect("there is one more than a batch");
        }
        for term in &terms {
            if any_sum(context, jacobian, term, rest, visit)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

impl Subgroup {
    pub fn trivial(prime: u64) -> Self {
        Self {
            prime,
            generators: Vec::new(),
        }
    }

    pub fn order(&self) -> u128 {
        u128::from(self.prime).pow(self.generators.len() as u32)
    }

    /// Whether `class` is not a member. It takes about twice the square root of the order in additions.
    fn lacks(&self, context: &Context, jacobian: &Jacobian, class: &Class) -> Result<bool> {
        let whole =
            |generators: &[Class]| -> Vec<Range> { generators.iter().map(|g| (g.clone(), self.prime)).collect() };
        let (half, count) = (self.generators.len() / 2, self.generators.len());
        let (mut babies, mut giants) = (whole(&self.generators[..half]), whole(&self.generators[count - half..]));
        if count % 2 == 1 {
            let (middle, stride) = (&self.generators[half], self.prime.isqrt() + 1);
            babies.insert(0, (middle.clone(), stride));
            giants.insert(0, (jacobian.times(middle, stride.into()), self.prime.div_ceil(stride)));
        }
        giants.iter_mut().for_each(|giant| giant.0 = jacobian.negate(&giant.0));
        let mut seen = HashSet::new();
        any_sum(context, jacobian, &Class::Zero, &babies, &mut |baby| {
            seen.insert(baby.clone());
            false
        })?;
        Ok(!any_sum(context, jacobian, class, &giants, &mut |giant| {
            seen.contains(giant)
        })?)
    }

    /// Takes in multiples of `class`, whose order is a power of ℓ, for as long as `wanted` holds of the order so far.
    pub fn extend(
        &mut self,
        context: &Context,
        jacobian: &Jacobian,
        class: Class,
        wanted: impl Fn(u128) -> bool,
    ) -> Result<()> {
        let multiples = std::iter::successors(Some(class), |class| Some(jacobian.times(class, self.prime.into())));
        let multiples: Vec<Class> = multiples.take_while(|class| *class != Class::Zero).collect();
        // Once one multiple is new, so is each of the lower ones in its turn.
        let mut is_new = false;
        for class in multiples.into_iter().rev() {
            if !wanted(self.order()) {
                break;
            }
            is_new = is_new || self.lacks(context, jacobian, &class)?;
            if is_new {
                self.generators.push(class);
            }
        }
        Ok(())
    }
}
