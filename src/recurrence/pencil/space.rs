//! The spaces H(a) of differentials g·ω / (x^a y^(4−a)), and the step from H(a) to H(a−1).
//!
//! A class has a representative g in V, the quintics of degree at most n − 2 in z, where n is the degree of f in z.

use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Field, Ring};
use crate::curve::form::{Exponent, Form, exponents, power_of, sum};

/// f(0, 1, z), with exactly n + 1 coefficients.
pub fn fibre<R: Ring>(ring: &R, f: &Form<R::Element>) -> Vec<R::Element> {
    f.edge()[..if ring.is_zero(&f[[0, 0, 4]]) { 4 } else { 5 }].to_vec()
}

/// `constant − pole / (a − 1)`, for a = `doubled` / 2.
fn at<F: Field>(
    field: &F,
    constant: &Matrix<F::Element>,
    pole: &Matrix<F::Element>,
    doubled: i64,
) -> Option<Matrix<F::Element>> {
    Some(constant.plus(field, &field.times(&field.inverse(&field.int(doubled - 2))?, -2), pole))
}

pub struct Space<'a, F: Field> {
    pub field: &'a F,
    pub f: Form<F::Element>,
    pub n: usize,
    /// The monomials of V.
    pub basis: Vec<Exponent>,
    /// E, where the step is E − F / (a − 1).
    pub constant: Matrix<F::Element>,
    /// F.
    pub pole: Matrix<F::Element>,
    /// Integral where the line x = 0 meets the curve in four distinct points.
    transverse: F::Element,
}

/// H(a) as a fixed complement of the relations in V.
pub struct Quotient<T> {
    pub include: Matrix<T>,
    /// The map onto the complement is `constant − pole / (a − 1)`.
    pub constant: Matrix<T>,
    pub pole: Matrix<T>,
    pub witnesses: Vec<T>,
}

impl<T: Clone> Quotient<T> {
    pub fn compress<F: Field<Element = T>>(&self, field: &F, doubled: i64) -> Option<Matrix<T>> {
        at(field, &self.constant, &self.pole, doubled)
    }
}

