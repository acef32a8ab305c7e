//! The undirected postman, after Edmonds and Johnson: the links to repeat are a minimum T-join of
//! the vertices whose degree has the wrong parity.

use graph_core::{Clock, Cost, Graph, Repeats, VertexId};

use crate::Error;
use crate::options::Ends;
use crate::solution::Passes;

pub(crate) fn solve(graph: &Graph, ends: Ends, clock: &Clock) -> Result<Passes, Error> {
    let count = graph.vertex_count();
    let edges: Vec<_> = graph
        .links()
        .iter()
        .map(|link| (link.from.index(), link.to.index(), link.least_cost()))
        .collect();
    let mut odd = vec![false; count];
    for &(u, v, _) in &edges {
        odd[u] ^= true;
        odd[v] ^= true;
    }
    if let Ends::Open([Some(start), Some(end)]) = ends {
        odd[start.index()] ^= true;
        odd[end.index()] ^= true;
    }
    let terminals: Vec<usize> = (0..count).filter(|&vertex| odd[vertex]).collect();
    let join = match ends {
        Ends::Open(ends) if ends.contains(&None) => {
            // A free end anywhere else would only add a path to it.
            let fixed = ends.map(|end| end.map(VertexId::index));
            let choices =
                fixed.each_ref().map(|end| if end.is_some() { end.as_slice() } else { &terminals });
            matching::min_t_join_with_free_ends(count, &edges, &terminals, choices, &clock.nested())
        }
        _ => matching::min_t_join(count, &edges, &terminals, &clock.nested()),
    }
    .map_err(|_| Error::Overflow)?;

    let mut copies = vec![1; edges.len()];
    join.edges.iter().for_each(|&edge| copies[edge] = 2);
    let repeats = match ends.fixed() {
        _ if edges.is_empty() => Vec::new(),
        [None, Some(end)] => {
            let reversed =
                |repeats: Repeats| Repeats { forward: repeats.backward, backward: repeats.forward };
            Repeats::orient(graph, &copies, end).into_iter().map(reversed).collect()
        }
        [start, _] => Repeats::orient(graph, &copies, start.unwrap_or_default()),
    };
    let service: Cost = edges.iter().map(|edge| edge.2).sum();
    Ok(Passes { repeats, bound: service + join.bound, method: "t-join" })
}
