//! The group law on all classes, by linear algebra on Riemann-Roch spaces, after Khuri-Makdisi.
//!
//! An effective divisor of degree at most 6 is kept as the space of cubics through it, which has no other base point.
//! Products of two such spaces give the sextics through the sum, and every other step is a division: finding the
//! cubics s for which s·U lies in T. Riemann-Roch gives each dimension in advance, so the loops stop as soon as they can.

use super::Class;
use super::typical::Mumford;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::Quotient;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::{Exponent, Form, exponents, position, power_of};

const CUBICS: usize = 10;
const SEXTICS: usize = 28;

/// A space of cubics in reduced echelon form, so that equal spaces have equal bases.
pub type Space = Vec<[u64; CUBICS]>;

/// A growing space of forms. Each basis vector has a 1 at its pivot, where the later ones have 0.
#[derive(Clone, Default)]
struct Span(Vec<(usize, Vec<u64>)>);

impl Span {
    fn reduce(&self, field: &Fp, vector: &[u64]) -> Vec<u64> {
        let mut wide: Vec<u128> = vector.iter().map(|&c| c.into()).collect();
        for (pivot, basis) in &self.0 {
            let factor = u128::from(field.neg(&field.reduce(wide[*pivot])));
            wide[*pivot..]
                .iter_mut()
                .zip(&basis[*pivot..])
                .for_each(|(c, &b)| *c += factor * u128::from(b));
        }
        wide.into_iter().map(|c| field.reduce(c)).collect()
    }

    fn insert(&mut self, field: &Fp, vector: &[u64]) {
        let vector = self.reduce(field, vector);
        if let Some((pivot, inverse)) = vector
            .iter()
            .enumerate()
            .find_map(|(i, c)| Some((i, field.inverse(c)?)))
        {
            self.0
                .push((pivot, vector.iter().map(|c| field.mul(c, &inverse)).collect()));
        }
    }
}

/// The order of the monomials in a [`Space`]. For a typical divisor the last three are not pivots, and the two before
/// them lead its u and its v.
const ORDER: [Exponent; CUBICS] = [
    [0, 3, 0],
    [1, 2, 0],
    [2, 1, 0],
    [0, 2, 1],
    [1, 1, 1],
    [3, 0, 0],
    [0, 1, 2],
    [0, 0, 3],
    [1, 0, 2],
    [2, 0, 1],
];

pub struct Sections {
    field: Fp,
    /// The multiples of f among the sextics.
    zero: Span,
    /// x³, y³ and z³, which have no common zero.
    cubes: Space,
    /// The cubics through D∞, O + D∞ and 3·O.
    infinity: Space,
    line: Space,
    triple: Space,
}

impl Sections {
    pub fn new(field: &Fp, f: &Form<u64>) -> Self {
        let mut zero = Span::default();
        exponents(2).for_each(|e| zero.insert(field, &f.shifted(field, e).coefficients));
        let monomials = |keep: &dyn Fn(Exponent) -> bool| -> Space {
            ORDER
                .into_iter()
                .filter(|&e| keep(e))
                .map(|e| ORDER.map(|other| (other == e).into()))
                .collect()
        };
        // The cubics through D∞ are the multiples of z, and xq.
        let (origin, line) = (monomials(&|e| e[1] < 3), monomials(&|e| e[2] > 0));
        let xq = ORDER.map(|[x, y, z]| if z == 0 { f[[x + 1, y, 0]] } else { 0 });
        let mut sections = Self {
            field: *field,
            zero,
            cubes: monomials(&|e| (0..3).any(|variable| e == power_of(variable, 3))),
            infinity: echelon(field, [&line[..], &[xq]].concat()),
            line,
            triple: Space::new(),
        };
        sections.triple = sections.sum(&sections.sum(&origin, &origin), &origin);
        sections
    }

    fn mul(&self, a: &[u64; CUBICS], b: &[u64; CUBICS]) -> Vec<u64> {
        let mut wide = [0u128; SEXTICS];
        for (e, &a) in ORDER.iter().zip(a).filter(|(_, a)| **a != 0) {
            ORDER
                .iter()
                .zip(b)
                .for_each(|(g, &b)| wide[position([0, e[1] + g[1], e[2] + g[2]])] += u128::from(a) * u128::from(b));
        }
        wide.iter().map(|&c| self.field.reduce(c)).collect()
    }

    /// The sextics through the sum of two divisors, which with the multiples of f have this dimension.
    fn products(&self, a: &[[u64; CUBICS]], b: &[[u64; CUBICS]], dimension: usize) -> Span {
        let mut span = self.zero.clone();
        // Going along diagonals finds independent products sooner than going along rows.
        for (i, j) in (0..b.len()).flat_map(|shift| (0..a.len()).map(move |i| (i, (i + shift) % b.len()))) {
            if span.0.len() == dimension {
                break;
            }
            span.insert(&self.field, &self.mul(&a[i], &b[j]));
        }
        assert_eq!(span.0.len(), dimension, "products of complete spaces are complete");
        span
    }

