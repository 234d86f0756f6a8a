//! The lowest levels of a tree, where there is no remainder tree.
//!
//! Each prime takes a lane, and starts with the few steps that it needs from its own leaf. Whenever the product tree
//! finishes a left child, that child is reduced straight modulo the primes of the right child and multiplied in. So a
//! node is used while it is in the cache, and is never stored.

use super::Plan;
use super::leaves::Cursor;
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::bigmat::batch::Batch;
use crate::bigmat::content::primitive_part;
use crate::bigmat::multiply::multiply;
use crate::bigmat::packed::Packed;
use crate::bigmat::pointwise::Shape;
use crate::error::Result;
use crate::product::{Fraction, Sequence};
use crate::runtime::context::Context;
use crate::runtime::memory::Buffer;
use crate::simd::lanes::{LANES, Line};
use crate::simd::modular::canonical;
use std::ops::Range;

/// A sequence's matrices in the form that lanes take in: dense, each followed by its denominator.
pub struct Factors {
    enter: Packed,
    step: Packed,
    leave: Packed,
    outer: usize,
    inner: usize,
}

impl Factors {
    pub fn new(context: &Context, sequence: &Sequence<Int>) -> Result<Self> {
        let pack = |fraction: &Fraction<Int>| {
            let mut terms = Vec::new();
            for power in 0..=fraction.degree() {
                let end = terms.len() + fraction.rows() * fraction.cols();
                terms.extend(
                    fraction
                        .numerator
                        .get(power)
                        .into_iter()
                        .flat_map(|matrix| matrix.data.iter().cloned()),
                );
                terms.resize(end, Int::zero());
                terms.push(fraction.denominator.get(power).cloned().unwrap_or_else(Int::zero));
            }
            Packed::from_ints(context, &terms)
        };
        let enter = pack(&Fraction {
            numerator: vec![sequence.enter.clone()],
            denominator: vec![Int::from(1)],
        })?;
        let (outer, inner) = (sequence.enter.rows, sequence.enter.cols);
        Ok(Self {
            enter,
            step: pack(&sequence.step)?,
            leave: pack(&sequence.leave)?,
            outer,
            inner,
        })
    }
}

fn residues(context: &Context, batch: &Batch, x: &Packed) -> Result<Buffer> {
    let mut lines = context.arena().take(x.entries().next_multiple_of(LANES))?;
    batch.residues(x, &mut lines);
    Ok(lines)
}

fn per_lane(values: &[u64], f: impl Fn(u64) -> u64) -> Line {
    Line(std::array::from_fn(|lane| {
        values.get(lane).map_or(0.0, |&value| f(value) as f64)
    }))
}

/// Up to eight primes, each with the product of the steps that it has taken in so far.
pub struct Group {
    primes: Vec<u64>,
    lengths: Vec<u64>,
    batch: Batch,
    product: Buffer,
}

impl Group {
    fn new(context: &Context, plan: &Plan, primes: &[u64]) -> Result<Self> {
        let (batch, size) = (Batch::new(context.isa, primes), plan.leaves.size);
        let lengths: Vec<u64> = primes.iter().map(|&p| plan.length.at(p)).collect();
        let Factors {
            enter,
            step,
            leave,
            outer,
            inner,
        } = &plan.factors;
        let shape = |cols: usize| Shape {
            blocks: vec![[*outer, *inner, cols], [1; 3]],
        };
        let mut state = residues(context, &batch, enter)?;
        let (mut factor, mut next) = (
            context.arena().take(inner * inner + 1)?,
            context.arena().take(outer * inner + 1)?,
        );

        let (coefficients, stepping) = (residues(context, &batch, step)?, shape(*inner));
        for taken in 0..lengths.iter().map(|length| length % size).max().unwrap_or(0) {
            let at = per_lane(&lengths, |length| length - length % size + taken);
            batch.evaluate(&coefficients[..step.entries()], &at, &mut factor);
            batch.multiply(&stepping, &state, &factor, &mut next);
            batch.select(
                &per_lane(&lengths, |length| (taken < length % size).into()),
                &next,
                &mut state,
            );
        }
        let factor = &mut factor[..inner * outer + 1];
        batch.evaluate(
            &residues(context, &batch, leave)?[..leave.entries()],
            &per_lane(&lengths, |length| length),
            factor,
        );
        batch.multiply(&shape(*outer), &state, factor, &mut next);

        let places = &plan.layout.square.places;
        let mut product = context.arena().take(places.len() + 1)?;
        let sources = places.iter().map(|&(r, c)| r * outer + c).chain([outer * outer]);
        product
            .iter_mut()
            .zip(sources)
            .for_each(|(line, source)| *line = next[source]);
        Ok(Self {
            primes: primes.to_vec(),
            lengths,
            batch,
            product,
        })
    }

