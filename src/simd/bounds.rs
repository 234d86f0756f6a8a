//! How large the doubles can get. Every result of the library rests on these bounds.
//!
//! Each function takes bounds on the sizes of the inputs of one operation, and gives a bound on the size of its result.
//! It gives `None` if the operation might not be exact. A kernel's plan chains them in the order of the kernel's own
//! steps, for its own modulus. Below, ε = 2^-53 is the relative error of one rounding.

use super::lanes::two_to;

const EPSILON: f64 = 1.0 / two_to(53);
/// Every integer up to this size is a double.
const EXACT: f64 = two_to(53);
/// `Simd::mul_round` rounds anything below this.
const ROUNDABLE: f64 = two_to(51);

/// Covers the few roundings of the formulas here.
fn upwards(bound: f64) -> f64 {
    bound * (1.0 + 16.0 * EPSILON)
}

/// The size of a *reduced* residue. It is what [`after_reduce`] gives for any input below 2^53, as an integer.
pub fn reduced(p: u64) -> f64 {
    (p / 2 + 1) as f64
}

pub fn after_add(a: f64, b: f64) -> Option<f64> {
    Some(upwards(a + b)).filter(|&sum| sum <= EXACT)
}

/// `Modulus::reduce` takes q = round(x·r), where r = (1 + δ)/p with |δ| ≤ ε. So |q − x/p| ≤ 1/2 + ε|x|/p, with ε/2 more
/// where FMA is emulated. Then x − qp is an integer, of size at most p(1 + ε)/2 + ε|x|.
pub fn after_reduce(p: u64, x: f64) -> Option<f64> {
    let p = p as f64;
    let result = upwards(p / 2.0 + EPSILON * x);
    (upwards(x / p) < ROUNDABLE && result < EXACT / 2.0).then_some(result)
}

/// `Modulus::mul` reduces the rounded product, and adds back the error of that rounding, which is at most ε|ab|.
pub fn after_mul(p: u64, a: f64, b: f64) -> Option<f64> {
    let product = upwards(a * b);
    after_add(after_reduce(p, product)?, EPSILON * product)
}

/// A narrow sum is one double. It starts at a reduced residue, and each of its `terms` is at most `product`.
pub fn after_narrow_sum(p: u64, terms: usize, product: f64) -> Option<f64> {
    after_reduce(p, after_add(reduced(p), terms as f64 * product)?)
}

/// The high part of a wide sum starts at `start` units. It must stay below 2^53 units, so that each term leaves at most
/// half a unit for the low part. It must stay above 2^51 units, so that its changes are exact. At the end it is reduced
/// with an even quotient, which is `after_reduce` modulo 2p, and then added to the low part and reduced.
pub fn after_wide_sum(p: u64, unit: f64, start: f64, terms: usize, product: f64) -> Option<f64> {
    let rounded_away = terms as f64 * product.min(unit / 2.0);
    let high = upwards(terms as f64 * product + rounded_away);
    let reach = (EXACT - start).min(start - ROUNDABLE);
    if high >= reach * unit {
        return None;
    }
    let low = after_add(reduced(p), rounded_away)?;
    after_reduce(p, after_add(after_reduce(2 * p, high)?, low)?)
}
