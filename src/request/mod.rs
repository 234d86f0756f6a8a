//! What a caller asks and gets. It is plain data, and computes nothing.

pub mod algorithm;
pub mod limits;
pub mod options;
pub mod record;
pub mod shard;
