//! The work at one prime: A_p by a method of its own, and everything that follows from A_p.

use super::options::Method;
use super::record::{Record, Want};
use crate::arith::context::Context;
use crate::arith::fp::Fp;
use crate::arith::matrix::Matrix;
use crate::arith::ring::Ring;
use crate::count;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::product::linear;
use crate::recurrence::local::Local;
use crate::recurrence::{Recurrence, definition};

/// Above this, |a_p| ≤ 6√p leaves one choice for a_p given a_p mod p.
const TRACE_LIFTS_ABOVE: u64 = 144;
/// Only a tiny field can lack a model for a recurrence, and the definition is slow beyond those.
const DEFINITION_BELOW: u64 = 200;

/// What is asked, at whichever primes.
#[derive(Clone)]
pub struct Job {
    pub curve: Curve,
    pub want: Want,
    pub recurrence: Option<Recurrence>,
    pub method: Option<Method>,
}

impl Job {
    /// The record of a prime, computed with no help from other primes.
    pub fn alone(&self, context: &Context, p: u64) -> Result<Record> {
        context.check()?;
        if !self.curve.is_good(p) {
            return Ok(Record { p, ..Record::default() });
        }
        let (field, recurrence) = (Fp::new(p), self.recurrence.unwrap_or(Recurrence::Pencil));
        let f = self.curve.reduced(&field);
        match Local::new(&field, &f, recurrence, true) {
            Some(local) => self.record(
                context,
                &field,
                &local.cartier_manin(context, linear::walk)?,
                Some((recurrence, Method::Linear)),
            ),
            None if p < DEFINITION_BELOW => self.record(context, &field, &definition::cartier_manin(&field, &f), None),
            None => Err(Error::internal(format_args!("no model modulo {p} suits the recurrence"))),
        }
    }

    /// The record of a good prime, from its matrix and what computed that.
    pub fn record(
        &self,
        context: &Context,
        field: &Fp,
        matrix: &Matrix<u64>,
        ran: Option<(Recurrence, Method)>,
    ) -> Result<Record> {
        let p = field.p;
        let residue = (0..3).fold(0, |sum, i| field.add(&sum, &matrix[(i, i)]));
        let trace = if p > TRACE_LIFTS_ABOVE {
            field.balanced(residue)
        } else {
            (p + 1) as i64 - count::over_prime_field(context, field, &self.curve.reduced(field))? as i64
        };
        // A wrong matrix would almost never pass this.
        if field.int(trace) != residue || trace.unsigned_abs() > (36 * p).isqrt() {
            return Err(Error::internal(format_args!("the trace of A_p at p = {p} is impossible")));
        }
        let wanted = |what| self.want.contains(what);
        Ok(Record {
            p,
            good: true,
            trace: wanted(Want::TRACE).then_some(trace),
            matrix: wanted(Want::MATRIX).then(|| [0, 1, 2].map(|r| [0, 1, 2].map(|c| matrix[(r, c)]))),
            recurrence: ran.map(|ran| ran.0),
            method: ran.map(|ran| ran.1),
        })
    }
}
