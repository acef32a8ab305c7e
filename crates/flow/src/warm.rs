//! What the persistent solvers share.

use graph_core::{Clock, Cost};

use crate::certificates::Iterate;
use crate::problem::{MAX_FLOW_SUM, total_cost};
use crate::residual::Residual;
use crate::{Arc, Error};

/// A minimum-cost flow solver that keeps its last answer, and mends it when bounds change.
///
/// The flows and potentials are optimal after a [`solve`](Self::solve) that succeeds, until the
/// next change. After any error the solver can still be changed and solved again.
///
/// ```
/// use flow::{Arc, NetworkSimplex, WarmSolver};
///
/// let clock = graph_core::Limits::new().start();
/// let mut solver = NetworkSimplex::new(&[2, -2], &[Arc::new(0, 1, 1), Arc::new(0, 1, 5)])?;
/// assert_eq!(solver.solve(&clock)?, 2);
/// solver.set_bounds(1, 1, None)?;
/// assert_eq!(solver.solve(&clock)?, 6);
/// assert_eq!(solver.flows(), [1, 1]);
/// # Ok::<(), flow::Error>(())
/// ```
pub trait WarmSolver: sealed::Sealed {
    /// Changes an arc's bounds, in constant time.
    ///
    /// # Errors
    /// [`Error::UnknownArc`], [`Error::CrossedBounds`] or [`Error::Overflow`]. Nothing is changed.
    fn set_bounds(&mut self, arc: usize, lower: i64, upper: Option<i64>) -> Result<(), Error>;

    /// Solves the problem as it now stands, and returns the least cost. One clock, from
    /// [`Limits::start`](graph_core::Limits::start), can serve any number of solves.
    ///
    /// # Errors
    /// [`Error::Infeasible`], [`Error::Unbounded`], [`Error::Overflow`] or [`Error::Stopped`].
    fn solve(&mut self, clock: &Clock) -> Result<Cost, Error>;

    /// The arcs, with their present bounds.
    fn arcs(&self) -> &[Arc];

    /// The flow on each arc.
    fn flows(&self) -> &[i64];

    /// The potential of each vertex.
    fn potentials(&self) -> &[Cost];

    /// After a solve that succeeds, the arcs whose flow may differ from that of the success before
    /// it, each once. The first success lists every arc.
    fn changed_arcs(&self) -> &[usize];
}

pub(crate) mod sealed {
    /// Keeps other crates from implementing the trait, so that it can gain methods.
    pub trait Sealed {}
}

/// Why a repair did not end in an optimal flow.
pub(crate) enum Setback {
    Infeasible(Vec<usize>),
    /// A cycle of negative cost with no upper bound. The problem may also be infeasible.
    Endless(Vec<usize>),
    Stopped,
    /// Flows or potentials have wandered too far for the arithmetic to be safe.
    Drifted,
}

/// A network with a flow, potentials, and a record of what has changed.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) arcs: Vec<Arc>,
    pub(crate) network: Residual,
    pub(crate) flows: Vec<i64>,
    pub(crate) potentials: Vec<Cost>,
    pub(crate) cost: i128,
    /// The arc of each half-arc.
    owners: Vec<u32>,
    pub(crate) changed: ArcSet,
    /// Whether `changed` has been handed to the caller, so that the next change starts a new list.
    reported: bool,
}

impl State {
    pub(crate) fn new(arcs: Vec<Arc>, Iterate { flows, potentials }: Iterate) -> Self {
        let network = Residual::new(potentials.len(), &arcs, flows.iter().copied());
        let mut owners = vec![0; network.halves.len()];
        for (arc, &half) in (0..).zip(&network.forward) {
            owners[half as usize] = arc;
            owners[network.halves[half as usize].mate as usize] = arc;
        }
        let (cost, changed) = (total_cost(&arcs, &flows), ArcSet::full(arcs.len()));
        Self { arcs, network, flows, potentials, cost, owners, changed, reported: false }
    }

    pub(crate) fn owner(&self, half: usize) -> usize {
        self.owners[half] as usize
    }

    #[inline]
    pub(crate) fn reduced_cost(&self, half: usize) -> Cost {
        let (tail, half) = (self.network.tail(half), &self.network.halves[half]);
        half.cost + self.potentials[tail] - self.potentials[half.head as usize]
    }

    #[inline]
    pub(crate) fn set_flow(&mut self, arc: usize, flow: i64) {
        self.cost += i128::from(flow - self.flows[arc]) * i128::from(self.arcs[arc].cost);
        self.flows[arc] = flow;
        self.network.set(arc, &self.arcs[arc], flow);
        self.changed.insert(arc);
    }

    /// Sends `amount` along every half-arc of `path`.
    pub(crate) fn augment(&mut self, path: &[usize], amount: i64) -> Result<(), Setback> {
        let mut in_range = true;
        for &half in path {
            let arc = self.owner(half);
            let along = self.network.forward[arc] as usize == half;
            let flow = self.flows[arc] + if along { amount } else { -amount };
            in_range &= flow <= MAX_FLOW_SUM;
            self.set_flow(arc, flow);
        }
        if in_range { Ok(()) } else { Err(Setback::Drifted) }
    }

    /// The arcs of a cycle whose half-arcs are listed last first.
    pub(crate) fn endless(&self, cycle: &[usize]) -> Setback {
        Setback::Endless(cycle.iter().rev().map(|&half| self.owner(half)).collect())
    }

    pub(crate) fn begin_solve(&mut self) {
        if std::mem::take(&mut self.reported) {
            self.changed.clear();
        }
    }

    pub(crate) fn end_solve(&mut self) -> Result<Cost, Error> {
        let cost = crate::problem::narrow(self.cost)?;
        self.reported = true;
        Ok(cost)
    }
}

/// Checks new bounds for the arc at `index` and sets them. `volume` follows what the problem counts
/// towards [`MAX_FLOW_SUM`].
pub(crate) fn rebound(
    arcs: &mut [Arc],
    volume: &mut i64,
    index: usize,
    (lower, upper): (i64, Option<i64>),
) -> Result<(), Error> {
    let arc = arcs.get_mut(index).ok_or(Error::UnknownArc(index))?;
    let new = arc.with_bounds(lower, upper);
    if new.has_crossed_bounds() {
        return Err(Error::CrossedBounds(index));
    }
    let new_volume = i128::from(*volume) - arc.volume() + new.volume();
    if new_volume > MAX_FLOW_SUM.into() {
        return Err(Error::Overflow);
    }
    (*arc, *volume) = (new, new_volume as i64);
    Ok(())
}

/// A stack of arcs that holds none twice.
#[derive(Clone, Debug)]
pub(crate) struct ArcSet {
    members: Vec<usize>,
    contains: Vec<bool>,
}

impl ArcSet {
    pub(crate) fn empty(arc_count: usize) -> Self {
        Self { members: Vec::new(), contains: vec![false; arc_count] }
    }

    pub(crate) fn full(arc_count: usize) -> Self {
        Self { members: (0..arc_count).collect(), contains: vec![true; arc_count] }
    }

    pub(crate) fn members(&self) -> &[usize] {
        &self.members
    }

    #[inline]
    pub(crate) fn insert(&mut self, arc: usize) {
        if !std::mem::replace(&mut self.contains[arc], true) {
            self.members.push(arc);
        }
    }

    pub(crate) fn pop(&mut self) -> Option<usize> {
        self.members.pop().inspect(|&arc| self.contains[arc] = false)
    }

    fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
