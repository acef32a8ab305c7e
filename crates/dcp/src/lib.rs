//! The dominating cycle problem, also known as the covering salesman problem: the shortest cycle
//! that passes within range of every customer.
//!
//! A tour visits each of its vertices once. It may be one vertex, of length 0, or two, there and
//! back. With x for the edges, y for the vertices, and C(c) for the vertices that cover customer c,
//! the longer tours are the whole solutions of this program:
//!
//! ```text
//! min Σ d(e) x(e)
//!     x(δ(v)) = 2 y(v)
//!     y(C(c)) ≥ 1
//!     x(δ(S)) ≥ 2 (y(u) + y(v) − 1)     for u in S and v outside it
//! ```
//!
//! y(u) becomes 1 where S holds a whole C(c), and y(v) likewise. A root is a customer that only it covers.
//!
//! ```
//! use dcp::Status;
//! use dcp::graph_core::Metric;
//!
//! // The far corner is in range of the fourth point, so the tour need not go there.
//! let points = [[0.0, 0.0], [40.0, 0.0], [0.0, 30.0], [40.0, 30.0], [43.0, 34.0]];
//! let solution = dcp::solve_points(&points, Metric::Rounded, 5, &dcp::Options::new())?;
//! assert_eq!((solution.status, solution.objective, solution.tour.len()), (Status::Optimal, 140, 4));
//! # Ok::<(), dcp::Error>(())
//! ```

mod check;
mod exact;
mod heuristic;
mod instance;
mod problem;
mod solve;
mod types;

pub use check::{CheckError, check};
pub use graph_core::{self, Cancel, Cost, Limits, Progress, Status};
pub use instance::{Instance, street_distances};
pub use solve::{solve, solve_points};
pub use types::{Error, Method, Options, Solution};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
