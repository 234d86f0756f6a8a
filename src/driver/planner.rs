//! Cuts a range into windows that fit in memory, and decides for each whether a forest pays.

use super::cost::{Size, Window};
use super::job::Job;
use super::options::{Method, Options};
use super::pass::Prepared;
use crate::algebra::int::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Integers;
use crate::curve::model::Model;
use crate::curve::reduce;
use crate::error::{Result, fail};
use crate::product::forest::Tuning;
use crate::recurrence::global::Global;
use crate::runtime::context::Context;
use std::f64::consts::LOG2_E;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A very long range starts with a window that ends here, so that results come before the long one is set up.
const FIRST_WINDOW: u64 = 1 << 17;

pub struct Planner {
    /// Where the whole range ends. Every shard chooses its model for that, so they all choose the same.
    last: u64,
    /// The share of the primes that are wanted.
    share: f64,
    tuning: Tuning,
    model: Option<Model<Int>>,
    prepared: Option<Arc<Prepared>>,
}

impl Planner {
    pub fn new(last: u64, options: &Options) -> Self {
        let share = 0.5f64.powi((options.prime_mask.0 >> 1).count_ones().min(last.max(1).ilog2()) as i32);
        Self {
            last,
            share,
            tuning: options.tuning,
            model: None,
            prepared: None,
        }
    }

    /// The end of the first window of what is `left`, and the forest for it if one is to run.
    pub fn window(
        &mut self,
        context: &Context,
        job: &Job,
        left: RangeInclusive<u64>,
    ) -> Result<(u64, Option<Arc<Prepared>>)> {
        let (first, last) = left.into_inner();
        let last = if first < FIRST_WINDOW / 2 && last > FIRST_WINDOW << 7 {
            FIRST_WINDOW
        } else {
            last
        };
        let share = self.share;
        let pays = |last: u64, size: Size| match job.method {
            Some(method) => method == Method::Forest,
            None => {
                let window = Window {
                    bounds: first..=last,
                    share,
                };
                window.forest(context, job, size) < window.one_by_one(context, job)
            }
        };
        // No forest holds more than this: its carry alone has hundreds of bytes for each number in the window.
        let widest = last.min(first.saturating_add((context.memory as f64 / 64.0 / share) as u64));
        // Each test is cheaper than the work that the next one needs.
        if !pays(widest, Size::LEAST) {
            return Ok((widest, None));
        }
        let size = Size::of(&self.model(context, job)?.form);
        if !pays(widest, size) {
            return Ok((widest, None));
        }
        let prepared = self.prepared(context, job)?;
        let width = prepared.main_plan().capacity(context) as f64 / (LOG2_E * share);
        if width < 64.0 && job.method.is_some() {
            fail!(
                Memory,
                "a forest for this curve and recurrence does not fit in the memory allowed"
            );
        }
        // Equal windows, since each pays for all the steps below it.
        let count = ((last - first) as f64 / width.max(1.0)).ceil().max(1.0) as u64;
        let end = first + (last - first) / count;
        Ok(if width >= 64.0 && pays(end, size) {
            (end, Some(prepared))
        } else {
            (widest, None)
        })
    }

    fn model(&mut self, context: &Context, job: &Job) -> Result<&Model<Int>> {
        if self.model.is_none() {
            let given = Model::given(&Integers, job.curve.form().clone());
            self.model = Some(reduce::reduced(
                context,
                given,
                job.curve.discriminant(),
                (self.last as usize / 16).max(40),
            )?);
        }
        Ok(self.model.as_ref().expect("it was just set"))
    }

    /// Takes the model of an earlier run in place of searching, since a search may end elsewhere on another machine or
    /// in another release.
    pub fn adopt(&mut self, context: &Context, job: &Job, change: &Matrix<Int>) -> Result<()> {
        let given = Model::given(&Integers, job.curve.form().clone());
        // No search makes an equation much longer, and setting up a huge one would take longer than searching again.
        let most = 5 * given.form.coefficients.iter().map(Int::bits).max().unwrap_or(0) + 128;
        let is_short = |values: &[Int]| values.iter().all(|value| value.bits() <= most);
        let model =
            (is_short(&change.data) && !change.adjugate3(&Integers).1.is_zero()).then(|| given.then_primitive(change));
        let global = model
            .filter(|model| is_short(&model.form.coefficients))
            .and_then(|model| Global::on(&model, job.recurrence()));
        self.prepared = global
            .map(|global| Prepared::new(context, global, self.last, self.tuning).map(Arc::new))
            .transpose()?;
        Ok(())
    }

    pub fn prepared(&mut self, context: &Context, job: &Job) -> Result<Arc<Prepared>> {
        if self.prepared.is_none() {
            let (last, tuning) = (self.last, self.tuning);
            let global = Global::new(context, self.model(context, job)?, job.recurrence(), last)?;
            self.prepared = Some(Arc::new(Prepared::new(context, global, last, tuning)?));
        }
        Ok(Arc::clone(self.prepared.as_ref().expect("it was just set")))
    }
}
