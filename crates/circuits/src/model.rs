//! A search as it was posed, with vertices and edges numbered from 0.

use graph_core::Cost;

use crate::{Error, Rule};

/// An edge in one direction: twice its number, plus 1 if it is travelled from target to source.
pub(crate) type ArcId = u32;

/// No total is beyond this in absolute value, so sums of a few totals and bounds cannot overflow.
pub(crate) const MAX_TOTAL: Cost = 1_000_000_000_000_000_000;

pub(crate) const fn edge_of(arc: ArcId) -> usize {
    (arc / 2) as usize
}

/// What is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Circuits,
    /// Paths or, if the two vertices are one, the circuits through it.
    Between(u32, u32),
}

/// Where a resource is used. A list that was not given is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Amounts {
    pub(crate) per_step: Cost,
    pub(crate) edges: Vec<Cost>,
    pub(crate) arrivals: Vec<Cost>,
    pub(crate) departures: Vec<Cost>,
    /// The value up to which the resource waits at each vertex.
    pub(crate) openings: Vec<Option<Cost>>,
}

impl Amounts {
    /// The value at a vertex, once any wait is over.
    #[inline]
    pub(crate) fn after_waiting(&self, value: Cost, vertex: u32) -> Cost {
        self.openings.get(vertex as usize).copied().flatten().map_or(value, |open| open.max(value))
    }

    pub(crate) fn waits(&self) -> bool {
        !self.openings.is_empty()
    }

    pub(crate) fn is_in_range(&self) -> bool {
        let amounts = self.edges.iter().chain(&self.arrivals).chain(&self.departures);
        let wait = self.openings.iter().flatten().map(|open| open.unsigned_abs()).max();
        let total: u128 = amounts.map(|amount| u128::from(amount.unsigned_abs())).sum();
        total + u128::from(wait.unwrap_or(0)) <= MAX_TOTAL as u128
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) vertex_count: usize,
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) directed: bool,
    pub(crate) goal: Goal,
    pub(crate) resources: Vec<Amounts>,
    pub(crate) each_step: Rule,
    pub(crate) finished: Rule,
    /// A mistake made while posing the search, kept until it is run.
    pub(crate) fault: Option<Error>,
}

impl Model {
    #[inline]
    pub(crate) fn tail(&self, arc: ArcId) -> u32 {
        self.ends[edge_of(arc)][arc as usize % 2]
    }

    #[inline]
    pub(crate) fn head(&self, arc: ArcId) -> u32 {
        self.tail(arc ^ 1)
    }

    /// The directions in which an edge can be travelled. A loop has one.
    pub(crate) fn arcs_of(&self, edge: u32) -> std::ops::Range<ArcId> {
        let [source, target] = self.ends[edge as usize];
        2 * edge..2 * edge + if self.directed || source == target { 1 } else { 2 }
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = ArcId> {
        (0..self.ends.len() as u32).flat_map(|edge| self.arcs_of(edge))
    }

    pub(crate) fn seeks_paths(&self) -> bool {
        matches!(self.goal, Goal::Between(source, target) if source != target)
    }

    /// What a step adds to a resource, before any wait.
    pub(crate) fn amount(&self, resource: usize, arc: ArcId) -> Cost {
        let amounts = &self.resources[resource];
        let at = |list: &[Cost], index: usize| list.get(index).copied().unwrap_or(0);
        amounts.per_step
            + at(&amounts.departures, self.tail(arc) as usize)
            + at(&amounts.edges, edge_of(arc))
            + at(&amounts.arrivals, self.head(arc) as usize)
    }

    /// A resource's value before the first step. A circuit pays for its first vertex on return.
    pub(crate) fn initial(&self, resource: usize, start: u32) -> Cost {
        let amounts = &self.resources[resource];
        let own = amounts.arrivals.get(start as usize).filter(|_| self.seeks_paths());
        amounts.after_waiting(own.copied().unwrap_or(0), start)
    }

    /// A resource's value after a step.
    pub(crate) fn extend(&self, resource: usize, value: Cost, arc: ArcId) -> Cost {
        self.resources[resource].after_waiting(value + self.amount(resource, arc), self.head(arc))
    }
}
