//! How much memory this process may have, and how many threads fit beside it.

use super::platform::{ADDRESSES_PER_THREAD, memory_of_control_groups};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The address space for the program itself, and the 64 MB more that glibc maps while it aligns a new arena.
const ADDRESSES_RESERVED: u64 = 192 << 20;
/// No machine has more, and sums of a few such sizes do not overflow.
const UNLIMITED: u64 = 1 << 60;

/// Three quarters of the least of the physical memory and the limits of the process and its control groups.
pub fn default_memory() -> u64 {
    // Reading the files takes longer than a small computation, so it is done once.
    static MACHINE: AtomicU64 = AtomicU64::new(0);
    if MACHINE.load(Relaxed) == 0 {
        let limit = memory_of_control_groups().unwrap_or(UNLIMITED);
        MACHINE.store(limit.min(physical_memory()), Relaxed);
    }
    MACHINE.load(Relaxed).min(address_space_for_memory()) / 4 * 3
}

/// Two thirds of the address space. The rest goes to code, stacks and the allocator's reserves.
pub fn address_space_for_memory() -> u64 {
    address_space() / 3 * 2
}

/// The threads, with the calling one, that the address space has room for beside this much memory. With more, malloc
/// would run out of addresses, and both Rust and GMP abort when it does.
pub fn threads_beside(memory: u64) -> u64 {
    let taken = memory.min(address_space_for_memory()) + ADDRESSES_RESERVED;
    1 + address_space().saturating_sub(taken) / ADDRESSES_PER_THREAD
}

fn physical_memory() -> u64 {
    // SAFETY: `sysconf` only reads.
    let [pages, page_size] = [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    if pages > 0 && page_size > 0 {
        pages as u64 * page_size as u64
    } else {
        UNLIMITED
    }
}

/// The least of this process's limits on its address space and its data, in bytes.
fn address_space() -> u64 {
    let limit = |resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: 0,
        };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves unchanged.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    };
    limit(libc::RLIMIT_AS).min(limit(libc::RLIMIT_DATA)).min(UNLIMITED)
}
