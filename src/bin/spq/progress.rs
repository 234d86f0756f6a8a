//! What a run tells its user on standard error: a progress bar on a terminal, and with `--verbose` what ran.

use crate::args::Common;
use crate::failure::note;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use spq::{Method, Options, Record, Recurrence};
use std::collections::BTreeMap;

const STEPS: f64 = 10_000.0;

/// A bar that draws nothing unless standard error is a terminal.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}, {eta} left")
            .expect("the template is valid");
        Self(
            ProgressBar::new(STEPS as u64)
                .with_style(style)
                .with_finish(ProgressFinish::AndClear),
        )
    }

    pub fn follow(&self, options: Options) -> Options {
        let bar = self.0.clone();
        options.progress(move |fraction| bar.set_position((fraction * STEPS) as u64))
    }

    pub fn set(&self, fraction: f64) {
        self.0.set_position((fraction * STEPS) as u64);
    }

    pub fn is_visible(&self) -> bool {
        !self.0.is_hidden()
    }

    /// Takes the bar off the screen while `write` runs, in case that writes to the same terminal.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        self.0.suspend(write)
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

type Ran = (Option<Recurrence>, Option<Method>);

/// For each recurrence and method, how many primes it served, the first and the last.
#[derive(Default)]
pub struct Tally(BTreeMap<Ran, [u64; 3]>);

impl Tally {
    pub fn add(&mut self, record: &Record) {
        if record.good {
            self.include((record.recurrence, record.method), [1, record.p, record.p]);
        }
    }

    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(ran, primes)| self.include(ran, primes));
    }

    fn include(&mut self, ran: Ran, [count, first, last]: [u64; 3]) {
        let total = self.0.entry(ran).or_insert([0, first, last]);
        *total = [total[0] + count, total[1].min(first), total[2].max(last)];
    }

    pub fn report(&self, common: &Common, options: &Options) {
        if !common.verbose {
            return;
        }
        let (kernel, megabytes) = (common.kernel().name(), options.memory_limit() >> 20);
        note(format_args!(
            "kernel {kernel}, threads {}, memory limit {megabytes} MB",
            options.thread_count()
        ));
        for (&ran, [count, first, last]) in &self.0 {
            let what = match ran {
                (Some(recurrence), Some(method)) => {
                    format!("recurrence {}, method {}", recurrence.name(), method.name())
                }
                (_, Some(method)) => format!("method {}", method.name()),
                (_, None) => "the definition".to_owned(),
            };
            note(format_args!("{what}: {count} of the primes, from {first} to {last}"));
        }
    }
}