    /// Puts `left` in front of the product, in the lanes whose length is among `steps`.
    fn prepend(&mut self, context: &Context, plan: &Plan, left: &Packed, steps: &Range<u64>) -> Result<()> {
        let mut next = context.arena().take(self.product.len())?;
        self.batch.multiply(
            &plan.layout.square_shape,
            &residues(context, &self.batch, left)?,
            &self.product,
            &mut next,
        );
        self.batch.select(
            &per_lane(&self.lengths, |length| steps.contains(&length).into()),
            &next,
            &mut self.product,
        );
        Ok(())
    }

    /// Each prime with its whole product, given the `carry` up to the chunk. `None` where the denominator vanishes.
    pub fn finish(&self, context: &Context, plan: &Plan, carry: &Packed) -> Result<Vec<(u64, Option<Matrix<u64>>)>> {
        let (layout, mut lines) = (&plan.layout.carry, context.arena().take(carry.entries())?);
        self.batch.multiply(
            &plan.layout.carry_shape,
            &residues(context, &self.batch, carry)?,
            &self.product,
            &mut lines,
        );
        let extract = |lane: usize, p: u64| {
            let field = Fp::new(p);
            let inverse = field.inverse(&canonical(lines[layout.places.len()].0[lane], p))?;
            let mut matrix = Matrix::zero(&field, layout.rows, layout.cols);
            for (&at, line) in layout.places.iter().zip(lines.iter()) {
                matrix[at] = field.mul(&canonical(line.0[lane], p), &inverse);
            }
            Some(matrix)
        };
        Ok(self
            .primes
            .iter()
            .enumerate()
            .map(|(lane, &p)| (p, extract(lane, p)))
            .collect())
    }
}

pub struct Chunk {
    /// The exact product of the chunk's steps, if it was wanted.
    pub product: Option<Packed>,
    pub groups: Vec<Group>,
}

impl Chunk {
    /// Multiplies out `leaves`, in which the steps of all the `primes` end.
    pub fn new(context: &Context, plan: &Plan, leaves: Range<u64>, primes: &[u64], wanted: bool) -> Result<Self> {
        let groups = primes
            .chunks(LANES)
            .map(|primes| Group::new(context, plan, primes))
            .collect::<Result<_>>()?;
        let mut builder = Builder {
            context,
            plan,
            cursor: plan.leaves.cursor(context, leaves.clone())?,
            groups,
        };
        Ok(Self {
            product: builder.node(leaves, wanted)?,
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
    /// Leaves that are not wanted come last, so the cursor never has to skip one.
    fn node(&mut self, leaves: Range<u64>, wanted: bool) -> Result<Option<Packed>> {
        let (context, plan, count) = (self.context, self.plan, leaves.end - leaves.start);
        if count == 1 {
            return wanted.then(|| self.cursor.next(context)).transpose();
        }
        context.check()?;
        let middle = leaves.start + count.next_power_of_two() / 2;
        let steps = middle * plan.leaves.size..leaves.end * plan.leaves.size;
        let first = self
            .groups
            .partition_point(|group| group.lengths[group.lengths.len() - 1] < steps.start);
        let end = self.groups.partition_point(|group| group.lengths[0] < steps.end);

        let left = self.node(leaves.start..middle, wanted || first < self.groups.len())?;
        let right = self.node(middle..leaves.end, wanted)?;
        let Some(left) = left else { return Ok(None) };
        for group in self.groups[first..end]
            .iter_mut()
            .filter(|group| group.lengths.iter().any(|n| steps.contains(n)))
        {
            group.prepend(context, plan, &left, &steps)?;
        }
        let Some(right) = right else { return Ok(None) };
        let product = multiply(context, &plan.layout.square_shape, &left.digits(), &right.digits())?;
        if plan.tuning.content_at.contains(&(count * plan.leaves.size)) {
            primitive_part(context, product).map(Some)
        } else {
            Ok(Some(product))
        }
    }
}
