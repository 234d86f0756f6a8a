//! A small matrix product in each lane: the schoolbook one, with tiles of the result summed in registers.

use super::lanes::{LANES, Lanes, Line, Simd};
use super::modular::Modulus;

/// The sizes in one product of matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub rows: usize,
    pub inner: usize,
    pub cols: usize,
}

impl Block {
    pub fn new(rows: usize, inner: usize, cols: usize) -> Self {
        Self { rows, inner, cols }
    }

    pub fn square(size: usize) -> Self {
        Self::new(size, size, size)
    }
}

/// `c = a * b`, where a line holds one entry and matrices are stored row by row. All values are reduced.
/// `between_tiles` is called now and then, to ask for memory while the arithmetic goes on.
#[inline(always)]
pub fn multiply_block<S: Simd, const NARROW: bool>(
    q: &Modulus<S, NARROW>,
    block: Block,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
    between_tiles: &mut impl FnMut(),
) {
    let paired_rows = if S::ROOMY { block.rows / 2 * 2 } else { 0 };
    for r in (0..paired_rows).step_by(2) {
        strip::<S, NARROW, 2>(
            q,
            block,
            &a[r * block.inner..],
            b,
            &mut c[r * block.cols..],
            between_tiles,
        );
    }
    for r in paired_rows..block.rows {
        strip::<S, NARROW, 1>(
            q,
            block,
            &a[r * block.inner..],
            b,
            &mut c[r * block.cols..],
            between_tiles,
        );
    }
}

/// `R` rows of the product, in the widest tiles that the registers hold.
#[inline(always)]
fn strip<S: Simd, const NARROW: bool, const R: usize>(
    q: &Modulus<S, NARROW>,
    block: Block,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
    between_tiles: &mut impl FnMut(),
) {
    let mut done = 0;
    while (S::ROOMY || NARROW) && done + 4 <= block.cols {
        tile::<S, NARROW, R, 4>(q, block, a, &b[done..], &mut c[done..]);
        done += 4;
        between_tiles();
    }
    while done + 2 <= block.cols {
        tile::<S, NARROW, R, 2>(q, block, a, &b[done..], &mut c[done..]);
        done += 2;
        between_tiles();
    }
    if done < block.cols {
        tile::<S, NARROW, R, 1>(q, block, a, &b[done..], &mut c[done..]);
    }
}

/// `R` × `C` entries of the product. The sums are reduced after each span, for which `Moduli::new` checks the bounds.
#[inline(always)]
fn tile<S: Simd, const NARROW: bool, const R: usize, const C: usize>(
    q: &Modulus<S, NARROW>,
    Block { inner, cols, .. }: Block,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
) {
    assert!(inner > 0 && a.len() >= R * inner && b.len() >= (inner - 1) * cols + C);
    let mut sums = [[q.empty_sum(); C]; R];
    let mut k = 0;
    while k < inner {
        let end_of_span = inner.min(k + q.span);
        while k < end_of_span {
            for r in 0..R {
                for j in 0..C {
                    // SAFETY: k < inner, so the assertion above covers the index.
                    let left = unsafe { a.get_unchecked(r * inner + k) };
                    // SAFETY: as above.
                    let right = unsafe { b.get_unchecked(k * cols + j) };
                    q.accumulate(&mut sums[r][j], q.simd.load(left), q.simd.load(right));
                }
            }
            k += 1;
        }
        for r in 0..R {
            for j in 0..C {
                sums[r][j] = q.sum(q.finish(sums[r][j]));
            }
        }
    }
    for r in 0..R {
        let row = &mut c[r * cols..][..C];
        for j in 0..C {
            row[j] = sums[r][j].low.line();
        }
    }
}

/// Transposes the first eight lines of `from` into those of `to`.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, from: &[Line], to: &mut [Line]) {
    let from = &from[..LANES];
    let to = &mut to[..LANES];
    let mut rows = [simd.zero(); LANES];
    for i in 0..LANES {
        rows[i] = simd.load(&from[i]);
    }
    let columns = simd.transpose(rows);
    for i in 0..LANES {
        to[i] = columns[i].line();
    }
}
