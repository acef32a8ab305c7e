//! The answer.

use graph_core::{Cost, LinkId, Status, Step, VertexId};

use crate::Instance;
use crate::engine::Circuit;

/// A partition of the edges into cycles. `V` names a vertex and `L` an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<V = VertexId, L = LinkId> {
    /// Optimal if the bound meets the objective, and otherwise feasible.
    pub status: Status,
    /// The number of cycles.
    pub objective: usize,
    /// No decomposition has more.
    pub bound: usize,
    /// The cycles, edge by edge, the shortest first.
    pub cycles: Vec<Vec<Step<V, L>>>,
    /// The algorithm that ran.
    pub method: &'static str,
}

impl Solution {
    pub(crate) fn new(
        instance: &Instance,
        mut circuits: Vec<Circuit>,
        bound: usize,
        method: &'static str,
    ) -> Self {
        let step = |&dart: &usize| {
            let link = LinkId::new(dart / 2);
            let ends = [instance.graph().link(link).from, instance.graph().link(link).to];
            Step { link, from: ends[dart & 1], to: ends[1 - (dart & 1)] }
        };
        circuits.sort_by_key(Vec::len);
        let cycles = circuits.iter().map(|circuit| circuit.iter().map(step).collect()).collect();
        let objective = circuits.len();
        let status = Status::of_solution(objective as Cost, bound as Cost);
        Self { status, objective, bound, cycles, method }
    }
}
