//! Undoes a change of variables that has made the coefficients needlessly large.
//!
//! A change of determinant ±1 is undone by greedy shears, as in the reduction of a lattice. Any other change makes the
//! equation a cone modulo its determinant, and the vertex of the cone shows how to undo that, with no factoring.

use super::form::Form;
use super::model::{Model, centred_on};
use super::points;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly;
use crate::algebra::ring::{Integers, Ring};
use crate::error::Result;
use crate::runtime::context::Context;

/// At these primes the derivatives can vanish by chance, so every vertex is tried.
const SMALL_PRIMES: [u64; 3] = [2, 3, 5];

/// A model with small coefficients, after at most `rounds` rounds of improvement.
pub fn reduced(context: &Context, mut model: Model<Int>, discriminant: &Int, rounds: usize) -> Result<Model<Int>> {
    // Each improvement at a prime takes at least its ninth power out of the discriminant.
    let mut excess = SMALL_PRIMES.map(|prime| discriminant.without_factor(prime).1);
    let mut minimal = false;
    for _ in 0..rounds {
        context.check()?;
        if let Some(better) = best_of(&model, shears(&model.form)) {
            model = better;
            continue;
        }
        if minimal {
            break;
        }
        let mut at_small_primes = SMALL_PRIMES.iter().zip(&mut excess).filter(|(_, excess)| **excess >= 9);
        let smaller = without_cone(&model).or_else(|| {
            at_small_primes.find_map(|(&prime, excess)| {
                let smaller = improved_at(&model, prime);
                *excess = if smaller.is_some() { *excess - 9 } else { 0 };
                smaller
            })
        });
        minimal = smaller.is_none();
        model = smaller.unwrap_or(model);
    }
    Ok(model)
}

/// Shears z by x and y while that helps, which keeps (0:0:1) and every line through it.
pub fn along_z(mut model: Model<Int>) -> Model<Int> {
    for _ in 0..20 {
        let gram = gram(&model.form);
        let [x, y] = [0, 1].map(|variable| nearest(&gram[(variable, 2)], &gram[(2, 2)]));
        let steps = [x, Int::from(1), Int::from(-1)].map(|t| (0, [Int::zero(), t]));
        match best_of(
            &model,
            steps
                .into_iter()
                .chain([y, Int::from(1), Int::from(-1)].map(|t| (1, [t, Int::zero()]))),
        ) {
            Some(better) => model = better,
            None => break,
        }
    }
    model
}

/// A multiple of Bombieri's inner product, which rotations keep.
fn inner_product(f: &Form<Int>, g: &Form<Int>) -> Int {
    let weights = f
        .terms()
        .map(|(e, c)| Integers.times(c, e.iter().map(|&power| [1, 1, 2, 6, 24][power]).product()));
    Integers.dot(weights.collect::<Vec<_>>().iter().zip(&g.coefficients))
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
fn sheared(mut f: Form<Int>, from: usize, to: usize, t: &Int) -> Form<Int> {
    for degree in (1..=4).filter(|_| !t.is_zero()) {
        let exponent = |power: usize| {
            std::array::from_fn(|i| {
                if i == to {
                    power
                } else if i == from {
                    degree - power
                } else {
                    4 - degree
                }
            })
        };
        let binary = (0..=degree)
            .map(|power| std::mem::replace(&mut f[exponent(power)], Int::zero()))
            .collect();
        (0..)
            .zip(poly::shifted(&Integers, binary, t))
            .for_each(|(power, c)| f[exponent(power)] = c);
    }
    f
}

/// A basis vector, and the multiples of the next two that are added to it.
type Shear = (usize, [Int; 2]);

/// The model after the shear that lowers the norm most, if any does.
fn best_of(model: &Model<Int>, shears: impl Iterator<Item = Shear>) -> Option<Model<Int>> {
    let tried = shears.map(|(variable, steps)| {
        let form = (0..2).fold(model.form.clone(), |f, i| {
            sheared(f, variable, (variable + 1 + i) % 3, &steps[i])
        });
        (inner_product(&form, &form), form, variable, steps)
    });
    let (_, form, variable, steps) = tried
        .min_by(|a, b| a.0.cmp(&b.0))
        .filter(|best| best.0 < inner_product(&model.form, &model.form))?;
    let mut change = model.change.clone();
    for (r, i) in (0..3).flat_map(|r| [(r, 0), (r, 1)]) {
        change[(r, variable)].add_product(&model.change[(r, (variable + 1 + i) % 3)], &steps[i]);
    }
    Some(Model { form, change })
}

/// The unit shears, and those that project one partial derivative off one or both of the others.
fn shears(f: &Form<Int>) -> impl Iterator<Item = Shear> {
    let gram = gram(f);
    let adjugate = gram.adjugate3(&Integers);
    (0..3).flat_map(move |i| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        let [along_j, along_k] = [j, k].map(|other| nearest(&gram[(i, other)], &gram[(other, other)]));
        let both = [j, k].map(|other| nearest(&-&adjugate[(i, other)], &adjugate[(i, i)]));
        let units =
            [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]].map(|steps| steps.map(Int::from));
        [[along_j, Int::zero()], [Int::zero(), along_k], both]
            .into_iter()
            .chain(units)
            .map(move |steps| (i, steps))
    })
}

