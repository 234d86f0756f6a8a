//! The Jacobian of a smooth plane quartic over F_p, and the lift from L_p modulo p to L_p.
//!
//! The curve is moved so that O = (0:1:0) is on it, with z = 0 as its tangent. That line cuts out O + D∞, and each class
//! is D − D∞ for an effective D of degree 3. `typical` adds nearly all classes by formulas, and `general` adds the rest.

mod general;
#[cfg(test)]
mod tests;
mod typical;

use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::Form;
use crate::curve::points;
use fastrand::Rng;
use general::{Sections, Space};
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use typical::{Equation, Mumford};

/// The lines that are tried in search of a point. Above 128, at least one line in 15 has a point that is not a flex.
const ATTEMPTS: usize = 1000;

/// A divisor class. Each has exactly one representation, so they can be compared and hashed.
#[derive(Clone, Debug)]
pub enum Class {
    Zero,
    Typical(Mumford),
    /// The cubics through D.
    General(Space),
}

impl Class {
    /// A derived comparison may load the unset bytes of `Zero`. That is harmless, but valgrind would report it to users.
    fn words(&self) -> [&[u64]; 2] {
        match self {
            Self::Zero => [&[], &[]],
            Self::Typical(Mumford { u, v }) => [u, v],
            Self::General(space) => [space.as_flattened(), &[]],
        }
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().hash(state);
    }
}

pub struct Jacobian {
    pub field: Fp,
    f: Form<u64>,
    equation: Equation,
    /// Most computations never need it.
    sections: OnceCell<Sections>,
}

impl Jacobian {
    /// For p ≥ 5. `None` if no point turns up that is not a flex, which happens only for p < 128.
    pub fn new(field: &Fp, f: &Form<u64>, rng: &mut Rng) -> Option<Self> {
        let f = (0..ATTEMPTS).find_map(|_| {
            let point = points::on_random_line(field, f, rng)?;
            let (gradient, other) = (
                [0, 1, 2].map(|v| f.derivative(field, v).at(field, &point)),
                [(); 3].map(|()| rng.u64(..field.p)),
            );
            let cross = Matrix::from_rows(&[vec![0; 3], gradient.into(), other.into()]).adjugate3(field);
            let mut change = Matrix::from_columns(&[cross.column(0), point.into(), other.into()]);
            field.inverse(&change.determinant3(field))?;
            // Scaling z and the equation makes the coefficients of y³z and x²y² both 1.
            let moved = f.transformed(field, &change);
            let (scale, unit) = (
                field.mul(&moved[[2, 2, 0]], &field.inverse(&moved[[0, 3, 1]])?),
                field.inverse(&moved[[2, 2, 0]])?,
            );
            (0..3).for_each(|r| change[(r, 2)] = field.mul(&change[(r, 2)], &scale));
            Some(f.transformed(field, &change).map(|c| field.mul(c, &unit)))
        })?;
        Some(Self {
            field: *field,
            equation: Equation::new(field, &f),
            f,
            sections: OnceCell::new(),
        })
    }

    fn sections(&self) -> &Sections {
        self.sections.get_or_init(|| Sections::new(&self.field, &self.f))
    }

    /// The sum of three random points, less D∞.
    pub fn random(&self, rng: &mut Rng) -> Class {
        let mut point = || {
            (0..ATTEMPTS)
                .find_map(|_| points::on_random_line(&self.field, &self.f, rng))
                .unwrap_or([0, 1, 0])
        };
        let points = [point(), point(), point()];
        self.equation
            .through(&points)
            .map_or_else(|| self.sections().through(&points), Class::Typical)
    }

    /// The sum of each pair. They share their inversions.
    pub fn add_all(&self, pairs: &[(&Class, &Class)]) -> Vec<Class> {
        let typical = |&(a, b): &(&Class, &Class)| match (a, b) {
            (Class::Typical(a), Class::Typical(b)) => Some((*a, *b)),
            _ => None,
        };
        let finish = |(&(a, b), fast): (&(&Class, &Class), Option<Mumford>)| match (a, b, fast) {
            (_, _, Some(sum)) => Class::Typical(sum),
            (Class::Zero, other, _) | (other, Class::Zero, _) => other.clone(),
            (Class::Typical(a), Class::Typical(b), _) if a.v == b.v && self.equation.negate(a) == Some(*b) => {
                Class::Zero
            }
            _ => self.sections().add(a, b),
        };
        pairs
            .iter()
            .zip(self.equation.add_all(pairs.iter().map(typical)))
            .map(finish)
            .collect()
    }

    pub fn add(&self, a: &Class, b: &Class) -> Class {
        self.add_all(&[(a, b)]).remove(0)
    }

    pub fn negate(&self, a: &Class) -> Class {
        match a {
            Class::Zero => Class::Zero,
            Class::Typical(typical) => self
                .equation
                .negate(typical)
                .map_or_else(|| self.sections().negate(a), Class::Typical),
            Class::General(_) => self.sections().negate(a),
        }
    }

    pub fn times(&self, a: &Class, mut n: u128) -> Class {
        // From the low bit up, so that the addition and the doubling share their inversions.
        let (mut sum, mut power) = (Class::Zero, a.clone());
        while n > 1 {
            let mut next = self
                .add_all(&[(&power, &power), (&sum, &power)][..1 + (n & 1) as usize])
                .into_iter();
            power = next.next().expect("the doubling is always there");
            (sum, n) = (next.next().unwrap_or(sum), n >> 1);
        }
        if n == 1 { self.add(&sum, &power) } else { sum }
    }

    /// `start + i·step` for each i below `count`.
    pub fn progression(&self, start: &Class, step: &Class, count: usize) -> Vec<Class> {
        let (mut terms, mut stride) = (vec![start.clone()], step.clone());
        while terms.len() < count {
            let mut pairs: Vec<_> = terms
                .iter()
                .take(count - terms.len())
                .map(|term| (term, &stride))
                .collect();
            let more = 2 * terms.len() < count;
            pairs.extend(more.then_some((&stride, &stride)));
            let mut next = self.add_all(&pairs);
            stride = next.pop_if(|_| more).unwrap_or(Class::Zero);
            terms.extend(next);
        }
        terms.truncate(count);
        terms
    }
}
