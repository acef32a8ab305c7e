//! Listing circuits, beside the paper's method and rustworkx-core.

use std::hint::black_box;
use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use circuits::{CircuitRef, Limits, Method, Resource, Search};
use petgraph::graph::{EdgeIndex, NodeIndex};
use rand::Rng;
use rustworkx_core::connectivity::johnson_simple_cycles;

use super::{Arguments, best_time};
use crate::generate::rng;
use crate::generate::routes::{self, Digraph, P_N19};
use crate::provenance::with_peak_memory;
use crate::sheet::{Sheet, optional, row, seconds};

const INTRODUCTION: &str = "\
Every circuit is handed to a visitor, which counts it and passes it to `black_box`. In the rows
marked *read*, the visitor also adds up its vertices; in those marked *iterator*, each circuit is
copied into vectors, as rustworkx-core's `johnson_simple_cycles` does. Times are the best of up to
five runs, from a finished petgraph graph, on one thread unless the row says otherwise. The two
counts must agree. The memory is the peak of the whole process during our run, the graph included.";

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Visit,
    Read,
    Iterate,
    TwoThreads,
    Paper,
    Rustworkx,
}

#[derive(Clone, Copy)]
enum Wanted {
    All,
    Routes { capacity: i64 },
    Shorter { than: i64 },
}

struct Case {
    name: String,
    graph: Box<dyn Fn() -> Digraph>,
    wanted: Wanted,
    way: Way,
    rival: Option<Way>,
}

fn cases() -> Vec<Case> {
    use Way::{Iterate, Paper, Read, Rustworkx, TwoThreads, Visit};
    let mut cases = Vec::new();
    let mut add = |name: &str, graph, wanted, way, rival| {
        let suffix = match way {
            Read => ", read",
            Iterate => ", iterator",
            TwoThreads => ", two threads",
            _ => "",
        };
        cases.push(Case { name: format!("{name}{suffix}"), graph, wanted, way, rival });
    };
    for (way, rival) in [(Visit, Paper), (TwoThreads, Visit)] {
        let (graph, wanted) = (|| routes::complete(&P_N19), Wanted::Routes { capacity: 110 });
        add("table 3 at capacity 110", Box::new(graph), wanted, way, Some(rival));
    }
    for way in [Visit, Read, Iterate] {
        let graph = || routes::complete(&[0; 11]);
        add("complete digraph of 11", Box::new(graph), Wanted::All, way, Some(Rustworkx));
    }
    let sparse: [Family; 3] =
        [("sparse clusters", clusters), ("sparse feedback", feedback), ("sparse chords", chords)];
    for (name, graph) in sparse {
        add(name, Box::new(graph), Wanted::All, Iterate, Some(Rustworkx));
    }
    for size in [10_000, 100_000, 1_000_000] {
        add("ring", Box::new(move || Digraph::from_edges(ring(size))), Wanted::All, Read, None);
        let (count, graph) = (size / 3, Box::new(move || diamonds(size / 3)));
        add(
            "diamonds, limit one too low",
            graph,
            Wanted::Shorter { than: 2 * i64::from(count) },
            Read,
            None,
        );
    }
    cases
}

pub(super) fn run(arguments: &Arguments) -> Result<Sheet> {
    let columns =
        ["case", "vertices", "arcs", "circuits", "Giro s", "MB", "beside", "its s", "speed-up"];
    let mut sheet = Sheet::new("Listing circuits", INTRODUCTION, &columns);
    // The rivals run last, since the memory that they leave to the allocator would count as ours.
    let mut measured = Vec::new();
    for case in cases().into_iter().filter(|case| arguments.starts(&case.name)) {
        let graph = (case.graph)();
        let ((found, time), memory) =
            with_peak_memory(|| best_time(|| list(&graph, case.wanted, case.way)));
        let (found, vertices, arcs) = (found?, graph.node_count(), graph.edge_count());
        sheet.rows.push(row![case.name, vertices, arcs, found, seconds(time), optional(memory)]);
        measured.push((case, found, time));
    }
    for (row, (case, found, time)) in sheet.rows.iter_mut().zip(measured) {
        let Some(rival) = case.rival else {
            row.extend(row!["", "", ""]);
            continue;
        };
        let graph = (case.graph)();
        let (theirs, their_time) = best_time(|| list(&graph, case.wanted, rival));
        ensure!(theirs? == found, "{}: the counts differ", case.name);
        let name = match rival {
            Way::Paper => "Algorithm 4",
            Way::Rustworkx => "rustworkx-core",
            _ => "one thread",
        };
        row.extend(row![name, seconds(their_time), format!("{:.2}", their_time / time)]);
    }
    Ok(sheet)
}

