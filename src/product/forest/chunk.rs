//! The lowest levels of a tree, where there is no remainder tree.
//!
//! Whenever the product tree finishes a left child, that child is reduced straight modulo the primes of the right child
//! and multiplied in. So a node is used while it is in the cache, and is never stored.

use super::group::Group;
use super::leaves::Cursor;
use super::plan::Plan;
use crate::bigmat::content::primitive_part;
use crate::bigmat::multiply::multiply;
use crate::bigmat::packed::Packed;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::lanes::LANES;
use std::ops::Range;

pub struct Chunk {
    /// The exact product of the chunk's steps, if it was wanted.
    pub product: Option<Packed>,
    pub groups: Vec<Group>,
}

impl Chunk {
    /// Multiplies out `leaves`, in which the steps of all the `primes` end.
    pub fn new(context: &Context, plan: &Plan, leaves: Range<u64>, primes: &[u64], wanted: bool) -> Result<Self> {
        let groups = primes.chunks(LANES).map(|primes| Group::new(context, plan, primes));
        let mut builder = Builder {
            context,
            plan,
            groups: groups.collect::<Result<_>>()?,
            cursor: plan.leaves.cursor(context, leaves.clone())?,
        };
        let product = builder.node(leaves, wanted)?;
        Ok(Self {
            product,
            groups: builder.groups,
        })
    }
}

struct Builder<'a> {
    context: &'a Context,
    plan: &'a Plan,
    cursor: Cursor,
    groups: Vec<Group>,
}

impl Builder<'_> {
    /// The product of `leaves`, if it is wanted. Those that are not wanted come last, so the cursor never skips one.
    fn node(&mut self, leaves: Range<u64>, wanted: bool) -> Result<Option<Packed>> {
        let context = self.context;
        let plan = self.plan;
        let count = leaves.end - leaves.start;
        if count == 1 {
            return wanted.then(|| self.cursor.next(context)).transpose();
        }
        context.check()?;
        let middle = leaves.start + count.next_power_of_two() / 2;
        let right_steps = middle * plan.leaves.size..leaves.end * plan.leaves.size;
        let ends_before = |group: &Group| group.lengths[group.lengths.len() - 1] < right_steps.start;
        let first_group = self.groups.partition_point(ends_before);
        let end_of_groups = self.groups.partition_point(|group| group.lengths[0] < right_steps.end);

        let has_later_primes = first_group < self.groups.len();
        let left = self.node(leaves.start..middle, wanted || has_later_primes)?;
        let right = self.node(middle..leaves.end, wanted)?;
        let Some(left) = left else { return Ok(None) };
        for group in &mut self.groups[first_group..end_of_groups] {
            group.prepend(context, plan, &left, &right_steps)?;
        }
        let Some(right) = right else { return Ok(None) };
        let mut product = multiply(context, &plan.layout.square_shape, &left.digits(), &right.digits())?;
        // This removes the paper's λ (Remark 5.24), part of θ and most of a factorial, with nothing to put back.
        if plan.tuning.content_at.contains(&(count * plan.leaves.size)) {
            product = primitive_part(context, product)?;
        }
        Ok(Some(product))
    }
}
