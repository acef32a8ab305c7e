//! Exact re-packing of neighbourhoods: a few circuits that meet often are dissolved, and their edges
//! decomposed anew. Their union contracts to a small net.

use std::collections::BinaryHeap;

use graph_core::Clock;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::Found;
use super::master::{Columns, branch_and_price};
use super::net::{Circuit, Marks, Net, ends_of};
use super::reduce::reduce;
use super::start::{girth_bound, girths, shortest_first};

/// The search on a neighbourhood gives up after so many nodes.
const NODES: u64 = 10;
/// A neighbourhood grows until its circuits meet so often. Each meeting is two edges of its net.
const MEETINGS: usize = 40;
/// A block with more edges is decomposed greedily.
const MOST_EDGES: usize = 400;

/// Decomposes a balanced set of edges, optimally unless that takes a long search.
pub(crate) fn repack(net: &Net, edges: Vec<usize>, clock: &Clock) -> Vec<Circuit> {
    let ends = ends_of(edges);
    let part = net.on_ends(&ends);
    let (mut pairing, blocks) = reduce(&part, clock);
    for block in &blocks {
        let girths = girths(&block.net, clock);
        let mut found = Found {
            circuits: shortest_first(&block.net, Vec::new(), &girths, clock),
            bound: girth_bound(&girths),
        };
        if block.net.edge_count() <= MOST_EDGES {
            let walks = found.circuits.clone();
            branch_and_price(&block.net, walks, Columns::Priced, &mut found, Some(NODES), clock);
        }
        pairing.adopt(block, &found.circuits);
    }
    let mut circuits = pairing.into_circuits(&part);
    circuits.iter_mut().flatten().for_each(|dart| *dart = ends[*dart]);
    circuits
}

/// Re-packs `rounds` neighbourhoods, each around a circuit that is dear at these prices.
pub(crate) fn improve(
    net: &Net,
    prices: &[f64],
    rounds: u64,
    found: &mut Found,
    rng: &mut ChaCha8Rng,
    clock: &Clock,
) {
    let mut owners = vec![0; net.edge_count()];
    for (index, circuit) in found.circuits.iter().enumerate() {
        circuit.iter().for_each(|dart| owners[dart / 2] = index);
    }
    let (mut reached, mut meetings) = (Marks::new(net.vertex_count()), Marks::new(owners.len()));
    for _ in 0..rounds {
        if found.is_proved() || clock.should_stop() {
            return;
        }
        let circuits = &mut found.circuits;
        let price = |index: usize| super::smooth::cost(prices, &circuits[index]);
        let drawn = (0..4).map(|_| owners[rng.random_range(0..owners.len())]);
        let Some(seed) = drawn.max_by(|&a, &b| price(a).total_cmp(&price(b))) else { return };

        reached.clear();
        meetings.clear();
        let (mut chosen, mut met) = (Vec::new(), 0);
        let mut queue = BinaryHeap::from([(0, seed)]);
        while let Some((_, index)) = queue.pop().filter(|_| met < MEETINGS) {
            if chosen.contains(&index) {
                continue;
            }
            chosen.push(index);
            for vertex in circuits[index].iter().map(|&dart| net.vertex(dart)) {
                if reached.get(vertex).is_some() {
                    met += 1;
                    continue;
                }
                reached.set(vertex, ());
                for other in net.ends_at(vertex).map(|end| owners[end / 2]) {
                    let count = meetings.get(other).unwrap_or(0u32) + 1;
                    meetings.set(other, count);
                    queue.push((count * 256 + rng.random_range(0..1024), other));
                }
            }
        }

        let edges = chosen.iter().flat_map(|&index| &circuits[index]).map(|dart| dart / 2);
        let repacked = repack(net, edges.collect(), clock);
        // A packing that is merely as good is taken too, so that the search drifts.
        if repacked.len() >= chosen.len() {
            for (place, circuit) in repacked.into_iter().enumerate() {
                let index = chosen.get(place).copied().unwrap_or(circuits.len());
                circuit.iter().for_each(|dart| owners[dart / 2] = index);
                circuits.resize(circuits.len().max(index + 1), Vec::new());
                circuits[index] = circuit;
            }
        }
    }
}
