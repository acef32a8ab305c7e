//! Campaigns of many runs. The files are stable, but these items are internal to `runner` and
//! `xtask`, and may change in any release.

mod merge;
mod profile;
mod references;
mod results;
mod row;
mod shard;
mod totals;

pub use merge::merge;
pub use profile::profile;
pub use references::{Reference, References};
pub use results::Results;
pub use row::{Ending, Row, Versus};
pub use shard::{Shard, digest};
pub use totals::Totals;
