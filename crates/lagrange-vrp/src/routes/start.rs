//! First routes: Clarke and Wright's savings, and a packing that ignores distances.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use graph_core::{Cost, DisjointSets};

use crate::problem::{DEPOT, Plan, Problem};

/// Savings are worked out between each customer and so many of its nearest.
const PARTNERS: usize = 30;

fn saving(problem: &Problem, [a, b]: [usize; 2]) -> Cost {
    problem.distance(DEPOT, a) + problem.distance(DEPOT, b) - problem.distance(a, b)
}

/// Pairs of customers by what joining them saves, the most first.
pub(crate) fn plain_savings(problem: &Problem) -> Vec<[usize; 2]> {
    let pairs = problem.customers().flat_map(|a| {
        problem.near[a].iter().take(PARTNERS).map(move |&b| [a.min(b as usize), a.max(b as usize)])
    });
    let mut ranked: Vec<_> = pairs.map(|pair| (Reverse(saving(problem, pair)), pair)).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, pair)| pair).collect()
}

/// Joins routes at these pairs in turn, where they fit. More routes may be left than the fleet has.
pub(crate) fn join(problem: &Problem, pairs: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let (mut groups, mut loads) = (DisjointSets::new(problem.count()), problem.demands.clone());
    let (mut open_ends, mut edges) = (vec![2; problem.count()], Vec::new());
    for &[a, b] in pairs {
        let route_count = problem.customers().len() - edges.len();
        let is_wanted = route_count > problem.fleet[1]
            || route_count > problem.fleet[0] && saving(problem, [a, b]) >= 0;
        let load = loads[groups.find(a)] + loads[groups.find(b)];
        let can_join = open_ends[a] > 0 && open_ends[b] > 0 && load <= problem.capacity;
        if is_wanted && can_join && groups.union(a, b) {
            loads[groups.find(a)] = load;
            (open_ends[a], open_ends[b]) = (open_ends[a] - 1, open_ends[b] - 1);
            edges.push([a, b]);
        }
    }
    let returns =
        problem.customers().flat_map(|it| std::iter::repeat_n([DEPOT, it], open_ends[it]));
    problem.trace(edges.into_iter().chain(returns)).expect("the edges form paths")
}

/// Best fit by falling demand, after a customer for each vehicle that must be used.
pub(super) fn packed(problem: &Problem) -> Option<Plan> {
    let mut customers: Vec<usize> = problem.customers().collect();
    customers.sort_by_key(|&customer| Reverse(problem.demands[customer]));
    let (mut routes, mut rooms) = (Vec::<Vec<usize>>::new(), BTreeSet::new());
    for (rank, &customer) in customers.iter().enumerate() {
        let must_open = routes.len() + customers.len() - rank <= problem.fleet[0];
        let fitting = rooms.range((problem.demands[customer], 0)..).next().copied();
        let (room, route) =
            fitting.filter(|_| !must_open).unwrap_or((problem.capacity, routes.len()));
        rooms.remove(&(room, route));
        rooms.insert((room - problem.demands[customer], route));
        routes.resize(routes.len().max(route + 1), Vec::new());
        routes[route].push(customer);
    }
    problem.plan(routes)
}
