//! Large buffers. They come straight from the system, so that a failure is an error and not an abort, and so that
//! their total is known. A fresh page costs as much as a pass over it, so freed buffers are kept for reuse.

use crate::error::{Result, fail};
use crate::simd::lanes::Line;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Below this many bytes the ordinary allocator is faster.
const SMALL: usize = 1 << 15;
/// A multiple of every page size in use.
const GRAIN: usize = 1 << 16;
/// Sizes are rounded up to this many bits after the leading one, so that buffers fit later requests.
const SIZE_BITS: u32 = 4;
/// Spare buffers may take the total past its peak by one part in this many, and by these bytes. While less than that
/// part of the limit is in use, a spare buffer that is too large is not trimmed.
const SLACK_PART: usize = 8;
const SLACK_BYTES: usize = 16 << 20;

struct Mapping {
    start: NonNull<Line>,
    bytes: usize,
}

// SAFETY: a mapping is plain memory with one owner.
unsafe impl Send for Mapping {}
// SAFETY: shared references give read access only.
unsafe impl Sync for Mapping {}

impl Mapping {
    fn new(bytes: usize) -> Option<Self> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), bytes, access, kind, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        // SAFETY: the range is the mapping just made.
        unsafe { super::platform::advise_huge_pages(start, bytes) };
        Some(Self {
            start: NonNull::new(start.cast())?,
            bytes,
        })
    }

    fn truncate(&mut self, bytes: usize) {
        if bytes < self.bytes {
            // SAFETY: the tail is page-aligned, belongs to this mapping and is not borrowed.
            unsafe { libc::munmap(self.start.as_ptr().byte_add(bytes).cast(), self.bytes - bytes) };
            self.bytes = bytes;
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.truncate(0);
    }
}

#[derive(Default)]
struct Ledger {
    /// Freed mappings, the oldest first.
    spare: Vec<Mapping>,
    live: usize,
    peak: usize,
}

impl Ledger {
    /// The smallest spare mapping that holds `bytes` and is at most twice that.
    fn reuse(&mut self, bytes: usize, limit: usize) -> Option<Mapping> {
        let newest_first = self.spare.iter().enumerate().rev();
        let fitting = newest_first.filter(|(_, spare)| (bytes..=2 * bytes).contains(&spare.bytes));
        let (index, _) = fitting.min_by_key(|(_, spare)| spare.bytes)?;
        let mut mapping = self.spare.remove(index);
        if self.live + mapping.bytes > limit / SLACK_PART {
            mapping.truncate(bytes);
        }
        Some(mapping)
    }

    /// A new mapping. The oldest spare ones go first if the total would grow too large.
    fn map(&mut self, bytes: usize, limit: usize) -> Option<Mapping> {
        let peak = self.peak.max(self.live + bytes);
        let room = limit.min(peak + peak / SLACK_PART + SLACK_BYTES);
        let spare_bytes: usize = self.spare.iter().map(|spare| spare.bytes).sum();
        let mut held = self.live + bytes + spare_bytes;
        while held > room {
            held -= self.spare.remove(0).bytes;
        }
        Mapping::new(bytes)
    }
}

/// The buffers of one computation.
pub struct Arena {
    limit: usize,
    ledger: Mutex<Ledger>,
}

impl Arena {
    pub fn new(limit: usize) -> Arc<Self> {
        Arc::new(Self {
            limit,
            ledger: Mutex::default(),
        })
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The bytes that are not in use.
    pub fn free(&self) -> usize {
        self.limit - self.ledger().live
    }

    /// A buffer that holds leftovers.
    pub fn take(self: &Arc<Self>, lines: usize) -> Result<Buffer> {
        let bytes = lines * size_of::<Line>();
        if bytes < SMALL {
            return Ok(Buffer {
                lines,
                storage: Storage::Heap(vec![Line::ZERO; lines]),
            });
        }
        let bytes = bytes.next_multiple_of(GRAIN.max(1 << (bytes.ilog2() - SIZE_BITS)));
        let mut ledger = self.ledger();
        if ledger.live + bytes > self.limit {
            fail!(
                Memory,
                "the work does not fit in the memory allowed: it needs over {} MB",
                (ledger.live + bytes) >> 20
            );
        }
        let Some(mapping) = ledger
            .reuse(bytes, self.limit)
            .or_else(|| ledger.map(bytes, self.limit))
        else {
            fail!(
                Memory,
                "the system refused {} MB more memory; set a lower memory limit",
                bytes.div_ceil(1 << 20)
            );
        };
        ledger.live += mapping.bytes;
        ledger.peak = ledger.peak.max(ledger.live);
        Ok(Buffer {
            lines,
            storage: Storage::Mapped(Some(mapping), Arc::clone(self)),
        })
    }

    pub fn take_zeroed(self: &Arc<Self>, lines: usize) -> Result<Buffer> {
        let mut buffer = self.take(lines)?;
        buffer.fill(Line::ZERO);
        Ok(buffer)
    }
}

enum Storage {
    Heap(Vec<Line>),
    /// The option is empty only while the buffer is dropped.
    Mapped(Option<Mapping>, Arc<Arena>),
}

pub struct Buffer {
    lines: usize,
    storage: Storage,
}

impl Deref for Buffer {
    type Target = [Line];

    #[inline]
    fn deref(&self) -> &[Line] {
        match &self.storage {
            Storage::Heap(lines) => lines,
            // SAFETY: the mapping has at least this many lines, and any bits are a valid `Line`.
            Storage::Mapped(Some(mapping), _) => unsafe {
                std::slice::from_raw_parts(mapping.start.as_ptr(), self.lines)
            },
            Storage::Mapped(None, _) => &[],
        }
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Line] {
        match &mut self.storage {
            Storage::Heap(lines) => lines,
            // SAFETY: as in `deref`, and the buffer is the mapping's only owner.
            Storage::Mapped(Some(mapping), _) => unsafe {
                std::slice::from_raw_parts_mut(mapping.start.as_ptr(), self.lines)
            },
            Storage::Mapped(None, _) => &mut [],
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Storage::Mapped(mapping, arena) = &mut self.storage
            && let Some(mapping) = mapping.take()
        {
            let mut ledger = arena.ledger();
            ledger.live -= mapping.bytes;
            ledger.spare.push(mapping);
        }
    }
}
