//! Subtours, x(δ(S)) ≥ 2 r(S): procedures VI.1 to VI.3, and Fisher's lifting and static sets.

use std::cmp::Reverse;

use graph_core::Cost;

use super::shape::{Component, Shape};
use super::{Inequality, Set, set_of};
use crate::problem::{DEPOT, Problem};

/// Fisher has a seed for each vehicle and so many more, and grows so many sets from each.
const EXTRA_SEEDS: usize = 3;
const SETS_PER_SEED: usize = 60;
/// A larger fleet gets only so many seeds, since every set is priced in every iteration.
const MAX_SEEDS: usize = 100;
const MAX_RINGS: i64 = 100;

impl Inequality {
    pub(crate) fn subtour(problem: &Problem, set: Set) -> Self {
        let vehicles = problem.vehicles_for(problem.demand_of(set.ones()));
        Self::of_cuts(vec![set], 2 * vehicles)
    }

    /// The subtour with Fisher's lifting. An edge to a customer that r(S) vehicles have no room for
    /// calls for one more vehicle, so it can count for less.
    pub(crate) fn lifted(problem: &Problem, set: Set) -> Self {
        let demand = problem.demand_of(set.ones());
        let vehicles = problem.vehicles_for(demand);
        let room = vehicles * problem.capacity - demand;
        let is_relieved = |&it: &usize| problem.demands[it] > room && !set.contains(it);
        let relieved = set_of(problem, problem.customers().filter(is_relieved));
        let weight = match relieved.count_ones(..) {
            0 => return Self::of_cuts(vec![set], 2 * vehicles),
            1 | 2 => 1,
            _ => vehicles + 1,
        };
        let plain = Self::of_cuts(vec![set], 2 * vehicles * weight);
        Self { weight, multiple: weight, relieved, ..plain }
    }
}

fn violated<'a>(problem: &'a Problem, shape: &'a Shape) -> impl Iterator<Item = &'a Set> {
    let is_short = |it: &&Component| it.depot_edges < 2 * problem.vehicles_for(it.demand);
    shape.components.iter().filter(is_short).map(|component| &component.customers)
}

/// Procedure VI.1.
pub(super) fn on_components(problem: &Problem, shape: &Shape) -> Vec<Inequality> {
    violated(problem, shape).map(|set| Inequality::subtour(problem, set.clone())).collect()
}

/// Procedure VI.2. It finds nothing only if the K-tree is a solution.
pub(super) fn on_components_or_leaves(problem: &Problem, shape: &Shape) -> Vec<Inequality> {
    let mut found = on_components(problem, shape);
    if found.is_empty() {
        let leaves = problem.customers().filter(|&customer| shape.degrees[customer] == 1);
        found.extend(leaves.map(|leaf| Inequality::subtour(problem, set_of(problem, [leaf]))));
    }
    found
}

/// Procedure VI.3. A component that is a whole branch comes twice.
pub(super) fn nested(problem: &Problem, shape: &Shape) -> Vec<Inequality> {
    let sets = violated(problem, shape).chain(shape.branches.iter().map(|it| &it.customers));
    sets.map(|set| Inequality::lifted(problem, set.clone())).collect()
}

/// Nested sets of the customers nearest to some seeds. The seeds are the farthest customer of each
/// route, and then those farthest from the depot and from the seeds so far.
pub(crate) fn fisher_sets(problem: &Problem, routes: &[Vec<usize>]) -> Vec<Inequality> {
    let from_depot = |customer: &usize| problem.distance(DEPOT, *customer);
    let spread = routes.iter().step_by(routes.len() / MAX_SEEDS + 1);
    let mut seeds: Vec<usize> =
        spread.filter_map(|route| route.iter().copied().max_by_key(from_depot)).collect();
    while seeds.len() < routes.len().max(problem.fleet[0]).min(MAX_SEEDS) + EXTRA_SEEDS {
        let remoteness = |&customer: &usize| {
            seeds.iter().chain(&[DEPOT]).map(|&seed| problem.distance(seed, customer)).min()
        };
        let Some(seed) = problem.customers().max_by_key(remoteness) else { break };
        seeds.push(seed);
    }
    let grow = |seed: usize| {
        let nearest = problem.near[seed].iter().take(SETS_PER_SEED);
        nearest.scan(set_of(problem, [seed]), |set, &next| {
            set.insert(next as usize);
            Some(Inequality::lifted(problem, set.clone()))
        })
    };
    seeds.into_iter().flat_map(grow).collect()
}

/// The sets of the customers farthest from the depot, one for each number of vehicles, each with its
/// distance from the next. On a large instance they carry much of the bound, and are too large to be grown.
pub(crate) fn rings(problem: &Problem) -> Vec<(Inequality, Cost)> {
    let mut inwards: Vec<usize> = problem.customers().collect();
    inwards.sort_by_key(|&customer| Reverse(problem.distance(DEPOT, customer)));
    let stride = problem.vehicles_for(problem.demand_of(problem.customers())) / MAX_RINGS + 1;
    let (mut rings, mut set) = (Vec::<(Inequality, Cost)>::new(), set_of(problem, []));
    let (mut demand, mut wanted) = (0, 1);
    for customer in inwards {
        set.insert(customer);
        demand += problem.demands[customer];
        if problem.vehicles_for(demand) >= wanted {
            let radius = problem.distance(DEPOT, customer);
            rings.last_mut().into_iter().for_each(|outer| outer.1 -= radius);
            rings.push((Inequality::subtour(problem, set.clone()), radius));
            wanted += stride;
        }
    }
    rings
}
