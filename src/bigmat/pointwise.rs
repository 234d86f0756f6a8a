//! Many small matrix products at once, one in each lane.
//!
//! Sequences are stored with eight matrix entries in a line. Here eight positions at a time are transposed, so that a
//! line holds one entry at eight positions. The product is then the schoolbook one, for any shape, with no idle lane.

use crate::error::Result;
use crate::runtime::context::Context;
use crate::simd::lanes::{LANES, Lanes, Line};
use crate::simd::modular::{Moduli, Modulus, dispatch_width};

/// A block-diagonal product. Each operand lists the entries of its blocks in turn, row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// The rows, the inner dimension and the columns of each block.
    pub blocks: Vec<[usize; 3]>,
}

impl Shape {
    pub fn dense(rows: usize, inner: usize, cols: usize) -> Self {
        Self {
            blocks: vec![[rows, inner, cols]],
        }
    }

    /// The number of entries in the left factor, the right factor and the product.
    pub fn entries(&self) -> [usize; 3] {
        self.blocks
            .iter()
            .fold([0; 3], |[a, b, c], [r, n, s]| [a + r * n, b + n * s, c + r * s])
    }

    /// The same, in groups of eight.
    pub fn groups(&self) -> [usize; 3] {
        self.entries().map(|entries| entries.div_ceil(LANES))
    }

    pub fn multiplications(&self) -> usize {
        self.blocks.iter().map(|[r, n, s]| r * n * s).sum()
    }

    /// Each block, with its offsets in the two factors and in the product.
    #[inline(always)]
    pub fn placed(&self) -> impl Iterator<Item = ([usize; 3], [usize; 3])> {
        self.blocks.iter().scan([0; 3], |at, &[r, n, s]| {
            Some((
                [r, n, s],
                std::mem::replace(at, [at[0] + r * n, at[1] + n * s, at[2] + r * s]),
            ))
        })
    }
}

/// `c = a * b` in each lane, where a line holds one entry. All values are reduced.
#[inline(always)]
pub fn multiply_lanes<V: Lanes, const NARROW: bool>(
    moduli: &Moduli,
    shape: &Shape,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
) {
    let q: Modulus<V, NARROW> = moduli.load();
    for ([rows, inner, cols], at) in shape.placed() {
        let (a, b, c) = (
            &a[at[0]..][..rows * inner],
            &b[at[1]..][..inner * cols],
            &mut c[at[2]..][..rows * cols],
        );
        let paired = if V::ROOMY { rows & !1 } else { 0 };
        for r in (0..paired).step_by(2) {
            strip::<V, NARROW, 2>(&q, &a[r * inner..], b, &mut c[r * cols..], inner, cols);
        }
        for r in paired..rows {
            strip::<V, NARROW, 1>(&q, &a[r * inner..], b, &mut c[r * cols..], inner, cols);
        }
    }
}

/// `R` rows of the product.
#[inline(always)]
fn strip<V: Lanes, const NARROW: bool, const R: usize>(
    q: &Modulus<V, NARROW>,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
    inner: usize,
    cols: usize,
) {
    let mut j = 0;
    while (V::ROOMY || NARROW) && j + 4 <= cols {
        tile::<V, NARROW, R, 4>(q, a, &b[j..], &mut c[j..], inner, cols);
        j += 4;
    }
    while j + 2 <= cols {
        tile::<V, NARROW, R, 2>(q, a, &b[j..], &mut c[j..], inner, cols);
        j += 2;
    }
    if j < cols {
        tile::<V, NARROW, R, 1>(q, a, &b[j..], &mut c[j..], inner, cols);
    }
}

