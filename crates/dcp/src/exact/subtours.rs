//! Cover cuts and generalised subtours at a fractional point, by maximum flows in a shrunk graph.

use std::collections::HashSet;

use flow::cuts::{MaxFlow, Pipe};
use graph_core::{Clock, DisjointSets};

use super::support::{Support, ZERO};
use crate::problem::Problem;

const MIN_VIOLATION: f64 = 0.01;
/// No minimum cut holds a pipe of this capacity.
const WIDE: f64 = 4.0;

/// Sets of vertices whose borders are crossed too seldom. They avoid the cover of the customer `anchor`.
pub(super) fn violated_sets(
    problem: &Problem,
    support: &Support,
    visits: &[f64],
    anchor: usize,
    clock: &Clock,
) -> Vec<Vec<usize>> {
    let mut is_anchor = vec![false; problem.count];
    problem.cover(anchor).for_each(|vertex| is_anchor[vertex] = true);
    let graph = shrink(support, visits, &is_anchor);
    let home = graph.nodes[problem.cover(anchor).next().expect("a customer has a cover")];
    let is_used = |vertex: &usize| visits[*vertex] > ZERO;

    // Each demand is some nodes, the crossings that they need, and the customer that they cover.
    let (mut demands, mut seen) = (Vec::new(), HashSet::new());
    for customer in 0..problem.customer_count() {
        let mut nodes: Vec<usize> =
            problem.cover(customer).filter(is_used).map(|vertex| graph.nodes[vertex]).collect();
        nodes.sort_unstable();
        nodes.dedup();
        if !problem.cover(customer).any(|vertex| is_anchor[vertex]) && seen.insert(nodes.clone()) {
            demands.push((nodes, 2.0, Some(customer)));
        }
    }
    for node in (0..graph.count()).filter(|&node| node != home && !seen.contains(&vec![node])) {
        let need =
            2.0 * graph.members.get(node).iter().map(|&vertex| visits[vertex]).fold(0.0, f64::max);
        demands.extend((need > 0.2).then(|| (vec![node], need, None)));
    }

    let links = graph.links.iter().map(|&([a, b], value)| Pipe::edge(a, b, value));
    let feeds = demands
        .iter()
        .zip(graph.count()..)
        .flat_map(|(demand, source)| demand.0.iter().map(move |&node| (source, node)));
    let (mut outward, mut inward, size) =
        (MaxFlow::new(), MaxFlow::new(), graph.count() + demands.len());
    let loaded = [
        outward.load(
            size,
            &links
                .clone()
                .chain(feeds.clone().map(|(source, node)| Pipe::arc(source, node, WIDE)))
                .collect::<Vec<_>>(),
        ),
        inward.load(
            size,
            &links.chain(feeds.map(|(sink, node)| Pipe::arc(node, sink, WIDE))).collect::<Vec<_>>(),
        ),
    ];
    let hosts = hosts(problem, &graph, visits);
    let (mut found, mut sides, mut is_cut_off) =
        (Vec::new(), HashSet::new(), vec![false; graph.count()]);
    for ((nodes, need, customer), source) in
        demands.iter().zip(graph.count()..).filter(|_| loaded.iter().all(Result::is_ok))
    {
        if customer.is_none() && is_cut_off[nodes[0]] {
            continue;
        }
        let Ok(Some(near)) = outward.min_cut_below(source, home, need - MIN_VIOLATION, clock)
        else {
            continue;
        };
        let mut choices = vec![(near.side, true)];
        choices.extend(inward.min_cut(home, source, clock).ok().map(|far| (far.side, false)));
        for (side, is_inside) in choices {
            let mut inside = vec![!is_inside; graph.count()];
            for node in side.into_iter().filter(|&node| node < graph.count()) {
                inside[node] = is_inside;
                is_cut_off[node] |= is_inside;
            }
            let mut members: Vec<bool> = (0..problem.count)
                .map(|vertex| !is_anchor[vertex] && inside[hosts[vertex]])
                .collect();
            if sides.insert(members.clone()) {
                customer
                    .iter()
                    .flat_map(|&customer| problem.cover(customer))
                    .for_each(|vertex| members[vertex] = true);
                found.push((0..problem.count).filter(|&vertex| members[vertex]).collect());
            }
        }
    }
    found
}

/// Padberg and Rinaldi's rule: a node that sends half its value to another may join it, in any cut.
fn shrink(support: &Support, visits: &[f64], is_anchor: &[bool]) -> Support {
    let (mut sets, mut anchors) = (
        DisjointSets::new(support.count()),
        (0..support.count()).filter(|&vertex| is_anchor[vertex]),
    );
    let first = anchors.next().expect("a customer has a cover");
    anchors.for_each(|vertex| _ = sets.union(first, vertex));
    let mut graph = support.shrunk(&mut sets);
    loop {
        let most = |node: usize| {
            graph.members.get(node).iter().map(|&vertex| visits[vertex]).fold(0.0, f64::max)
        };
        // A node that is violated as it stands is kept, as the smallest such set.
        let mut is_free: Vec<bool> = (0..graph.count())
            .map(|node| {
                node != graph.nodes[first] && graph.degrees[node] > 2.0 * most(node) - MIN_VIOLATION
            })
            .collect();
        let next = graph.joined(|[a, b], value| {
            let joins = is_free[a]
                && is_free[b]
                && 2.0 * value > graph.degrees[a].max(graph.degrees[b]) - ZERO;
            (is_free[a], is_free[b]) = (is_free[a] && !joins, is_free[b] && !joins);
            joins
        });
        if next.count() == graph.count() {
            return graph;
        }
        graph = next;
    }
}

/// By vertex: the node whose side it takes. One that is not visited goes with the nearest that is,
/// or else the LP would slip round the cut by it.
fn hosts(problem: &Problem, graph: &Support, visits: &[f64]) -> Vec<usize> {
    let used: Vec<usize> = (0..problem.count).filter(|&vertex| visits[vertex] > ZERO).collect();
    let host = |vertex: usize| match visits[vertex] > ZERO {
        true => vertex,
        false => used
            .iter()
            .copied()
            .min_by_key(|&other| problem.distance(vertex, other))
            .unwrap_or(vertex),
    };
    (0..problem.count).map(|vertex| graph.nodes[host(vertex)]).collect()
}
