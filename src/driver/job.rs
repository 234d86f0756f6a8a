//! The work at one prime: A_p or a count by a method of its own, and everything that follows from those.

use super::cost;
use super::options::Method;
use super::record::{Record, Want};
use crate::arith::context::Context;
use crate::arith::fp::Fp;
use crate::arith::matrix::Matrix;
use crate::arith::ring::Ring;
use crate::count;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::product::{linear, sqrt};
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
    /// Fails if the forced choices cannot give what is wanted.
    pub fn check(&self) -> Result<()> {
        if self.method == Some(Method::Count) && self.recurrence.is_some() {
            fail!(InvalidArgument, "the method `count` uses no recurrence, so both cannot be forced");
        }
        if self.method == Some(Method::Count) && self.want != Want::TRACE {
            fail!(InvalidArgument, "the method `count` gives no Cartier-Manin matrix");
        }
        Ok(())
    }

    pub fn recurrence(&self) -> Recurrence {
        self.recurrence.unwrap_or(Recurrence::Pencil)
    }

    pub fn counting_suffices(&self) -> bool {
        self.want == Want::TRACE && self.recurrence.is_none() && self.method.is_none()
    }

    /// The record of a prime, computed with no help from other primes.
    pub fn alone(&self, context: &Context, p: u64) -> Result<Record> {
        context.check()?;
        if !self.curve.is_good(p) {
            return Ok(Record { p, ..Record::default() });
        }
        let (field, (method, _)) = (Fp::new(p), cost::alone(context, self, p));
        if method == Method::Count {
            return Ok(Record {
                p,
                good: true,
                trace: Some(self.counted_trace(context, &field)?),
                method: Some(method),
                ..Record::default()
            });
        }
        let (f, by_steps) = (self.curve.reduced(&field), method == Method::Linear);
        match Local::new(&field, &f, self.recurrence(), by_steps) {
            Some(local) => {
                let matrix = local.cartier_manin(context, if by_steps { linear::walk } else { sqrt::walk })?;
                self.record(context, &field, &matrix, Some(method))
            }
            None if p < DEFINITION_BELOW => self.record(context, &field, &definition::cartier_manin(&field, &f), None),
            None => Err(Error::internal(format_args!("no model modulo {p} suits the recurrence"))),
        }
    }

    fn counted_trace(&self, context: &Context, field: &Fp) -> Result<i64> {
        Ok(field.p as i64 + 1 - count::points(context, field, 1, &self.curve.reduced(field))? as i64)
    }

    /// The record of a good prime, from its matrix and the method that multiplied that out.
    pub fn record(
        &self,
        context: &Context,
        field: &Fp,
        matrix: &Matrix<u64>,
        method: Option<Method>,
    ) -> Result<Record> {
        let (p, (adjugate, determinant)) = (field.p, matrix.adjugate3(field));
        let trace_of = |matrix: &Matrix<u64>| (0..3).fold(0, |sum, i| field.add(&sum, &matrix[(i, i)]));
        let residue = trace_of(matrix);
        let trace = if p > TRACE_LIFTS_ABOVE { field.balanced(residue) } else { self.counted_trace(context, field)? };
        // A wrong matrix at a large prime would almost never pass this.
        if field.int(trace) != residue || trace.unsigned_abs() > (36 * p).isqrt() {
            return Err(Error::internal(format_args!("the trace of A_p at p = {p} is impossible")));
        }
        // L_p(T) is det(1 − T A_p) modulo p, and the p-rank is the degree of that.
        let lpoly_mod_p = [field.neg(&residue), trace_of(&adjugate), field.neg(&determinant)];
        let wanted = |what| self.want.contains(what);
        Ok(Record {
            p,
            good: true,
            trace: wanted(Want::TRACE).then_some(trace),
            matrix: wanted(Want::MATRIX).then(|| [0, 1, 2].map(|r| [0, 1, 2].map(|c| matrix[(r, c)]))),
            p_rank: wanted(Want::P_RANK)
                .then(|| lpoly_mod_p.iter().rposition(|&a| a != 0).map_or(0, |top| top as u32 + 1)),
            lpoly_mod_p: wanted(Want::LPOLY_MOD_P).then_some(lpoly_mod_p),
            recurrence: method.map(|_| self.recurrence()),
            method,
        })
    }
}
