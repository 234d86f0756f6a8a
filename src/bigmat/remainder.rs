//! Remainders of many integers by one modulus, whose reciprocal and powers are computed once for all of them.
//!
//! Whatever the quotient's estimate, the result is `x − q·m` in full, so it is always congruent to `x`.

use super::multiply::multiply;
use super::packed::{DIGIT_BITS, Packed, digits_for, normalise};
use super::pointwise::Shape;
use crate::algebra::int::Int;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::lanes::{LANES, Lanes, Line, dispatch};

/// The most pieces that are folded in one product.
const MAX_PIECES: usize = 32;

/// Integers congruent to `x` modulo `m`, and no longer than `m` by more than a digit.
pub fn remainder(context: &Context, x: Packed, m: &Int) -> Result<Packed> {
    if x.len() <= digits_for(m.bits()) + 1 {
        return Ok(x);
    }
    match fold(context, &x, m)? {
        Some(folded) => {
            drop(x);
            remainder(context, folded, m)
        }
        None => barrett(context, &x, m),
    }
}

/// [`remainder`], for integers that are needed again.
pub fn remainder_of(context: &Context, x: &Packed, m: &Int) -> Result<Packed> {
    match fold(context, x, m)? {
        Some(folded) => remainder(context, folded, m),
        None if x.len() <= digits_for(m.bits()) + 1 => Packed::from_digits(context, x.entries(), &x.digits(), x.len()),
        None => barrett(context, x, m),
    }
}

fn scaled(context: &Context, scalar: &Int, entries: usize, x: &[&[Line]]) -> Result<Packed> {
    let scalar = Packed::from_ints(context, std::slice::from_ref(scalar))?;
    multiply(context, &Shape::dense(1, 1, entries), &scalar.digits(), x)
}

fn barrett(context: &Context, x: &Packed, m: &Int) -> Result<Packed> {
    // Digits this far below the top of m change the quotient by much less than 1.
    let dropped = digits_for(m.bits()).saturating_sub(2);
    let point = x.len() - dropped + 1;
    let reciprocal = &(&Int::from(1) << ((x.len() + 1) * DIGIT_BITS)) / m;
    let estimate = scaled(context, &reciprocal, x.entries(), &x.slice(dropped..x.len()))?;
    if estimate.len() <= point {
        return Packed::from_digits(context, x.entries(), &x.digits(), x.len());
    }
    let quotient = Packed::from_digits(
        context,
        x.entries(),
        &estimate.slice(point..estimate.len()),
        estimate.len() - point,
    )?;
    drop(estimate);
    let mut multiple = scaled(context, m, x.entries(), &quotient.digits())?;
    drop(quotient);
    if multiple.len() < x.len() {
        multiple = Packed::from_digits(context, x.entries(), &multiple.digits(), x.len())?;
    }
    let work = x.len() * x.entries() / LANES / 8;
    let mut pairs: Vec<_> = x.groups().zip(multiple.groups_mut()).collect();
    context.split(&mut pairs, work, |_, pairs| {
        pairs
            .iter_mut()
            .for_each(|(x, multiple)| dispatch!(context.isa, subtract_from(x, multiple)));
        Ok(())
    })?;
    // The copy gives back the room of the digits that cancelled.
    let difference = multiple.trimmed();
    Packed::from_digits(context, x.entries(), &difference.digits(), difference.len())
}

/// `y = x − y`.
#[inline(always)]
fn subtract_from<V: Lanes>(x: &[Line], y: &mut [Line]) {
    for (i, line) in y.iter_mut().enumerate() {
        *line = (V::load(x.get(i).unwrap_or(&Line::ZERO)) - V::load(line)).line();
    }
    normalise::<V>(y);
}

/// Shortens an `x` that is much longer than `m`: cuts it into pieces x_j, and sums x_j·(B^j mod m), where B is the
/// size of a piece. That sum is one matrix product, which transforms each digit of `x` only forwards.
fn fold(context: &Context, x: &Packed, m: &Int) -> Result<Option<Packed>> {
    let size = digits_for(m.bits()) + 2;
    if x.len() < 3 * size {
        return Ok(None);
    }
    let pieces = (x.len() / size).min(MAX_PIECES);
    let piece = x.len().div_ceil(pieces);
    let pieces = x.len().div_ceil(piece);

    let base = &(&Int::from(1) << (piece * DIGIT_BITS)) % m;
    let mut powers = vec![Int::from(1), base];
    while powers.len() < pieces {
        let known = powers.len() - 1;
        let wanted = known.min(pieces - powers.len());
        let low = Packed::from_ints(context, &powers[1..=wanted])?;
        let high = remainder(context, scaled(context, &powers[known], wanted, &low.digits())?, m)?;
        powers.extend(high.to_ints());
    }
    let powers = Packed::from_ints(context, &powers)?;

    let last = (pieces - 1) * piece;
    let padded = Packed::from_digits(context, x.entries(), &x.slice(last..x.len()), piece)?;
    let mut rows: Vec<&[Line]> = (0..last)
        .step_by(piece)
        .flat_map(|start| x.slice(start..start + piece))
        .collect();
    rows.extend(padded.groups());
    let shape = Shape::dense(1, pieces, x.entries().next_multiple_of(LANES));
    Ok(Some(
        multiply(context, &shape, &powers.digits(), &rows)?.with_entries(x.entries()),
    ))
}