impl<'a, F: Field> Space<'a, F> {
    /// `None` unless the line x = 0 meets the curve in four distinct points.
    pub fn new(field: &'a F, f: Form<F::Element>) -> Option<Self> {
        let fibre = fibre(field, &f);
        let (n, transverse) = (fibre.len() - 1, field.inverse(&poly::separability(field, &fibre))?);
        let (basis, empty): (Vec<_>, _) = (
            exponents(5).filter(|e| e[2] <= n - 2).collect(),
            Matrix::zero(field, 0, 0),
        );
        let mut space = Self {
            field,
            f,
            n,
            basis,
            constant: empty.clone(),
            pole: empty,
            transverse,
        };

        // Solve y·g = x·g' + h·f_z for each monomial g of V, where h is a combination of these cubics.
        let cubics: Vec<_> = (1..n)
            .map(|i| space.horner(i).shifted(field, [0, n - 1 - i, 0]))
            .collect();
        let sextics: Vec<_> = exponents(6).filter(|e| e[2] <= n - 2).collect();
        let times = |variable: usize| {
            let hits = |r: usize, c: usize| sextics[r] == sum(space.basis[c], power_of(variable, 1));
            Matrix::from_fn(sextics.len(), space.basis.len(), |r, c| field.int(hits(r, c).into()))
        };
        let solution = times(0)
            .beside(&space.normal_forms(cubics.iter().map(|h| space.times_fz(h)))?)
            .solve(field, &times(1))?;
        let size = space.basis.len();
        let deltas = space.normal_forms(cubics.iter().map(|h| space.delta(h)))?;
        space.constant = solution.block(0..size, 0..size);
        space.pole = deltas.mul(field, &solution.block(size..size + n - 1, 0..size));
        Some(space)
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &F::Element> {
        self.constant
            .data
            .iter()
            .chain(&self.pole.data)
            .chain([&self.transverse])
    }

    /// The step from H(a), for a = `doubled` / 2.
    pub fn step(&self, doubled: i64) -> Option<Matrix<F::Element>> {
        at(self.field, &self.constant, &self.pole, doubled)
    }

    /// The top `i` terms of f as a polynomial in z, divided by z^(n−i). Times f_z, it has a low degree in z modulo f.
    fn horner(&self, i: usize) -> Form<F::Element> {
        Form::from_fn(4 - self.n + i, |[x, y, z]| {
            if z > 0 {
                self.f[[x, y, z + self.n - i]].clone()
            } else {
                self.field.zero()
            }
        })
    }

    fn times_fz(&self, h: &Form<F::Element>) -> Form<F::Element> {
        h.mul(self.field, &self.f.derivative(self.field, 2))
    }

    /// h_z f_x − h_x f_z.
    fn delta(&self, h: &Form<F::Element>) -> Form<F::Element> {
        let field = self.field;
        h.derivative(field, 2)
            .mul(field, &self.f.derivative(field, 0))
            .sub(field, &self.times_fz(&h.derivative(field, 0)))
    }

    /// As columns, the forms modulo f and binary multiples of f_z, in the monomials of degree at most n − 2 in z.
    fn normal_forms(&self, forms: impl Iterator<Item = Form<F::Element>>) -> Option<Matrix<F::Element>> {
        let (field, forms): (_, Vec<_>) = (self.field, forms.collect());
        let (degree, fz) = (forms[0].degree, self.f.derivative(field, 2));
        let binary = exponents(degree - 3)
            .filter(|e| e[2] == 0)
            .map(|e| fz.shifted(field, e));
        let zero: Vec<_> = exponents(degree - 4)
            .map(|e| self.f.shifted(field, e))
            .chain(binary)
            .collect();
        let (low, high): (Vec<_>, Vec<_>) = exponents(degree).partition(|e| e[2] <= self.n - 2);
        let part = |forms: &[Form<F::Element>], rows: &[Exponent]| {
            Matrix::from_fn(rows.len(), forms.len(), |r, c| forms[c][rows[r]].clone())
        };
        let multiples = part(&zero, &high).solve(field, &part(&forms, &high))?;
        Some(part(&forms, &low).plus(field, &field.int(-1), &part(&zero, &low).mul(field, &multiples)))
    }

    /// The relations are (a − 1)·h·f_z + x·δ(h) for quadratic h: the columns of (a − 1) R1 + R0.
    pub fn quotient(&self) -> Option<Quotient<F::Element>> {
        let (field, size, first) = (self.field, self.basis.len(), self.horner(1));
        let quadratics = match self.n {
            4 => vec![
                first.shifted(field, [1, 0, 0]),
                first.shifted(field, [0, 1, 0]),
                self.horner(2),
            ],
            _ => vec![first],
        };
        let count = quadratics.len();
        let leading = self.normal_forms(quadratics.iter().map(|h| self.times_fz(h)))?;
        let trailing = self.normal_forms(quadratics.iter().map(|h| self.delta(h).shifted(field, [1, 0, 0])))?;

        // A complement that contains R0 keeps the denominator of the compression linear in a.
        let candidates = leading.beside(&trailing).beside(&Matrix::identity(field, size));
        let mut reduced = candidates.clone();
        let pivots = reduced.echelonise(field);
        let dual = reduced.block(0..size, 2 * count..2 * count + size);
        let (along, constant) = (dual.block(0..count, 0..size), dual.block(count..size, 0..size));
        let pole = constant.mul(field, &trailing).mul(field, &along);
        let include = Matrix::from_columns(
            &pivots[count..]
                .iter()
                .map(|&c| candidates.column(c))
                .collect::<Vec<_>>(),
        );
        let kills_relations = pivots[count - 1] == count - 1 && pole.mul(field, &trailing).is_zero(field);
        kills_relations.then(|| Quotient {
            include,
            constant,
            pole,
            witnesses: [candidates.data, dual.data].concat(),
        })
    }

    fn monomials(&self, columns: &[Exponent]) -> Matrix<F::Element> {
        Matrix::from_fn(self.basis.len(), columns.len(), |r, c| {
            self.field.int((self.basis[r] == columns[c]).into())
        })
    }

    /// The exchange of x and y on V.
    pub fn swap(&self) -> Matrix<F::Element> {
        self.monomials(&self.basis.iter().map(|&[x, y, z]| [y, x, z]).collect::<Vec<_>>())
    }

    /// z, x and y times the fourth power of a variable: the regular differentials, in the order of the rows of A_p.
    pub fn differentials(&self, variable: usize) -> Matrix<F::Element> {
        self.monomials(&[2, 0, 1].map(|form| sum(power_of(form, 1), power_of(variable, 4))))
    }
}