/// The model after `change`, if that makes the discriminant smaller: it gains det^36, and loses content^27.
fn if_smaller(model: &Model<Int>, change: &Matrix<Int>) -> Option<Model<Int>> {
    let next = model.then(&Integers, change);
    let gains = Int::content(&next.form.coefficients).pow(3) > change.determinant3(&Integers).pow(4);
    gains.then(|| Model {
        form: next.form.primitive(),
        ..next
    })
}

/// `basis`, with some of its columns multiplied by `factor`.
fn stretched(basis: &Matrix<Int>, columns: [bool; 3], factor: &Int) -> Matrix<Int> {
    Matrix::from_fn(3, 3, |r, c| {
        if columns[c] {
            &basis[(r, c)] * factor
        } else {
            basis[(r, c)].clone()
        }
    })
}

/// Tries every point and every line modulo a small prime.
fn improved_at(model: &Model<Int>, prime: u64) -> Option<Model<Int>> {
    let (reach, factor) = (prime as i64 / 2, Int::from(prime as i64));
    points::by_height()
        .take_while(|point| point.iter().all(|c| c.abs() <= reach))
        .find_map(|point| {
            let basis = centred_on(&point.map(Int::from));
            let dual = basis.adjugate3(&Integers).transposed();
            if_smaller(model, &stretched(&basis, [true, true, false], &factor))
                .or_else(|| if_smaller(model, &stretched(&dual, [false, false, true], &factor)))
        })
}

/// Finds the largest modulus for which the three partial derivatives are dependent. Their relation is the vertex.
fn without_cone(model: &Model<Int>) -> Option<Model<Int>> {
    let partials =
        Matrix::from_rows(&[0, 1, 2].map(|variable| model.form.derivative(&Integers, variable).coefficients));
    // Mixing the columns down to three keeps every common factor of the minors, and a few mixes share no other.
    let mut rng = fastrand::Rng::with_seed(0);
    let mut mix = || partials.mul(&Integers, &Matrix::from_fn(10, 3, |_, _| Int::from(rng.i64(-50..50))));
    let mixes: Vec<_> = (0..6)
        .map(|_| mix())
        .map(|m| (m.adjugate3(&Integers), m.determinant3(&Integers)))
        .collect();
    let modulus = Int::content(mixes.iter().map(|mix| &mix.1));
    if modulus.is_zero() {
        return None;
    }
    let modulus = SMALL_PRIMES
        .iter()
        .fold(modulus, |modulus, &prime| modulus.without_factor(prime).0);
    mixes.iter().filter(|_| !modulus.is_unit()).find_map(|(adjugate, _)| {
        let vertex: [Int; 3] = std::array::from_fn(|i| &adjugate[(0, i)] % &modulus);
        let content = Some(Int::content(&vertex)).filter(|content| !content.is_zero())?;
        let basis = centred_on(&vertex.map(|c| c.div_exact(&content)));
        if_smaller(
            model,
            &stretched(&basis, [true, true, false], &modulus.div_exact(&modulus.gcd(&content))),
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::simd::lanes::Isa;

    #[test]
    fn hidden_curves_come_back_as_small_as_they_were() {
        let (mut rng, context) = (fastrand::Rng::with_seed(3), Context::unlimited(Isa::best(), 1));
        let small = Curve::parse("x^3*z-x^2*y^2+2*x^2*y*z-x^2*z^2-x*y^3+2*x*y^2*z-y*z^3").unwrap();
        for round in 0..60 {
            let point = [rng.i64(100..999), rng.i64(-999..999), 997].map(Int::from);
            let change = match round % 2 {
                0 => centred_on(&point).mul(&Integers, &centred_on(&[3, 5, 7].map(Int::from)).transposed()),
                _ => Matrix::from_fn(3, 3, |_, _| Int::from(rng.i64(-999..999))),
            };
            let hidden = Curve::from_form(small.form().transformed(&Integers, &change)).unwrap();
            let given = Model::given(&Integers, hidden.form().clone());
            let found = reduced(&context, given.clone(), hidden.discriminant(), 500).unwrap();
            assert_eq!(given.then_primitive(&found.change).form, found.form);
            assert!(
                found.form.coefficients.iter().all(|c| c.bits() <= 2),
                "{change:?} gives {found:?}"
            );
            assert_eq!(
                Curve::from_form(found.form).unwrap().discriminant().abs(),
                Int::from(8233)
            );
        }
    }
}
