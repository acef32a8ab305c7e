//! Fulkerson's out-of-kilter method.

use graph_core::{Clock, Cost};

use crate::certificates::{Iterate, lower_bound};
use crate::problem::{is_unlimited, validate};
use crate::residual::Half;
use crate::search::Search;
use crate::simplex::unbounded_if_feasible;
use crate::warm::{ArcSet, Setback, State, rebound, sealed};
use crate::{Arc, Error, WarmSolver};

/// The out-of-kilter method, as a persistent solver. See [`WarmSolver`] for its use.
///
/// It keeps a circulation, which may break bounds, and potentials; both start at zero. An arc is *in
/// kilter* when its flow is within its bounds, and at the one that its reduced cost asks for. The
/// method takes an arc that is not, and labels vertices from one of its ends along arcs whose flow
/// can change without putting them further out of kilter. If the other end is labelled, flow goes
/// round the cycle (the primal phase). If not, the potentials of the labelled vertices change until
/// another arc opens (the dual phase). Supplies become fixed arcs from one extra vertex.
///
/// The dual phases between two breakthroughs share a heap. So a solve takes O(K m log m) time, where
/// K is the sum of the amounts by which the arcs are out of kilter.
///
/// ```
/// use flow::{Arc, OutOfKilter, WarmSolver};
///
/// // The directed postman: every arc at least once.
/// let arcs = [(0, 1, 2), (0, 1, 3), (1, 0, 4)].map(|(a, b, c)| Arc::new(a, b, c).with_bounds(1, None));
/// let mut solver = OutOfKilter::new(&[0, 0], &arcs)?;
/// assert_eq!(solver.solve(&graph_core::Limits::new().start())?, 13);
/// assert_eq!(solver.flows(), [1, 1, 2]);
/// # Ok::<(), flow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OutOfKilter {
    supplies: Vec<i64>,
    volume: i64,
    /// The number of the caller's arcs. The arcs that stand for supplies follow them.
    arc_count: usize,
    state: State,
    /// Every arc that is out of kilter, and perhaps others.
    suspects: ArcSet,
    search: Search,
    cycle: Vec<usize>,
    changed: Vec<usize>,
}

impl OutOfKilter {
    /// Copies a problem, in linear time.
    ///
    /// # Errors
    /// [`Error::Unbalanced`], or an error that names what is wrong with the input.
    pub fn new(supplies: &[i64], arcs: &[Arc]) -> Result<Self, Error> {
        let volume = validate(supplies, arcs)?;
        let extra = supplies.len();
        let feeds = supplies.iter().enumerate().filter(|&(_, &supply)| supply != 0);
        let feeds =
            feeds.map(|(v, &supply)| Arc::new(extra, v, 0).with_bounds(supply, Some(supply)));
        let state = zero_state(extra + 1, arcs.iter().copied().chain(feeds).collect());
        Ok(Self {
            supplies: supplies.to_vec(),
            volume,
            arc_count: arcs.len(),
            suspects: ArcSet::full(state.arcs.len()),
            state,
            search: Search::new(extra + 1),
            cycle: Vec::new(),
            changed: Vec::new(),
        })
    }

    fn restart(&mut self) {
        self.state = zero_state(self.supplies.len() + 1, std::mem::take(&mut self.state.arcs));
        self.suspects = ArcSet::full(self.state.arcs.len());
    }

    fn run(&mut self, clock: &Clock) -> Result<(), Setback> {
        while let Some(&arc) = self.suspects.members().last() {
            let along = self.state.network.forward[arc] as usize;
            let against = self.state.network.halves[along].mate as usize;
            match [along, against].into_iter().find(|&half| self.wants_flow(half)) {
                Some(_) if clock.should_stop() => return Err(Setback::Stopped),
                Some(half) => self.improve(half)?,
                None => _ = self.suspects.pop(),
            }
        }
        Ok(())
    }

    /// Whether the arc is out of kilter for want of flow in the direction of `half`.
    fn wants_flow(&self, half: usize) -> bool {
        let network = &self.state.network;
        network.mate(half).room < 0
            || (network.halves[half].room > 0 && self.state.reduced_cost(half) < 0)
    }

