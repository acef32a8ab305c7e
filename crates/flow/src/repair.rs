//! Successive shortest paths: the potentials stay optimal while excesses are sent to deficits.

use graph_core::{Clock, Cost};

use crate::problem::{MAX_FLOW_SUM, is_unlimited};
use crate::residual::Half;
use crate::search::Search;
use crate::warm::{Setback, State};

/// Scanned half-arcs between two looks at the clock.
const POLL_INTERVAL: u64 = 1 << 14;

/// Between calls, no half-arc with room has a negative reduced cost.
#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub(crate) state: State,
    excess: Vec<i64>,
    /// Every vertex with a positive excess, and perhaps others.
    sources: Vec<u32>,
    search: Search,
    path: Vec<usize>,
    next_poll: u64,
}

impl Repair {
    /// Starts from a feasible flow with optimal potentials.
    pub(crate) fn new(state: State) -> Self {
        let count = state.potentials.len();
        let search = Search::new(count);
        Self {
            state,
            excess: vec![0; count],
            sources: Vec::new(),
            search,
            path: Vec::new(),
            next_poll: 0,
        }
    }

    /// Takes in the new bounds of the arc at `index`, which may leave excesses at its ends.
    pub(crate) fn adopt_bounds(&mut self, index: usize, clock: &Clock) -> Result<(), Setback> {
        let arc = self.state.arcs[index];
        let half = self.state.network.forward[index] as usize;
        if arc.upper.is_none() && self.state.reduced_cost(half) < 0 {
            self.uncap(index, clock)?;
        }
        let old = self.state.flows[index];
        let flow = match self.state.reduced_cost(half).signum() {
            1 => arc.lower,
            0 => old.clamp(arc.lower, arc.upper.unwrap_or(i64::MAX)),
            _ => arc.upper.unwrap_or(old),
        };
        self.state.set_flow(index, flow);
        for (vertex, change) in [(arc.from, old - flow), (arc.to, flow - old)] {
            let before = self.excess[vertex];
            self.excess[vertex] += change;
            if self.excess[vertex].abs() > 2 * MAX_FLOW_SUM {
                return Err(Setback::Drifted);
            }
            if before <= 0 && self.excess[vertex] > 0 {
                self.sources.push(vertex as u32);
            }
        }
        Ok(())
    }

    /// An arc of negative reduced cost that loses its upper bound cannot be filled. Cancels the
    /// negative cycles through it, until its reduced cost is zero.
    fn uncap(&mut self, index: usize, clock: &Clock) -> Result<(), Setback> {
        let arc = self.state.arcs[index];
        let half = self.state.network.forward[index] as usize;
        loop {
            let radius = -self.state.reduced_cost(half);
            self.poll(clock)?;
            let length = open_length(&self.state.potentials);
            let found =
                self.search.run(&self.state.network, arc.to, radius, length, |v| v == arc.from);
            self.lower_potentials(found.map_or(radius, |tail| self.search.distance(tail)))?;
            let Some(tail) = found else { return Ok(()) };
            self.search.trace(&self.state.network, tail, &mut self.path);
            let amount = self.room_on_path();
            self.path.push(half);
            if is_unlimited(amount) {
                return Err(self.state.endless(&self.path));
            }
            self.state.augment(&self.path, amount)?;
            // Closed until its reduced cost is zero, in case the solve is stopped before that.
            self.state.network.halves[half].room = 0;
        }
    }

    /// Sends every excess to a deficit.
    pub(crate) fn balance(&mut self, clock: &Clock) -> Result<(), Setback> {
        while let Some(&source) = self.sources.last() {
            let source = source as usize;
            if self.excess[source] <= 0 {
                self.sources.pop();
                continue;
            }
            self.poll(clock)?;
            let length = open_length(&self.state.potentials);
            let found = self
                .search
                .run(&self.state.network, source, Cost::MAX, length, |v| self.excess[v] < 0);
            let sink = found.ok_or_else(|| Setback::Infeasible(self.search.settled()))?;
            self.lower_potentials(self.search.distance(sink))?;
            self.search.trace(&self.state.network, sink, &mut self.path);
            let amount = self.room_on_path().min(self.excess[source]).min(-self.excess[sink]);
            self.excess[source] -= amount;
            self.excess[sink] += amount;
            self.state.augment(&self.path, amount)?;
        }
        Ok(())
    }

    fn room_on_path(&self) -> i64 {
        self.path
            .iter()
            .fold(i64::MAX, |room, &half| room.min(self.state.network.halves[half].room))
    }

    fn lower_potentials(&mut self, radius: Cost) -> Result<(), Setback> {
        let in_range = self.search.lower_potentials(&mut self.state.potentials, radius);
        if in_range { Ok(()) } else { Err(Setback::Drifted) }
    }

    fn poll(&mut self, clock: &Clock) -> Result<(), Setback> {
        if self.search.work >= self.next_poll {
            if clock.should_stop() {
                return Err(Setback::Stopped);
            }
            self.next_poll = self.search.work + POLL_INTERVAL;
        }
        Ok(())
    }
}

/// The length of a half-arc is its reduced cost, if it has room.
#[inline]
pub(crate) fn open_length(potentials: &[Cost]) -> impl Fn(usize, &Half) -> Option<Cost> {
    |tail, half| {
        (half.room > 0).then(|| half.cost + potentials[tail] - potentials[half.head as usize])
    }
}
