//! Shortest paths on a petgraph graph, from the nearer of two roots.
#![allow(clippy::print_stdout)]

use graph_core::petgraph::graph::UnGraph;
use graph_core::{Adjacency, Imported, ShortestPaths};

fn main() {
    let mut town = UnGraph::new_undirected();
    let [north, south, mill, ford, school] =
        ["north station", "south station", "mill", "ford", "school"]
            .map(|name| town.add_node(name));
    town.extend_with_edges([
        (north, mill, 4),
        (mill, ford, 3),
        (ford, south, 9),
        (south, school, 2),
    ]);

    let imported = Imported::new(&town, |road| *road.weight());
    let graph = imported.graph();
    let stations = [north, south].into_iter().filter_map(|node| imported.vertex(node));
    let paths = ShortestPaths::new(graph, &Adjacency::outgoing(graph), stations);
    for vertex in graph.vertices() {
        if let Some(minutes) = paths.distance(vertex) {
            println!("{}: {minutes} minutes from a station", town[imported.node(vertex)]);
        }
    }
}
