//! Campaigns of many runs. The files are stable, but these items are internal to `runner` and
//! `xtask`, and may change in any release.

mod shard;

pub use shard::{Shard, digest};
