//! Remainders of many integers by one modulus, whose reciprocal and powers are computed once for all of them.
//!
//! Whatever the quotient's estimate, the result is `x − q·m` in full, so it is always congruent to `x`.

use super::multiply::multiply;
use super::packed::{DIGIT_BITS, LINES_COPIED_PER_LINE_OF_WORK, Packed, digits_for, normalise};
use super::shape::Shape;
use crate::algebra::int::Int;
use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::isa::dispatch;
use crate::simd::lanes::{LANES, Lanes, Line, Simd};

/// The fewest and the most pieces that are folded in one product.
const MIN_PIECES: usize = 3;
const MAX_PIECES: usize = 32;

fn is_short(x: &Packed, m: &Int) -> bool {
    x.len() <= digits_for(m.bits()) + 1
}

/// Integers congruent to `x` modulo `m`, and no longer than `m` by more than a digit.
pub fn remainder(context: &Context, x: Packed, m: &Int) -> Result<Packed> {
    if is_short(&x, m) {
        return Ok(x);
    }
    let Some(folded) = fold(context, &x, m)? else {
        return barrett(context, &x, m);
    };
    drop(x);
    remainder(context, folded, m)
}

/// [`remainder`], for integers that are needed again.
pub fn remainder_of(context: &Context, x: &Packed, m: &Int) -> Result<Packed> {
    if is_short(x, m) {
        return x.copy(context);
    }
    match fold(context, x, m)? {
        Some(folded) => remainder(context, folded, m),
        None => barrett(context, x, m),
    }
}

fn scaled(context: &Context, scalar: &Int, entries: usize, x: &[&[Line]]) -> Result<Packed> {
    let scalar = Packed::from_ints(context, std::slice::from_ref(scalar))?;
    multiply(context, &Shape::dense(1, 1, entries), &scalar.digits(), x)
}

fn power_of_base(digits: usize) -> Int {
    &Int::from(1) << (digits * DIGIT_BITS)
}

/// Barrett's reduction: the quotient is the top of `x` times a reciprocal of `m`.
fn barrett(context: &Context, x: &Packed, m: &Int) -> Result<Packed> {
    let entries = x.entries();
    // Digits this far below the top of m change the quotient by much less than 1.
    let dropped = digits_for(m.bits()).saturating_sub(2);
    let fractional_digits = x.len() - dropped + 1;
    let reciprocal = &power_of_base(x.len() + 1) / m;
    let estimate = scaled(context, &reciprocal, entries, &x.slice(dropped..x.len()))?;
    if estimate.len() <= fractional_digits {
        return x.copy(context);
    }
    let whole_digits = fractional_digits..estimate.len();
    let quotient = Packed::from_digits(
        context,
        entries,
        &estimate.slice(whole_digits.clone()),
        whole_digits.len(),
    )?;
    drop(estimate);
    let mut multiple = scaled(context, m, entries, &quotient.digits())?;
    drop(quotient);
    if multiple.len() < x.len() {
        multiple = Packed::from_digits(context, entries, &multiple.digits(), x.len())?;
    }

    let work = x.len() * entries / LANES / LINES_COPIED_PER_LINE_OF_WORK;
    let mut pairs: Vec<_> = x.groups().zip(multiple.groups_mut()).collect();
    context.split(&mut pairs, work, |_, pairs| {
        for (x, multiple) in pairs {
            dispatch!(context.isa, subtract_from(x, multiple));
        }
        Ok(())
    })?;
    // The copy gives back the room of the digits that cancelled.
    multiple.trimmed().copy(context)
}

/// `y = x − y`.
#[inline(always)]
fn subtract_from<S: Simd>(simd: S, x: &[Line], y: &mut [Line]) {
    for (i, line) in y.iter_mut().enumerate() {
        *line = (simd.load(x.get(i).unwrap_or(&Line::ZERO)) - simd.load(line)).line();
    }
    normalise(simd, y);
}

/// 1, `base`, `base`², ... modulo `m`. Each round doubles how many are known.
fn powers(context: &Context, base: Int, count: usize, m: &Int) -> Result<Packed> {
    let mut powers = vec![Int::from(1), base];
    while powers.len() < count {
        let highest = powers.len() - 1;
        let wanted = highest.min(count - powers.len());
        let low = Packed::from_ints(context, &powers[1..=wanted])?;
        let high = scaled(context, &powers[highest], wanted, &low.digits())?;
        powers.extend(remainder(context, high, m)?.to_ints());
    }
    Packed::from_ints(context, &powers)
}

/// Shortens an `x` that is much longer than `m`: cuts it into pieces x_j, and sums x_j·(B^j mod m), where B is the
/// size of a piece. That sum is one matrix product, which transforms each digit of `x` only forwards.
fn fold(context: &Context, x: &Packed, m: &Int) -> Result<Option<Packed>> {
    let shortest_piece = digits_for(m.bits()) + 2;
    if x.len() < MIN_PIECES * shortest_piece {
        return Ok(None);
    }
    let piece = x.len().div_ceil((x.len() / shortest_piece).min(MAX_PIECES));
    let pieces = x.len().div_ceil(piece);
    let powers = powers(context, &power_of_base(piece) % m, pieces, m)?;

    let start_of_last = (pieces - 1) * piece;
    let last = Packed::from_digits(context, x.entries(), &x.slice(start_of_last..x.len()), piece)?;
    let mut rows: Vec<&[Line]> = Vec::new();
    for start in (0..start_of_last).step_by(piece) {
        rows.extend(x.slice(start..start + piece));
    }
    rows.extend(last.groups());
    let shape = Shape::dense(1, pieces, x.entries().next_multiple_of(LANES));
    let sum = multiply(context, &shape, &powers.digits(), &rows)?;
    Ok(Some(sum.with_entries(x.entries())))
}
