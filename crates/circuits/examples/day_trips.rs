//! Every round trip from home that fits a day and a purse, on a petgraph graph.
#![allow(clippy::print_stdout)]

use circuits::Search;
use circuits::petgraph::graph::UnGraph;

fn main() -> Result<(), circuits::Error> {
    let mut map = UnGraph::new_undirected();
    let [home, lake, castle, caves] =
        [("home", 0), ("lake", 5), ("castle", 20), ("caves", 15)].map(|sight| map.add_node(sight));
    map.extend_with_edges([
        (home, lake, 2),
        (home, castle, 3),
        (home, caves, 4),
        (lake, castle, 2),
        (lake, caves, 1),
        (castle, caves, 2),
    ]);

    let mut search = Search::new(&map);
    let hours = search.resource().on_edges(|road| *road.weight()).id();
    let fees = search.resource().on_vertices(|sight| map[sight].1).id();
    search.through(home).require(hours.at_most(8) & fees.at_most(30));
    for trip in search.iter()? {
        let names: Vec<_> = trip.vertices.iter().map(|&sight| map[sight].0).collect();
        println!("{}", names.join(" > "));
    }
    Ok(())
}
