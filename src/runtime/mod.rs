//! What a computation runs on: threads, buffers, the machine's limits, progress and cancelling.

pub mod context;
pub mod crew;
pub mod descriptor;
pub mod machine;
pub mod memory;
pub mod platform;
pub mod watch;
