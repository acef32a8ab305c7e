//! Minimum-cost flow beside LEMON, and the speed of re-solves and cuts.

use anyhow::{Result, ensure};
use flow::cuts::{CutTree, GlobalMinCut, Pipe};
use flow::{NetworkSimplex, OutOfKilter, WarmSolver};
use graph_core::{Cost, Limits};
use rand::Rng;

use super::peer::Peer;
use super::{Arguments, best_time, mean_ratios};
use crate::generate::networks::{self, Network};
use crate::generate::rng;
use crate::sheet::{Sheet, row, seconds};

const INTRODUCTION: &str = "\
Solve time on one thread, best of up to five runs, beside LEMON's `NetworkSimplex` and `CostScaling`
on 32-bit numbers. Both sides' times include building the solver from a network in memory. The costs
must agree, and our potentials must pass the checker. The ratio is our time over the better of
LEMON's two. The one that runs second is stopped once it has lost, shown as `>`.";

/// A family's name, its sizes, the network for a size, and the size from which LEMON's cost scaling
/// is likely to beat its simplex.
type Family = (&'static str, [usize; 3], fn(usize) -> Network, usize);

const FAMILIES: &[Family] = &[
    ("sparse random", [1_250, 12_500, 125_000], |n| networks::random(n, 8 * n), 30_000),
    ("grid", [50, 158, 500], networks::grid, 200),
    ("street grid", [50, 158, 317], networks::streets, usize::MAX),
    ("dense random", [464, 2_154, 10_000], |n| networks::random(n, n * n.isqrt()), usize::MAX),
    ("dense transport", [100, 316, 1_000], networks::transport, usize::MAX),
];

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let peer = Peer::lemon("lemon_flow")?;
    let columns = [
        "family",
        "vertices",
        "arcs",
        "cost",
        "Giro s",
        "LEMON simplex s",
        "LEMON scaling s",
        "ratio",
    ];
    let mut sheet = Sheet::new("Minimum-cost flow beside LEMON", INTRODUCTION, &columns);
    let mut ratios = Vec::new();
    for &(family, sizes, generate, scaling_from) in FAMILIES {
        for size in sizes.into_iter().filter(|size| arguments.starts(&format!("{family}, {size}")))
        {
            let network = generate(size);
            let Network { supplies, arcs } = &network;
            let (ours, time) = best_time(|| flow::solve(supplies, arcs, &Limits::new()));
            let ours = ours?;
            let proved = flow::check_optimal(supplies, arcs, &ours.flows, &ours.potentials)?;
            anyhow::ensure!(proved == ours.objective, "the objective is not the cost of the flow");
            let (peer_time, [simplex, scaling]) =
                race(&peer, &network, ours.objective, size >= scaling_from)?;
            let ratio = time / peer_time;
            sheet.rows.push(row![
                family,
                supplies.len(),
                arcs.len(),
                ours.objective,
                seconds(time),
                simplex,
                scaling,
                format!("{ratio:.2}")
            ]);
            ratios.push((family.to_owned(), ratio));
        }
    }
    sheet.summary = mean_ratios(&ratios);
    if arguments.starts("re-solves") {
        for side in [30, 100] {
            let Network { supplies, arcs } = networks::streets(side);
            let simplex = resolve_microseconds(NetworkSimplex::new(&supplies, &arcs)?)?;
            let kilter = resolve_microseconds(OutOfKilter::new(&supplies, &arcs)?)?;
            sheet.summary.push(format!(
                "One re-solve on a street grid of {} vertices: `NetworkSimplex` {simplex:.1} µs, `OutOfKilter` {kilter:.1} µs",
                supplies.len()
            ));
        }
    }
    if arguments.starts("cuts") {
        sheet.summary.push(time_cuts(70)?);
    }
    Ok(sheet)
}

/// LEMON's better time, and the cells for its simplex and its cost scaling.
pub(super) fn race(
    peer: &Peer,
    network: &Network,
    cost: Cost,
    scaling_first: bool,
) -> Result<(f64, [String; 2])> {
    let Network { supplies, arcs } = network;
    let (mut best, mut cells) = (f64::INFINITY, [String::new(), String::new()]);
    for method in if scaling_first { [1, 0] } else { [0, 1] } {
        let limit = if best.is_finite() { best.ceil().max(3.0) } else { 0.0 };
        let sizes = [supplies.len() as i64, arcs.len() as i64];
        let numbers = arcs
            .iter()
            .flat_map(|arc| [arc.from as i64, arc.to as i64, arc.cost, arc.upper.unwrap_or(-1)]);
        let input = sizes.into_iter().chain(supplies.iter().copied()).chain(numbers);
        let (objective, time) =
            peer.solve(&[["simplex", "scaling"][method], &limit.to_string()], input)?;
        ensure!(time.is_infinite() || objective == cost, "the costs differ");
        cells[method] = if time.is_finite() { seconds(time) } else { format!("> {limit}") };
        best = best.min(time);
    }
    Ok((best, cells))
}

/// The mean time of a re-solve, when a random arc is forced into use and then freed again.
fn resolve_microseconds(mut solver: impl WarmSolver) -> Result<f64> {
    const TRIALS: usize = 5_000;
    let (clock, mut rng) = (Limits::new().start(), rng());
    let cost = solver.solve(&clock)?;
    let start = clock.elapsed();
    for _ in 0..TRIALS {
        let arc = rng.random_range(0..solver.arcs().len());
        solver.set_bounds(arc, 1, None)?;
        solver.solve(&clock)?;
        solver.set_bounds(arc, 0, None)?;
        ensure!(solver.solve(&clock)? == cost, "a re-solve changed the optimum");
    }
    Ok((clock.elapsed() - start).as_secs_f64() * 1e6 / (2 * TRIALS) as f64)
}

/// Times the cuts on a grid with fractional capacities.
fn time_cuts(side: usize) -> Result<String> {
    let (clock, count) = (Limits::new().start(), side * side);
    let arcs = networks::streets(side).arcs.into_iter().filter(|arc| arc.from < arc.to);
    let edges: Vec<_> =
        arcs.map(|arc| Pipe::edge(arc.from, arc.to, arc.cost as f64 / 300.0)).collect();
    let (mut global, mut tree) = (GlobalMinCut::new(), CutTree::new());
    let (cut, global_time) = best_time(|| global.min_cut(count, &edges, &clock));
    let (built, tree_time) = best_time(|| tree.build(count, &edges, &clock));
    built?;
    let lightest = tree.edges().map(|edge| edge.value).fold(f64::INFINITY, f64::min);
    ensure!(cut?.is_some_and(|cut| (cut.value - lightest).abs() < 1e-9), "the cuts differ");
    Ok(format!(
        "On a grid of {count} vertices with fractional capacities: global minimum cut {:.1} ms, cut tree {:.1} ms",
        1e3 * global_time,
        1e3 * tree_time
    ))
}
