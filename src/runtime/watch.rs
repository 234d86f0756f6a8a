//! How a caller follows a computation and stops it. Its functions run only on the calling thread.

use super::crew::is_helper;
use crate::error::{Result, fail};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// How long the caller's functions are left alone between two calls.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The whole of a computation, in the units in which threads add up their progress.
const WHOLE: f64 = (1u64 << 52) as f64;

/// Is asked now and then whether to stop.
pub type Poll = Arc<dyn Fn() -> bool + Send + Sync>;
/// Is told now and then the share of the work that is done.
pub type Report = Arc<dyn Fn(f64) + Send + Sync>;

/// The two ways to stop a computation.
#[derive(Clone, Default)]
pub struct Cancel {
    pub flag: Arc<AtomicBool>,
    pub poll: Option<Poll>,
}

pub struct Watch {
    cancel: Cancel,
    pub report: Option<Report>,
    stopped: AtomicBool,
    started: Instant,
    /// In microseconds after `started`.
    next_poll: AtomicU64,
    /// The work that is done, and the most that the caller has been told of.
    done: AtomicU64,
    reported: AtomicU64,
}

impl Watch {
    pub fn new(cancel: Cancel) -> Self {
        Self {
            cancel,
            report: None,
            stopped: AtomicBool::new(false),
            started: Instant::now(),
            next_poll: AtomicU64::new(0),
            done: AtomicU64::new(0),
            reported: AtomicU64::new(0),
        }
    }

    /// Fails once the caller has asked to stop.
    pub fn check(&self) -> Result<()> {
        let has_listener = self.cancel.poll.is_some() || self.report.is_some();
        if has_listener && !is_helper() && self.microseconds() >= self.next_poll.load(Relaxed) {
            self.poll();
        }
        if self.stopped.load(Relaxed) || self.cancel.flag.load(Relaxed) {
            fail!(Cancelled, "cancelled");
        }
        Ok(())
    }

    fn microseconds(&self) -> u64 {
        self.started.elapsed().as_micros() as u64
    }

    fn poll(&self) {
        if self.cancel.poll.as_ref().is_some_and(|poll| poll()) {
            self.stop();
        }
        if self.done.load(Relaxed) > self.reported.load(Relaxed) {
            self.report_now();
        }
        self.next_poll
            .store(self.microseconds() + POLL_INTERVAL.as_micros() as u64, Relaxed);
    }

    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Counts one more share of the whole as done. Any thread may call it.
    pub fn add(&self, share: f64) {
        self.done.fetch_add((share * WHOLE) as u64, Relaxed);
    }

    /// Sets the share that is done, and reports it at once. It is for the calling thread.
    pub fn reach(&self, share: f64) {
        self.done.store((share * WHOLE) as u64, Relaxed);
        self.report_now();
    }

    /// What the caller hears never falls, even where work is done again.
    fn report_now(&self) {
        let done = self.done.load(Relaxed).min(WHOLE as u64);
        let most = self.reported.fetch_max(done, Relaxed).max(done);
        if let Some(report) = &self.report {
            report(most as f64 / WHOLE);
        }
    }
}
