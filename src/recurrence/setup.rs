//! What a recurrence provides.

use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::curve::form::Form;
use crate::curve::model::Model;
use crate::error::Result;
use crate::product::sequence::{Length, Sequence};
use crate::runtime::context::Context;
use crate::simd::fields::Fields;
use crate::simd::lanes::Line;
use std::ops::Index;

/// No recurrence applies below this.
pub const LEAST_PRIME: u64 = 7;

/// Models of a curve, in the order in which they are tried.
pub type Models = Box<dyn Iterator<Item = Model<Int>>>;

pub trait Definition {
    const COSTS: Costs;
    /// Whether its matrices are smaller when (0:0:1) is on the curve.
    const WANTS_A_POINT: bool = false;

    /// `None` if the recurrence does not apply to this equation.
    fn setup<F: Field>(field: &F, f: &Form<F::Element>) -> Option<Setup<F::Element>>;

    /// The same, for a method whose cost grows with the rows that it carries.
    fn setup_for_vectors(field: &Fp, f: &Form<u64>) -> Option<Setup<u64>> {
        Self::setup(field, f)
    }

    /// Models over Q that should suit it, found with an effort in proportion to a range that ends at `last`.
    fn models(context: &Context, model: &Model<Int>, last: u64) -> Result<Models>;
}

/// Times in microseconds on one core with AVX-512, fitted to the `paper` and `auto` benchmarks. `driver/cost.rs` uses them.
pub struct Costs {
    /// The steps for each unit of p.
    pub steps: f64,
    /// Setting up and finishing at one prime.
    pub per_prime: f64,
    /// One step of the linear walk.
    pub linear_step: f64,
    /// The square-root method, for each unit of the square root of the steps.
    pub per_root: f64,
    /// Setting up a forest.
    pub forest_setup: f64,
    /// Finishing one prime in a forest.
    pub forest_finish: f64,
    /// One step of a forest, and what each bit of the coefficients adds to that.
    pub forest_step: f64,
    pub forest_step_per_bit: f64,
    /// What is left of the time of a forest if the curve has a small rational point.
    pub with_a_point: f64,
}

/// One product that a recurrence needs.
pub struct Track<T> {
    pub sequence: Sequence<T>,
    pub length: Length,
}

/// Matrices by name.
pub struct Constants<M>(pub Vec<(&'static str, M)>);

impl<M> Constants<M> {
    pub fn get(&self, name: &str) -> Option<&M> {
        self.0
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, matrix)| matrix)
    }

    pub fn values(&self) -> impl Iterator<Item = &M> {
        self.0.iter().map(|(_, matrix)| matrix)
    }

    pub fn map<N>(&self, mut f: impl FnMut(&M) -> N) -> Constants<N> {
        Constants(self.0.iter().map(|(name, matrix)| (*name, f(matrix))).collect())
    }
}

impl<M> Index<&str> for Constants<M> {
    type Output = M;

    fn index(&self, name: &str) -> &M {
        self.get(name)
            .expect("a recurrence reads only the constants that it has made")
    }
}

/// A_p, from a recurrence's constants and the products of its tracks.
pub type Finish = fn(&Fp, &Constants<Matrix<u64>>, &[Matrix<u64>]) -> Result<Matrix<u64>>;

/// The same at eight primes, for a recurrence with one track. After `None` each prime is finished on its own.
pub type FinishInLanes = fn(&Fields, &Constants<Matrix<Line>>, &Matrix<Line>) -> Option<Matrix<Line>>;

/// A recurrence for one equation. Over Q, it holds modulo each prime that divides no denominator in it.
pub struct Setup<T> {
    /// The main track first.
    pub tracks: Vec<Track<T>>,
    pub constants: Constants<Matrix<T>>,
    /// Values met on the way that are only here for their denominators, such as the inverse of what must be a unit.
    pub witnesses: Vec<T>,
    pub finish: Finish,
    pub finish_in_lanes: Option<FinishInLanes>,
}

/// The coefficients of a matrix that is linear in k, from its values at 0 and 1.
pub fn linear<F: Field>(field: &F, at: impl Fn(i64) -> Matrix<F::Element>) -> Vec<Matrix<F::Element>> {
    let constant = at(0);
    let slope = at(1).plus(field, &field.int(-1), &constant);
    vec![constant, slope]
}
