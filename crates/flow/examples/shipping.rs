//! The cheapest way to ship from two mills to two shops, on a petgraph graph.
#![allow(clippy::print_stdout)]

use flow::Limits;
use flow::petgraph::graph::DiGraph;

struct Road {
    cost: i64,
    capacity: i64,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut roads = DiGraph::new();
    let [east, west, market, harbour] =
        [("east mill", 6), ("west mill", 4), ("market", -7), ("harbour", -3)]
            .map(|place| roads.add_node(place));
    for (from, to, cost, capacity) in
        [(east, market, 2, 5), (east, harbour, 4, 9), (west, market, 3, 9), (west, harbour, 1, 2)]
    {
        roads.add_edge(from, to, Road { cost, capacity });
    }

    let plan = flow::solve_petgraph(
        &roads,
        |place| roads[place].1,
        |road| road.weight().cost,
        |road| (0, Some(road.weight().capacity)),
        &Limits::new(),
    )?;
    println!("{}: cost {}", plan.status, plan.objective);
    for (road, (_, tons)) in roads.raw_edges().iter().zip(plan.flows) {
        println!("{tons} from {} to {}", roads[road.source()].0, roads[road.target()].0);
    }
    Ok(())
}
