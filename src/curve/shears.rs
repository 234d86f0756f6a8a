//! Makes the coefficients small by changes of determinant ±1: greedy shears, as in the reduction of a lattice.

use super::form::{Exponent, Form};
use super::model::Model;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Integers, Ring};

const UNIT_STEPS: [[i64; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];

/// Adds to one basis vector these multiples of the next two, in cyclic order.
struct Shear {
    vector: usize,
    multiples: [Int; 2],
}

/// A multiple of Bombieri's inner product, which rotations keep.
fn inner_product(f: &Form<Int>, g: &Form<Int>) -> Int {
    Integers.dot(f.top_derivatives().coefficients.iter().zip(&g.coefficients))
}

/// The inner products of the partial derivatives. They are nearly dependent when the basis vectors are.
fn gram(f: &Form<Int>) -> Matrix<Int> {
    let partials = [0, 1, 2].map(|variable| f.derivative(&Integers, variable));
    Matrix::from_fn(3, 3, |r, c| inner_product(&partials[r], &partials[c]))
}

/// The integer nearest to −a/b, for positive b.
fn nearest(a: &Int, b: &Int) -> Int {
    &(b - &(a << 1)) / &(b << 1)
}

/// Substitutes `x[to] + t·x[from]` for `x[to]`.
fn substitute(f: &mut Form<Int>, from: usize, to: usize, t: &Int) {
    if t.is_zero() {
        return;
    }
    // Each power of the third variable has a binary form in these two.
    for degree in 1..=4 {
        let exponent = |power: usize| {
            let mut e: Exponent = [4 - degree; 3];
            e[to] = power;
            e[from] = degree - power;
            e
        };
        let binary = (0..=degree)
            .map(|power| std::mem::replace(&mut f[exponent(power)], Int::zero()))
            .collect();
        for (power, c) in poly::shifted(&Integers, binary, t).into_iter().enumerate() {
            f[exponent(power)] = c;
        }
    }
}

impl Shear {
    fn others(&self) -> impl Iterator<Item = (usize, &Int)> {
        (1..3).map(|i| (self.vector + i) % 3).zip(&self.multiples)
    }

    fn of_form(&self, f: &Form<Int>) -> Form<Int> {
        let mut f = f.clone();
        for (other, multiple) in self.others() {
            substitute(&mut f, self.vector, other, multiple);
        }
        f
    }

    fn of_basis(&self, basis: &Matrix<Int>) -> Matrix<Int> {
        let mut sheared = basis.clone();
        for (other, multiple) in self.others() {
            for r in 0..3 {
                sheared[(r, self.vector)].add_product(&basis[(r, other)], multiple);
            }
        }
        sheared
    }
}

/// The model after the shear that lowers the norm most, if any does.
fn best_of(model: &Model<Int>, shears: Vec<Shear>) -> Option<Model<Int>> {
    let mut least_norm = inner_product(&model.form, &model.form);
    let mut best = None;
    for shear in shears {
        let form = shear.of_form(&model.form);
        let norm = inner_product(&form, &form);
        if norm < least_norm {
            least_norm = norm;
            best = Some((form, shear));
        }
    }
    let (form, shear) = best?;
    Some(Model {
        form,
        change: shear.of_basis(&model.change),
    })
}

/// Tries the unit shears, and those that project one partial derivative off one or both of the others.
pub fn improved(model: &Model<Int>) -> Option<Model<Int>> {
    let gram = gram(&model.form);
    let adjugate = gram.adjugate3(&Integers);
    let mut shears = Vec::new();
    for vector in 0..3 {
        let others = [(vector + 1) % 3, (vector + 2) % 3];
        let [off_first, off_second] = others.map(|other| nearest(&gram[(vector, other)], &gram[(other, other)]));
        let off_both = others.map(|other| nearest(&-&adjugate[(vector, other)], &adjugate[(vector, vector)]));
        let projections = [[off_first, Int::zero()], [Int::zero(), off_second], off_both];
        let units = UNIT_STEPS.map(|steps| steps.map(Int::from));
        shears.extend(
            projections
                .into_iter()
                .chain(units)
                .map(|multiples| Shear { vector, multiples }),
        );
    }
    best_of(model, shears)
}

/// Shears z by x and y while that helps, which keeps (0:0:1) and every line through it.
pub fn along_z(mut model: Model<Int>) -> Model<Int> {
    const MOST_ROUNDS: usize = 20;
    for _ in 0..MOST_ROUNDS {
        let gram = gram(&model.form);
        let steps = |vector: usize| [nearest(&gram[(vector, 2)], &gram[(2, 2)]), Int::from(1), Int::from(-1)];
        let by_x = steps(0).map(|t| Shear {
            vector: 0,
            multiples: [Int::zero(), t],
        });
        let by_y = steps(1).map(|t| Shear {
            vector: 1,
            multiples: [t, Int::zero()],
        });
        match best_of(&model, by_x.into_iter().chain(by_y).collect()) {
            Some(better) => model = better,
            None => break,
        }
    }
    model
}
