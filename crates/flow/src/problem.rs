//! The minimum-cost flow problem, its limits and its answer.

use graph_core::{Cost, MAX_ELEMENTS, MAX_TOTAL_COST, Status};

use crate::Error;

/// The most that the arcs' costs may add up to, in absolute value. It is ten times
/// [`MAX_TOTAL_COST`], so that a model may spend several arcs on each link of a graph.
pub const MAX_COST_SUM: Cost = 10 * MAX_TOTAL_COST;

/// The most that the supplies and the finite bounds may add up to, in absolute value.
pub const MAX_FLOW_SUM: i64 = 1_000_000_000_000_000_000;

/// Stands for a missing upper bound. It stays far above any real amount after flow is taken off.
pub(crate) const UNLIMITED: i64 = 1 << 62;

/// Whether `room` is what is left of [`UNLIMITED`].
pub(crate) fn is_unlimited(room: i64) -> bool {
    room > UNLIMITED / 2
}

/// An arc of a flow network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// The tail, as a position among the supplies.
    pub from: usize,
    /// The head.
    pub to: usize,
    /// The cost of each unit of flow.
    pub cost: Cost,
    /// The least flow.
    pub lower: i64,
    /// The most flow, if there is a limit.
    pub upper: Option<i64>,
}

impl Arc {
    /// An arc that carries any flow from 0 up.
    pub const fn new(from: usize, to: usize, cost: Cost) -> Self {
        Self { from, to, cost, lower: 0, upper: None }
    }

    /// The same arc with these bounds.
    #[must_use]
    pub const fn with_bounds(self, lower: i64, upper: Option<i64>) -> Self {
        Self { lower, upper, ..self }
    }

    /// How far the flow can rise from its lower bound.
    pub(crate) fn span(&self) -> i64 {
        self.upper.map_or(UNLIMITED, |upper| upper - self.lower)
    }

    /// What the arc counts towards [`MAX_FLOW_SUM`].
    pub(crate) fn volume(&self) -> i128 {
        i128::from(self.lower).abs() + i128::from(self.upper.unwrap_or(0)).abs()
    }

    pub(crate) fn has_crossed_bounds(&self) -> bool {
        self.upper.is_some_and(|upper| upper < self.lower)
    }
}

/// A feasible flow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// [`Status::Optimal`], or [`Status::Feasible`] if the solve was stopped.
    pub status: Status,
    /// The cost of the flow.
    pub objective: Cost,
    /// No feasible flow costs less. A stopped solve may have no bound.
    pub bound: Option<Cost>,
    /// The flow on each arc.
    pub flows: Vec<i64>,
    /// The potential of each vertex. They prove an optimal flow optimal.
    pub potentials: Vec<Cost>,
}

/// Checks a problem, and returns what it counts towards [`MAX_FLOW_SUM`].
pub(crate) fn validate(supplies: &[i64], arcs: &[Arc]) -> Result<i64, Error> {
    if supplies.len().max(arcs.len()) > MAX_ELEMENTS {
        return Err(Error::TooLarge);
    }
    let mut volume: i128 = supplies.iter().map(|&supply| i128::from(supply).abs()).sum();
    let mut costs = 0;
    for (index, arc) in arcs.iter().enumerate() {
        let vertex = arc.from.max(arc.to);
        if vertex >= supplies.len() {
            return Err(Error::UnknownVertex(vertex));
        }
        if arc.has_crossed_bounds() {
            return Err(Error::CrossedBounds(index));
        }
        volume += arc.volume();
        costs += i128::from(arc.cost).abs();
    }
    if volume > MAX_FLOW_SUM.into() || costs > MAX_COST_SUM.into() {
        return Err(Error::Overflow);
    }
    match supplies.iter().sum() {
        0 => Ok(volume as i64),
        total => Err(Error::Unbalanced { total }),
    }
}

/// What each vertex has still to send when the arcs carry `flows`.
pub(crate) fn excesses(
    supplies: &[i64],
    arcs: &[Arc],
    flows: impl Iterator<Item = i64>,
) -> Vec<i64> {
    let mut excess = supplies.to_vec();
    for (arc, flow) in arcs.iter().zip(flows) {
        // Partial sums may wrap around; the totals are in range.
        excess[arc.from] = excess[arc.from].wrapping_sub(flow);
        excess[arc.to] = excess[arc.to].wrapping_add(flow);
    }
    excess
}

/// The cost of `flows`, which cannot overflow for a valid problem.
pub(crate) fn total_cost(arcs: &[Arc], flows: &[i64]) -> i128 {
    arcs.iter().zip(flows).map(|(arc, &flow)| i128::from(arc.cost) * i128::from(flow)).sum()
}

pub(crate) fn narrow(cost: i128) -> Result<Cost, Error> {
    Cost::try_from(cost).map_err(|_| Error::Overflow)
}
