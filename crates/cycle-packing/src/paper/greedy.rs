//! Algorithms 4 and 6: take a shortest cycle through a chosen vertex until no edge is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::Clock;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::engine::net::{NONE, repeats_an_edge};
use crate::engine::peel::complete;
use crate::engine::shortest::Shortest;
use crate::engine::{Circuit, Net};

/// How the vertex is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    First,
    Random,
    All,
}

/// Completes `packing`. If the clock stops, the rest is decomposed in linear time.
pub(super) fn greedy(
    net: &Net,
    mut packing: Vec<Circuit>,
    choice: Choice,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) -> Vec<Circuit> {
    let mut search = Shortest::new(net);
    packing.iter().for_each(|circuit| search.take(circuit));
    let mut vertices: Vec<usize> = (0..net.vertex_count()).collect();
    // By a lower bound on the length through each vertex, which only `All` raises.
    let mut queue: BinaryHeap<_> = vertices.iter().map(|&vertex| Reverse((0, vertex))).collect();
    while !vertices.is_empty() && !clock.should_stop() {
        let circuit = if choice == Choice::Random {
            let place = rng.random_range(0..vertices.len());
            let circuit = through_vertex(net, &mut search, vertices[place], clock);
            if circuit.is_none() {
                vertices.swap_remove(place);
            }
            circuit
        } else {
            let Some(Reverse((least, vertex))) = queue.pop() else { break };
            through_vertex(net, &mut search, vertex, clock).filter(|circuit| {
                let length = if choice == Choice::All { circuit.len() } else { 0 };
                queue.push(Reverse((length, vertex)));
                length <= least
            })
        };
        if let Some(circuit) = circuit {
            search.take(&circuit);
            packing.push(circuit);
        }
    }
    complete(net, &packing)
}

fn through_vertex(
    net: &Net,
    search: &mut Shortest,
    vertex: usize,
    clock: &Clock,
) -> Option<Circuit> {
    let mut best: Option<Circuit> = None;
    let longest = |best: &Option<Circuit>| best.as_ref().map_or(usize::MAX, |best| best.len() - 1);
    let mut doubtful = Vec::new();
    for &dart in net.starts_at(vertex) {
        if search.free[dart / 2]
            && let Some(walk) = search.through(net, dart, longest(&best))
        {
            if net.is_alternating() && repeats_an_edge(&walk) {
                doubtful.push((dart, walk.len()));
            } else {
                best = Some(walk);
            }
        }
    }
    for (dart, least) in doubtful {
        if least <= longest(&best) {
            let circuit = by_matching(net, &search.free, dart, clock);
            best = circuit.filter(|circuit| circuit.len() <= longest(&best)).or(best);
        }
    }
    best
}

/// The shortest circuit through `first`, where breadth-first search uses an edge twice. Each end
/// is matched to its own edge's other end, for nothing, or to the end that it turns into, for 1.
fn by_matching(net: &Net, free: &[bool], first: usize, clock: &Clock) -> Option<Circuit> {
    let ends: Vec<usize> = (0..2 * free.len()).filter(|end| free[end / 2]).collect();
    let mut nodes = vec![NONE; 2 * free.len()];
    ends.iter().enumerate().for_each(|(node, &end)| nodes[end] = node);
    let mut pairs = Vec::new();
    for &end in &ends {
        if end & 1 == 0 && end / 2 != first / 2 {
            pairs.push((nodes[end], nodes[end ^ 1], 0));
        }
        let onward = net.leaving(net.mate(net.port(end))).iter();
        let onward = onward.filter(|&&other| other > end && free[other / 2]);
        pairs.extend(onward.map(|&other| (nodes[end], nodes[other], 1)));
    }
    let matching =
        matching::solve(ends.len(), &pairs, matching::Goal::MinCostPerfect, &clock.nested())
            .ok()?;
    let mut partners = nodes;
    for (a, b, _) in matching.edges.iter().map(|&pair| pairs[pair]) {
        (partners[ends[a]], partners[ends[b]]) = (ends[b], ends[a]);
    }
    let next = |&dart: &usize| Some(partners[dart ^ 1]).filter(|&next| next != first);
    Some(std::iter::successors(Some(first), next).collect())
}
