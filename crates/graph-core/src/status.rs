//! How a solve ended.

use std::fmt;

use crate::Cost;

/// What is known when a solve ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// A solution, with a proof that none is better.
    Optimal,
    /// A solution, without such a proof.
    Feasible,
    /// A proof that there is no solution.
    Infeasible,
    /// Neither a solution nor a proof that there is none.
    Unknown,
}

impl Status {
    /// The status of a solution with a proved bound: optimal exactly when the two meet.
    pub fn of_solution(objective: Cost, bound: Cost) -> Self {
        if objective == bound { Self::Optimal } else { Self::Feasible }
    }

    /// The name used in reports.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// |objective − bound| / |objective|, or `None` when that would divide a real gap by zero.
pub fn gap(objective: Cost, bound: Cost) -> Option<f64> {
    match (objective.abs_diff(bound), objective.unsigned_abs()) {
        (0, _) => Some(0.0),
        (_, 0) => None,
        (difference, size) => Some(difference as f64 / size as f64),
    }
}
