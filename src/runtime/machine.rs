//! How much memory this process may have, and how many threads fit beside it.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The address space that a thread takes: 64 MB for its arena of glibc's malloc, and its stack.
const ADDRESSES_PER_THREAD: u64 = 68 << 20;
/// The address space for the program itself, and the 64 MB more that glibc maps while it aligns a new arena.
const ADDRESSES_RESERVED: u64 = 192 << 20;
/// No machine has more, and sums of a few such sizes do not overflow.
const UNLIMITED: u64 = 1 << 60;

/// Three quarters of the least of the physical memory and the limits of the process and its control groups.
pub fn default_memory() -> u64 {
    // Reading the files takes longer than a small computation, so it is done once.
    static MACHINE: AtomicU64 = AtomicU64::new(0);
    if MACHINE.load(Relaxed) == 0 {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let limit = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups).unwrap_or(UNLIMITED);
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

/// The tightest limit on the groups named in `membership` and on their ancestors, in either version of cgroups.
fn cgroup_limit(root: &Path, membership: &str) -> Option<u64> {
    let limits = membership.lines().filter_map(|line| {
        let (_hierarchy, rest) = line.split_once(':')?;
        let (controllers, group) = rest.split_once(':')?;
        let (folder, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group: &Path| {
            fs::read_to_string(folder.join(group).join(file))
                .ok()?
                .trim()
                .parse()
                .ok()
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(read)
            .min()
    });
    limits.min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parents_limit_binds_its_children() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("job/memory.max", "5000\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/old/memory.limit_in_bytes", "700\n"),
        ];
        for (file, limit) in files {
            fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
            fs::write(root.path().join(file), limit).unwrap();
        }
        assert_eq!(cgroup_limit(root.path(), "0::/job/step\n"), Some(5000));
        assert_eq!(
            cgroup_limit(root.path(), "3:cpu:/job\n2:blkio,memory:/old\n"),
            Some(700)
        );
        assert_eq!(cgroup_limit(root.path(), "0::/other\n"), None);
    }
}
