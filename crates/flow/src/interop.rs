//! Minimum-cost flow on the caller's own petgraph graph.

use graph_core::{Cost, Imported, Limits, LinkId, Status, VertexId};
use petgraph::Directed;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::{Arc, Error, solve};

/// A [`Solution`](crate::Solution) in the caller's node ids `N` and edge ids `E`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphSolution<N, E> {
    /// [`Status::Optimal`], or [`Status::Feasible`] if the solve was stopped.
    pub status: Status,
    /// The cost of the flow.
    pub objective: Cost,
    /// No feasible flow costs less.
    pub bound: Option<Cost>,
    /// Every edge with its flow, in the graph's order.
    pub flows: Vec<(E, i64)>,
    /// Every node with its potential, in the graph's order.
    pub potentials: Vec<(N, Cost)>,
}

/// [`solve`] on a directed petgraph graph. `bounds` gives an edge's lower bound, and its
/// upper bound if it has one.
///
/// # Errors
/// Those of [`solve`], in the graph's ids.
///
/// ```
/// use flow::{Limits, petgraph::graph::DiGraph};
///
/// let mut roads = DiGraph::new();
/// let (mill, shop) = (roads.add_node(5), roads.add_node(-5));
/// let lane = roads.add_edge(mill, shop, (1, 3));
/// let highway = roads.add_edge(mill, shop, (4, 10));
/// let plan = flow::solve_petgraph(
///     &roads,
///     |node| roads[node],
///     |road| road.weight().0,
///     |road| (0, Some(road.weight().1)),
///     &Limits::new(),
/// )?;
/// assert_eq!((plan.objective, plan.flows), (11, vec![(lane, 3), (highway, 2)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_petgraph<G, N, E>(
    graph: G,
    mut supply: impl FnMut(N) -> i64,
    mut cost: impl FnMut(G::EdgeRef) -> Cost,
    mut bounds: impl FnMut(G::EdgeRef) -> (i64, Option<i64>),
    limits: &Limits,
) -> Result<GraphSolution<N, E>, Error<N, E>>
where
    G: IntoEdgeReferences<NodeId = N, EdgeId = E>
        + IntoNodeIdentifiers
        + NodeIndexable
        + GraphProp<EdgeType = Directed>,
    N: Copy + PartialEq,
    E: Copy,
{
    let mut arcs = Vec::new();
    let imported = Imported::with_links(graph, |edge, from, to| {
        let (lower, upper) = bounds(edge);
        arcs.push(Arc::new(from.index(), to.index(), cost(edge)).with_bounds(lower, upper));
        graph_core::Link::arc(from, to, 0)
    });
    let node = |vertex| imported.node(VertexId::new(vertex));
    let edge = |arc| imported.edge(LinkId::new(arc));
    let supplies: Vec<i64> =
        (0..imported.graph().vertex_count()).map(|v| supply(node(v))).collect();
    let found = solve(&supplies, &arcs, limits).map_err(|error| error.rename(node, edge))?;
    Ok(GraphSolution {
        status: found.status,
        objective: found.objective,
        bound: found.bound,
        flows: (0..arcs.len()).map(edge).zip(found.flows).collect(),
        potentials: (0..supplies.len()).map(node).zip(found.potentials).collect(),
    })
}