/// `R` × `C` entries of the product, summed in registers.
#[inline(always)]
fn tile<V: Lanes, const NARROW: bool, const R: usize, const C: usize>(
    q: &Modulus<V, NARROW>,
    a: &[Line],
    b: &[Line],
    c: &mut [Line],
    inner: usize,
    cols: usize,
) {
    assert!(inner > 0 && a.len() >= R * inner && b.len() >= (inner - 1) * cols + C);
    let mut sums = [[q.sum(V::splat(0.0)); C]; R];
    let mut k = 0;
    while k < inner {
        let end = inner.min(k + q.span);
        while k < end {
            for r in 0..R {
                for j in 0..C {
                    // SAFETY: k < inner, so the assertion above covers both indices.
                    let (x, y) = unsafe { (a.get_unchecked(r * inner + k), b.get_unchecked(k * cols + j)) };
                    q.accumulate(&mut sums[r][j], V::load(x), V::load(y));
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

#[inline(always)]
pub fn transpose<V: Lanes>(from: &[Line], to: &mut [Line]) {
    let (from, to) = (&from[..LANES], &mut to[..LANES]);
    let mut rows = [V::splat(0.0); LANES];
    for i in 0..LANES {
        rows[i] = V::load(&from[i]);
    }
    let columns = V::transpose(rows);
    for i in 0..LANES {
        to[i] = columns[i].line();
    }
}

/// Replaces the left factor by the product, at each of the first `positions` positions (a multiple of 8).
/// `a` has a sequence for each group of the left factor or of the product, whichever has more.
pub fn multiply_sequences(
    context: &Context,
    moduli: &Moduli,
    shape: &Shape,
    a: Vec<&mut [Line]>,
    b: &[&[Line]],
    positions: usize,
) -> Result<()> {
    let run = |first: usize, a: &mut [&mut [Line]]| {
        dispatch_width!(
            context.isa,
            moduli.is_narrow(),
            multiply_run(context, moduli, shape, a, b, first)
        )
    };
    let threads = context.threads_for(positions * (a.len() + shape.multiplications() / 64));
    // Several runs for each thread even out their speeds.
    let length = positions
        .div_ceil(if threads > 1 { 8 * threads } else { 1 })
        .next_multiple_of(LANES);
    let mut runs: Vec<Vec<&mut [Line]>> = (0..positions.div_ceil(length))
        .map(|_| Vec::with_capacity(a.len()))
        .collect();
    for sequence in a {
        runs.iter_mut()
            .zip(sequence[..positions].chunks_mut(length))
            .for_each(|(run, part)| run.push(part));
    }
    match &mut runs[..] {
        [only] => run(0, only),
        runs => context
            .with_threads(threads)
            .map(runs.iter_mut().enumerate(), |_, (index, a)| run(index * length, a))
            .map(drop),
    }
}

#[inline(always)]
fn multiply_run<V: Lanes, const NARROW: bool>(
    context: &Context,
    moduli: &Moduli,
    shape: &Shape,
    a: &mut [&mut [Line]],
    b: &[&[Line]],
    first: usize,
) -> Result<()> {
    let [left, right, product] = shape.groups();
    let mut scratch = context.arena().take((left + right + product) * LANES)?;
    let (x, rest) = scratch.split_at_mut(left * LANES);
    let (y, z) = rest.split_at_mut(right * LANES);
    // The lanes past the last entry must stay zero.
    z[(product - 1) * LANES..].fill(Line::ZERO);
    let positions = a[0].len();
    for at in (0..positions).step_by(LANES) {
        if at % 1024 == 0 {
            context.check()?;
        }
        for (sequence, x) in a.iter().zip(x.chunks_exact_mut(LANES)) {
            gather::<V>(&sequence[at..], x);
        }
        for (sequence, y) in b.iter().zip(y.chunks_exact_mut(LANES)) {
            gather::<V>(&sequence[first + at..], y);
        }
        multiply_lanes::<V, NARROW>(moduli, shape, x, y, z);
        for (sequence, z) in a.iter_mut().zip(z.chunks_exact(LANES)) {
            transpose::<V>(z, &mut sequence[at..]);
        }
    }
    Ok(())
}

/// There are more sequences than the processor can follow, so each one's next lines are asked for here.
#[inline(always)]
fn gather<V: Lanes>(sequence: &[Line], to: &mut [Line]) {
    transpose::<V>(sequence, to);
    for i in 0..LANES {
        sequence[0].prefetch(LANES + i);
    }
}
