//! Maximum flows and minimum cuts, on integer or fractional capacities.
//!
//! ```text
//! primal   max  x(out of s) − x(into s)     flow is conserved but at s and t,   0 ≤ x ≤ capacity
//! dual     min  capacity(out of S)          s in S, t not in S
//! ```
//!
//! Integer answers are exact. `f64` answers are exact up to the rounding of sums, and no tolerance
//! is applied: to find cuts that are clearly below 2, ask for those below `2.0 - 1e-6`.
//!
//! The solvers keep their memory from one network to the next. Loops and parallel pipes are allowed.

mod cut_tree;
mod global;
mod max_flow;

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use graph_core::{Clock, MAX_ELEMENTS};

pub use self::cut_tree::{CutTree, TreeEdge};
pub use self::global::GlobalMinCut;
pub use self::max_flow::MaxFlow;
use crate::{Error, MAX_FLOW_SUM};

/// The type of a capacity: `i64` or `f64`. Capacities may add up to [`MAX_FLOW_SUM`] in the first,
/// and to 10³⁰⁰ in the second.
pub trait Capacity:
    Copy
    + Debug
    + Default
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
    + sealed::Number
{
}

impl Capacity for i64 {}
impl Capacity for f64 {}

mod sealed {
    pub trait Number {
        const ZERO: Self;
        const MAX_SUM: Self;
        /// Above every capacity and every sum of them.
        const ENDLESS: Self;
        /// An integer in the same order, for numbers that are not negative.
        fn rank(self) -> u64;
    }

    impl Number for i64 {
        const ZERO: Self = 0;
        const MAX_SUM: Self = super::MAX_FLOW_SUM;
        const ENDLESS: Self = Self::MAX;
        fn rank(self) -> u64 {
            self as u64
        }
    }

    impl Number for f64 {
        const ZERO: Self = 0.0;
        const MAX_SUM: Self = 1e300;
        const ENDLESS: Self = Self::INFINITY;
        fn rank(self) -> u64 {
            self.to_bits()
        }
    }
}

/// A link with a capacity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pipe<C> {
    /// The tail.
    pub from: usize,
    /// The head.
    pub to: usize,
    /// The most that it carries.
    pub capacity: C,
    /// Whether it also carries flow from its head to its tail.
    pub two_way: bool,
}

impl<C> Pipe<C> {
    /// A one-way pipe.
    pub const fn arc(from: usize, to: usize, capacity: C) -> Self {
        Self { from, to, capacity, two_way: false }
    }

    /// A two-way pipe.
    pub const fn edge(from: usize, to: usize, capacity: C) -> Self {
        Self { from, to, capacity, two_way: true }
    }
}

/// A set of vertices, with the capacity that leaves it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut<C> {
    /// The capacity of the pipes by which flow can leave `side`.
    pub value: C,
    /// The vertices, in no particular order.
    pub side: Vec<usize>,
}

fn validate<C: Capacity>(vertex_count: usize, pipes: &[Pipe<C>]) -> Result<(), Error> {
    if vertex_count.max(pipes.len()) > MAX_ELEMENTS {
        return Err(Error::TooLarge);
    }
    let mut sum = C::ZERO;
    for (link, pipe) in pipes.iter().enumerate() {
        let vertex = pipe.from.max(pipe.to);
        if vertex >= vertex_count {
            return Err(Error::UnknownVertex(vertex));
        }
        if !(C::ZERO..=C::ENDLESS).contains(&pipe.capacity) {
            return Err(Error::BadCapacity(link));
        }
        if pipe.capacity > C::MAX_SUM - sum {
            return Err(Error::Overflow);
        }
        sum += pipe.capacity;
    }
    Ok(())
}

fn poll(clock: &Clock) -> Result<(), Error> {
    if clock.should_stop() { Err(Error::Stopped { bound: None }) } else { Ok(()) }
}

fn min<C: Capacity>(a: C, b: C) -> C {
    if b < a { b } else { a }
}

/// Makes `list` hold `len` copies of `value`, in the memory that it has.
fn refill<T: Clone>(list: &mut Vec<T>, len: usize, value: T) {
    list.clear();
    list.resize(len, value);
}
