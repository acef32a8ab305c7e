//! One cooling of ruin and recreate.

use std::cmp::Reverse;
use std::time::Duration;

use graph_core::{Clock, Cost};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::moves::{recreate, ruin};
use super::rings::Rings;
use crate::problem::{DEPOT, Plan, Problem};

/// The first temperature and the last, in units of the mean leg between two customers.
const HOT: f64 = 2.0;
const COLD: f64 = 0.04;
/// Iterations between two looks at the clock, the temperature and the penalty.
const BATCH: u64 = 100;
/// The price of overload is steered to keep about this share of the solutions feasible.
const FEASIBLE_SHARE: f64 = 0.2;
const PENALTY_STEP: f64 = 1.03;

#[derive(Clone, Copy)]
pub(super) struct Cooling<'a> {
    /// Where it starts. There may be more routes than vehicles.
    pub(super) start: &'a [Vec<usize>],
    pub(super) iterations: u64,
    /// If the iterations would take longer, it cools by the clock.
    pub(super) time: Option<Duration>,
    /// The share of the full first temperature that it starts at.
    pub(super) heat: f64,
    /// Routes that cost no more than this end it.
    pub(super) bound: Cost,
}

/// The best feasible routes that one cooling meets, and the iterations that it made.
pub(super) fn anneal(
    problem: &Problem,
    cooling: Cooling,
    seed: u64,
    clock: &Clock,
) -> (Option<Plan>, u64) {
    let (began, mut done) = (clock.elapsed(), 0);
    let mut chain = Chain::new(problem, cooling.start, seed);
    let [hot, cold] = [COLD.max(cooling.heat * HOT), COLD].map(|legs| legs * chain.mean_leg);
    loop {
        let spent = clock.elapsed() - began;
        let by_time = cooling.time.map_or(0.0, |time| spent.div_duration_f64(time));
        // The clock counts only once it is well ahead, so that a run with time to spare can be repeated.
        let progress = (done as f64 / cooling.iterations as f64).max((by_time - 0.05) / 0.95);
        if progress >= 1.0 || clock.should_stop() || chain.record <= cooling.bound {
            return (chain.best.and_then(|best| problem.plan(best.to_routes())), done);
        }
        let temperature = hot * (cold / hot).powf(progress);
        let feasible = (0..BATCH).filter(|_| chain.iterate(temperature)).count();
        let lack = 1.0 - feasible as f64 / BATCH as f64 / FEASIBLE_SHARE;
        let [least, most] = chain.penalty_range;
        chain.penalty = (chain.penalty * PENALTY_STEP.powf(lack)).clamp(least, most);
        done += BATCH;
    }
}

struct Chain<'a> {
    rings: Rings<'a>,
    removed: Vec<usize>,
    /// The best feasible routes, and their cost.
    best: Option<Rings<'a>>,
    record: Cost,
    mean_leg: f64,
    /// The price of a unit of overload.
    penalty: f64,
    penalty_range: [f64; 2],
    rng: ChaCha8Rng,
}

impl<'a> Chain<'a> {
    /// The lightest routes that the fleet has no vehicle for are shared out among the others.
    fn new(problem: &'a Problem<'a>, start: &[Vec<usize>], seed: u64) -> Self {
        let mut routes = start.to_vec();
        routes.sort_by_cached_key(|route| Reverse(problem.demand_of(route.iter().copied())));
        let removed = routes.drain(routes.len().min(problem.fleet[1])..).flatten().collect();
        let (mean_leg, total) =
            (mean_leg(problem, &routes), problem.demand_of(problem.customers()));
        let leg_per_demand = mean_leg * problem.customers().len() as f64 / total.max(1) as f64;
        let mut chain = Self {
            rings: Rings::new(problem, &routes),
            removed,
            best: None,
            record: Cost::MAX,
            mean_leg,
            penalty: 4.0 * leg_per_demand,
            penalty_range: [0.01 * leg_per_demand, 4.0 * leg_per_demand + problem.ceiling() as f64],
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        chain.recreate();
        chain.rings.commit();
        chain
    }

    fn recreate(&mut self) {
        recreate(&mut self.rings, &mut self.removed, self.penalty, &mut self.rng);
        if self.rings.overload == 0 && self.rings.cost < self.record {
            (self.record, self.best) = (self.rings.cost, Some(self.rings.clone()));
        }
    }

    /// Tries one move, and says whether the routes that it leaves are feasible.
    fn iterate(&mut self, temperature: f64) -> bool {
        let (cost, overload) = (self.rings.cost, self.rings.overload);
        ruin(&mut self.rings, &mut self.removed, &mut self.rng);
        self.recreate();
        let loss = (self.rings.cost - cost) as f64
            + self.penalty * (self.rings.overload - overload) as f64;
        if loss <= -temperature * self.rng.random::<f64>().ln() {
            self.rings.commit();
        } else {
            self.rings.roll_back();
        }
        self.rings.overload == 0
    }
}

/// The mean distance between two customers in a row, or from the depot if no route has two.
fn mean_leg(problem: &Problem, routes: &[Vec<usize>]) -> f64 {
    let mut legs: Vec<Cost> = routes
        .iter()
        .flat_map(|it| it.windows(2))
        .map(|it| problem.distance(it[0], it[1]))
        .collect();
    if legs.is_empty() {
        legs.extend(problem.customers().map(|customer| problem.distance(DEPOT, customer)));
    }
    // A matrix may forbid edges by huge costs, and the first routes may have a few.
    legs.sort_unstable();
    legs.truncate(legs.len() - legs.len() / 20);
    (legs.iter().sum::<Cost>() as f64 / legs.len() as f64).max(0.1)
}
