//! The first bound and the first decomposition.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::Clock;

use super::net::{Circuit, Net, repeats_an_edge};
use super::peel::complete;
use super::shortest::Shortest;

/// For each edge of a reduced net, a length that no circuit through it falls short of.
pub(crate) fn girths(net: &Net, clock: &Clock) -> Vec<usize> {
    let mut search = Shortest::new(net);
    let mut girths = vec![3; net.edge_count()];
    for edge in (0..net.edge_count()).take_while(|_| !clock.should_stop()) {
        girths[edge] = search.through(net, 2 * edge, usize::MAX).map_or(3, |walk| walk.len());
    }
    girths
}

/// Prices under which every circuit costs 1 or more.
pub(crate) fn girth_prices(girths: &[usize]) -> Vec<f64> {
    girths.iter().map(|&girth| 1.0 / girth as f64).collect()
}

pub(crate) fn girth_bound(girths: &[usize]) -> usize {
    round_bound(girth_prices(girths).iter().sum())
}

/// The whole number that a sum of prices proves, with a margin for its rounding errors.
pub(crate) fn round_bound(total: f64) -> usize {
    (total * (1.0 + 1e-7) + 1e-6) as usize
}

/// Completes a packing with a shortest circuit of what is left, again and again.
pub(crate) fn shortest_first(
    net: &Net,
    mut packing: Vec<Circuit>,
    girths: &[usize],
    clock: &Clock,
) -> Vec<Circuit> {
    let mut search = Shortest::new(net);
    packing.iter().for_each(|circuit| search.take(circuit));
    // Lengths only grow as edges go, so an old one is a lower bound.
    let mut queue: BinaryHeap<_> =
        net.left_by(&packing).into_iter().map(|edge| Reverse((girths[edge], edge))).collect();
    while let Some(Reverse((length, edge))) = queue.pop() {
        if !search.free[edge] {
            continue;
        } else if clock.should_stop() {
            break;
        }
        match search.through(net, 2 * edge, usize::MAX) {
            Some(walk) if walk.len() > length => queue.push(Reverse((walk.len(), edge))),
            Some(walk) if !repeats_an_edge(&walk) => {
                search.take(&walk);
                packing.push(walk);
            }
            _ => {}
        }
    }
    complete(net, &packing)
}
