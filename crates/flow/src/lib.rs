//! Minimum-cost flow, maximum flow, minimum cuts and cut trees.
//!
//! | Task | Call |
//! |---|---|
//! | One minimum-cost flow | [`solve`], or [`solve_petgraph`] on a petgraph graph |
//! | Many, as bounds change | [`NetworkSimplex`] or [`OutOfKilter`], through [`WarmSolver`] |
//! | Maximum flow, global minimum cut, Gomory–Hu tree | [`cuts`] |
//! | Checking an answer | [`check`], [`check_optimal`], [`check_infeasible`], [`check_unbounded`] |
//!
//! # The problem
//!
//! Each vertex `v` has a supply `b(v)`, negative for a demand. Each arc has a cost `c`, a lower
//! bound `l` and perhaps an upper bound `u`, all integers of any sign. Loops and parallel arcs are
//! allowed.
//!
//! ```text
//! primal   min  Σ c(a) x(a)     x(out of v) − x(into v) = b(v),   l ≤ x ≤ u
//! dual     max  Σ min(r(a) l(a), r(a) u(a)) − Σ p(v) b(v)
//!          where r(a) = c(a) + p(from) − p(to) is the reduced cost under the potentials p
//! ```
//!
//! A flow is optimal exactly when some potentials put every arc with `r > 0` at its lower bound and
//! every arc with `r < 0` at its upper bound.
//!
//! ```
//! use flow::{Arc, Limits, check_optimal, solve};
//!
//! let supplies = [3, 0, -3];
//! let arcs = [Arc::new(0, 1, 1).with_bounds(0, Some(2)), Arc::new(1, 2, 1), Arc::new(0, 2, 5)];
//! let solution = solve(&supplies, &arcs, &Limits::new())?;
//! assert_eq!((solution.objective, &solution.flows[..]), (9, &[2, 2, 1][..]));
//! assert_eq!(check_optimal(&supplies, &arcs, &solution.flows, &solution.potentials), Ok(9));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificates;
mod check;
mod compact;
pub mod cuts;
mod error;
mod interop;
mod network_simplex;
mod out_of_kilter;
mod primal_dual;
mod problem;
mod repair;
mod residual;
mod scaling;
mod search;
mod simplex;
mod solve;
mod warm;

// The unit tests share their random networks with the integration tests.
#[cfg(test)]
extern crate self as flow;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod test_networks;

pub use check::{CheckError, check, check_infeasible, check_optimal, check_unbounded};
pub use error::Error;
pub use graph_core::{self, Cancel, Cost, Limits, Progress, Status, petgraph};
pub use interop::{GraphSolution, solve_petgraph};
pub use network_simplex::NetworkSimplex;
pub use out_of_kilter::OutOfKilter;
pub use problem::{Arc, MAX_COST_SUM, MAX_FLOW_SUM, Solution};
pub use solve::solve;
pub use warm::WarmSolver;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
