//! What one computation may use: an instruction set, threads and memory. It also carries the request to stop.

use super::crew::{Crew, Shift, is_helper};
use super::memory::Arena;
use crate::error::{Result, fail};
use crate::simd::lanes::Isa;
use crate::transform::ntt::Twiddles;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The least work that pays for handing it to another thread, in lines processed.
const WORK_PER_THREAD: usize = 1 << 12;

/// Asked now and then, on the calling thread only, whether to stop.
pub type Poll = Arc<dyn Fn() -> bool + Send + Sync>;

/// The two ways to stop a computation.
#[derive(Clone, Default)]
pub struct Cancel {
    pub flag: Arc<AtomicBool>,
    pub poll: Option<Poll>,
}

struct Shared {
    arena: Arc<Arena>,
    twiddles: Twiddles,
    cancel: Cancel,
    stopped: AtomicBool,
    crew: Arc<Crew>,
    /// The size of the crew, with the calling thread.
    threads: usize,
    started: Instant,
    /// In microseconds after `started`.
    next_poll: AtomicU64,
}

#[derive(Clone)]
pub struct Context {
    pub isa: Isa,
    pub threads: usize,
    /// The bytes that this part of the computation should plan to use.
    pub memory: usize,
    shared: Arc<Shared>,
}

impl Context {
    pub fn new(isa: Isa, threads: usize, memory: usize, cancel: Cancel) -> Self {
        let shared = Shared {
            arena: Arena::new(memory),
            twiddles: Twiddles::default(),
            cancel,
            stopped: AtomicBool::new(false),
            crew: Arc::default(),
            threads,
            started: Instant::now(),
            next_poll: AtomicU64::new(0),
        };
        Self {
            isa,
            threads: threads.max(1),
            memory,
            shared: Arc::new(shared),
        }
    }

    /// With no limit on memory and no way to stop.
    pub fn unlimited(isa: Isa, threads: usize) -> Self {
        Self::new(isa, threads, usize::MAX / 2, Cancel::default())
    }

    pub fn arena(&self) -> &Arc<Arena> {
        &self.shared.arena
    }

    pub fn twiddles(&self) -> &Twiddles {
        &self.shared.twiddles
    }

    /// Fails once the caller has asked to stop. Every long loop calls this.
    pub fn check(&self) -> Result<()> {
        let shared = &*self.shared;
        if let Some(poll) = &shared.cancel.poll
            && !is_helper()
            && shared.started.elapsed().as_micros() as u64 >= shared.next_poll.load(Relaxed)
        {
            shared.stopped.fetch_or(poll(), Relaxed);
            shared
                .next_poll
                .store((shared.started.elapsed() + POLL_INTERVAL).as_micros() as u64, Relaxed);
        }
        if shared.stopped.load(Relaxed) || shared.cancel.flag.load(Relaxed) {
            fail!(Cancelled, "cancelled");
        }
        Ok(())
    }

    /// The number of threads that this many lines of work can keep busy.
    pub fn threads_for(&self, work: usize) -> usize {
        self.threads.min(work / WORK_PER_THREAD).max(1)
    }

    /// Keeps the threads from one loop to the next. No thread outlives it.
    pub fn shift(&self) -> Shift {
        self.shared.crew.shift()
    }

    /// For a job that starts while others hold memory: it plans for its thread's share of half of what is free.
    pub fn in_free_memory(&self) -> Self {
        Self {
            memory: self.memory.min(self.arena().free() / 2 / self.shared.threads),
            ..self.clone()
        }
    }

    pub fn with_threads(&self, threads: usize) -> Self {
        Self {
            threads,
            ..self.clone()
        }
    }

    /// Runs `job` on every item and keeps the order. Jobs that may run side by side divide the memory.
    pub fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        job: impl Fn(&Self, I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        if self.threads == 1 {
            return items.into_iter().map(|item| job(self, item)).collect();
        }
        let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        let (share, failed) = (
            Self {
                memory: self.memory / self.threads.min(slots.len()).max(1),
                ..self.clone()
            },
            AtomicBool::new(false),
        );
        let body = |index: usize| {
            let (item, outcome) = &mut *slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            *outcome = item
                .take()
                .filter(|_| !failed.load(Relaxed))
                .map(|item| panic::catch_unwind(AssertUnwindSafe(|| job(&share, item))));
            failed.fetch_or(!matches!(outcome, Some(Ok(Ok(_)))), Relaxed);
        };
        // Only the calling thread may poll, so it keeps doing that while it waits. A poll that panics stops the work.
        let poll = || {
            drop(
                panic::catch_unwind(AssertUnwindSafe(|| self.check()))
                    .map_err(|_| self.shared.stopped.store(true, Relaxed)),
            )
        };
        match slots.len() {
            1 => body(0),
            count => self.shared.crew.run(self.shared.threads, count, &body, &poll),
        }
        let outcomes = slots
            .into_iter()
            .filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner).1);
        outcomes
            .map(|outcome| outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)))
            .collect()
    }

    /// Runs two different jobs, side by side if a thread is free.
    pub fn join<A: Send, B: Send>(
        &self,
        a: impl Fn(&Self) -> Result<A> + Sync,
        b: impl Fn(&Self) -> Result<B> + Sync,
    ) -> Result<(A, B)> {
        let both = self.map([true, false], |context, first| {
            Ok(if first {
                (Some(a(context)?), None)
            } else {
                (None, Some(b(context)?))
            })
        })?;
        let (first, second): (Vec<_>, Vec<_>) = both.into_iter().unzip();
        Ok(first
            .into_iter()
            .flatten()
            .zip(second.into_iter().flatten())
            .next()
            .expect("both ran"))
    }

    /// Calls `job` on runs of `items`, with the index of the first: on all together, or on each alone if `work` can keep
    /// several threads busy.
    pub fn split<I: Send>(
        &self,
        items: &mut [I],
        work: usize,
        job: impl Fn(usize, &mut [I]) -> Result<()> + Sync,
    ) -> Result<()> {
        match self.threads_for(work) {
            1 => job(0, items),
            threads => self
                .with_threads(threads)
                .map(items.chunks_mut(1).enumerate(), |_, (index, item)| job(index, item))
                .map(drop),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn nested_loops_keep_their_order_and_pass_on_failures() {
        let context = Context::unlimited(Isa::best(), 4);
        let table = context
            .map(0..50, |context, i| context.map(0..i, |_, j| Ok(100 * i + j)))
            .unwrap();
        assert_eq!(
            table,
            (0..50)
                .map(|i| (0..i).map(|j| 100 * i + j).collect::<Vec<_>>())
                .collect::<Vec<_>>()
        );

        let fault = |at: usize| if at == 33 { Err(Error::internal("33")) } else { Ok(at) };
        assert_eq!(
            context.map(0..9, |context, i| context.map(0..9, |_, j| fault(9 * i + j))),
            Err(Error::internal("33"))
        );
        assert!(panic::catch_unwind(AssertUnwindSafe(|| context.map(0..99, |_, i| Ok(fault(i).unwrap())))).is_err());
        assert_eq!(context.join(|_| Ok(1), |_| Ok('a')), Ok((1, 'a')));
    }
}
