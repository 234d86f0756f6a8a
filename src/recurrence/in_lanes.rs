//! The last step of a recurrence over Q, from its product to A_p, at eight primes at once.

use super::global::Global;
use super::setup::{Constants, FinishInLanes};
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Field;
use crate::bigmat::batch::Batch;
use crate::bigmat::packed::Packed;
use crate::curve::model::pull_back;
use crate::error::Result;
use crate::product::forest::products::Products;
use crate::product::sequence::Ratio;
use crate::runtime::context::Context;
use crate::simd::fields::Fields;
use crate::simd::lanes::{LANES, Line};

/// A rational matrix, with its denominator after its entries.
struct Constant {
    rows: usize,
    cols: usize,
    values: Packed,
}

impl Constant {
    fn new(context: &Context, matrix: &Matrix<Int>, denominator: &Int) -> Result<Self> {
        let values = [&matrix.data[..], std::slice::from_ref(denominator)].concat();
        Ok(Self {
            rows: matrix.rows,
            cols: matrix.cols,
            values: Packed::from_ints(context, &values)?,
        })
    }

    /// `None` if one of the primes divides the denominator.
    fn reduced(&self, batch: &Batch, fields: &Fields) -> Option<Matrix<Line>> {
        let mut data = vec![Line::ZERO; self.values.entries().next_multiple_of(LANES)];
        batch.residues(&self.values, &mut data);
        let denominator = data[self.rows * self.cols];
        data.truncate(self.rows * self.cols);
        let numerator = Matrix {
            rows: self.rows,
            cols: self.cols,
            data,
        };
        if denominator == Line([1.0; LANES]) {
            return Some(numerator);
        }
        Some(numerator.scaled(fields, &fields.inverse(&denominator)?))
    }
}

pub struct InLanes {
    constants: Constants<Constant>,
    change: Constant,
    finish: FinishInLanes,
}

impl InLanes {
    /// `None` if the recurrence finishes only one prime at a time.
    pub fn new(context: &Context, global: &Global) -> Result<Option<Self>> {
        let Some(finish) = global.finish_in_lanes else {
            return Ok(None);
        };
        let mut constants = Vec::new();
        for (name, Ratio { numerator, denominator }) in &global.constants.0 {
            constants.push((*name, Constant::new(context, numerator, denominator)?));
        }
        Ok(Some(Self {
            constants: Constants(constants),
            change: Constant::new(context, &global.change, &Int::from(1))?,
            finish,
        }))
    }

    /// A_p in each lane whose prime is good and not exceptional. `None` if some lane has no pivot or fails the check.
    pub fn cartier_manin(&self, context: &Context, products: &Products) -> Option<Matrix<Line>> {
        let fields = &products.fields;
        let batch = Batch::new(context, products.primes);
        let mut constants = Vec::new();
        for (name, constant) in &self.constants.0 {
            constants.push((*name, constant.reduced(&batch, fields)?));
        }
        let matrix = (self.finish)(fields, &Constants(constants), &products.together()?)?;
        pull_back(fields, &matrix, &self.change.reduced(&batch, fields)?)
    }
}
