//! The undirected and directed postman beside LEMON.

use anyhow::{Result, ensure};
use graph_core::{Cost, Graph, Status};
use matching::{Edge, Goal};
use postman::Options;

use super::peer::Peer;
use super::{Arguments, best_time, mean_ratios};
use crate::generate::graphs;
use crate::generate::networks::Network;
use crate::provenance::with_peak_memory;
use crate::sheet::{Sheet, optional, row, seconds};

const INTRODUCTION: &str = "\
One thread, best of up to five runs, on grids with costs uniform in 10 to 300. The undirected grid
has lost a quarter of its edges; in the directed one half of the streets run one way. Each is cut
down to its largest strong component. Our time is the whole solve, from the graph to the walk.
LEMON's is its kernel alone: perfect matching on the port-and-clique reduction, or the faster of its
network simplex and cost scaling. The ratio is our time over LEMON's, and the memory is the peak of
our whole process.";

/// A family's name, its grids' sides, the graph for a side, and LEMON's time to find a deadhead cost.
type Family = (&'static str, &'static [usize], fn(usize) -> Graph, fn(&Graph, Cost) -> Result<f64>);

const FAMILIES: &[Family] = &[
    ("undirected", &[100, 317, 1003], graphs::thinned_streets, lemon_on_ports),
    ("directed", &[100, 319], graphs::one_way_streets, lemon_on_flow),
];

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let columns =
        ["grid", "vertices", "links", "deadhead", "Giro MB", "Giro s", "LEMON s", "ratio"];
    let mut sheet = Sheet::new("The postman beside LEMON", INTRODUCTION, &columns);
    let mut ratios = Vec::new();
    for &(name, sides, generate, lemon) in FAMILIES {
        for &side in sides.iter().filter(|side| arguments.starts(&format!("{name}, {side}"))) {
            let (graph, options) = (generate(side), Options::new());
            let ((ours, time), memory) =
                with_peak_memory(|| best_time(|| postman::solve(&graph, &options)));
            let ours = ours?;
            ensure!(
                postman::check(&graph, &options, &ours.walk)? == ours.objective,
                "the cost is wrong"
            );
            let (deadhead, peer_time) = (ours.deadhead, lemon(&graph, ours.deadhead)?);
            ensure!(ours.status == Status::Optimal, "the walk is not proved");
            let ratio = time / peer_time;
            sheet.rows.push(row![
                name,
                graph.vertex_count(),
                graph.link_count(),
                deadhead,
                optional(memory),
                seconds(time),
                seconds(peer_time),
                format!("{ratio:.2}"),
            ]);
            ratios.push((name.to_owned(), ratio));
        }
    }
    sheet.summary = mean_ratios(&ratios);
    Ok(sheet)
}

/// Each edge has a port at each end, and is repeated if the two are matched. The other ports of a
/// vertex pair off for nothing, so it keeps an even number of edges that are not repeated.
fn lemon_on_ports(graph: &Graph, deadhead: Cost) -> Result<f64> {
    let mut ports = vec![Vec::new(); graph.vertex_count()];
    let mut edges: Vec<Edge> = Vec::new();
    for (id, link) in graph.links().iter().enumerate() {
        edges.push((2 * id, 2 * id + 1, link.cost));
        for (port, end) in [(2 * id, link.from), (2 * id + 1, link.to)] {
            edges.extend(ports[end.index()].iter().map(|&other| (other, port, 0)));
            ports[end.index()].push(port);
        }
    }
    let peer = Peer::lemon("lemon_matching")?;
    let (cost, time) =
        super::matching::lemon(&peer, 2 * graph.link_count(), &edges, Goal::MinCostPerfect)?;
    ensure!(cost == deadhead, "the objectives differ");
    Ok(time)
}

fn lemon_on_flow(graph: &Graph, deadhead: Cost) -> Result<f64> {
    let mut network = Network { supplies: vec![0; graph.vertex_count()], arcs: Vec::new() };
    for link in graph.links() {
        network.supplies[link.from.index()] -= 1;
        network.supplies[link.to.index()] += 1;
        network.arcs.push(flow::Arc::new(link.from.index(), link.to.index(), link.cost));
    }
    Ok(super::flow::race(&Peer::lemon("lemon_flow")?, &network, deadhead, false)?.0)
}
