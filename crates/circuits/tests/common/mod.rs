//! What the tests share.

use std::ops::ControlFlow;

use circuits::{Circuit, CircuitRef, Limits, Search};
use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph, NodeIndex};

pub(crate) type Found = Circuit<NodeIndex, EdgeIndex>;

/// What the visitors see on this many threads, sorted. The tally must agree.
pub(crate) fn visited<N, E, D: EdgeType>(
    search: &Search<'_, &Graph<N, E, D>>,
    threads: usize,
) -> Vec<Found> {
    let mut search = search.clone();
    let keep = |all: &mut Vec<Found>, circuit: CircuitRef<'_, _, _>| {
        all.push(circuit.to_circuit());
        ControlFlow::Continue(())
    };
    let (tally, lists) =
        search.limits(Limits::new().with_threads(threads)).par_for_each(Vec::new, keep).unwrap();
    let mut all = lists.concat();
    all.sort();
    assert!(tally.complete && tally.count == all.len() as u128);
    all
}
