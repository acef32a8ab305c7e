//! The search itself.
//!
//! A [`Plan`] holds the compiled rules. [`Pieces`] cuts the graph into [`Piece`]s, each asking for
//! the paths from one source to one target: for circuits, the two halves of a root. One of three
//! walkers lists those paths: `johnson`, `bitset` or `paper`.

mod bitset;
mod blocks;
mod bounds;
mod drive;
mod johnson;
mod paper;
mod piece;
mod pieces;
mod plan;
mod program;
mod sweep;

pub(crate) use drive::{Cursor, run, run_on_threads};
pub(crate) use piece::{FIRST_INNER, Piece, SOURCE, TARGET};
pub(crate) use pieces::Pieces;
pub(crate) use plan::{Hook, Plan, Turning};

/// The steps between two looks at the clock.
const POLL_STEPS: usize = 1024;

/// Why a walker has paused.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Found,
    /// It is time to look at the limits.
    Poll,
    Done,
}
