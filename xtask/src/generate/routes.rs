//! The instances of Randel et al.: routes from a depot under a capacity.

use circuits::Search;
use petgraph::graph::{DiGraph, NodeIndex};

/// The demands of Augerat's P-n19-k2, the depot's first.
pub(crate) const P_N19: [i64; 19] =
    [0, 19, 30, 16, 23, 11, 31, 15, 28, 14, 8, 7, 14, 19, 11, 26, 17, 6, 15];
/// The demands of Augerat's P-n20-k2, the depot's first.
pub(crate) const P_N20: [i64; 20] =
    [0, 19, 30, 16, 23, 11, 31, 15, 28, 8, 8, 7, 14, 6, 19, 11, 26, 17, 6, 15];

/// A digraph with a demand at each vertex.
pub(crate) type Digraph = DiGraph<i64, ()>;

pub(crate) fn complete(demands: &[i64]) -> Digraph {
    let mut graph = Digraph::new();
    let vertices: Vec<_> = demands.iter().map(|&demand| graph.add_node(demand)).collect();
    for &from in &vertices {
        graph.extend_with_edges(vertices.iter().filter(|&&to| to != from).map(|&to| (from, to)));
    }
    graph
}

/// The circuits through the first vertex whose demands fit the capacity.
pub(crate) fn routes(graph: &Digraph, capacity: i64) -> Search<'_, &Digraph> {
    let mut search = Search::new(graph);
    let load = search.resource().on_vertices(|vertex| graph[vertex]).id();
    search.through(NodeIndex::new(0)).each_step(load.at_most(capacity));
    search
}
