//! Capacity cuts at a fractional point: an average of K-trees, or the optimum of an LP.
//!
//! The problem is NP-hard. A set grows from each customer along the heaviest edges, and whenever it
//! needs one more vehicle, a short tabu search trades customers in and out.

use foldhash::HashSet;
use graph_core::{Buckets, Clock, DisjointSets};

use super::{Set, set_of};
use crate::problem::{DEPOT, Problem};

/// A customer that has moved stays put for so many moves.
const TENURE: u32 = 4;
/// How much a vehicle's worth of demand attracts a growing set, against an edge of value 1, in turn.
const GREEDS: [f64; 3] = [0.0, 1.0, 0.3];
/// A set grows to at most so many customers.
const MAX_SIZE: usize = 400;

/// The edges of positive value.
pub(crate) struct Support<'a> {
    problem: &'a Problem<'a>,
    /// By customer: the other customers that it is joined to, and by how much.
    around: Buckets<(u32, f64)>,
    degrees: Vec<f64>,
    to_depot: Vec<f64>,
}

/// How hard to look for cuts.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// A cut must be violated by this much.
    pub(crate) min_violation: f64,
    /// The moves of each tabu search.
    pub(crate) moves: usize,
    /// The number of the round, so that rounds can differ.
    pub(crate) round: usize,
}

impl<'a> Support<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        edges: impl Iterator<Item = ([usize; 2], f64)>,
    ) -> Self {
        let (mut degrees, mut to_depot) = (vec![0.0; problem.count()], vec![0.0; problem.count()]);
        let mut arcs = Vec::new();
        for ([a, b], value) in edges {
            degrees[a] += value;
            degrees[b] += value;
            if a.min(b) == DEPOT {
                to_depot[a.max(b)] += value;
            } else {
                arcs.extend([(a, (b as u32, value)), (b, (a as u32, value))]);
            }
        }
        let around = Buckets::new(problem.count(), arcs.iter().copied());
        Self { problem, around, degrees, to_depot }
    }

    /// The components whose cuts are violated. At a whole point there is one if any cut is.
    pub(crate) fn violated_components(&self, min_violation: f64) -> Vec<Set> {
        let mut joined = DisjointSets::new(self.problem.count());
        for customer in self.problem.customers() {
            for &(other, _) in self.around.get(customer) {
                joined.union(customer, other as usize);
            }
        }
        let mut components = vec![Vec::new(); self.problem.count()];
        self.problem.customers().for_each(|it| components[joined.find(it)].push(it));
        let is_violated = |members: &Vec<usize>| {
            let cut: f64 = members.iter().map(|&member| self.to_depot[member]).sum();
            let vehicles = self.problem.vehicles_for(self.problem.demand_of(members.clone()));
            !members.is_empty() && 2.0 * vehicles as f64 - cut > min_violation
        };
        components.into_iter().filter(is_violated).map(|it| set_of(self.problem, it)).collect()
    }

    /// Different sets whose cuts are violated, the most violated first.
    pub(crate) fn violated_sets(
        &self,
        seeds: impl Iterator<Item = usize>,
        effort: Effort,
        clock: &Clock,
    ) -> impl Iterator<Item = Set> {
        let (mut found, mut walk) = (Vec::new(), Walk::new(self));
        // A growth that meets a set of an earlier one would go on as that did.
        let mut met = HashSet::default();
        for seed in seeds.take_while(|_| !clock.should_stop()) {
            walk.restart(seed);
            let mut goes_on = true;
            while goes_on && met.insert(walk.key) {
                let mut best = Best { violation: effort.min_violation, set: None };
                goes_on = walk.add_vehicle(effort, &mut best);
                found.extend(best.set.map(|set| (best.violation, set)));
            }
        }
        let mut listed = HashSet::default();
        found.retain(|(_, set)| listed.insert(set.clone()));
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, set)| set)
    }
}

/// The most violated cut of one stretch of a walk.
struct Best {
    violation: f64,
    set: Option<Set>,
}

impl Best {
    /// Tries the walk's set, and the customers outside it.
    fn consider(&mut self, walk: &Walk) {
        let (problem, depot_degree) = (walk.support.problem, walk.support.degrees[DEPOT]);
        let own = 2.0 * problem.vehicles_for(walk.demand) as f64 - walk.cut;
        if own > self.violation {
            (self.violation, self.set) = (own, Some(walk.set()));
        }
        let rest_cut = walk.cut + depot_degree - 2.0 * walk.to_depot;
        let rest = 2.0 * problem.vehicles_for(walk.total_demand - walk.demand) as f64 - rest_cut;
        if rest > self.violation + 1e-9 && walk.members.len() < problem.customers().len() {
            let mut set = walk.set();
            set.toggle_range(1..);
            (self.violation, self.set) = (rest, Some(set));
        }
    }
}

