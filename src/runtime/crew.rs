//! The threads of one computation. They are started on demand and joined when the outermost [`Shift`] ends, so there
//! is no pool to outlive a call or to be lost in a `fork`.
//!
//! Loops are posted on a board, and may be nested. A free thread takes the next index of the oldest loop. A thread that
//! waits for its own loop helps with newer ones, so uneven work evens out.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Waking a thread can take a millisecond, which is longer than most gaps between loops, so it watches this long first.
const WATCH: Duration = Duration::from_micros(1000);
const NAP: Duration = Duration::from_millis(20);

thread_local! {
    static IS_HELPER: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread was started by the library.
pub fn is_helper() -> bool {
    IS_HELPER.get()
}

type Body<'a> = &'a (dyn Fn(usize) + Sync);

struct Loop {
    id: u64,
    body: Body<'static>,
    /// The indices that no thread has taken.
    open: std::ops::Range<usize>,
    unfinished: usize,
}

#[derive(Default)]
struct Board {
    loops: Vec<Loop>,
    helpers: Vec<JoinHandle<()>>,
    shifts: usize,
}

#[derive(Default)]
pub struct Crew {
    board: Mutex<Board>,
    /// Counts the changes to the board that someone may be waiting for. It changes only under the lock.
    news: AtomicU64,
    changed: Condvar,
}

/// Keeps the helpers alive between loops.
pub struct Shift(Arc<Crew>);

impl Drop for Shift {
    fn drop(&mut self) {
        let mut board = self.0.board();
        board.shifts -= 1;
        if board.shifts == 0 && !board.helpers.is_empty() {
            let helpers = std::mem::take(&mut board.helpers);
            self.0.announce();
            drop(board);
            for helper in helpers {
                // A helper catches the panics of its work.
                let _ = helper.join();
            }
        }
    }
}

impl Crew {
    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self) -> u64 {
        self.changed.notify_all();
        self.news.fetch_add(1, Relaxed)
    }

    pub fn shift(self: &Arc<Self>) -> Shift {
        self.board().shifts += 1;
        Shift(Arc::clone(self))
    }

    /// Calls `body` for each index below `count`, on a crew of at most `threads`. `idle` is called while waiting.
    /// A panic in either aborts the process, so the caller must catch them.
    pub fn run(self: &Arc<Self>, threads: usize, count: usize, body: Body, idle: &dyn Fn()) {
        struct AbortOnUnwind;
        impl Drop for AbortOnUnwind {
            fn drop(&mut self) {
                std::process::abort();
            }
        }

        let _shift = self.shift();
        let mut board = self.board();
        let waiting = count + board.loops.iter().map(|posted| posted.unfinished).sum::<usize>();
        while board.helpers.len() + 1 < threads.min(waiting) {
            let crew = Arc::clone(self);
            let help = move || {
                IS_HELPER.set(true);
                crew.serve(0, &|board| board.shifts == 0, &|| {});
            };
            // If the system has no thread to give, the others do its share.
            let Ok(helper) = without_signals(|| thread::Builder::new().spawn(help)) else {
                break;
            };
            board.helpers.push(helper);
        }
        // SAFETY: the loop leaves the board when its last call has returned, and this function neither returns nor
        // unwinds before that.
        let body = unsafe { std::mem::transmute::<Body, Body<'static>>(body) };
        let id = self.announce();
        let guard = AbortOnUnwind;
        if count > 0 {
            board.loops.push(Loop {
                id,
                body,
                open: 0..count,
                unfinished: count,
            });
        }
        drop(board);
        self.serve(id, &|board| board.loops.iter().all(|posted| posted.id != id), idle);
        std::mem::forget(guard);
    }

    /// Works on the loops from `oldest` on, until `done`.
    fn serve(&self, oldest: u64, done: &dyn Fn(&Board) -> bool, idle: &dyn Fn()) {
        let mut board = self.board();
        while !done(&board) {
            let mut allowed = board.loops.iter_mut().filter(|posted| posted.id >= oldest);
            if let Some((id, body, index)) =
                allowed.find_map(|posted| Some((posted.id, posted.body, posted.open.next()?)))
            {
                drop(board);
                body(index);
                board = self.board();
                let at = board
                    .loops
                    .iter()
                    .position(|posted| posted.id == id)
                    .expect("an unfinished loop is posted");
                board.loops[at].unfinished -= 1;
                if board.loops[at].unfinished == 0 {
                    board.loops.remove(at);
                    self.announce();
                }
                continue;
            }
            let seen = self.news.load(Relaxed);
            let since = Instant::now();
            drop(board);
            idle();
            while self.news.load(Relaxed) == seen && since.elapsed() < WATCH {
                thread::yield_now();
            }
            let waited = self
                .changed
                .wait_timeout_while(self.board(), NAP, |_| self.news.load(Relaxed) == seen);
            board = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

/// Threads started by `spawn` inherit a full signal mask, so that the host's handlers run on the host's threads.
pub fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    let mut all = MaybeUninit::uninit();
    let mut before = MaybeUninit::uninit();
    // SAFETY: each set is written by one call before the next call reads it.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
        let spawned = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut());
        spawned
    }
}
