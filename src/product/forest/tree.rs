//! One accumulating remainder tree, whose leaves are chunks.
//!
//! The products are many times longer than the moduli. So on the way up each left child is reduced at once modulo the
//! primes of its sibling, and only that remainder is kept for the way down.

use super::chunk::{Chunk, Group};
use super::{Finish, Plan};
use crate::algebra::int::Int;
use crate::bigmat::multiply::multiply;
use crate::bigmat::packed::Packed;
use crate::bigmat::remainder::{remainder, remainder_of};
use crate::error::Result;
use crate::runtime::context::Context;
use std::ops::Range;

/// A subtree that has primes.
pub struct Tree {
    pub modulus: Int,
    node: Node,
}

enum Node {
    Chunk(Vec<Group>),
    /// The left subtree, and the right one with the left one's product modulo its primes.
    Fork(Option<Box<Tree>>, Option<(Box<Tree>, Packed)>),
}

/// The exact product of some steps if it was wanted, and their tree if it has primes.
type Built = (Option<Packed>, Option<Tree>);

/// Builds the tree on `leaves`, in which the steps of all the `primes` end.
pub fn build(context: &Context, plan: &Plan, leaves: Range<u64>, primes: &[u64], wanted: bool) -> Result<Built> {
    let before = |leaf: u64| primes.partition_point(|&p| plan.length.at(p) < leaf * plan.leaves.size);
    let chunks = context.map(leaves.clone().step_by(plan.chunk as usize), |context, start| {
        let end = leaves.end.min(start + plan.chunk);
        let (own, wanted) = (
            &primes[before(start)..before(end)],
            wanted || before(end) < primes.len(),
        );
        let Chunk { product, groups } = Chunk::new(context, plan, start..end, own, wanted)?;
        Ok((
            product,
            (!own.is_empty()).then(|| Tree {
                modulus: Int::product(own),
                node: Node::Chunk(groups),
            }),
        ))
    })?;
    join(context, plan, chunks)
}

fn join(context: &Context, plan: &Plan, mut parts: Vec<Built>) -> Result<Built> {
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    let second = parts.split_off(parts.len() / 2);
    let mut halves = context.map([parts, second], |context, half| join(context, plan, half))?;
    let ((right_product, right), (left_product, left)) = (halves.remove(1), halves.remove(0));

    let moduli = left.iter().chain(&right).map(|tree| &tree.modulus);
    let modulus = moduli.fold(None, |product, m| {
        Some(product.map_or_else(|| m.clone(), |product| &product * m))
    });
    let right = right.map(|right| {
        let before = left_product.as_ref().expect("the steps before a prime are wanted");
        remainder_of(context, before, &right.modulus).map(|before| (Box::new(right), before))
    });
    let node = Node::Fork(left.map(Box::new), right.transpose()?);
    let factors = left_product.zip(right_product);
    let product = factors.map(|(a, b)| multiply(context, &plan.layout.square_shape, &a.digits(), &b.digits()));
    Ok((product.transpose()?, modulus.map(|modulus| Tree { modulus, node })))
}

impl Tree {
    /// Calls `finish` for each prime. `carry` is congruent to the product of everything before this tree.
    pub fn descend<T: Send>(self, context: &Context, plan: &Plan, carry: &Packed, finish: Finish<T>) -> Result<Vec<T>> {
        let parts = match self.node {
            Node::Chunk(groups) => context.map(groups, |context, group| {
                context.check()?;
                group
                    .finish(context, plan, carry)?
                    .into_iter()
                    .map(|(p, product)| finish(context, p, product))
                    .collect()
            })?,
            Node::Fork(left, right) => {
                let children = left
                    .map(|tree| (tree, None))
                    .into_iter()
                    .chain(right.map(|(tree, before)| (tree, Some(before))));
                context.map(children, |context, (tree, before): (Box<Tree>, Option<Packed>)| {
                    let mut carry = remainder_of(context, carry, &tree.modulus)?;
                    if let Some(before) = before {
                        carry = multiply(context, &plan.layout.carry_shape, &carry.digits(), &before.digits())?;
                        // A chunk reduces it modulo each prime anyway.
                        if let Node::Fork(..) = tree.node {
                            carry = remainder(context, carry, &tree.modulus)?;
                        }
                    }
                    tree.descend(context, plan, &carry, finish)
                })?
            }
        };
        Ok(parts.into_iter().flatten().collect())
    }
}
