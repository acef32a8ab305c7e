//! Splits the complete graph on seven vertices into triangles, on a petgraph graph.
#![allow(clippy::print_stdout)]

use cycle_packing::Options;
use cycle_packing::petgraph::graph::UnGraph;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pairs = (0..7).flat_map(|v| (0..v).map(move |u| (u, v)));
    let graph = UnGraph::<(), ()>::from_edges(pairs);

    let best = cycle_packing::solve_petgraph(&graph, &Options::new())?;
    println!("{}: {} cycles", best.status, best.objective);
    for cycle in best.cycles {
        println!("{:?}", cycle.iter().map(|step| step.from.index()).collect::<Vec<_>>());
    }
    Ok(())
}
