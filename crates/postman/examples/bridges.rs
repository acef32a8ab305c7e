//! The shortest walk over all seven bridges of Königsberg, on a petgraph graph.
#![allow(clippy::print_stdout)]

use std::time::Duration;

use postman::petgraph::graph::UnGraph;
use postman::{Limits, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut city = UnGraph::new_undirected();
    let [north, south, island, east] =
        ["north bank", "south bank", "island", "east bank"].map(|name| city.add_node(name));
    city.extend_with_edges([
        (north, island, 3),
        (north, island, 4),
        (south, island, 3),
        (south, island, 5),
        (island, east, 2),
        (north, east, 6),
        (south, east, 7),
    ]);

    let limits = Limits::new().with_time(Duration::from_secs(10));
    let options = Options::new().with_start(island).with_limits(limits);
    let best = postman::solve_petgraph(&city, |bridge| *bridge.weight(), &options)?;
    println!(
        "{}: {} minutes, {} of them on bridges crossed before",
        best.status, best.objective, best.deadhead
    );
    for step in best.walk {
        println!("bridge {}: {} > {}", step.link.index(), city[step.from], city[step.to]);
    }
    Ok(())
}
