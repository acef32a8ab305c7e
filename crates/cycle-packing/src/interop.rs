//! Solving on the caller's own petgraph graph.

use graph_core::{Imported, Link};
use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::{Colour, Error, Instance, Options, Solution, solve};

type Outcome<V, L> = Result<Solution<V, L>, Error<V>>;

/// [`solve`] for the Eulerian problem on the caller's own graph, answered in its ids.
pub fn solve_petgraph<G>(graph: G, options: &Options) -> Outcome<G::NodeId, G::EdgeId>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp<EdgeType = Undirected>,
{
    let imported = Imported::new(graph, |_| 1);
    let edges = imported.graph().links().iter().map(|link| (link.from.index(), link.to.index()));
    solve_imported(&imported, &Instance::eulerian(edges), options)
}

/// [`solve`] for the alternating problem on the caller's own graph, answered in its ids.
pub fn solve_alternating_petgraph<G>(
    graph: G,
    mut colour: impl FnMut(G::EdgeRef) -> Colour,
    options: &Options,
) -> Outcome<G::NodeId, G::EdgeId>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp<EdgeType = Undirected>,
{
    let mut edges = Vec::new();
    let imported = Imported::with_links(graph, |edge, from, to| {
        edges.push((from.index(), to.index(), colour(edge)));
        Link::edge(from, to, 1)
    });
    solve_imported(&imported, &Instance::alternating(edges), options)
}

fn solve_imported<V: Copy + PartialEq, L: Copy>(
    imported: &Imported<V, L>,
    instance: &Instance,
    options: &Options,
) -> Outcome<V, L> {
    let Solution { status, objective, bound, cycles, method } =
        solve(instance, options).map_err(|error| error.rename(|vertex| imported.node(vertex)))?;
    let rename = |cycle: Vec<_>| cycle.into_iter().map(|step| imported.step(step)).collect();
    let cycles = cycles.into_iter().map(rename).collect();
    Ok(Solution { status, objective, bound, cycles, method })
}
