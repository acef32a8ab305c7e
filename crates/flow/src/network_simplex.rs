//! The fast persistent solver.

use graph_core::{Clock, Cost, Status};

use crate::certificates::{Iterate, lower_bound};
use crate::problem::validate;
use crate::repair::Repair;
use crate::warm::{ArcSet, Setback, State, rebound, sealed};
use crate::{Arc, Error, WarmSolver, simplex};

/// A persistent solver that starts with the primal network simplex. See [`WarmSolver`] for its use.
///
/// Later solves keep the optimal potentials, and mend the flow along shortest paths. Each path costs
/// O(k log k) for the k arcs that are nearer, in reduced cost, than its end. A dual pivot would have
/// to scan a whole side of the tree.
#[derive(Clone, Debug)]
pub struct NetworkSimplex {
    supplies: Vec<i64>,
    volume: i64,
    repair: Repair,
    /// Arcs whose new bounds the residual network does not have yet.
    pending: ArcSet,
    /// Whether the potentials are optimal for the residual network.
    warm: bool,
}

impl NetworkSimplex {
    /// Copies a problem, in linear time.
    ///
    /// # Errors
    /// [`Error::Unbalanced`], or an error that names what is wrong with the input.
    pub fn new(supplies: &[i64], arcs: &[Arc]) -> Result<Self, Error> {
        let volume = validate(supplies, arcs)?;
        let blank = Iterate { flows: vec![0; arcs.len()], potentials: vec![0; supplies.len()] };
        Ok(Self {
            supplies: supplies.to_vec(),
            volume,
            repair: Repair::new(State::new(arcs.to_vec(), blank)),
            pending: ArcSet::empty(arcs.len()),
            warm: false,
        })
    }

    fn solve_cold(&mut self, clock: &Clock) -> Result<(), Error> {
        self.warm = false;
        let found = simplex::solve(&self.supplies, self.arcs(), clock)?;
        if found.status != Status::Optimal {
            return Err(Error::Stopped { bound: found.bound });
        }
        let arcs = std::mem::take(&mut self.repair.state.arcs);
        self.pending = ArcSet::empty(arcs.len());
        let start = Iterate { flows: found.flows, potentials: found.potentials };
        self.repair = Repair::new(State::new(arcs, start));
        self.warm = true;
        Ok(())
    }

    fn solve_warm(&mut self, clock: &Clock) -> Result<(), Setback> {
        self.repair.state.begin_solve();
        while let Some(&arc) = self.pending.members().last() {
            self.repair.adopt_bounds(arc, clock)?;
            self.pending.pop();
        }
        self.repair.balance(clock)
    }
}

impl sealed::Sealed for NetworkSimplex {}

impl WarmSolver for NetworkSimplex {
    fn set_bounds(&mut self, arc: usize, lower: i64, upper: Option<i64>) -> Result<(), Error> {
        rebound(&mut self.repair.state.arcs, &mut self.volume, arc, (lower, upper))?;
        self.pending.insert(arc);
        Ok(())
    }

    fn solve(&mut self, clock: &Clock) -> Result<Cost, Error> {
        match self.warm.then(|| self.solve_warm(clock)) {
            Some(Ok(())) => {}
            Some(Err(Setback::Infeasible(cut))) => return Err(Error::Infeasible(cut)),
            Some(Err(Setback::Stopped)) => {
                let bound = lower_bound(&self.supplies, self.arcs(), self.potentials());
                return Err(Error::Stopped { bound });
            }
            None | Some(Err(Setback::Endless(_) | Setback::Drifted)) => self.solve_cold(clock)?,
        }
        self.repair.state.end_solve()
    }

    fn arcs(&self) -> &[Arc] {
        &self.repair.state.arcs
    }

    fn flows(&self) -> &[i64] {
        &self.repair.state.flows
    }

    fn potentials(&self) -> &[Cost] {
        &self.repair.state.potentials
    }

    fn changed_arcs(&self) -> &[usize] {
        self.repair.state.changed.members()
    }
}
