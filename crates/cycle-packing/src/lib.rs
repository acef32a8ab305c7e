//! Maximum cycle decomposition: split the edges of a graph into as many cycles as possible.
//!
//! In the *Eulerian* problem (MAX-ECD) any cycle will do. In the *alternating* one (MAX-ACD) each
//! edge is black or grey, and a cycle changes colour at every step; it may pass a vertex twice.
//! Both are NP-hard. Loops, parallel edges and disconnected graphs are allowed.
//!
//! The integer program is on the left. Every bound comes from prices that satisfy its dual, on the
//! right, or from branching on it.
//!
//! ```text
//! max Σ x(C)                              min Σ y(e)
//!     Σ x(C ∋ e) ≤ 1 for each edge e          Σ y(e ∈ C) ≥ 1 for each cycle C
//!     x(C) ∈ {0, 1}                           y ≥ 0
//! ```
//!
//! ```
//! use cycle_packing::Options;
//! use cycle_packing::petgraph::graph::UnGraph;
//!
//! // The complete graph on five vertices splits into two triangles and a square.
//! let pairs = (0..5).flat_map(|v| (0..v).map(move |u| (u, v)));
//! let graph = UnGraph::<(), ()>::from_edges(pairs);
//! let best = cycle_packing::solve_petgraph(&graph, &Options::new())?;
//! assert_eq!((best.objective, best.bound), (3, 3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod engine;
mod error;
#[doc(hidden)]
pub mod generate;
mod instance;
mod interop;
mod options;
pub mod paper;
mod solution;
mod solve;

pub use check::{CheckError, check, check_infeasible};
pub use error::{Error, Unbalanced};
pub use graph_core::{self, Cancel, Cost, Limits, Progress, Status, petgraph};
pub use instance::{Colour, Instance};
pub use interop::{solve_alternating_petgraph, solve_petgraph};
pub use options::{Method, Options};
pub use solution::Solution;
pub use solve::solve;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
