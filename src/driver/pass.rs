//! One pass of the forests of a recurrence over a window of primes.

use super::job::Job;
use super::options::Method;
use super::record::Record;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::error::Result;
use crate::product::forest::{Forest, Plan, Tuning};
use crate::recurrence::global::Global;
use crate::runtime::context::Context;
use std::collections::VecDeque;
use std::sync::Arc;

/// What all the passes of a range share.
pub struct Prepared {
    pub global: Global,
    /// One for each track.
    plans: Vec<Arc<Plan>>,
}

impl Prepared {
    /// For primes up to `last`.
    pub fn new(context: &Context, global: Global, last: u64, tuning: Tuning) -> Result<Self> {
        let plans = global
            .tracks
            .iter()
            .map(|track| Plan::new(context, &track.sequence, track.length, last, tuning).map(Arc::new));
        Ok(Self {
            plans: plans.collect::<Result<_>>()?,
            global,
        })
    }

    pub fn main_plan(&self) -> &Plan {
        &self.plans[0]
    }
}

/// The forest of a track other than the main one, with the products that it has computed ahead.
struct Side {
    forest: Forest,
    ahead: VecDeque<(u64, Option<Matrix<u64>>)>,
}

pub struct Pass {
    pub prepared: Arc<Prepared>,
    pub main: Forest,
    sides: Vec<Side>,
}

impl Pass {
    pub fn new(context: &Context, prepared: Arc<Prepared>, primes: Vec<u64>) -> Result<Self> {
        let forest = |plan: &Arc<Plan>, primes| Forest::new(context, Arc::clone(plan), primes);
        let sides = prepared.plans[1..].iter().map(|plan| {
            Ok(Side {
                forest: forest(plan, primes.clone())?,
                ahead: VecDeque::new(),
            })
        });
        Ok(Self {
            sides: sides.collect::<Result<_>>()?,
            main: forest(&prepared.plans[0], primes)?,
            prepared,
        })
    }

    pub fn fingerprint(&self) -> u64 {
        self.prepared.main_plan().fingerprint
    }

    /// The records of the next tree's primes. A tree below the window has none, and ends by `stop` steps.
    pub fn next_tree(&mut self, context: &Context, job: &Job, stop: Option<u64>) -> Result<Vec<Record>> {
        let count = self.main.next_primes(context, stop).len();
        for side in &mut self.sides {
            while side.ahead.len() < count {
                side.ahead.extend(
                    side.forest
                        .next_tree(context, None, &|_, p, product| Ok((p, product)))?,
                );
            }
        }
        let (sides, global) = (&self.sides, &self.prepared.global);
        let records = self.main.next_tree(context, stop, &|context, p, product| {
            let others = sides
                .iter()
                .map(|side| side.ahead[side.ahead.partition_point(|ahead| ahead.0 < p)].1.clone());
            let (field, products) = (
                Fp::new(p),
                std::iter::once(product).chain(others).collect::<Option<Vec<_>>>(),
            );
            let usable = products.filter(|_| job.curve.is_good(p));
            match usable
                .map(|products| global.cartier_manin(&field, &products))
                .transpose()?
                .flatten()
            {
                Some(matrix) => job.record(context, &field, &matrix, Some(Method::Forest)),
                None => job.alone(&context.in_free_memory(), p),
            }
        })?;
        self.sides.iter_mut().for_each(|side| drop(side.ahead.drain(..count)));
        Ok(records)
    }
}
