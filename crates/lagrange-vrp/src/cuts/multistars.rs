//! Multistars, Σ x(δ(S)) ≥ 4s − 2: procedure VI.7, and stars of more points.
//!
//! The s points share one customer, the nucleus. Each fits a vehicle, and no two fit together, so
//! at most one of them is served in one stretch.

use super::Inequality;
use super::shape::{Branch, Shape};
use crate::problem::Problem;

/// Theorem VI.3: around a nucleus of greater degree, no star is violated.
const MAX_NUCLEUS_DEGREE: usize = 3;
/// One K-tree has up to n² violated stars. Those with nuclei of low degree are violated the most.
const MAX_STARS: usize = 12;

pub(super) fn stars(problem: &Problem, shape: &Shape) -> Vec<Inequality> {
    let mut fitting: Vec<&Branch> =
        shape.branches.iter().filter(|branch| branch.demand <= problem.capacity).collect();
    fitting.sort_by_key(|branch| branch.demand);
    let Some(base) = fitting.pop() else { return Vec::new() };
    fitting.retain(|branch| {
        base.demand + branch.demand > problem.capacity
            && branch.customers.is_disjoint(&base.customers)
    });
    let mut nuclei: Vec<usize> =
        base.customers.ones().filter(|&it| shape.degrees[it] <= MAX_NUCLEUS_DEGREE).collect();
    nuclei.sort_by_key(|&nucleus| shape.degrees[nucleus]);
    let found = nuclei.into_iter().flat_map(|nucleus| around(problem, base, &fitting, nucleus));
    found.take(MAX_STARS).collect()
}

/// The star of as many points as a greedy choice gives, if that is three or more, and then all those
/// of two points. `others` are in order of demand.
fn around<'a>(
    problem: &Problem,
    base: &'a Branch,
    others: &'a [&'a Branch],
    nucleus: usize,
) -> impl Iterator<Item = Inequality> + use<'a> {
    let room = problem.capacity - problem.demands[nucleus];
    let others = &others[..others.partition_point(|branch| branch.demand <= room)];
    let star = move |branches: &[&Branch]| {
        let mut points = vec![base.customers.clone()];
        points.extend(branches.iter().map(|branch| branch.customers.clone()));
        points.iter_mut().for_each(|point| point.insert(nucleus));
        Inequality::of_cuts(points, 4 * (branches.len() as i64 + 1) - 2)
    };
    let mut chosen: Vec<&Branch> = Vec::new();
    for &branch in others.iter().rev() {
        let is_apart = |it: &&Branch| {
            it.demand + branch.demand > room && it.customers.is_disjoint(&branch.customers)
        };
        if chosen.iter().all(is_apart) {
            chosen.push(branch);
        }
    }
    let widest = (chosen.len() > 1).then(|| star(&chosen));
    widest.into_iter().chain(others.iter().map(move |branch| star(&[branch])))
}
