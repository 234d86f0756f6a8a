//! Discrete logarithms in a group (Z/ℓ)^r, by baby steps and giant steps: about ℓ^(r/2) additions, or more if the baby
//! steps do not fit in the memory.

use crate::error::Result;
use crate::jacobian::group::Group;
use crate::runtime::context::Context;
use std::collections::HashMap;

/// The most classes that are added at once.
const BATCH: u64 = 1 << 10;
/// A class and its number, in a hash table that has just grown.
const BYTES_PER_BABY: usize = 256;

/// The first `count` multiples of `weight` times one generator.
struct Axis<C> {
    generator: usize,
    weight: u64,
    step: C,
    count: u64,
}

type Visit<'a, C> = &'a mut dyn FnMut(u128, C) -> bool;

/// Visits `start` plus each sum of one multiple from each axis, with its number, until a visit returns true. The digits
/// of the number are the multiples, with that of the last axis lowest.
fn visit_sums<G: Group>(
    context: &Context,
    group: &G,
    start: G::Class,
    number: u128,
    axes: &[Axis<G::Class>],
    visit: Visit<G::Class>,
) -> Result<bool> {
    let Some((axis, rest)) = axes.split_first() else {
        return Ok(visit(number, start));
    };
    let mut first = start;
    for done in (0..axis.count).step_by(BATCH as usize) {
        context.check()?;
        let terms = group.progression(&first, &axis.step, BATCH.min(axis.count - done) as usize);
        if done + BATCH < axis.count {
            first = group.add(&terms[terms.len() - 1], &axis.step);
        }
        for (multiple, term) in (done..).zip(terms) {
            let number = number * u128::from(axis.count) + u128::from(multiple);
            if visit_sums(context, group, term, number, rest, visit)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The coordinates of `class` on independent `generators` of order `prime`, if it is in their span.
pub fn logarithm<G: Group>(
    context: &Context,
    group: &G,
    prime: u64,
    generators: &[&G::Class],
    class: &G::Class,
) -> Result<Option<Vec<u64>>> {
    let size = u128::from(prime).pow(generators.len() as u32);
    let mut room = size.isqrt().min((context.memory / BYTES_PER_BABY) as u128).max(1) as u64;
    // The class less a giant step is a baby step.
    let mut baby_axes = Vec::new();
    let mut giant_axes = Vec::new();
    for (generator, &class) in generators.iter().enumerate() {
        let babies = room.min(prime);
        room /= babies;
        if babies > 1 {
            baby_axes.push(Axis {
                generator,
                weight: 1,
                step: class.clone(),
                count: babies,
            });
        }
        if babies < prime {
            let step = group.negate(&group.times(class, babies.into()));
            giant_axes.push(Axis {
                generator,
                weight: babies,
                step,
                count: prime.div_ceil(babies),
            });
        }
    }
    // The longest axis goes last, where its additions come in batches.
    giant_axes.sort_by_key(|axis| axis.count);
    baby_axes.sort_by_key(|axis| axis.count);

    let mut babies = HashMap::new();
    visit_sums(context, group, group.zero(), 0, &baby_axes, &mut |number, baby| {
        babies.insert(baby, number);
        false
    })?;
    let giants: f64 = giant_axes.iter().map(|axis| axis.count as f64).product();
    let mut meeting = None;
    visit_sums(context, group, class.clone(), 0, &giant_axes, &mut |number, reached| {
        context.advance(1.0 / giants);
        meeting = babies.get(&reached).map(|&baby| (baby, number));
        meeting.is_some()
    })?;
    let Some((baby, giant)) = meeting else { return Ok(None) };

    let mut coordinates = vec![0; generators.len()];
    for (mut number, axes) in [(baby, &baby_axes), (giant, &giant_axes)] {
        for axis in axes.iter().rev() {
            let multiple = (number % u128::from(axis.count)) as u64;
            number /= u128::from(axis.count);
            coordinates[axis.generator] = (coordinates[axis.generator] + multiple * axis.weight) % prime;
        }
    }
    Ok(Some(coordinates))
}
