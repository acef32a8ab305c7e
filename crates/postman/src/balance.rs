//! Balancing a set of passes when there is no time left for a minimum-cost flow.

use graph_core::{Adjacency, Components, Graph, LinkId, Repeats, ShortestPaths};

use crate::options::Ends;

/// For each vertex, how many more times it must be left than the passes do, given the fixed ends.
pub(crate) fn surpluses(graph: &Graph, repeats: &[Repeats], ends: Ends) -> Vec<i64> {
    let mut surplus = vec![0; graph.vertex_count()];
    for (link, repeats) in graph.links().iter().zip(repeats) {
        let net = i64::from(repeats.forward) - i64::from(repeats.backward);
        surplus[link.from.index()] -= net;
        surplus[link.to.index()] += net;
    }
    for (end, change) in ends.fixed().into_iter().zip([1, -1]) {
        if let Some(end) = end {
            surplus[end.index()] += change;
        }
    }
    surplus
}

/// Adds passes within the strong components until every vertex is balanced. The passes given must
/// be connected, and lead from each component that they meet to the next just once.
///
/// Each round sends every surplus to the nearest deficit, or the reverse, whichever settles more
/// vertices. So it takes O(log n) shortest-path searches.
pub(crate) fn quickly(graph: &Graph, components: &Components, repeats: &mut [Repeats], ends: Ends) {
    let mut surplus = surpluses(graph, repeats, ends);
    place_free_ends(graph, components, &mut surplus, ends);
    let inner = graph
        .links_with_ids()
        .filter(|(_, link)| components.of(link.from) == components.of(link.to));
    let ids: Vec<LinkId> = inner.map(|(id, _)| id).collect();
    let mut inner = Graph::new(graph.vertex_count());
    inner.extend(ids.iter().map(|&id| *graph.link(id)));
    let (incoming, outgoing) = (Adjacency::incoming(&inner), Adjacency::outgoing(&inner));

    while surplus.iter().any(|&amount| amount != 0) {
        let toward_deficits = surplus.iter().map(|amount| amount.signum()).sum::<i64>() >= 0;
        let roots = graph
            .vertices()
            .filter(|v| surplus[v.index()].signum() == if toward_deficits { -1 } else { 1 });
        let paths =
            ShortestPaths::new(&inner, if toward_deficits { &incoming } else { &outgoing }, roots);
        for &vertex in paths.reached().iter().rev() {
            let Some(parent) = paths.parent(vertex) else { continue };
            let (link, repeats) = (inner.link(parent), &mut repeats[ids[parent.index()].index()]);
            let amount = std::mem::take(&mut surplus[vertex.index()]);
            surplus[link.opposite(vertex).index()] += amount;
            let way = if (link.from == vertex) == toward_deficits {
                &mut repeats.forward
            } else {
                &mut repeats.backward
            };
            *way = way.saturating_add(amount.unsigned_abs().try_into().unwrap_or(u32::MAX));
        }
    }
}

/// Puts a free start in the component that is left more often than entered, and a free end in the
/// one where the opposite holds. With no such component the walk is closed.
fn place_free_ends(graph: &Graph, components: &Components, surplus: &mut [i64], ends: Ends) {
    let mut totals = vec![0; components.count()];
    graph.vertices().for_each(|vertex| totals[components.of(vertex)] += surplus[vertex.index()]);
    for (_, change) in ends.fixed().into_iter().zip([1, -1]).filter(|(end, _)| end.is_none()) {
        let fitting = graph.vertices().filter(|&vertex| totals[components.of(vertex)] == -change);
        if let Some(vertex) = fitting.min_by_key(|vertex| change * surplus[vertex.index()]) {
            surplus[vertex.index()] += change;
        }
    }
}