/// The number of circuits that the visitor saw.
fn list(graph: &Digraph, wanted: Wanted, way: Way) -> Result<usize> {
    if way == Way::Rustworkx {
        let mut cycles = johnson_simple_cycles(graph, None);
        return Ok(std::iter::from_fn(|| cycles.next(graph)).map(black_box).count());
    }
    let mut search = match wanted {
        Wanted::Routes { capacity } => routes::routes(graph, capacity),
        _ => Search::new(graph),
    };
    if let Wanted::Shorter { than } = wanted {
        search.require(Resource::LENGTH.less_than(than));
    }
    search.method(if way == Way::Paper { Method::Paper } else { Method::Auto });
    search.limits(Limits::new().with_threads(if way == Way::TwoThreads { 2 } else { 1 }));
    let visit = |seen: &mut usize, circuit: CircuitRef<'_, NodeIndex, EdgeIndex>| {
        black_box(circuit);
        *seen += 1;
        ControlFlow::Continue(())
    };
    let (_, seen) = match way {
        Way::Iterate => return Ok(search.iter()?.map(black_box).count()),
        Way::Read => search.par_for_each(
            || 0,
            |seen, circuit| {
                black_box(circuit.vertices().map(NodeIndex::index).sum::<usize>());
                visit(seen, circuit)
            },
        )?,
        _ => search.par_for_each(|| 0, visit)?,
    };
    Ok(seen.iter().sum())
}

fn ring(size: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..size).map(move |at| (at, (at + 1) % size))
}

/// Diamonds joined in a ring, so that there are 2^count circuits, each of 2 × count arcs.
fn diamonds(count: u32) -> Digraph {
    Digraph::from_edges(ring(count).flat_map(|(at, next)| {
        let (from, to) = (2 * count + at, 2 * count + next);
        [(from, at), (at, to), (from, count + at), (count + at, to)]
    }))
}

/// A graph without loops, which rustworkx-core wants apart, or parallel arcs, which it merges.
fn simple(arcs: impl Iterator<Item = (u32, u32)>) -> Digraph {
    let mut arcs: Vec<_> = arcs.filter(|(from, to)| from != to).collect();
    arcs.sort_unstable();
    arcs.dedup();
    Digraph::from_edges(arcs)
}

type Family = (&'static str, fn() -> Digraph);

const SPARSE_VERTICES: u32 = 100_000;

/// Groups of ten vertices, with two random arcs from each vertex within its group.
fn clusters() -> Digraph {
    let mut rng = rng();
    let tails = (0..SPARSE_VERTICES).flat_map(|at| [at, at]);
    simple(tails.map(|at| (at, at / 10 * 10 + rng.random_range(0..10))))
}

/// Like a graph of dependencies: two short arcs onward from each vertex, and one back from every
/// fiftieth.
fn feedback() -> Digraph {
    let mut rng = rng();
    simple((0..SPARSE_VERTICES - 8).flat_map(|at| {
        let onward = [(); 2].map(|()| (at, at + rng.random_range(1..=8)));
        onward.into_iter().chain((at % 50 == 49).then(|| (at, at - rng.random_range(1..=30))))
    }))
}

/// A ring with twelve random chords: one large component, with long circuits.
fn chords() -> Digraph {
    let mut rng = rng();
    let chords = (0..12).map(|_| [(); 2].map(|()| rng.random_range(0..SPARSE_VERTICES)).into());
    simple(ring(SPARSE_VERTICES).chain(chords))
}
