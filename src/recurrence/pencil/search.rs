//! The choice of the centre of projection and of the two lines through it.
//!
//! The time of a forest is the size of its matrices times the bits that a step adds. The size falls if the centre is on
//! the curve, or is the fixed point of an automorphism. The bits follow from the branch locus disc_z(f), whose roots
//! y/x are the eigenvalues of E: they are the growth of the denominators of their powers, and of the largest one.
//! That estimate ranks many candidates cheaply, and a short product decides among the best few.

use super::in_k;
use super::space::Space;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::rational::Rationals;
use crate::algebra::ring::{Integers, Ring};
use crate::curve::form::Form;
use crate::curve::model::{Model, centred_on};
use crate::curve::{points, reduce};
use crate::error::Result;
use crate::product::forest::bits_per_step;
use crate::recurrence::global::cleared;
use crate::runtime::context::Context;

/// The bits that a step adds on any curve, from its index.
const INDEX_BITS: f64 = 12.0;

/// How much to try. It is sized to take a few percent of the time of the forest.
struct Effort {
    point_height: i64,
    points: usize,
    other_centres: usize,
    line_pairs: usize,
    finalists: usize,
}

impl Effort {
    fn new(steps: u64) -> Self {
        let steps = steps.min(1 << 22) as usize;
        Self {
            point_height: ((steps as f64).cbrt() as i64 / 2).clamp(3, 60),
            points: (steps >> 11).clamp(2, 40),
            other_centres: (steps >> 11).clamp(3, 300),
            line_pairs: (steps.isqrt() / 16).clamp(4, 60),
            finalists: (steps >> 14).clamp(1, 24),
        }
    }
}

/// A model with (0:0:1) as its centre, and a choice of lines that is not yet applied to it.
struct Candidate {
    centre: usize,
    lines: Lines,
    cost: f64,
}

/// The directions that become (1, 0) and (0, 1).
type Lines = [[i64; 2]; 2];

/// Models that are likely to suit a forest of this many steps, the best first.
pub fn models(context: &Context, model: &Model<Int>, steps: u64) -> Result<impl Iterator<Item = Model<Int>>> {
    let effort = Effort::new(steps);
    let mut centres = points::rational(&model.form, effort.point_height, effort.points);
    centres.extend(
        points::by_height()
            .take(effort.other_centres)
            .filter(|point| !centres.contains(point))
            .collect::<Vec<_>>(),
    );
    let explored = context.map(centres.into_iter().enumerate(), |context, (centre, point)| {
        let model = with_symmetry_shown(model.then_primitive(&centred_on(&point.map(Int::from))));
        let weight = relative_size(&model.form);
        let found = line_pairs(context, &model.form, effort.line_pairs)?
            .into_iter()
            .take(effort.finalists.max(2));
        Ok((
            model,
            found
                .map(|(lines, bits)| Candidate {
                    centre,
                    lines,
                    cost: weight * (bits + INDEX_BITS),
                })
                .collect::<Vec<_>>(),
        ))
    })?;
    let (centred, candidates): (Vec<_>, Vec<_>) = explored.into_iter().unzip();
    let mut candidates: Vec<Candidate> = candidates.into_iter().flatten().collect();
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    // Equal costs come from the same line x = 0, or from its image under an automorphism.
    let mut seen = None;
    let (distinct, repeated): (Vec<_>, Vec<_>) = candidates
        .into_iter()
        .partition(|c| seen.replace(c.cost) != Some(c.cost));
    let mut models = distinct.into_iter().chain(repeated).map(
        move |Candidate {
                  centre, lines: [u, v], ..
              }| {
            let change = Matrix {
                rows: 3,
                cols: 3,
                data: [u[0], v[0], 0, u[1], v[1], 0, 0, 0, 1].map(Int::from).into(),
            };
            let model = centred[centre].then_primitive(&change);
            if symmetry(&model.form) > 1 {
                model
            } else {
                reduce::along_z(model)
            }
        },
    );

    let mut finalists = context.map(models.by_ref().take(effort.finalists), |context, model| {
        let space = (effort.finalists > 1)
            .then(|| Space::new(&Rationals, model.form.map(|c| c.into())))
            .flatten();
        let step = space.map(|space| cleared(&in_k(&Rationals, (&space.constant, &space.pole))));
        let bits = step.map_or(Ok(f64::INFINITY), |step| bits_per_step(context, step, steps / 2))?;
        Ok((relative_size(&model.form) * bits, model))
    })?;
    finalists.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(finalists.into_iter().map(|finalist| finalist.1).chain(models))
}

/// The largest m for which f is a polynomial in z^m.
fn symmetry(f: &Form<Int>) -> usize {
    [4, 3, 2]
        .into_iter()
        .find(|m| f.terms().all(|(e, c)| c.is_zero() || e[2] % m == 0))
        .unwrap_or(1)
}

/// The lines of eight entries in a matrix of the forest, with its blocks apart.
fn relative_size(f: &Form<Int>) -> f64 {
    match (symmetry(f), f[[0, 0, 4]].is_zero()) {
        (3 | 4, _) => 7.0,
        (2, _) => 11.0,
        (_, true) => 13.0,
        (_, false) => 19.5,
    }
}

