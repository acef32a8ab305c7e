//! The search for good routes.

mod anneal;
mod moves;
mod rings;
mod start;

use std::time::Duration;

use graph_core::{Clock, Cost, Progress};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::anneal::{Cooling, anneal};
use crate::problem::{Plan, Problem};

/// Below so many customers, a cooling needs fewer iterations for each.
const SMALL: u64 = 40;
/// A shorter cooling starts colder, or it would undo more than it has time to mend.
const EFFORT_FOR_FULL_HEAT: u64 = 1000;

pub(crate) struct Search<'a> {
    problem: &'a Problem<'a>,
    pub(crate) best: Option<Plan>,
    /// No routes cost less.
    pub(crate) bound: Cost,
    /// The routes of the latest savings, from which the next cooling starts if it has none better.
    joined: Vec<Vec<usize>>,
    is_fresh: bool,
    /// The iterations so far, on each thread.
    pub(crate) iterations: u64,
    /// The iterations in a second, as last measured.
    pace: f64,
    rng: ChaCha8Rng,
}

impl<'a> Search<'a> {
    /// Begins with the savings at the true costs.
    pub(crate) fn new(problem: &'a Problem<'a>, bound: Cost, clock: &Clock) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(clock.limits().seed());
        let best = start::packed(problem);
        let mut search = Self {
            problem,
            best,
            bound,
            joined: Vec::new(),
            is_fresh: true,
            iterations: 0,
            pace: 1e6,
            rng,
        };
        search.restart(&start::plain_savings(problem));
        search
    }

    /// Makes the next cooling start from routes that are joined at these pairs in turn.
    pub(crate) fn restart(&mut self, pairs: &[[usize; 2]]) {
        (self.joined, self.is_fresh) = (start::join(self.problem, pairs), true);
        self.offer(self.problem.plan(self.joined.clone()));
    }

    pub(crate) fn offer(&mut self, plan: Option<Plan>) {
        if let Some(plan) = plan.filter(|plan| plan.cost < self.ceiling()) {
            self.best = Some(plan);
        }
    }

    /// The cost of the best routes, or more than any routes cost.
    pub(crate) fn ceiling(&self) -> Cost {
        self.best.as_ref().map_or(self.problem.ceiling(), |plan| plan.cost)
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.bound >= self.ceiling()
    }

    /// An effort is iterations for each customer. A small instance gets fewer.
    pub(crate) fn iterations_of(&self, effort: u64) -> u64 {
        let customers = self.problem.customers().len() as u64;
        effort.saturating_mul(customers * customers.min(SMALL).pow(2)).div_ceil(SMALL.pow(2))
    }

    /// Up to so many coolings, the first of this effort and each next one twice as long.
    pub(crate) fn persist(&mut self, effort: u64, coolings: u32, clock: &Clock) {
        let mut iterations = self.iterations_of(effort);
        for _ in 0..coolings {
            if self.is_proved() || clock.should_stop() {
                return;
            }
            // One long cooling beats two short ones, so the last takes all the time that is left.
            let is_last = self.affordable(clock.remaining()) < 3.0 * iterations as f64;
            self.cool(if is_last { u64::MAX } else { iterations }, clock.remaining(), clock);
            iterations = iterations.saturating_mul(2);
        }
    }

    fn affordable(&self, time: Option<Duration>) -> f64 {
        time.map_or(f64::INFINITY, |time| time.as_secs_f64() * self.pace)
    }

    /// One cooling on each thread, of so many iterations or within `time`.
    pub(crate) fn cool(&mut self, iterations: u64, time: Option<Duration>, clock: &Clock) {
        if self.is_proved() || clock.should_stop() {
            return;
        }
        let (objective, began) = (self.best.as_ref().map(|plan| plan.cost), clock.elapsed());
        clock.report(
            Progress::new("annealing", self.iterations).with_values(objective, Some(self.bound)),
        );
        let best = self.best.as_ref().filter(|_| !self.is_fresh);
        let start = best.map_or(&self.joined, |plan| &plan.routes);
        let expected = self.affordable(time).min(iterations as f64);
        let heat = (expected / self.iterations_of(EFFORT_FOR_FULL_HEAT) as f64).min(1.0);
        let cooling = Cooling { start, iterations, time, heat, bound: self.bound };
        let (problem, seed) = (self.problem, self.rng.next_u64());
        let ((own, done), others) = std::thread::scope(|scope| {
            let others: Vec<_> = (1..clock.limits().threads() as u64)
                .map(|thread| scope.spawn(move || anneal(problem, cooling, seed ^ thread, clock).0))
                .collect();
            let own = anneal(problem, cooling, seed, clock);
            let others = others.into_iter().map(|it| it.join().expect("a cooling does not panic"));
            (own, others.collect::<Vec<_>>())
        });
        [own].into_iter().chain(others).for_each(|plan| self.offer(plan));
        (self.iterations, self.is_fresh) = (self.iterations + done, false);
        if done > 0 {
            self.pace = done as f64 / (clock.elapsed() - began).as_secs_f64().max(1e-6);
        }
    }
}
