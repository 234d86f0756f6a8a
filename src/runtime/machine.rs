//! How much memory this process may have.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Three quarters of the least of the physical memory and the limits of the process and its control groups.
pub fn default_memory() -> u64 {
    // Reading the files takes longer than a small computation, so it is done once.
    static MACHINE: AtomicU64 = AtomicU64::new(0);
    if MACHINE.load(Relaxed) == 0 {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let limit = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups).unwrap_or(u64::MAX);
        MACHINE.store(limit.min(crate::runtime::memory::physical()), Relaxed);
    }
    // Address space also goes to code, stacks and the allocator's reserves.
    MACHINE
        .load(Relaxed)
        .min(crate::runtime::memory::address_space() / 3 * 2)
        / 4
        * 3
}

/// The tightest limit on the groups named in `membership` and on their ancestors, in either version of cgroups.
fn cgroup_limit(root: &Path, membership: &str) -> Option<u64> {
    let limits = membership.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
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
