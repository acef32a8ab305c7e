//! Minimum-cost flow, maximum flow, minimum cuts and cut trees.
//!
//! | Task | Call |
//! |---|---|
//! | One minimum-cost flow | [`min_cost_flow`], or [`min_cost_flow_in`] on a petgraph graph |
//! | Many, as bounds change | [`NetworkSimplex`] or [`OutOfKilter`], through [`WarmSolver`] |
//! | Maximum flow, global minimum cut, Gomory–Hu tree | [`cuts`] |
//! | Checking an answer | [`check`] |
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
//! use flow::{Arc, min_cost_flow};
//! use graph_core::Limits;
//!
//! let supplies = [3, 0, -3];
//! let arcs = [Arc::new(0, 1, 1).with_bounds(0, Some(2)), Arc::new(1, 2, 1), Arc::new(0, 2, 5)];
//! let solution = min_cost_flow(&supplies, &arcs, &Limits::new())?;
//! assert_eq!((solution.cost, &solution.flows[..]), (9, &[2, 2, 1][..]));
//! flow::check::optimal(&supplies, &arcs, solution.cost, &solution.flows, &solution.potentials)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificates;
pub mod check;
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

pub use error::Error;
pub use interop::{GraphFlow, min_cost_flow_in};
pub use network_simplex::NetworkSimplex;
pub use out_of_kilter::OutOfKilter;
pub use problem::{Arc, MAX_COST_SUM, MAX_FLOW_SUM, Solution};
pub use solve::min_cost_flow;
pub use warm::WarmSolver;
