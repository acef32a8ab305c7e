//! The columns of the paper's tables.

use std::time::Duration;

use graph_core::Cost;

/// What one of the paper's methods did, in the paper's terms. Its LS is the solution's objective.
/// Times count from the start of the solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figures {
    /// FT: the edges with a triangular flow in the first relaxation, if that was solved in time.
    pub triangular_flows: Option<usize>,
    /// LI: the value of the first relaxation, if it was solved in time.
    pub first_bound: Option<Cost>,
    /// LH: the cost of the GRASP's best walk, if it ran and found one.
    pub grasp_objective: Option<Cost>,
    /// Th: when the GRASP ended, if it ran.
    pub grasp_time: Option<Duration>,
    /// T*: when the best walk was found.
    pub time_to_best: Duration,
    /// Tpo: when that walk was proved optimal, if it was.
    pub time_to_proof: Option<Duration>,
    /// Tout: the time spent in the out-of-kilter method.
    pub flow_time: Duration,
    /// The calls of the out-of-kilter method.
    pub flow_solves: u64,
    /// The nodes of the branch and bound, without its root.
    pub nodes: u64,
}

impl Figures {
    /// Tmediaout: the mean time of a call of the out-of-kilter method.
    pub fn mean_flow_time(&self) -> Duration {
        self.flow_time.div_f64(self.flow_solves.max(1) as f64)
    }
}
