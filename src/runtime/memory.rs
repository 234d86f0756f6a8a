//! Large buffers. They come straight from the system, so that a failure is an error and not an abort, and so that
//! their total is known. A fresh page costs as much as a pass over it, so freed pages are kept for reuse.

use super::platform;
use crate::error::{Result, fail};
use crate::simd::lanes::Line;
use std::cmp::Reverse;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Below this many bytes the ordinary allocator is faster.
const SMALL: usize = 1 << 15;
/// A multiple of every page size in use.
const GRAIN: usize = 1 << 16;
/// Spare pages may take the total past its peak by one part in this many, and by these bytes.
const SLACK_PART: usize = 64;
const SLACK_BYTES: usize = 4 << 20;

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
        unsafe { platform::advise_huge_pages(start, bytes) };
        Some(Self {
            start: NonNull::new(start.cast())?,
            bytes,
        })
    }

    /// Keeps the first `bytes`, and returns the rest.
    fn split_off(&mut self, bytes: usize) -> Self {
        assert!(bytes <= self.bytes);
        let rest = Self {
            // SAFETY: this is within the mapping.
            start: unsafe { self.start.byte_add(bytes) },
            bytes: self.bytes - bytes,
        };
        self.bytes = bytes;
        rest
    }

    fn end(&self) -> usize {
        self.start.addr().get() + self.bytes
    }

    /// Takes over the pages that follow its own.
    fn append(&mut self, mut next: Self) {
        assert_eq!(self.end(), next.start.addr().get());
        self.bytes += std::mem::take(&mut next.bytes);
    }

    /// A longer mapping, which has these pages if the system can move them.
    fn lengthened(mut self, bytes: usize) -> Option<Self> {
        // SAFETY: the range belongs to this mapping, which is not borrowed, and is forgotten if it has moved.
        let Some(start) = (unsafe { platform::lengthen(self.start.cast(), self.bytes, bytes) }) else {
            drop(self);
            return Self::new(bytes);
        };
        self.bytes = 0;
        Some(Self {
            start: start.cast(),
            bytes,
        })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if self.bytes > 0 {
            // SAFETY: the range is whole pages, belongs to this mapping and is not borrowed.
            unsafe { libc::munmap(self.start.as_ptr().cast(), self.bytes) };
        }
    }
}

#[derive(Default)]
struct Ledger {
    /// Freed pages, in the order of their addresses. Neighbours are joined.
    spare: Vec<Mapping>,
    live: usize,
    peak: usize,
}

impl Ledger {
    fn keep(&mut self, mut mapping: Mapping) {
        let index = self.spare.partition_point(|spare| spare.start < mapping.start);
        if self
            .spare
            .get(index)
            .is_some_and(|next| next.start.addr().get() == mapping.end())
        {
            mapping.append(self.spare.remove(index));
        }
        match self.spare[..index].last_mut() {
            Some(before) if before.end() == mapping.start.addr().get() => before.append(mapping),
            _ => self.spare.insert(index, mapping),
        }
    }

    /// The end of the shortest spare mapping that holds `bytes`.
    fn reuse(&mut self, bytes: usize) -> Option<Mapping> {
        let fitting = self.spare.iter().enumerate().filter(|(_, spare)| spare.bytes >= bytes);
        let (index, spare) = fitting.min_by_key(|(_, spare)| spare.bytes)?;
        Some(match spare.bytes - bytes {
            0 => self.spare.remove(index),
            left => self.spare[index].split_off(left),
        })
    }

    /// A mapping that is longer than any spare one. The shortest of those go first if the total would grow too large.
    fn map(&mut self, bytes: usize, limit: usize) -> Option<Mapping> {
        let peak = self.peak.max(self.live + bytes);
        let room = limit.min(peak + peak / SLACK_PART + SLACK_BYTES);
        let spare_bytes: usize = self.spare.iter().map(|spare| spare.bytes).sum();
        let mut held = self.live + bytes + spare_bytes;
        if held <= room {
            return Mapping::new(bytes);
        }
        self.spare.sort_by_key(|spare| Reverse(spare.bytes));
        let longest = self.spare.remove(0);
        held -= longest.bytes;
        while held > room {
            let shortest = self.spare.last_mut().expect("what is live fits");
            let excess = (held - room).next_multiple_of(GRAIN).min(shortest.bytes);
            drop(shortest.split_off(shortest.bytes - excess));
            held -= excess;
            self.spare.pop_if(|spare| spare.bytes == 0);
        }
        self.spare.sort_by_key(|spare| spare.start);
        longest.lengthened(bytes)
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
        let bytes = bytes.next_multiple_of(GRAIN);
        let mut ledger = self.ledger();
        if ledger.live + bytes > self.limit {
            fail!(
                Memory,
                "the work does not fit in the memory allowed: it needs over {} MB",
                (ledger.live + bytes) >> 20
            );
        }
        let Some(mapping) = ledger.reuse(bytes).or_else(|| ledger.map(bytes, self.limit)) else {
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

impl Buffer {
    /// Hides all but the first lines. Their memory stays in use.
    pub fn truncate(&mut self, lines: usize) {
        assert!(lines <= self.lines);
        self.lines = lines;
    }
}

impl Deref for Buffer {
    type Target = [Line];

    #[inline]
    fn deref(&self) -> &[Line] {
        match &self.storage {
            Storage::Heap(lines) => &lines[..self.lines],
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
            Storage::Heap(lines) => &mut lines[..self.lines],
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
            ledger.keep(mapping);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn buffers_keep_their_content_while_the_pages_around_them_are_split_joined_and_moved() {
        let (mut rng, limit) = (fastrand::Rng::with_seed(1), 24 << 20);
        let arena = Arena::new(limit);
        let mut live: Vec<(Buffer, Line)> = Vec::new();
        for round in 0..1500 {
            let lines = rng.usize(1..[2000, 20_000, 200_000][round % 3]);
            match arena.take(lines) {
                Ok(mut buffer) if rng.u8(..3) > 0 => {
                    let mark = Line([round as f64; 8]);
                    buffer.fill(mark);
                    live.push((buffer, mark));
                }
                _ if live.is_empty() => {}
                _ => {
                    let (buffer, mark) = live.swap_remove(rng.usize(..live.len()));
                    assert!(buffer.iter().all(|line| *line == mark));
                }
            }
            let ledger = arena.ledger();
            assert!(ledger.live + ledger.spare.iter().map(|spare| spare.bytes).sum::<usize>() <= limit);
        }
        drop(live);
        assert_eq!(arena.free(), limit);
    }
}
