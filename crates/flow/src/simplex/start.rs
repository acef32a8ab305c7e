//! The first basis: a forest of cheap paths to the demands, which spares many pivots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::{Buckets, Cost};

use super::tree::{NONE, Node, Tree};
use super::{Candidate, Detail};
use crate::problem::UNLIMITED;

/// Sends each `excess` towards its nearest demand for as long as the arcs have room. Wherever flow
/// ends, the vertex hangs from the root by an artificial arc. Those into a demand cost `penalty`.
pub(super) fn first_tree(
    mut excess: Vec<i64>,
    arcs: &[Candidate],
    details: &[Detail],
    penalty: Cost,
) -> Tree {
    let (order, exits) = paths_to_demands(&excess, arcs);
    let leaf = |last| Node { parent: 0, size: 1, last, arc: NONE, up: 0, down: 0 };
    let mut nodes: Vec<Node> = (0..excess.len() as u32).map(leaf).collect();
    nodes[0].parent = NONE;
    for &vertex in order.iter().rev() {
        let (node, arc) = (&mut nodes[vertex as usize], exits[vertex as usize]);
        let load = excess[vertex as usize];
        // A full arc would not be strongly feasible.
        if let Some(detail) = details.get(arc as usize).filter(|detail| load < detail.span) {
            *node = Node {
                parent: arcs[arc as usize].to,
                arc,
                up: detail.span - load,
                down: load,
                ..*node
            };
            excess[node.parent as usize] += load;
        } else {
            (node.up, node.down) = if load < 0 { (-load, UNLIMITED) } else { (UNLIMITED, load) };
        }
    }
    let mut potentials = vec![0; nodes.len()];
    for &vertex in &order {
        let Node { parent, arc, .. } = nodes[vertex as usize];
        potentials[vertex as usize] = match arcs.get(arc as usize) {
            Some(arc) => potentials[parent as usize] - arc.cost,
            None if excess[vertex as usize] < 0 => penalty,
            None => 0,
        };
    }
    Tree::new(nodes, potentials, &order)
}

/// All vertices but the root, nearest to a demand first, and the arc by which each sets out for it.
fn paths_to_demands(excess: &[i64], arcs: &[Candidate]) -> (Vec<u32>, Vec<u32>) {
    let count = excess.len();
    let mut exits = vec![NONE; count];
    // In a dense network the search costs more than the pivots that it spares.
    if arcs.len() > 16 * count {
        return ((1..count as u32).collect(), exits);
    }
    let entering =
        Buckets::new(count, arcs.iter().map(|arc| arc.to as usize).zip(0..arcs.len() as u32));
    let mut distances: Vec<Cost> =
        excess.iter().map(|&e| if e < 0 { 0 } else { Cost::MAX }).collect();
    let demands = (1..count as u32).filter(|&vertex| excess[vertex as usize] < 0);
    let mut heap: BinaryHeap<_> = demands.map(|vertex| Reverse((0, vertex))).collect();
    let mut order = Vec::with_capacity(count);
    while let Some(Reverse((distance, vertex))) = heap.pop() {
        if distance > distances[vertex as usize] {
            continue;
        }
        order.push(vertex);
        for &index in entering.get(vertex as usize) {
            let Candidate { from, cost, .. } = arcs[index as usize];
            let through = distance + cost.max(0);
            if through < distances[from as usize] {
                (distances[from as usize], exits[from as usize]) = (through, index);
                heap.push(Reverse((through, from)));
            }
        }
    }
    order.extend((1..count as u32).filter(|&vertex| distances[vertex as usize] == Cost::MAX));
    (order, exits)
}
