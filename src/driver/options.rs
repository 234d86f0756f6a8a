//! The choices that a caller can make. None of them changes a result.

use super::shard::Shard;
use crate::error::{Result, fail};
use crate::product::forest::Tuning;
use crate::recurrence::Recurrence;
use crate::runtime::context::{Cancel, Context};
use crate::runtime::machine::default_memory;
use crate::simd::lanes::{Isa, Set, rounds_to_nearest};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// The most threads that can be asked for.
pub const MAX_THREADS: usize = 1024;
/// The least memory that can be allowed, in bytes.
pub const MIN_MEMORY: u64 = 16 << 20;
/// With less memory than this for each, fewer threads run.
const MEMORY_PER_THREAD: u64 = 8 << 20;

/// How the matrices of a recurrence are multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// One step at a time, in time O(p) for each prime.
    Linear,
    /// Bostan, Gaudry and Schost's, in time about √p for each prime.
    Sqrt,
    /// The remainder forest, for all primes of a range together.
    Forest,
    /// No matrices: the points are counted, in time O(p) for a trace.
    Count,
}

impl Method {
    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Sqrt => "sqrt",
            Self::Forest => "forest",
            Self::Count => "count",
        }
    }
}

/// The vector instructions that the arithmetic uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512F.
    Avx512,
}

impl Kernel {
    /// The kernels that this processor can run, the fastest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        [Self::Avx512, Self::Avx2, Self::Portable]
            .into_iter()
            .filter(|kernel| kernel.isa().is_ok())
    }

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    fn isa(self) -> Result<Isa> {
        let set = match self {
            Self::Portable => Set::Portable,
            Self::Avx2 => Set::Avx2,
            Self::Avx512 => Set::Avx512,
        };
        let Some(isa) = Isa::new(set) else {
            fail!(InvalidArgument, "this processor cannot run the {} kernel", self.name())
        };
        Ok(isa)
    }
}

/// How to compute. The default is one thread, with every choice left to the library.
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) recurrence: Option<Recurrence>,
    pub(crate) method: Option<Method>,
    kernel: Option<Kernel>,
    threads: Option<usize>,
    memory: Option<u64>,
    pub(crate) prime_mask: (u64, u64),
    pub(crate) progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    pub(crate) cancel: Cancel,
    pub(crate) tuning: Tuning,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) shard: Option<Shard>,
    pub(crate) blocks: Option<PathBuf>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces a recurrence at every prime where it applies. `None` leaves the choice to the library.
    pub fn recurrence(self, recurrence: impl Into<Option<Recurrence>>) -> Self {
        Self {
            recurrence: recurrence.into(),
            ..self
        }
    }

    /// Forces a method at every prime where it applies. `None` leaves the choice to the library.
    pub fn method(self, method: impl Into<Option<Method>>) -> Self {
        Self {
            method: method.into(),
            ..self
        }
    }

    /// Forces a kernel. `None` takes the fastest that the processor has.
    pub fn kernel(self, kernel: impl Into<Option<Kernel>>) -> Self {
        Self {
            kernel: kernel.into(),
            ..self
        }
    }

    /// The number of threads, where 0 means one for each CPU.
    pub fn threads(self, threads: usize) -> Self {
        Self {
            threads: Some(threads),
            ..self
        }
    }

    /// The most bytes to use. `None` allows three quarters of what the machine and its limits do.
    pub fn memory(self, bytes: impl Into<Option<u64>>) -> Self {
        Self {
            memory: bytes.into(),
            ..self
        }
    }

    /// Keeps only the primes of a range with `p & mask == value`. The mask may have bits 1 to 15.
    pub fn prime_mask(self, mask: u64, value: u64) -> Self {
        Self {
            prime_mask: (mask, value),
            ..self
        }
    }

    /// Saves the work of a range in this file as it goes, and resumes from the file if it exists. A resumed range gives
    /// all its records again, from the first.
    pub fn checkpoint(self, path: impl Into<Option<PathBuf>>) -> Self {
        Self {
            checkpoint: path.into(),
            ..self
        }
    }

    /// Keeps only one shard's part of a range.
    pub fn shard(self, shard: impl Into<Option<Shard>>) -> Self {
        Self {
            shard: shard.into(),
            ..self
        }
    }

    /// The folder that [`Curve::write_block`](crate::Curve::write_block) writes to, and that a shard then reads.
    pub fn blocks(self, folder: impl Into<Option<PathBuf>>) -> Self {
        Self {
            blocks: folder.into(),
            ..self
        }
    }

    /// Without what applies only to the caller's own range.
    pub(crate) fn for_one_piece(&self) -> Self {
        self.clone().prime_mask(0, 0).checkpoint(None).shard(None).blocks(None)
    }

    /// Calls `report` on the calling thread with the share of a range that is done, from 0 to 1.
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(report)),
            ..self
        }
    }

    /// Stops the work once `flag` is set, by any thread or by a signal handler.
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Cancel { flag, ..self.cancel },
            ..self
        }
    }

    /// Calls `poll` on the calling thread many times a second, and stops the work once it returns true.
    pub fn cancel_when(self, poll: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self {
            cancel: Cancel {
                poll: Some(Arc::new(poll)),
                ..self.cancel
            },
            ..self
        }
    }

    /// The number of threads that these options allow.
    pub fn thread_count(&self) -> usize {
        let asked = match self.threads {
            Some(0) => std::thread::available_parallelism()
                .map_or(1, usize::from)
                .min(MAX_THREADS),
            threads => threads.unwrap_or(1),
        };
        asked.min((self.memory_limit() / MEMORY_PER_THREAD).max(1) as usize)
    }

    /// The bytes that these options allow.
    pub fn memory_limit(&self) -> u64 {
        self.memory.unwrap_or_else(|| default_memory().max(MIN_MEMORY))
    }

    /// Fails if a value is out of range, or the kernel is not supported.
    pub fn check(&self) -> Result<()> {
        if self.threads.is_some_and(|threads| threads > MAX_THREADS) {
            fail!(Limit, "the number of threads is past the limit of {MAX_THREADS}");
        }
        if let Some(bytes) = self.memory.filter(|&bytes| bytes < MIN_MEMORY) {
            fail!(
                Limit,
                "{bytes} bytes is below the least memory limit, which is {} MB",
                MIN_MEMORY >> 20
            );
        }
        // Any other mask could leave the sieve searching for ever.
        if self.prime_mask.0 & !0xfffe != 0 || self.prime_mask.1 & !self.prime_mask.0 != 0 {
            fail!(
                InvalidArgument,
                "a mask for the primes may have only bits 1 to 15, and its value only the bits of the mask"
            );
        }
        self.kernel.map(Kernel::isa).transpose().map(drop)
    }

    pub(crate) fn context(&self) -> Result<Context> {
        self.check()?;
        check_rounding()?;
        // The rest is for the program itself, each thread's stack, and the small allocations of Rust and GMP.
        let (limit, threads) = (self.memory_limit().min(1 << 60), self.thread_count());
        let buffers = (limit - MIN_MEMORY / 2 - threads as u64 * MEMORY_PER_THREAD / 8) / 5 * 4;
        let isa = self.kernel.map_or(Ok(Isa::best()), Kernel::isa)?;
        Ok(Context::new(isa, threads, buffers as usize, self.cancel.clone()))
    }
}

pub(crate) fn check_rounding() -> Result<()> {
    if !rounds_to_nearest() {
        fail!(
            InvalidArgument,
            "the floating-point rounding mode must be the default, to nearest"
        );
    }
    Ok(())
}
