//! Weighted matching beside LEMON.

use anyhow::{Result, ensure};
use graph_core::{Cost, Limits};
use matching::{Edge, Goal};

use super::peer::Peer;
use super::{Arguments, best_time, mean_ratios};
use crate::generate::graphs;
use crate::sheet::{Sheet, row, seconds};

const INTRODUCTION: &str = "\
Solve time on one thread, best of up to five runs, beside LEMON's `MaxWeightedPerfectMatching` and
`MaxWeightedMatching`. Our time includes building the adjacency lists; LEMON's graph is built before
its clock starts. Weights are uniform in 1 to 100,000, or distances between random points. The two
objectives must agree, and our duals must pass the checker. The ratio is our time over LEMON's.";

/// A family's name, its sizes, and the edges for a size.
type Family = (&'static str, [usize; 3], fn(usize) -> Vec<Edge>);

const FAMILIES: &[Family] = &[
    ("sparse random", [2_000, 20_000, 200_000], |vertices| graphs::sparse(vertices, 5 * vertices)),
    ("square grid", [70, 224, 706], graphs::square_grid),
    ("triangular grid", [58, 182, 576], graphs::triangular_grid),
    ("dense random", [142, 448, 1414], graphs::dense),
    ("dense Euclidean", [142, 448, 1414], graphs::euclidean),
];

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let peer = Peer::lemon("lemon_matching")?;
    let columns = ["family", "vertices", "edges", "objective", "Giro s", "LEMON s", "ratio"];
    let mut sheet = Sheet::new("Weighted matching beside LEMON", INTRODUCTION, &columns);
    let mut ratios = Vec::new();
    for (goal, goal_name) in [(Goal::MinCostPerfect, "perfect"), (Goal::MaxWeight, "max-weight")] {
        for (name, sizes, generate) in FAMILIES {
            let family = format!("{name}, {goal_name}");
            for &size in sizes.iter().filter(|size| arguments.starts(&format!("{family}, {size}")))
            {
                let edges = generate(size);
                let vertices = edges.iter().map(|edge| edge.0.max(edge.1) + 1).max().unwrap_or(0);
                let (ours, time) =
                    best_time(|| matching::solve(vertices, &edges, goal, &Limits::new()));
                let ours = ours?;
                let (objective, peer_time) = lemon(&peer, vertices, &edges, goal)?;
                ensure!(
                    matching::check(vertices, &edges, goal, &ours.edges)? == objective,
                    "the objectives differ"
                );
                ensure!(
                    matching::check_duals(vertices, &edges, goal, &ours.duals)? == objective,
                    "no proof"
                );
                let ratio = time / peer_time;
                sheet.rows.push(row![
                    family,
                    vertices,
                    edges.len(),
                    objective,
                    seconds(time),
                    seconds(peer_time),
                    format!("{ratio:.2}")
                ]);
                ratios.push((family.clone(), ratio));
            }
        }
    }
    sheet.summary = mean_ratios(&ratios);
    Ok(sheet)
}

pub(super) fn lemon(
    peer: &Peer,
    vertices: usize,
    edges: &[Edge],
    goal: Goal,
) -> Result<(Cost, f64)> {
    let numbers = edges.iter().flat_map(|&(u, v, weight)| [u as i64, v as i64, weight]);
    let goal = if goal == Goal::MaxWeight { "max" } else { "perfect" };
    peer.solve(&[goal], [vertices as i64, edges.len() as i64].into_iter().chain(numbers))
}
