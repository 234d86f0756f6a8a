//! A recurrence over Q, with integer steps that serve all but finitely many primes.

use super::{Finish, LEAST_PRIME, Recurrence, Setup, Track, paper, pencil};
use crate::algebra::fp::Fp;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::rational::{Rational, Rationals};
use crate::algebra::ring::{Field, Integers};
use crate::curve::model::{Model, pull_back};
use crate::error::{Error, Result};
use crate::product::{Fraction, Sequence};
use crate::runtime::context::Context;
use fastrand::Rng;

pub struct Global {
    /// The main track first.
    pub tracks: Vec<Track<Int>>,
    /// Each over its own denominator.
    constants: Vec<(Matrix<Int>, Int)>,
    pub recurrence: Recurrence,
    /// From the curve as it was given to the model.
    pub change: Matrix<Int>,
    /// Divisible by each prime that needs another model. It is never factored.
    exceptional: Int,
    finish: Finish,
}

impl Global {
    /// Looks for a model that suits the recurrence, with an effort in proportion to a range that ends at `last`.
    pub fn new(context: &Context, model: &Model<Int>, recurrence: Recurrence, last: u64) -> Result<Self> {
        let found = match recurrence {
            Recurrence::Pencil => {
                pencil::search::models(context, model, last / 2)?.find_map(|model| Self::on(&model, recurrence))
            }
            Recurrence::Deformation => Self::on(model, recurrence),
            _ => Self::on(&nondegenerate(context, model)?, recurrence),
        };
        found.ok_or_else(|| Error::internal("no model over Q suits the recurrence"))
    }

    /// `None` if the recurrence does not apply to this model.
    pub fn on(model: &Model<Int>, recurrence: Recurrence) -> Option<Self> {
        let Setup {
            tracks,
            constants,
            witnesses,
            finish,
        } = recurrence.setup(&Rationals, &model.form.map(|c| c.into()))?;
        let in_tracks = tracks.iter().map(|track| &track.sequence).flat_map(|sequence| {
            sequence
                .enter
                .data
                .iter()
                .chain(sequence.step.coefficients())
                .chain(sequence.leave.coefficients())
        });
        let values = in_tracks
            .chain(constants.iter().flat_map(|constant| &constant.data))
            .chain(&witnesses);
        Some(Self {
            exceptional: Rational::common_denominator(values).lcm(&model.change.determinant3(&Integers)),
            tracks: tracks
                .iter()
                .map(|track| Track {
                    sequence: integral(&track.sequence),
                    length: track.length,
                })
                .collect(),
            constants: constants.iter().map(over_denominator).collect(),
            recurrence,
            change: model.change.clone(),
            finish,
        })
    }

    /// A_p at a good prime, from the product of each track. `None` if the prime is exceptional.
    pub fn cartier_manin(&self, field: &Fp, products: &[Matrix<u64>]) -> Result<Option<Matrix<u64>>> {
        if field.p < LEAST_PRIME || field.residue(&self.exceptional) == 0 {
            return Ok(None);
        }
        let reduce = |matrix: &Matrix<Int>| matrix.map(|entry| field.residue(entry));
        let mut inverses: Vec<u64> = self
            .constants
            .iter()
            .map(|constant| field.residue(&constant.1))
            .collect();
        field.invert_all(&mut inverses);
        let constants = self
            .constants
            .iter()
            .zip(&inverses)
            .map(|(constant, inverse)| reduce(&constant.0).scaled(field, inverse));
        let matrix = (self.finish)(field, &constants.collect::<Vec<_>>(), products)?;
        Ok(pull_back(field, &matrix, &reduce(&self.change)))
    }
}

fn over_denominator(matrix: &Matrix<Rational>) -> (Matrix<Int>, Int) {
    let denominator = Rational::common_denominator(&matrix.data);
    (matrix.map(|entry| entry.cleared(&denominator)), denominator)
}

/// The same function with integer coefficients.
pub(super) fn cleared(fraction: &Fraction<Rational>) -> Fraction<Int> {
    let multiple = Rational::common_denominator(fraction.coefficients());
    fraction.map(|c| c.cleared(&multiple))
}

fn integral(sequence: &Sequence<Rational>) -> Sequence<Int> {
    let ((start, unit), (enter, scale)) = (over_denominator(&sequence.start), over_denominator(&sequence.enter));
    assert!(unit.is_unit(), "every start is integral");
    let inverse = Rationals
        .inverse(&Rational::from(&scale))
        .expect("a denominator is nonzero");
    let numerator = sequence
        .leave
        .numerator
        .iter()
        .map(|term| term.scaled(&Rationals, &inverse))
        .collect();
    let leave = cleared(&Fraction {
        numerator,
        denominator: sequence.leave.denominator.clone(),
    });
    Sequence {
        start,
        enter,
        step: cleared(&sequence.step),
        leave,
    }
}

/// The model itself if it is nondegenerate, or else the least degenerate of a few small changes of it.
fn nondegenerate(context: &Context, model: &Model<Int>) -> Result<Model<Int>> {
    let size = |model: &Model<Int>| paper::nondegeneracy(&Integers, &model.form).bits();
    let (mut rng, mut found) = (Rng::with_seed(0), vec![]);
    if size(model) > 0 {
        return Ok(model.clone());
    }
    for attempt in 0i64.. {
        context.check()?;
        let change = Matrix::from_fn(3, 3, |_, _| Int::from(rng.i64(-1 - attempt / 256..=1 + attempt / 256)));
        if change.determinant3(&Integers).is_unit() {
            found.extend(Some(model.then_primitive(&change)).filter(|model| size(model) > 0));
        }
        if found.len() == 8 {
            break;
        }
    }
    Ok(found.into_iter().min_by_key(size).expect("eight were found"))
}