    /// How much can flow along `half` without putting its arc further out of kilter.
    fn allowance(&self, half: usize) -> i64 {
        let network = &self.state.network;
        if self.state.reduced_cost(half) > 0 {
            -network.mate(half).room
        } else {
            network.halves[half].room
        }
    }

    /// Runs dual phases until `half` is in kilter or lies on a cycle, and then one primal phase.
    fn improve(&mut self, half: usize) -> Result<(), Setback> {
        let State { network, potentials, .. } = &self.state;
        let (tail, head) = (network.tail(half), network.halves[half].head as usize);
        // No change of potentials can mend a broken bound.
        let breaks_bound = network.mate(half).room < 0;
        let radius = if breaks_bound { Cost::MAX } else { -self.state.reduced_cost(half) };
        let length = |from: usize, step: &Half| {
            (step.room > 0).then(|| {
                let reduced = step.cost + potentials[from] - potentials[step.head as usize];
                if reduced <= 0 || network.halves[step.mate as usize].room < 0 {
                    0
                } else {
                    reduced
                }
            })
        };
        let found = self.search.run(network, head, radius, length, |vertex| vertex == tail);
        if found.is_none() && breaks_bound {
            let mut cut = self.search.settled();
            cut.retain(|&vertex| vertex < self.supplies.len());
            return Err(Setback::Infeasible(cut));
        }
        let change = found.map_or(radius, |tail| self.search.distance(tail));
        if !self.search.lower_potentials(&mut self.state.potentials, change) {
            return Err(Setback::Drifted);
        }
        if found.is_none() {
            return Ok(());
        }
        self.search.trace(&self.state.network, tail, &mut self.cycle);
        self.cycle.push(half);
        let mut amount = self.cycle.iter().fold(i64::MAX, |most, &h| most.min(self.allowance(h)));
        if self.state.reduced_cost(half) == 0 {
            // The arc is in kilter as soon as it reaches its bound.
            amount = amount.min(-self.state.network.mate(half).room);
        }
        if is_unlimited(amount) {
            return Err(self.state.endless(&self.cycle));
        }
        self.state.augment(&self.cycle, amount)
    }
}

fn zero_state(vertex_count: usize, arcs: Vec<Arc>) -> State {
    let zero = Iterate { flows: vec![0; arcs.len()], potentials: vec![0; vertex_count] };
    State::new(arcs, zero)
}

impl sealed::Sealed for OutOfKilter {}

impl WarmSolver for OutOfKilter {
    fn set_bounds(&mut self, arc: usize, lower: i64, upper: Option<i64>) -> Result<(), Error> {
        let State { arcs, network, flows, .. } = &mut self.state;
        rebound(&mut arcs[..self.arc_count], &mut self.volume, arc, (lower, upper))?;
        network.set(arc, &arcs[arc], flows[arc]);
        self.suspects.insert(arc);
        Ok(())
    }

    fn solve(&mut self, clock: &Clock) -> Result<Cost, Error> {
        self.state.begin_solve();
        let mut outcome = self.run(clock);
        if let Err(Setback::Drifted) = outcome {
            self.restart();
            outcome = self.run(clock);
        }
        outcome.map_err(|setback| match setback {
            Setback::Infeasible(cut) => Error::Infeasible(cut),
            Setback::Endless(cycle) => {
                unbounded_if_feasible(&self.supplies, self.arcs(), cycle, clock)
            }
            Setback::Stopped => Error::Stopped {
                bound: lower_bound(&self.supplies, self.arcs(), self.potentials()),
            },
            Setback::Drifted => {
                self.restart();
                Error::Overflow
            }
        })?;
        self.changed.clear();
        self.changed
            .extend(self.state.changed.members().iter().filter(|&&arc| arc < self.arc_count));
        self.state.end_solve()
    }

    fn arcs(&self) -> &[Arc] {
        &self.state.arcs[..self.arc_count]
    }

    fn flows(&self) -> &[i64] {
        &self.state.flows[..self.arc_count]
    }

    fn potentials(&self) -> &[Cost] {
        &self.state.potentials[..self.supplies.len()]
    }

    fn changed_arcs(&self) -> &[usize] {
        &self.changed
    }
}
