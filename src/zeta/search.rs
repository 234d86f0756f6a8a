//! Baby steps and giant steps: the candidates whose order kills one class, in about q^(1/4) additions.

use super::candidates::{Candidates, Coefficients};
use crate::error::Result;
use crate::jacobian::group::Group;
use crate::runtime::context::Context;
use std::collections::HashMap;

pub fn killing<G: Group>(
    context: &Context,
    group: &G,
    candidates: &Candidates,
    class: &G::Class,
) -> Result<Vec<Coefficients>> {
    let Some(lowest) = candidates.rows.iter().map(|row| candidates.order(&row.first)).min() else {
        return Ok(Vec::new());
    };
    let stride = u128::from(candidates.stride);
    let step = group.times(class, stride);
    let at_lowest = group.add(
        &group.times(&step, lowest / stride),
        &group.times(class, lowest % stride),
    );

    let baby_count = candidates.count().isqrt() + 1;
    let giant = group.times(&step, baby_count.into());
    // A class of small order repeats among the baby steps.
    let mut babies: HashMap<G::Class, Vec<u64>> = HashMap::new();
    for (index, baby) in (0..).zip(group.progression(&group.zero(), &group.negate(&step), baby_count as usize)) {
        babies.entry(baby).or_default().push(index);
    }

    let mut found = Vec::new();
    for row in &candidates.rows {
        context.check()?;
        let steps_to_row = (candidates.order(&row.first) - lowest) / stride;
        let start = group.add(&at_lowest, &group.times(&step, steps_to_row));
        let giants = group.progression(&start, &giant, row.count.div_ceil(baby_count) as usize);
        for (taken, reached) in (0..).zip(&giants) {
            for baby in babies.get(reached).into_iter().flatten() {
                let index = taken * baby_count + baby;
                if index < row.count {
                    found.push(candidates.get(row, index));
                }
            }
        }
    }
    Ok(found)
}
