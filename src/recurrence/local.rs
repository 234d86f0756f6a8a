//! A recurrence at one prime: the paper's Algorithm 5.16. The model is chosen modulo p, so no good prime is exceptional.

use super::definition;
use super::list::Recurrence;
use super::setup::{LEAST_PRIME, Setup, Track};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::curve::form::Form;
use crate::curve::model::pull_back;
use crate::curve::points;
use crate::error::{Error, Result};
use crate::product::sequence::Walk;
use crate::runtime::context::Context;
use fastrand::Rng;

/// A random model fails with probability O(1/p), so only the smallest fields can use these up.
const ATTEMPTS: usize = 200;

/// A_p where [`Local::new`] finds no model. Only a tiny field can lack one, and the definition is slow beyond those.
pub fn without_a_model(field: &Fp, f: &Form<u64>) -> Result<Matrix<u64>> {
    const DEFINITION_BELOW: u64 = 200;
    if field.p >= DEFINITION_BELOW {
        return Err(Error::internal(format_args!(
            "no model modulo {} suits the recurrence",
            field.p
        )));
    }
    Ok(definition::cartier_manin(field, f))
}

pub struct Local {
    field: Fp,
    change: Matrix<u64>,
    setup: Setup<u64>,
}

impl Local {
    /// `f` is smooth modulo p. With `for_vectors`, the steps suit a method whose cost grows with the rows it carries.
    /// `None` if no suitable model is found.
    pub fn new(field: &Fp, f: &Form<u64>, recurrence: Recurrence, for_vectors: bool) -> Option<Self> {
        if field.p < LEAST_PRIME {
            return None;
        }
        let mut rng = Rng::with_seed(field.p);
        (0..ATTEMPTS).find_map(|attempt| {
            let mut change = match attempt {
                0 => Matrix::identity(field, 3),
                _ => Matrix::from_fn(3, 3, |_, _| rng.u64(..field.p)),
            };
            // A tiny field may have no suitable model with its centre on the curve.
            if recurrence.wants_a_point() && attempt < ATTEMPTS / 2 {
                let centre = points::on_random_line(field, f, &mut rng)?;
                for r in 0..3 {
                    change[(r, 2)] = centre[r];
                }
            }
            if change.determinant3(field) == 0 {
                return None;
            }
            let model = f.transformed(field, &change);
            let setup = match for_vectors {
                true => recurrence.setup_for_vectors(field, &model)?,
                false => recurrence.setup(field, &model)?,
            };
            Some(Self {
                field: *field,
                change,
                setup,
            })
        })
    }

    pub fn cartier_manin(&self, context: &Context, walk: Walk) -> Result<Matrix<u64>> {
        let field = &self.field;
        let effort = |track: &Track<u64>| track.sequence.start.data.len() as f64 * track.length.at(field.p) as f64;
        let total_effort: f64 = self.setup.tracks.iter().map(effort).sum();
        let mut products = Vec::new();
        for track in &self.setup.tracks {
            let context = context.part(effort(track) / total_effort);
            products.push(
                track
                    .sequence
                    .product(&context, walk, field, track.length.at(field.p))?,
            );
        }
        let matrix = (self.setup.finish)(field, &self.setup.constants, &products)?;
        pull_back(field, &matrix, &self.change).ok_or_else(|| Error::internal("a change of model is singular"))
    }
}
