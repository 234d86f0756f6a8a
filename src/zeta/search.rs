//! Baby steps and giant steps: the candidates whose order kills one class, in about p^(1/4) additions.

use super::candidates::{Row, order};
use crate::error::Result;
use crate::jacobian::{Class, Jacobian};
use crate::runtime::context::Context;
use std::collections::HashMap;

/// Every candidate in `rows` whose order kills `class`.
pub fn killing(context: &Context, jacobian: &Jacobian, rows: &[Row], class: &Class) -> Result<Vec<[i64; 3]>> {
    let (p, Some(lowest)) = (
        jacobian.field.p,
        rows.iter().map(|row| order(jacobian.field.p, &row.first)).min(),
    ) else {
        return Ok(Vec::new());
    };
    // The orders differ by multiples of p.
    let step = jacobian.times(class, p.into());
    let base = jacobian.add(
        &jacobian.times(&step, lowest / u128::from(p)),
        &jacobian.times(class, lowest % u128::from(p)),
    );
    let stride = rows.iter().map(|row| row.count).sum::<u64>().isqrt() + 1;
    let mut babies = jacobian.progression(&Class::Zero, &jacobian.negate(&step), stride as usize + 1);
    let giant = jacobian.negate(&babies.pop().expect("there is one more than the stride"));
    // A class of small order repeats among the baby steps.
    let mut table: HashMap<Class, Vec<u64>> = HashMap::new();
    babies
        .into_iter()
        .zip(0..)
        .for_each(|(baby, index)| table.entry(baby).or_default().push(index));

    let mut found = Vec::new();
    for row in rows {
        context.check()?;
        let start = jacobian.add(
            &base,
            &jacobian.times(&step, (order(p, &row.first) - lowest) / u128::from(p)),
        );
        for (reached, giants) in jacobian
            .progression(&start, &giant, row.count.div_ceil(stride) as usize)
            .iter()
            .zip(0..)
        {
            let indices = table
                .get(reached)
                .into_iter()
                .flatten()
                .map(|baby| giants * stride + baby);
            found.extend(
                indices
                    .filter(|&index| index < row.count)
                    .map(|index| row.get(p, index)),
            );
        }
    }
    Ok(found)
}
