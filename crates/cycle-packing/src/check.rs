//! The checker. It shares no logic with the solvers.

use graph_core::{LinkId, Step, VertexId};

use crate::{Colour, Instance};

/// Why some cycles are no decomposition. Cycles and their steps count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// This cycle has no edge.
    #[error("cycle {0} is empty")]
    Empty(usize),
    /// In this cycle, this step names no edge, or an edge with other ends.
    #[error("step {1} of cycle {0} follows no edge")]
    NoSuchEdge(usize, usize),
    /// In this cycle, this step does not end where the next begins.
    #[error("cycle {0} breaks off after step {1}")]
    Broken(usize, usize),
    /// In this cycle, this step has the colour of the next.
    #[error("cycle {0} keeps its colour after step {1}")]
    SameColour(usize, usize),
    /// This edge is used twice.
    #[error("edge {0} is used twice")]
    Repeated(LinkId),
    /// This edge is in no cycle.
    #[error("edge {0} is in no cycle")]
    Uncovered(LinkId),
    /// The edges at the vertex that was given as a witness can be paired off.
    #[error("the witness does not prove that there is no decomposition")]
    NoProof,
}

/// Checks that the cycles are closed, alternate if they must, and use each edge exactly once.
/// Returns their number. Takes linear time.
pub fn check(instance: &Instance, cycles: &[Vec<Step>]) -> Result<usize, CheckError> {
    let links = instance.graph().links();
    let mut used = vec![false; links.len()];
    for (index, cycle) in cycles.iter().enumerate() {
        if cycle.is_empty() {
            return Err(CheckError::Empty(index));
        }
        for (place, step) in cycle.iter().enumerate() {
            let follows = links.get(step.link.index()).is_some_and(|link| {
                [(link.from, link.to), (link.to, link.from)].contains(&(step.from, step.to))
            });
            let next = cycle[(place + 1) % cycle.len()];
            if !follows {
                return Err(CheckError::NoSuchEdge(index, place));
            } else if std::mem::replace(&mut used[step.link.index()], true) {
                return Err(CheckError::Repeated(step.link));
            } else if step.to != next.from {
                return Err(CheckError::Broken(index, place));
            } else if instance.is_alternating()
                && instance.colour(step.link) == instance.colour(next.link)
            {
                return Err(CheckError::SameColour(index, place));
            }
        }
    }
    match used.iter().position(|&used| !used) {
        Some(edge) => Err(CheckError::Uncovered(LinkId::new(edge))),
        None => Ok(cycles.len()),
    }
}

/// Checks that the edges at `vertex` cannot be paired off, so that there is no decomposition. Takes
/// linear time.
pub fn check_infeasible(instance: &Instance, vertex: VertexId) -> Result<(), CheckError> {
    let mut surplus = 0i64;
    for (id, link) in instance.graph().links_with_ids() {
        let ends = i64::from(link.from == vertex) + i64::from(link.to == vertex);
        surplus += if instance.colour(id) == Some(Colour::Grey) { -ends } else { ends };
    }
    let is_unbalanced = if instance.is_alternating() { surplus != 0 } else { surplus % 2 != 0 };
    if is_unbalanced { Ok(()) } else { Err(CheckError::NoProof) }
}