/// Removes the second term in z by a shift of z, if that is possible and leaves a polynomial in a power of z.
fn with_symmetry_shown(model: Model<Int>) -> Model<Int> {
    let f = &model.form;
    // For a cubic in z the shift is a quadratic over a linear form, of which only the outer terms are needed.
    let (scale, shift) = if f[[0, 0, 4]].is_zero() {
        let (a, b) = (&f[[1, 0, 3]], &f[[0, 1, 3]]);
        let (lead, shift) = match (a.is_zero(), b.is_zero()) {
            (true, _) => (b.clone(), [f[[1, 1, 2]].clone(), f[[0, 2, 2]].clone()]),
            (_, true) => (a.clone(), [f[[2, 0, 2]].clone(), f[[1, 1, 2]].clone()]),
            _ => (a * b, [&f[[2, 0, 2]] * b, &f[[0, 2, 2]] * a]),
        };
        (Integers.times(&lead, -3), shift)
    } else {
        (
            Integers.times(&f[[0, 0, 4]], -4),
            [f[[1, 0, 3]].clone(), f[[0, 1, 3]].clone()],
        )
    };
    let content = Int::content([&scale, &shift[0], &shift[1]]);
    let change = Matrix::from_fn(3, 3, |r, c| match (r, c) {
        (0, 0) | (1, 1) => scale.div_exact(&content),
        (2, 0 | 1) => shift[c].div_exact(&content),
        _ => Integers.int((r == c).into()),
    });
    Some(model.then_primitive(&change))
        .filter(|shifted| symmetry(&shifted.form) > 1)
        .unwrap_or(model)
}

/// Pairs of transverse lines with the estimate of their bits, the best first. The search spreads out from the
/// smallest form of the branch locus found so far, by unit shears.
fn line_pairs(context: &Context, f: &Form<Int>, wanted: usize) -> Result<Vec<(Lines, f64)>> {
    let n = if f[[0, 0, 4]].is_zero() { 3 } else { 4 };
    let locus = poly::discriminant(&Integers, &(0..=n).map(|power| f.slice(power)).collect::<Vec<_>>());
    let content = Int::content(&locus);
    let is_tangent = |[x, y]: [i64; 2]| n == 3 && Integers.times(&f[[1, 0, 3]], x) == Integers.times(&f[[0, 1, 3]], -y);
    let size = |locus: &[Int]| locus.iter().map(Int::log2).fold(0.0, f64::max);
    let key = |lines: Lines| {
        let [u, v] = lines.map(|[x, y]| [x, y].max([-x, -y]));
        [u.min(v), u.max(v)]
    };

    let start: Lines = [[1, 0], [0, 1]];
    let mut open = vec![(
        0.0,
        start,
        locus.iter().map(|c| c.div_exact(&content)).collect::<Vec<_>>(),
    )];
    let (mut seen, mut found) = (vec![key(start)], Vec::new());
    while found.len() < 2 * wanted {
        context.check()?;
        let (_, [u, v], mut locus) = open.swap_remove(
            (0..open.len())
                .min_by(|&a, &b| f64::total_cmp(&open[a].0, &open[b].0))
                .expect("there is no end to the lines"),
        );
        let usable = !(locus[0].is_zero() || locus[locus.len() - 1].is_zero() || is_tangent(u) || is_tangent(v));
        for [u, v] in [[u, v], [v, u]] {
            if usable {
                found.push(([u, v], growth(&locus)));
            }
            for sign in [1, -1] {
                let next = [u, [v[0] + sign * u[0], v[1] + sign * u[1]]];
                if !seen.contains(&key(next)) {
                    seen.push(key(next));
                    let shifted = poly::shifted(&Integers, locus.clone(), &Int::from(sign));
                    open.push((size(&shifted), next, shifted));
                }
            }
            locus.reverse();
        }
    }
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(found)
}

/// The bits that each power adds to the reciprocals of the roots, taken together.
fn growth(locus: &[Int]) -> f64 {
    // At a prime, the growth is the first slope of the Newton polygon. Large primes almost always show in the gcd.
    let mut rest = locus[0].div_exact(&locus[0].gcd(&locus[1])).abs();
    let mut bits = 0.0;
    for prime in [2, 3, 5, 7, 11, 13]
        .into_iter()
        .filter(|&prime| locus[0].rem_u64(prime) == 0)
    {
        let lead = locus[0].without_factor(prime).1 as f64;
        let slopes = (1..)
            .zip(&locus[1..])
            .filter(|(_, c)| !c.is_zero())
            .map(|(i, c)| (lead - c.without_factor(prime).1 as f64) / f64::from(i));
        bits += slopes.fold(0.0, f64::max) * (prime as f64).log2();
        rest = rest.without_factor(prime).0;
    }
    bits + rest.log2() + largest_root_bits(locus).max(0.0)
}

/// log2 of the largest reciprocal root, from the growth of the power series 1/locus.
fn largest_root_bits(locus: &[Int]) -> f64 {
    const TERMS: usize = 48;
    // Scaling by a rough bound on the roots keeps the terms within the range of a double.
    let relative = |(i, c): (i32, &Int)| {
        (
            f64::from(i),
            c.log2() - locus[0].log2(),
            c.is_negative() != locus[0].is_negative(),
        )
    };
    let terms: Vec<_> = (1..).zip(&locus[1..]).map(relative).collect();
    let bound = terms.iter().map(|&(i, bits, _)| bits / i).fold(f64::MIN, f64::max);
    let taps: Vec<f64> = terms
        .iter()
        .map(|&(i, bits, opposite)| (bits - i * bound).exp2() * if opposite { 1.0 } else { -1.0 })
        .collect();
    let mut series = vec![1.0];
    (0..TERMS).for_each(|_| series.push(taps.iter().zip(series.iter().rev()).map(|(a, b)| a * b).sum()));
    let size = |end: usize| {
        series[end - 5..=end]
            .iter()
            .map(|term: &f64| term.abs())
            .sum::<f64>()
            .max(f64::MIN_POSITIVE)
            .log2()
    };
    bound + (size(TERMS) - size(TERMS / 2)) / (TERMS / 2) as f64
}
