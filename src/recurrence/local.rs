//! A recurrence at one prime. The model is chosen modulo p, so no good prime is exceptional.

use super::{LEAST_PRIME, Recurrence, Setup, paper};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::curve::form::Form;
use crate::curve::model::{Model, pull_back};
use crate::curve::points;
use crate::error::{Error, Result};
use crate::product::{self, Walk};
use crate::runtime::context::Context;
use fastrand::Rng;

/// A random model fails with probability O(1/p), so only the smallest fields can use these up.
const ATTEMPTS: usize = 200;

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
        let (given, mut rng) = (Model::given(field, f.clone()), Rng::with_seed(field.p));
        (0..ATTEMPTS).find_map(|attempt| {
            let mut change = Matrix::from_fn(3, 3, |r, c| {
                if attempt == 0 {
                    (r == c).into()
                } else {
                    rng.u64(..field.p)
                }
            });
            // A centre on the curve makes the pencil's matrices smaller. A tiny field may have no such model.
            if recurrence == Recurrence::Pencil && attempt < ATTEMPTS / 2 {
                (0..)
                    .zip(points::on_random_line(field, f, &mut rng)?)
                    .for_each(|(r, c)| change[(r, 2)] = c);
            }
            let model = (change.determinant3(field) != 0).then(|| given.then(field, &change))?;
            let setup = match recurrence {
                Recurrence::Compressed | Recurrence::Uncompressed if for_vectors => {
                    paper::by_vectors(field, &model.form, recurrence == Recurrence::Compressed)
                }
                _ => recurrence.setup(field, &model.form),
            };
            Some(Self {
                field: *field,
                change,
                setup: setup?,
            })
        })
    }

    pub fn cartier_manin(&self, context: &Context, walk: Walk) -> Result<Matrix<u64>> {
        let (field, setup) = (&self.field, &self.setup);
        let effort =
            |track: &super::Track<u64>| (track.sequence.start.data.len() as u64 * track.length.at(field.p)) as f64;
        let total: f64 = setup.tracks.iter().map(effort).sum();
        let product = |track: &super::Track<u64>| {
            product::modulo_prime(
                &context.part(effort(track) / total),
                walk,
                field,
                &track.sequence,
                track.length.at(field.p),
            )
        };
        let products = setup.tracks.iter().map(product).collect::<Result<Vec<_>>>()?;
        let matrix = (setup.finish)(field, &setup.constants, &products)?;
        pull_back(field, &matrix, &self.change).ok_or_else(|| Error::internal("a change of model is singular"))
    }
}
