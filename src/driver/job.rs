//! The work at one prime: A_p or a count by a method of its own, and everything that follows from those.

use super::options::{Method, Options};
use super::record::{Record, Want};
use super::{PRIME_LIMIT, cost};
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Ring;
use crate::count::zeta;
use crate::curve::Curve;
use crate::error::{Error, Result, fail};
use crate::jacobian::lift::lift;
use crate::product::{linear, sqrt};
use crate::recurrence::local::Local;
use crate::recurrence::{Recurrence, definition};
use crate::runtime::context::Context;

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
    pub fn new(curve: &Curve, want: Want, options: &Options) -> Self {
        Self {
            curve: curve.clone(),
            want,
            recurrence: options.recurrence,
            method: options.method,
        }
    }

    /// Fails if the forced choices cannot give what is wanted up to `last`.
    pub fn check(&self, last: u64) -> Result<()> {
        if self.method == Some(Method::Count) && self.recurrence.is_some() {
            fail!(
                InvalidArgument,
                "the method `count` uses no recurrence, so both cannot be forced"
            );
        }
        if self.method == Some(Method::Count) && self.want.contains(Want::MATRIX) {
            fail!(InvalidArgument, "the method `count` gives no Cartier-Manin matrix");
        }
        if self.method == Some(Method::Count) && self.want != Want::TRACE && last.saturating_pow(3) >= PRIME_LIMIT {
            fail!(
                Limit,
                "{last} is past the limit for counting over three fields, which is p^3 < 2^44"
            );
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
            return self.counted(context, &field);
        }
        let (f, by_steps) = (self.curve.reduced(&field), method == Method::Linear);
        match Local::new(&field, &f, self.recurrence(), by_steps) {
            Some(local) => {
                let matrix = local.cartier_manin(context, if by_steps { linear::walk } else { sqrt::walk })?;
                self.record(context, &field, &matrix, Some(method))
            }
            None if p < DEFINITION_BELOW => self.record(context, &field, &definition::cartier_manin(&field, &f), None),
            None => Err(Error::internal(format_args!(
                "no model modulo {p} suits the recurrence"
            ))),
        }
    }

    fn counted(&self, context: &Context, field: &Fp) -> Result<Record> {
        let mut a = zeta::counted_coefficients(
            context,
            field,
            &self.curve.reduced(field),
            if self.want == Want::TRACE { 1 } else { 3 },
        )?;
        a.resize(3, 0);
        let lpoly = [a[0], a[1], a[2]];
        Ok(Record {
            method: Some(Method::Count),
            ..self.wanted_of(field.p, -a[0], lpoly.map(|a| field.int(a)), Some(lpoly))
        })
    }

    fn wanted_of(&self, p: u64, trace: i64, lpoly_mod_p: [u64; 3], lpoly: Option<[i64; 3]>) -> Record {
        let wanted = |what| self.want.contains(what);
        Record {
            p,
            good: true,
            trace: wanted(Want::TRACE).then_some(trace),
            // The p-rank is the degree of L_p modulo p.
            p_rank: wanted(Want::P_RANK).then(|| {
                lpoly_mod_p
                    .iter()
                    .rposition(|&a| a != 0)
                    .map_or(0, |top| top as u32 + 1)
            }),
            lpoly_mod_p: wanted(Want::LPOLY_MOD_P).then_some(lpoly_mod_p),
            lpoly: lpoly.filter(|_| wanted(Want::LPOLY)),
            ..Record::default()
        }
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
        let trace = if p > TRACE_LIFTS_ABOVE {
            field.balanced(residue)
        } else {
            -zeta::counted_coefficients(context, field, &self.curve.reduced(field), 1)?[0]
        };
        // A wrong matrix at a large prime would almost never pass this.
        if field.int(trace) != residue || trace.unsigned_abs() > (36 * p).isqrt() {
            return Err(Error::internal(format_args!(
                "the trace of A_p at p = {p} is impossible"
            )));
        }
        // L_p(T) is det(1 − T A_p) modulo p.
        let [a1, a2, a3] = [field.neg(&residue), trace_of(&adjugate), field.neg(&determinant)];
        let lpoly = self
            .want
            .contains(Want::LPOLY)
            .then(|| lift(context, field, &self.curve.reduced(field), -trace, [a2, a3], p));
        Ok(Record {
            matrix: self
                .want
                .contains(Want::MATRIX)
                .then(|| [0, 1, 2].map(|r| [0, 1, 2].map(|c| matrix[(r, c)]))),
            recurrence: method.map(|_| self.recurrence()),
            method,
            ..self.wanted_of(p, trace, [a1, a2, a3], lpoly.transpose()?)
        })
    }
}
