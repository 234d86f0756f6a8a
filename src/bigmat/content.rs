//! Removes the common factor of a list of integers.
//!
//! The gcd of a few sums of the integers is nearly always their content. The division checks that it is exact.

use super::packed::{BASE, DIGIT_BITS, Packed, lane_value, split};
use crate::algebra::int::Int;
use crate::error::{Error, Result};
use crate::runtime::context::Context;
use crate::simd::lanes::{LANES, Lanes, Line, dispatch};
use crate::simd::modular::{Sum, two_to};

/// The longest divisor, in digits, whose sums of products stay exact. The division is quadratic long before that.
const MAX_DIVISOR: usize = 1 << 11;

/// `x` divided by its content, or unchanged if that is too long to be worth removing. Its last entry is nonzero.
pub fn primitive_part(context: &Context, x: Packed) -> Result<Packed> {
    if x.len() > MAX_DIVISOR {
        return Ok(x);
    }
    let mut sums = vec![Line::ZERO; x.len()];
    dispatch!(context.isa, add_groups(&x, &mut sums));
    let guess = (0..LANES).fold(x.get(x.entries() - 1), |gcd, lane| gcd.gcd(&lane_value(&sums, lane)));
    if guess.is_unit() {
        return Ok(x);
    }
    match divide(context, &x, &guess)? {
        Some(quotient) => Ok(quotient),
        None => divide(context, &x, &Int::content([guess].iter().chain(&x.to_ints())))?
            .ok_or_else(|| Error::internal("a content does not divide")),
    }
}

#[inline(always)]
fn add_groups<V: Lanes>(x: &Packed, sums: &mut [Line]) {
    for group in x.groups() {
        for (sum, line) in sums.iter_mut().zip(group) {
            *sum = (V::load(sum) + V::load(line)).line();
        }
    }
}

/// The quotients by a positive `divisor`, if it divides every integer.
pub fn divide(context: &Context, x: &Packed, divisor: &Int) -> Result<Option<Packed>> {
    // Dividing by odd · 2^t is multiplying by 2^shift, dropping whole digits, and dividing by the odd part.
    let twos = divisor.trailing_zeros();
    let dropped = twos.div_ceil(DIGIT_BITS);
    let odd = Packed::from_ints(context, &[divisor >> twos])?.trimmed();
    let odd: Vec<f64> = odd.digits()[0].iter().map(|line| line.0[0]).collect();
    assert!(odd.len() <= MAX_DIVISOR + 1);
    let lowest = odd[0] as i64;
    let inverse = (0..4).fold(lowest, |y, _| y.wrapping_mul(2i64.wrapping_sub(lowest.wrapping_mul(y))));
    let division = Division {
        scale: two_to((dropped * DIGIT_BITS - twos) as u64),
        dropped,
        inverse: (inverse << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS)) as f64,
        odd,
    };
    let len = (x.len() + 3).saturating_sub(dropped + division.odd.len()).max(1);
    let mut quotient = Packed::unset(context, x.entries(), len)?;
    let exact = dispatch!(context.isa, divide_groups(&division, x, &mut quotient));
    Ok(exact.then(|| quotient.trimmed()))
}

struct Division {
    scale: f64,
    dropped: usize,
    odd: Vec<f64>,
    /// Of the lowest digit of `odd`, modulo the base.
    inverse: f64,
}

/// Hensel's division, from the lowest digit up. The groups take turns, to hide the latency of each digit.
#[inline(always)]
fn divide_groups<V: Lanes>(division: &Division, x: &Packed, quotient: &mut Packed) -> bool {
    let Division { dropped, ref odd, .. } = *division;
    let (zero, magic) = (V::splat(0.0), V::splat(1.5 * two_to(52) * BASE));
    let len = quotient.len();
    let mut groups: Vec<_> = x
        .groups()
        .zip(quotient.groups_mut())
        .map(|(x, q)| (x, q, Line::ZERO))
        .collect();
    let mut left_over = zero;
    for i in 0..(x.len() + 1).max(dropped + len + odd.len()) {
        for (x, q, carry) in &mut groups {
            // This sums q·odd − x, whose every digit must vanish.
            let mut sum = Sum {
                high: magic,
                low: V::load(carry),
            };
            sum.add_product(V::load(x.get(i).unwrap_or(&Line::ZERO)), V::splat(-division.scale));
            if let Some(k) = i.checked_sub(dropped) {
                let (first, end) = ((k + 1).saturating_sub(odd.len()), k.min(len));
                if first < end {
                    for (q, &d) in q[first..end].iter().zip(odd[..=k - first].iter().rev()) {
                        sum.add_product(V::load(q), V::splat(d));
                    }
                }
                if k < len {
                    let (low, inverse) = (split(sum.low).0, V::splat(-division.inverse));
                    let digit = low.mul_sub(inverse, low.mul_add(inverse, magic) - magic);
                    sum.add_product(digit, V::splat(odd[0]));
                    q[k] = digit.line();
                }
            }
            let (digit, high) = split(sum.low);
            left_over = digit.mul_add(digit, left_over);
            *carry = (sum.high - magic).mul_add(V::splat(1.0 / BASE), high).line();
        }
    }
    left_over.line() == Line::ZERO && groups.iter().all(|group| group.2 == Line::ZERO)
}