/// A set that changes by one customer at a time.
pub(crate) struct Walk<'a> {
    support: &'a Support<'a>,
    pub(crate) members: Vec<usize>,
    /// The customers outside that are, or once were, joined to a member.
    frontier: Vec<usize>,
    states: Vec<State>,
    /// x(δ(S)).
    pub(crate) cut: f64,
    pub(crate) demand: i64,
    /// A hash of the members.
    pub(crate) key: u64,
    to_depot: f64,
    total_demand: i64,
    moves: u32,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// x(S : v).
    attachment: f64,
    /// The move at which it may move again.
    free_at: u32,
    is_listed: bool,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(support: &'a Support<'a>) -> Self {
        Self {
            support,
            members: Vec::new(),
            frontier: Vec::new(),
            states: vec![State::default(); support.problem.count()],
            cut: 0.0,
            demand: 0,
            key: 0,
            to_depot: 0.0,
            total_demand: support.problem.demands.iter().sum(),
            moves: 0,
        }
    }

    pub(crate) fn set(&self) -> Set {
        set_of(self.support.problem, self.members.iter().copied())
    }

    pub(crate) fn restart(&mut self, seed: usize) {
        for customer in self.members.drain(..).chain(self.frontier.drain(..)) {
            self.states[customer] = State::default();
        }
        (self.cut, self.demand, self.key, self.to_depot, self.moves) = (0.0, 0, 0, 0.0, 0);
        self.states[seed].is_listed = true;
        self.frontier.push(seed);
        self.add(0);
    }

    /// By how much the cut grows if a customer joins, or shrinks if it leaves.
    #[inline]
    fn rise(&self, customer: usize) -> f64 {
        self.support.degrees[customer] - 2.0 * self.states[customer].attachment
    }

    fn add(&mut self, place: usize) {
        let customer = self.frontier.swap_remove(place);
        self.members.push(customer);
        self.account(customer, 1);
    }

    fn remove(&mut self, place: usize) {
        let customer = self.members.swap_remove(place);
        self.frontier.push(customer);
        self.account(customer, -1);
    }

    fn account(&mut self, customer: usize, sign: i64) {
        self.cut += sign as f64 * self.rise(customer);
        self.to_depot += sign as f64 * self.support.to_depot[customer];
        self.demand += sign * self.support.problem.demands[customer];
        let mixed = (customer as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.key ^= (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        for &(other, value) in self.support.around.get(customer) {
            let state = &mut self.states[other as usize];
            state.attachment += sign as f64 * value;
            if !std::mem::replace(&mut state.is_listed, true) {
                self.frontier.push(other as usize);
            }
        }
    }

    /// Adds the most attractive customer, if there is one and the set is not too large.
    pub(crate) fn grow(&mut self, greed: f64) -> bool {
        let problem = self.support.problem;
        let pull = 2.0 * greed / problem.capacity as f64;
        let score = |it: usize| self.rise(it) - pull * problem.demands[it] as f64;
        let best = least(&self.frontier, score).filter(|_| self.members.len() < MAX_SIZE);
        best.inspect(|&place| self.add(place)).is_some()
    }

    /// Grows until the set needs one more vehicle, and searches there. Says whether it got so far.
    fn add_vehicle(&mut self, effort: Effort, best: &mut Best) -> bool {
        let problem = self.support.problem;
        let load = problem.vehicles_for(self.demand) * problem.capacity;
        let fill = |walk: &mut Self, best: &mut Best| {
            while walk.demand <= load && walk.grow(GREEDS[effort.round % GREEDS.len()]) {
                best.consider(walk);
            }
            walk.demand > load
        };
        best.consider(self);
        if !fill(self, best) {
            return false;
        }
        for _ in 0..effort.moves {
            self.trade(load);
            best.consider(self);
        }
        fill(self, best)
    }

    /// One tabu move towards a small cut around a demand just above `load`.
    fn trade(&mut self, load: i64) {
        let problem = self.support.problem;
        // What a set lacks of that demand costs as much as two edges for half a vehicle.
        let penalty = |demand: i64| match load - demand {
            ..0 => 0.0,
            lack => 0.1 + 4.0 * lack as f64 / problem.capacity as f64,
        };
        let score = |sign: i64, it: usize| match self.states[it].free_at > self.moves {
            true => f64::INFINITY,
            false => {
                sign as f64 * self.rise(it) + penalty(self.demand + sign * problem.demands[it])
            }
        };
        let leaving = least(&self.members, |it| score(-1, it)).filter(|_| self.members.len() > 1);
        let joining = least(&self.frontier, |it| score(1, it));
        let customer = match (leaving, joining) {
            (Some(out), Some(into))
                if score(1, self.frontier[into]) < score(-1, self.members[out]) =>
            {
                self.add(into);
                self.members.last()
            }
            (Some(out), _) => {
                self.remove(out);
                self.frontier.last()
            }
            (None, Some(into)) => {
                self.add(into);
                self.members.last()
            }
            (None, None) => None,
        };
        self.moves += 1;
        if let Some(&customer) = customer {
            self.states[customer].free_at = self.moves + TENURE;
        }
    }
}

/// The place of the customer with the least finite score.
#[inline]
fn least(customers: &[usize], score: impl Fn(usize) -> f64) -> Option<usize> {
    let (mut best, mut lowest) = (None, f64::INFINITY);
    for (place, &customer) in customers.iter().enumerate() {
        let score = score(customer);
        if score < lowest {
            (best, lowest) = (Some(place), score);
        }
    }
    best
}
