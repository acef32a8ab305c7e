//! Ford and Fulkerson's test of a mixed graph.

use flow::Arc;
use graph_core::{Components, Graph, Limits, LinkId, MAX_ELEMENTS, Repeats, VertexId};

use super::orient_remaining;

/// Why no closed walk travels every link exactly once.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotEulerian {
    /// Nothing joins these two links.
    #[error("links {} and {} are not connected", .0[0], .0[1])]
    Disconnected([LinkId; 2]),
    /// An odd number of links meet here, a loop counting twice.
    #[error("vertex {0} has an odd degree")]
    OddVertex(VertexId),
    /// More arcs enter these vertices than there are arcs and edges to leave them by.
    #[error("a set of {} vertices is entered more often than it can be left", .0.len())]
    Unbalanced(Vec<VertexId>),
    /// The graph is too large to be tested.
    #[error("more than {MAX_ELEMENTS} vertices or links")]
    TooLarge,
}

/// Gives every edge of a mixed graph a direction, so that a closed walk travels each link exactly
/// once. Costs and [`required`](graph_core::Link::required) play no part.
///
/// One feasible circulation directs enough edges to balance the arcs, and the rest form cycles.
/// [`euler_walk`](graph_core::euler_walk) makes the walk from the result.
///
/// # Errors
/// [`NotEulerian`], with the proof that there is no such walk.
///
/// ```
/// use graph_core::{Graph, Link, Repeats, VertexId};
///
/// let [a, b] = [0, 1].map(VertexId::new);
/// let graph: Graph = [Link::arc(a, b, 1), Link::edge(a, b, 1)].into_iter().collect();
/// let passes = postman::paper::orient_eulerian(&graph)?;
/// assert_eq!(passes[1], Repeats { forward: 0, backward: 1 });
/// # Ok::<(), postman::paper::NotEulerian>(())
/// ```
pub fn orient_eulerian(graph: &Graph) -> Result<Vec<Repeats>, NotEulerian> {
    if graph.vertex_count().max(graph.link_count()) > MAX_ELEMENTS {
        return Err(NotEulerian::TooLarge);
    }
    let components = Components::weak(graph);
    let mut places = graph.links_with_ids().map(|(id, link)| (id, components.of(link.from)));
    if let Some((first, home)) = places.next()
        && let Some((other, _)) = places.find(|&(_, place)| place != home)
    {
        return Err(NotEulerian::Disconnected([first, other]));
    }
    let mut is_odd = vec![false; graph.vertex_count()];
    for end in graph.links().iter().flat_map(|link| [link.from, link.to]) {
        is_odd[end.index()] ^= true;
    }
    if let Some(vertex) = is_odd.iter().position(|&is_odd| is_odd) {
        return Err(NotEulerian::OddVertex(VertexId::new(vertex)));
    }

    // An edge's two opposite arcs of capacity 1 are one arc whose flow may be negative.
    let arcs = graph.links().iter().map(|link| {
        let lower = if link.is_one_way() { 1 } else { -1 };
        Arc::new(link.from.index(), link.to.index(), 0).with_bounds(lower, Some(1))
    });
    let (supplies, arcs) = (vec![0; graph.vertex_count()], arcs.collect::<Vec<_>>());
    let flows = match flow::solve(&supplies, &arcs, &Limits::new()) {
        Ok(solution) => solution.flows,
        Err(flow::Error::Infeasible(cut)) => {
            return Err(NotEulerian::Unbalanced(cut.into_iter().map(VertexId::new).collect()));
        }
        Err(error) => unreachable!("the circulation is small, free and unhurried, yet: {error}"),
    };
    let directed =
        |&flow: &i64| Repeats { forward: u32::from(flow > 0), backward: u32::from(flow < 0) };
    Ok(orient_remaining(graph, &flows.iter().map(directed).collect::<Vec<_>>()))
}
