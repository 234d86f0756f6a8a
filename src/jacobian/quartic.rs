//! The Jacobian of a smooth plane quartic over F_p that has a point other than a flex.
//!
//! The curve is moved so that O = (0:1:0) is on it, with z = 0 as its tangent. That line cuts out O + D∞, and each class
//! is D − D∞ for an effective D of degree 3. `typical` adds nearly all classes by formulas, and `general` adds the rest.

use super::class::Class;
use super::general::General;
use super::group::Group;
use super::sections::{CUBICS, ORDER, Sections, Space, monomials};
use super::typical::{Equation, Mumford};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::Quotient;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::Form;
use crate::curve::points;
use fastrand::Rng;
use std::cell::OnceCell;

/// The lines that are tried in search of a point. Above 128, at least one line in 15 has a point that is not a flex.
const ATTEMPTS: usize = 1000;
/// In the space of a typical divisor, the rows that are u(x) and y − v(x), and the first column of 1, x and x².
const ROW_OF_U: usize = 5;
const ROW_OF_V: usize = 6;
const FIRST_FREE: usize = CUBICS - 3;

pub struct Jacobian {
    pub field: Fp,
    f: Form<u64>,
    equation: Equation,
    /// Most computations never need it.
    general: OnceCell<General>,
}

/// The equation with `point` as O, and with 1 as the coefficient of y³z and of x²y². `None` at a flex.
fn moved_to(field: &Fp, f: &Form<u64>, point: [u64; 3], rng: &mut Rng) -> Option<Form<u64>> {
    let gradient = [0, 1, 2].map(|variable| f.derivative(field, variable).at(field, &point));
    let other = [(); 3].map(|()| rng.u64(..field.p));
    let on_tangent = Matrix::from_rows(&[vec![0; 3], gradient.into(), other.into()])
        .adjugate3(field)
        .column(0);
    let mut change = Matrix::from_columns(&[on_tangent, point.into(), other.into()]);
    field.inverse(&change.determinant3(field))?;
    let moved = f.transformed(field, &change);
    let scale_of_z = field.mul(&moved[[2, 2, 0]], &field.inverse(&moved[[0, 3, 1]])?);
    let scale_of_f = field.inverse(&moved[[2, 2, 0]])?;
    for r in 0..3 {
        change[(r, 2)] = field.mul(&change[(r, 2)], &scale_of_z);
    }
    Some(f.transformed(field, &change).map(|c| field.mul(c, &scale_of_f)))
}

impl Jacobian {
    /// For p ≥ 5. `None` if no point turns up that is not a flex, which happens only for p < 128.
    pub fn new(field: &Fp, f: &Form<u64>, rng: &mut Rng) -> Option<Self> {
        let f = (0..ATTEMPTS).find_map(|_| moved_to(field, f, points::on_random_line(field, f, rng)?, rng))?;
        Some(Self {
            field: *field,
            equation: Equation::new(field, &f),
            f,
            general: OnceCell::new(),
        })
    }

    fn general(&self) -> &General {
        self.general.get_or_init(|| {
            let sections = Sections::new(&self.field, &self.f);
            let multiples_of_z = monomials(|[_, _, z]| z > 0);
            // On z = 0 the equation is x²·q(x, y), and D∞ is xq = 0.
            let xq = ORDER.map(|[x, y, z]| if z == 0 { self.f[[x + 1, y, 0]] } else { 0 });
            let infinity = sections.echelon(&[&multiples_of_z[..], &[xq]].concat());
            General::new(sections, infinity, Some(multiples_of_z))
        })
    }

    fn space(&self, class: &Class) -> Space {
        let Mumford { u, v } = match class {
            Class::Zero => return self.general().infinity.clone(),
            Class::General(space) => return space.clone(),
            Class::Typical(divisor) => divisor,
        };
        let ring = Quotient::new(&self.field, &[u[0], u[1], u[2], 1]).expect("u is monic");
        let values =
            ORDER.map(|[x, y, _]| ring.mul(&ring.pow(&ring.generator(), x as u64), &ring.pow(&v.to_vec(), y as u64)));
        let conditions = [0, 1, 2].map(|i| values.iter().map(|value| value[i]).collect());
        self.general().sections.kernel(&conditions)
    }

    fn class(&self, space: Space) -> Class {
        if space == self.general().infinity {
            return Class::Zero;
        }
        let has_first_pivots = (0..FIRST_FREE).all(|i| space[i][i] == 1);
        let u = std::array::from_fn(|i| space[ROW_OF_U][FIRST_FREE + i]);
        let v: [u64; 3] = std::array::from_fn(|i| self.field.neg(&space[ROW_OF_V][FIRST_FREE + i]));
        if has_first_pivots && v[2] != 0 {
            Class::Typical(Mumford { u, v })
        } else {
            Class::General(space)
        }
    }

    pub(super) fn add_in_general(&self, a: &Class, b: &Class) -> Class {
        self.class(self.general().add(&self.space(a), &self.space(b)))
    }

    pub(super) fn negate_in_general(&self, a: &Class) -> Class {
        self.class(self.general().negate(&self.space(a)))
    }

    /// The sum where the formulas do not give it.
    fn add_without_formulas(&self, a: &Class, b: &Class) -> Class {
        match (a, b) {
            (Class::Zero, other) | (other, Class::Zero) => other.clone(),
            (Class::Typical(a), Class::Typical(b)) if a.v == b.v && self.equation.negate(a) == Some(*b) => Class::Zero,
            _ => self.add_in_general(a, b),
        }
    }
}

impl Group for Jacobian {
    type Class = Class;

    fn zero(&self) -> Class {
        Class::Zero
    }

    /// The sum of three random points, less D∞.
    fn random(&self, rng: &mut Rng) -> Class {
        let origin = [0, 1, 0];
        let mut point = || (0..ATTEMPTS).find_map(|_| points::on_random_line(&self.field, &self.f, rng));
        let points = [(); 3].map(|()| point().unwrap_or(origin));
        if let Some(divisor) = self.equation.through(&points) {
            return Class::Typical(divisor);
        }
        let sections = &self.general().sections;
        let [first, second, third] = points.map(|point| sections.through_point(&point));
        let divisor = sections.sum(&sections.sum(&first, &second), &third);
        self.class(self.general().add(&divisor, &self.general().infinity))
    }

    fn add(&self, a: &Class, b: &Class) -> Class {
        self.add_to_each(std::slice::from_ref(a), b).remove(0)
    }

    /// The sums share their inversions.
    fn add_to_each(&self, terms: &[Class], step: &Class) -> Vec<Class> {
        let typical = |term: &Class| match (term, step) {
            (Class::Typical(a), Class::Typical(b)) => Some((*a, *b)),
            _ => None,
        };
        let finish = |(term, sum): (&Class, Option<Mumford>)| match sum {
            Some(sum) => Class::Typical(sum),
            None => self.add_without_formulas(term, step),
        };
        terms
            .iter()
            .zip(self.equation.add_all(terms.iter().map(typical)))
            .map(finish)
            .collect()
    }

    fn negate(&self, a: &Class) -> Class {
        let by_formula = match a {
            Class::Zero => return Class::Zero,
            Class::Typical(divisor) => self.equation.negate(divisor),
            Class::General(_) => None,
        };
        by_formula.map_or_else(|| self.negate_in_general(a), Class::Typical)
    }
}
