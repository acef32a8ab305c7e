//! A cycle near a fractional point, for the local search to start from.

use graph_core::{Buckets, DisjointSets};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::support::Support;
use crate::problem::Problem;

/// Takes the edges greedily by their blurred values, and joins the paths by their nearest ends.
pub(super) fn round(problem: &Problem, support: &Support, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let mut links: Vec<_> = support
        .links
        .iter()
        .map(|&(edge, value)| (edge, value * rng.random_range(0.7..1.0)))
        .filter(|link| link.1 > 0.15)
        .collect();
    links.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut sets, mut degrees) = (DisjointSets::new(problem.count), vec![0; problem.count]);
    links.retain(|&([a, b], _)| {
        let is_taken = degrees[a] < 2 && degrees[b] < 2 && sets.union(a, b);
        [a, b].into_iter().for_each(|end| degrees[end] += usize::from(is_taken));
        is_taken
    });
    let next = Buckets::new(problem.count, links.iter().flat_map(|&([a, b], _)| [(a, b), (b, a)]));
    let (mut ends, mut order): (Vec<usize>, Vec<usize>) =
        ((0..problem.count).filter(|&vertex| degrees[vertex] == 1).collect(), Vec::new());
    while let Some(&start) =
        ends.iter().min_by_key(|&&end| order.last().map(|&last| problem.distance(last, end)))
    {
        let (mut before, mut vertex) = (start, next.get(start)[0]);
        order.extend([start, vertex]);
        while let [a, b] = *next.get(vertex) {
            (before, vertex) = (vertex, a ^ b ^ before);
            order.push(vertex);
        }
        ends.retain(|&end| end != start && end != vertex);
    }
    order
}
