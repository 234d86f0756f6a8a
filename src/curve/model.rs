//! Changes of model, and the way back to the Cartier-Manin matrix of the user's equation.

use super::form::Form;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::{Field, Integers, Ring};

/// Another equation for the curve f = 0: `form` is a constant multiple of f(change·v).
#[derive(Clone, Debug)]
pub struct Model<T> {
    pub form: Form<T>,
    pub change: Matrix<T>,
}

impl<T: Clone> Model<T> {
    pub fn given<R: Ring<Element = T>>(ring: &R, form: Form<T>) -> Self {
        Self {
            form,
            change: Matrix::identity(ring, 3),
        }
    }

    pub fn then<R: Ring<Element = T>>(&self, ring: &R, change: &Matrix<T>) -> Self {
        Self {
            form: self.form.transformed(ring, change),
            change: self.change.mul(ring, change),
        }
    }
}

impl Model<Int> {
    /// [`Model::then`], with the content of the new equation removed.
    pub fn then_primitive(&self, change: &Matrix<Int>) -> Self {
        let model = self.then(&Integers, change);
        Self {
            form: model.form.primitive(),
            ..model
        }
    }
}

/// A change of determinant ±1 that moves a point with coprime coordinates to (0:0:1): its last column is the point.
pub fn centred_on([x, y, z]: &[Int; 3]) -> Matrix<Int> {
    // g = ax + by, and 1 = cg + dz.
    let (g, a, b) = x.extended_gcd(y);
    if g.is_zero() {
        let mut change = Matrix::identity(&Integers, 3);
        change[(2, 2)] = z.clone();
        return change;
    }
    let (_, c, d) = g.extended_gcd(z);
    let first = vec![-&b, a, Int::zero()];
    let second = vec![&x.div_exact(&g) * &d, &y.div_exact(&g) * &d, -&c];
    Matrix::from_columns(&[first, second, vec![x.clone(), y.clone(), z.clone()]])
}

/// A_p of f, from A_p of f(change·v). They are conjugate, since A_p acts on the linear forms. `None` if the change is
/// singular modulo p.
pub fn pull_back<F: Field>(
    field: &F,
    matrix: &Matrix<F::Element>,
    change: &Matrix<F::Element>,
) -> Option<Matrix<F::Element>> {
    // The rows and columns of A_p belong to z, x, y in that order.
    let permuted = Matrix::from_fn(3, 3, |r, c| change[((r + 2) % 3, (c + 2) % 3)].clone());
    let inverse = permuted
        .adjugate3(field)
        .scaled(field, &field.inverse(&permuted.determinant3(field))?);
    Some(permuted.mul(field, matrix).mul(field, &inverse))
}
