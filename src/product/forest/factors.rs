//! A sequence's matrices in the form that lanes take in: dense, each followed by its denominator.

use crate::algebra::int::Int;
use crate::algebra::ring::Integers;
use crate::bigmat::packed::Packed;
use crate::error::Result;
use crate::product::sequence::{Fraction, Sequence};
use crate::runtime::context::Context;

pub struct Factors {
    pub enter: Packed,
    pub step: Packed,
    pub leave: Packed,
    /// The size of a product of steps.
    pub outer: usize,
    /// The size of one step.
    pub inner: usize,
}

impl Factors {
    pub fn new(context: &Context, sequence: &Sequence<Int>) -> Result<Self> {
        Ok(Self {
            enter: packed(context, &Fraction::constant(&Integers, sequence.enter.clone()))?,
            step: packed(context, &sequence.step)?,
            leave: packed(context, &sequence.leave)?,
            outer: sequence.enter.rows,
            inner: sequence.enter.cols,
        })
    }
}

/// All the constant terms, then all the linear ones, and so on.
fn packed(context: &Context, fraction: &Fraction<Int>) -> Result<Packed> {
    let mut terms = Vec::new();
    for power in 0..=fraction.degree() {
        match fraction.numerator.get(power) {
            Some(matrix) => terms.extend_from_slice(&matrix.data),
            None => terms.resize(terms.len() + fraction.rows() * fraction.cols(), Int::zero()),
        }
        terms.push(fraction.denominator.get(power).cloned().unwrap_or_else(Int::zero));
    }
    Packed::from_ints(context, &terms)
}
