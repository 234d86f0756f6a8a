//! What the Cartier-Manin matrix alone says of the zeta function.

use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Ring;

/// Above this, |a_p| ≤ 6√p leaves one choice for a_p given a_p mod p: the paper's Remark 2.8.
pub const TRACE_LIFTS_ABOVE: u64 = 144;

/// Whether |a_p| ≤ 6√p.
pub fn is_within_weil_bound(p: u64, trace: i64) -> bool {
    trace.unsigned_abs() <= (36 * p).isqrt()
}

/// a1, a2 and a3 of det(1 − T A_p), which is L_p(T) modulo p by the paper's (2.7).
pub fn lpoly_mod_p(field: &Fp, matrix: &Matrix<u64>) -> [u64; 3] {
    let trace = |matrix: &Matrix<u64>| (0..3).fold(0, |sum, i| field.add(&sum, &matrix[(i, i)]));
    [
        field.neg(&trace(matrix)),
        trace(&matrix.adjugate3(field)),
        field.neg(&matrix.determinant3(field)),
    ]
}

/// The p-rank is the degree of L_p modulo p.
pub fn p_rank(lpoly_mod_p: [u64; 3]) -> u32 {
    lpoly_mod_p
        .iter()
        .rposition(|&a| a != 0)
        .map_or(0, |top| top as u32 + 1)
}
