//! The checker. It reads the rules as they were written, and shares no logic with the engine.

use std::collections::HashSet;

use petgraph::visit::GraphBase;

use crate::model::{Goal, Model};
use crate::rule::{Comparison, Node, Scope};
use crate::{CircuitRef, Search};

/// Why a sequence of edges is not one of a search's answers. Steps are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The first vertex is not where such a circuit or path starts.
    #[error("it starts at the wrong vertex")]
    WrongStart,
    /// The step's edge is not in the graph, or does not leave the vertex reached.
    #[error("step {0} does not go on from where the last one ended")]
    Broken(usize),
    /// The step comes back to a vertex or an edge.
    #[error("step {0} repeats a vertex or an edge")]
    Repeats(usize),
    /// There is no step, or the last one does not reach the start or the target.
    #[error("it ends at the wrong vertex")]
    WrongEnd,
    /// A rule on each step fails.
    #[error("a rule fails at step {0}")]
    StepRule(usize),
    /// A rule on the finished circuit or path fails.
    #[error("a rule on the whole fails")]
    FinishedRule,
    /// The search has a fault, which running it will name.
    #[error("the search itself is faulty")]
    FaultySearch,
}

impl<G: GraphBase> Search<'_, G> {
    /// Checks that `edges`, travelled from `start`, are an answer to this search. Takes time linear
    /// in the graph for each edge.
    ///
    /// ```
    /// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
    /// let search = circuits::Search::new(&graph);
    /// assert_eq!(search.check(0.into(), &[0.into(), 1.into()]), Ok(()));
    /// assert_eq!(search.check(0.into(), &[0.into()]), Err(circuits::CheckError::WrongEnd));
    /// ```
    pub fn check(&self, start: G::NodeId, edges: &[G::EdgeId]) -> Result<(), CheckError> {
        let (named, model) = (&self.named, &*self.named.model);
        if model.fault.is_some() || !model.resources.iter().all(|it| it.is_in_range()) {
            return Err(CheckError::FaultySearch);
        }
        let start = named.vertices.iter().position(|&it| it == start);
        let start = start.ok_or(CheckError::WrongStart)?;
        let (source, target) = match model.goal {
            Goal::Between(source, target) => (source as usize, target as usize),
            Goal::Circuits => (start, start),
        };
        require(start == source, CheckError::WrongStart)?;
        let mut totals = vec![0; model.resources.len()];
        arrive(model, &mut totals, start, source != target);
        let (mut at, mut arcs) = (start, Vec::new());
        let (mut entered, mut travelled) = (HashSet::new(), HashSet::new());
        for (step, id) in edges.iter().enumerate() {
            let edge =
                named.edges.iter().position(|it| it == id).ok_or(CheckError::Broken(step))?;
            let [from, to] = model.ends[edge].map(|end| end as usize);
            require(from == at || (to == at && !model.directed), CheckError::Broken(step))?;
            let next = if from == at { to } else { from };
            let may_return = source == target && step + 1 == edges.len();
            let is_new = entered.insert(next) && travelled.insert(edge);
            require(is_new && (next != start || may_return), CheckError::Repeats(step))?;
            require(model.goal != Goal::Circuits || next >= start, CheckError::WrongStart)?;
            for (total, amounts) in totals.iter_mut().zip(&model.resources) {
                *total += amounts.per_step + amounts.departures.get(at).unwrap_or(&0);
                *total += amounts.edges.get(edge).unwrap_or(&0);
            }
            arrive(model, &mut totals, next, true);
            arcs.push(2 * edge as u32 + u32::from(from != at));
            at = next;
            let path = CircuitRef::new(named, &arcs, false);
            let allowed = holds(&model.each_step.node, &totals, at)?
                && self.constraints.iter().all(|it| it.allows_step(path));
            require(allowed, CheckError::StepRule(step))?;
        }
        require(at == target && !edges.is_empty(), CheckError::WrongEnd)?;
        let allowed = holds(&model.finished.node, &totals, at)?
            && self.constraints.iter().all(|it| it.allows(CircuitRef::new(named, &arcs, true)));
        require(allowed, CheckError::FinishedRule)
    }
}

fn require(condition: bool, otherwise: CheckError) -> Result<(), CheckError> {
    if condition { Ok(()) } else { Err(otherwise) }
}

fn arrive(model: &Model, totals: &mut [i64], vertex: usize, pays: bool) {
    for (total, amounts) in totals.iter_mut().zip(&model.resources) {
        *total += amounts.arrivals.get(vertex).filter(|_| pays).unwrap_or(&0);
        if let Some(&Some(opening)) = amounts.openings.get(vertex) {
            *total = opening.max(*total);
        }
    }
}

fn holds(node: &Node, totals: &[i64], vertex: usize) -> Result<bool, CheckError> {
    let of = |node| holds(node, totals, vertex);
    match node {
        Node::All(nodes) => nodes.iter().try_fold(true, |all, node| Ok(of(node)? && all)),
        Node::Any(nodes) => nodes.iter().try_fold(false, |any, node| Ok(of(node)? || any)),
        Node::Not(node) => Ok(!of(node)?),
        Node::TooDeep => Err(CheckError::FaultySearch),
        Node::Compare(resource, comparison, scope) => {
            let total = *totals.get(resource.0).ok_or(CheckError::FaultySearch)?;
            let limit = match scope {
                Scope::Global(limit) => Some(*limit),
                Scope::Local(limits) => *limits.get(vertex).ok_or(CheckError::FaultySearch)?,
            };
            Ok(limit.is_none_or(|limit| match comparison {
                Comparison::AtMost => total <= limit,
                Comparison::AtLeast => total >= limit,
                Comparison::Less => total < limit,
                Comparison::More => total > limit,
            }))
        }
    }
}
