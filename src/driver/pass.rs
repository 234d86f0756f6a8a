//! One pass of the forests of a recurrence over a window of primes: the paper's Algorithm 5.22.

use super::job::Job;
use crate::algebra::fp::Fp;
use crate::algebra::matrix::Matrix;
use crate::error::Result;
use crate::product::forest::plan::Plan;
use crate::product::forest::sizes::Tuning;
use crate::product::forest::trees::Forest;
use crate::recurrence::global::Global;
use crate::request::algorithm::Method;
use crate::request::record::Record;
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
        let mut plans = Vec::new();
        for track in &global.tracks {
            plans.push(Arc::new(Plan::new(
                context,
                &track.sequence,
                track.length,
                last,
                tuning,
            )?));
        }
        Ok(Self { global, plans })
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

impl Side {
    fn compute_ahead(&mut self, context: &Context, primes: usize) -> Result<()> {
        while self.ahead.len() < primes {
            self.ahead.extend(
                self.forest
                    .next_tree(context, None, &|_, p, product| Ok((p, product)))?,
            );
        }
        Ok(())
    }

    fn product_at(&self, p: u64) -> Option<Matrix<u64>> {
        let (_, product) = &self.ahead[self.ahead.partition_point(|(earlier, _)| *earlier < p)];
        product.clone()
    }
}

pub struct Pass {
    pub prepared: Arc<Prepared>,
    pub main: Forest,
    sides: Vec<Side>,
}

impl Pass {
    pub fn new(context: &Context, prepared: Arc<Prepared>, primes: Vec<u64>) -> Result<Self> {
        let mut sides = Vec::new();
        for plan in &prepared.plans[1..] {
            sides.push(Side {
                forest: Forest::new(context, Arc::clone(plan), primes.clone())?,
                ahead: VecDeque::new(),
            });
        }
        let main = Forest::new(context, Arc::clone(&prepared.plans[0]), primes)?;
        Ok(Self { prepared, main, sides })
    }

    pub fn fingerprint(&self) -> u64 {
        self.prepared.main_plan().fingerprint
    }

    /// The records of the next tree's primes. A tree below the window has none, and ends by `stop` steps.
    pub fn next_tree(&mut self, context: &Context, job: &Job, stop: Option<u64>) -> Result<Vec<Record>> {
        let count = self.main.next_primes(context, stop).len();
        for side in &mut self.sides {
            side.compute_ahead(context, count)?;
        }
        let records = self.main.next_tree(context, stop, &|context, p, product| {
            let others = self.sides.iter().map(|side| side.product_at(p));
            let products: Option<Vec<_>> = std::iter::once(product).chain(others).collect();
            record(context, job, &self.prepared.global, p, products)
        })?;
        for side in &mut self.sides {
            side.ahead.drain(..count);
        }
        Ok(records)
    }
}

/// The record of a prime from the product of each track. An exceptional prime is done alone.
fn record(context: &Context, job: &Job, global: &Global, p: u64, products: Option<Vec<Matrix<u64>>>) -> Result<Record> {
    let field = Fp::new(p);
    if let Some(products) = products
        && job.curve.is_good(p)
        && let Some(matrix) = global.cartier_manin(&field, &products)?
    {
        return job.record(context, &field, &matrix, Some(Method::Forest));
    }
    job.alone(&context.in_free_memory(), p)
}
