//! Weighted matching in general graphs, and minimum T-joins.
//!
//! For [`Goal::MinCostPerfect`], [`solve`] solves the program on the left, and returns a solution
//! of the one on the right as its proof. B ranges over odd sets of vertices, and h(B) = (|B| − 1) / 2.
//!
//! ```text
//! min Σ w(e) x(e)                    max Σ y(v) − Σ h(B) z(B)
//!     x(δ(v)) = 1                        y(u) + y(v) − Σ z(B ∋ u, v) ≤ w(uv)
//!     x(E(B)) ≤ h(B),  x ≥ 0             z ≥ 0
//! ```
//!
//! For [`Goal::MaxWeight`] it does the same for this pair:
//!
//! ```text
//! max Σ w(e) x(e)                    min Σ y(v) + Σ h(B) z(B)
//!     x(δ(v)) ≤ 1                        y(u) + y(v) + Σ z(B ∋ u, v) ≥ w(uv)
//!     x(E(B)) ≤ h(B),  x ≥ 0             y, z ≥ 0
//! ```
//!
//! Weights may be negative. Parallel edges are told apart, and loops are never matched.
//!
//! ```
//! use matching::{Goal, Limits};
//! use matching::petgraph::graph::UnGraph;
//!
//! let graph = UnGraph::<(), i64>::from_edges([(0, 1, 5), (1, 2, 8), (2, 3, 5), (3, 0, 1)]);
//! let best = matching::solve_petgraph(&graph, |e| *e.weight(), Goal::MaxWeight, &Limits::new())?;
//! assert_eq!(best.objective, 10);
//! assert_eq!(best.edges, [0.into(), 2.into()]);
//! # Ok::<(), matching::Error<petgraph::graph::NodeIndex>>(())
//! ```

mod blossom;
mod check;
mod pricing;
mod solve;
mod t_join;
mod types;

pub use check::{CheckError, check, check_duals, check_infeasible};
pub use graph_core::{self, Cancel, Cost, Limits, Progress, Status, petgraph};
pub use solve::{solve, solve_petgraph};
#[doc(hidden)]
pub use t_join::min_t_join_with_free_ends;
pub use t_join::{Join, min_t_join};
pub use types::{Blossom, Duals, Edge, Error, Goal, Solution};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
