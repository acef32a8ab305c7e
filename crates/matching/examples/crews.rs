//! Pairs pilots into the crews that have flown the most hours together, on a petgraph graph.
#![allow(clippy::print_stdout)]

use matching::petgraph::graph::UnGraph;
use matching::{Goal, Limits};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut hours = UnGraph::new_undirected();
    let [ana, bo, cy, di, ed] = ["Ana", "Bo", "Cy", "Di", "Ed"].map(|name| hours.add_node(name));
    hours.extend_with_edges([
        (ana, bo, 50),
        (bo, cy, 80),
        (cy, ana, 40),
        (cy, di, 60),
        (di, ed, 20),
    ]);

    let best =
        matching::solve_petgraph(&hours, |pair| *pair.weight(), Goal::MaxWeight, &Limits::new())?;
    println!("{}: {} hours", best.status, best.objective);
    for (captain, officer) in best.edges.iter().filter_map(|&pair| hours.edge_endpoints(pair)) {
        println!("{} and {}", hours[captain], hours[officer]);
    }
    Ok(())
}