    /// The cubics s with s·`by` inside `sextics`. There are at least `least` independent ones.
    fn divide(&self, sextics: &Span, by: &Space, least: usize) -> Space {
        let field = &self.field;
        let mut space = all_cubics();
        for factor in by {
            if space.len() == least {
                break;
            }
            // Eliminating on [remainder | cubic] leaves the cubics whose remainder is zero.
            let mut rows = Span::default();
            space
                .iter()
                .for_each(|s| rows.insert(field, &[&sextics.reduce(field, &self.mul(s, factor))[..], s].concat()));
            let kernel = rows.0.iter().filter(|(pivot, _)| *pivot >= SEXTICS);
            space = kernel
                .map(|(_, row)| std::array::from_fn(|i| row[SEXTICS + i]))
                .collect();
        }
        echelon(field, space)
    }

    /// The cubics through the sum of two divisors, of degrees at most 6 and 5.
    fn sum(&self, a: &Space, b: &Space) -> Space {
        let degree = 2 * CUBICS - a.len() - b.len();
        self.divide(
            &self.products(a, b, SEXTICS - degree),
            &self.cubes,
            CUBICS.saturating_sub(degree).max(1),
        )
    }

    /// The cubics through what is left of the divisor of `cubic` when a part of degree 6 is taken away.
    fn residual(&self, cubic: &[u64; CUBICS], part: &Space) -> Space {
        self.divide(&self.products(&all_cubics(), &[*cubic], SEXTICS - 12), part, 4)
    }

    /// The class of 3K − R − 2D∞, for R of degree 6: a cubic through R + D∞ meets the curve again in its divisor.
    fn reflect(&self, rest: &Space) -> Class {
        let mut cubics = self.sum(rest, &self.infinity);
        // Three points on a line move in a pencil, whose member through O stands for the class.
        if cubics.len() > 1 {
            cubics = self.sum(rest, &self.line);
        }
        let with_infinity = self.products(&all_cubics(), &self.residual(&cubics[0], rest), SEXTICS - 6);
        self.class(self.divide(&with_infinity, &self.infinity, 7))
    }

    /// The class of S − 2D∞, for S of degree 6.
    fn reduce(&self, sum: &Space) -> Class {
        self.reflect(&self.residual(&sum[0], sum))
    }

    pub fn add(&self, a: &Class, b: &Class) -> Class {
        self.reduce(&self.sum(&self.space(a), &self.space(b)))
    }

    pub fn negate(&self, a: &Class) -> Class {
        self.reflect(&self.sum(&self.space(a), &self.triple))
    }

    /// The sum of any three points, less D∞.
    pub fn through(&self, points: &[[u64; 3]; 3]) -> Class {
        let through_one = |point: &[u64; 3]| {
            self.kernel(&[ORDER
                .map(|e| Form::monomial(&self.field, e).at(&self.field, point))
                .into()])
        };
        self.reduce(
            &points
                .iter()
                .fold(self.infinity.clone(), |sum, point| self.sum(&sum, &through_one(point))),
        )
    }

    /// The cubics on which these linear forms vanish.
    fn kernel(&self, conditions: &[Vec<u64>]) -> Space {
        let (field, count) = (&self.field, conditions.len());
        let mut rows = Matrix::from_columns(conditions).beside(&Matrix::identity(field, CUBICS));
        rows.echelonise(field);
        (count..CUBICS)
            .map(|r| std::array::from_fn(|c| rows[(r, count + c)]))
            .collect()
    }

    fn space(&self, class: &Class) -> Space {
        match class {
            Class::Zero => self.infinity.clone(),
            Class::General(space) => space.clone(),
            Class::Typical(Mumford { u, v }) => {
                let ring = Quotient::new(&self.field, &[u[0], u[1], u[2], 1]).expect("u is monic");
                let values = ORDER.map(|[x, y, _]| {
                    ring.mul(&ring.pow(&ring.generator(), x as u64), &ring.pow(&v.to_vec(), y as u64))
                });
                self.kernel(&[0, 1, 2].map(|i| values.iter().map(|value| value[i]).collect()))
            }
        }
    }

    fn class(&self, space: Space) -> Class {
        assert_eq!(space.len(), 7);
        if space == self.infinity {
            Class::Zero
        } else if (0..7).all(|i| space[i][i] == 1) && space[6][9] != 0 {
            Class::Typical(Mumford {
                u: std::array::from_fn(|i| space[5][7 + i]),
                v: std::array::from_fn(|i| self.field.neg(&space[6][7 + i])),
            })
        } else {
            Class::General(space)
        }
    }
}

fn all_cubics() -> Space {
    (0..CUBICS).map(|i| std::array::from_fn(|j| (i == j).into())).collect()
}

fn echelon(field: &Fp, basis: Space) -> Space {
    let mut matrix = Matrix {
        rows: basis.len(),
        cols: CUBICS,
        data: basis.concat(),
    };
    matrix.echelonise(field);
    matrix.data.as_chunks().0.to_vec()
}
