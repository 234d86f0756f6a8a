//! What one computation may use: an instruction set, threads and memory. It also carries the request to stop.
//!
//! Threads live only inside [`Context::map`], so there is no pool to outlive a call or to be lost in a `fork`.

use super::lanes::Isa;
use super::memory::Arena;
use super::ntt::Twiddles;
use crate::error::{Result, fail};
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{panic, ptr, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The least work that pays for starting a thread, in lines processed.
const WORK_PER_THREAD: usize = 1 << 14;

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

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
            started: Instant::now(),
            next_poll: AtomicU64::new(0),
        };
        Self { isa, threads: threads.max(1), memory, shared: Arc::new(shared) }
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
            && !IS_WORKER.get()
            && shared.started.elapsed().as_micros() as u64 >= shared.next_poll.load(Relaxed)
        {
            shared.stopped.fetch_or(poll(), Relaxed);
            shared.next_poll.store((shared.started.elapsed() + POLL_INTERVAL).as_micros() as u64, Relaxed);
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

    pub fn with_threads(&self, threads: usize) -> Self {
        Self { threads, ..self.clone() }
    }

    /// Runs `job` on every item and keeps the order. Jobs that run side by side divide the threads and the memory.
    pub fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        job: impl Fn(&Self, I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        if self.threads == 1 {
            return items.into_iter().map(|item| job(self, item)).collect();
        }
        let items: Vec<I> = items.into_iter().collect();
        let workers = self.threads.min(items.len()).max(1);
        let queue = Mutex::new(items.into_iter().enumerate());
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |worker: usize| -> Result<Vec<(usize, T)>> {
            let share =
                Self { threads: (self.threads + worker) / workers, memory: self.memory / workers, ..self.clone() };
            let done = std::iter::from_fn(|| lock().next()).map(|(index, item)| Ok((index, job(&share, item)?)));
            done.collect::<Result<_>>().inspect_err(|_| lock().by_ref().for_each(drop))
        };
        let parts = thread::scope(|scope| {
            let (running, finished) = mpsc::sync_channel::<()>(0);
            let spawn = |worker| {
                let running = running.clone();
                // If the system has no thread to give, the others do its share.
                let handle = thread::Builder::new().spawn_scoped(scope, move || {
                    let _running = running;
                    IS_WORKER.set(true);
                    work(worker)
                });
                handle.ok()
            };
            let handles: Vec<_> = without_signals(|| (1..workers).filter_map(spawn).collect());
            drop(running);
            let mut parts = vec![work(0)];
            // Only this thread may poll, so it keeps doing that while it waits.
            while self.shared.cancel.poll.is_some()
                && finished.recv_timeout(POLL_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout)
            {
                let _ = self.check();
            }
            parts.extend(handles.into_iter().map(|handle| handle.join().unwrap_or_else(|e| panic::resume_unwind(e))));
            parts
        });
        let mut done: Vec<_> = parts.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        done.sort_unstable_by_key(|&(index, _)| index);
        Ok(done.into_iter().map(|(_, value)| value).collect())
    }

    /// Cuts `items` into one run for each thread that `work` can keep busy, and calls `job` with each run and the
    /// index of its first item.
    pub fn split<I: Send>(
        &self,
        items: &mut [I],
        work: usize,
        job: impl Fn(usize, &mut [I]) -> Result<()> + Sync,
    ) -> Result<()> {
        let run = items.len().div_ceil(self.threads_for(work));
        if run == items.len() {
            return job(0, items);
        }
        self.map(items.chunks_mut(run).enumerate(), |_, (index, items)| job(index * run, items)).map(drop)
    }
}

/// Threads started by `spawn` inherit a full signal mask, so that the host's handlers run on the host's threads.
fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is written by one call before the next call reads it.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
        let spawned = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), ptr::null_mut());
        spawned
    }
}
