//! Splitting a graph into parts such that every circuit lies within one.

use graph_core::{Adjacency, Components, Graph, Link, LinkId, VertexId};

const UNSEEN: u32 = u32::MAX;

/// Groups edges, given by their ends, into the blocks of the strong components, in linear time.
/// Edges on no circuit are left out, and each loop is a group of its own.
///
/// Strong components alone would not do: a chain of two-way arcs stays one component while its
/// vertices are taken away one by one, which takes quadratic time.
pub(super) fn cyclic_blocks(
    vertex_count: usize,
    ends: &[[u32; 2]],
    directed: bool,
    mut report: impl FnMut(&[LinkId]),
) {
    let graph_of = |kind: fn(VertexId, VertexId, i64) -> Link| {
        let mut graph = Graph::new(vertex_count);
        let links = ends.iter().map(|ends| ends.map(|end| VertexId::new(end as usize)));
        graph.extend(links.map(|[from, to]| kind(from, to, 0)));
        graph
    };
    let strong = directed.then(|| Components::strong(&graph_of(Link::arc)));
    let is_inside = |a, b| strong.as_ref().is_none_or(|strong| strong.of(a) == strong.of(b));
    let neighbours = Adjacency::outgoing(&graph_of(Link::edge));

    // Hopcroft and Tarjan's search, with depths for discovery numbers.
    let mut depths = vec![UNSEEN; vertex_count];
    let (mut path, mut edges) = (Vec::<Visit>::new(), Vec::new());
    for root in (0..vertex_count).map(VertexId::new) {
        if depths[root.index()] == UNSEEN {
            depths[root.index()] = 0;
            path.push(Visit { vertex: root, next: 0, low: 0, entry: 0 });
        }
        while let Some(depth) = (path.len() as u32).checked_sub(1) {
            let visit = &mut path[depth as usize];
            let Some(&(edge, other)) = neighbours.at(visit.vertex).get(visit.next as usize) else {
                let Visit { low, entry, .. } = *visit;
                path.pop();
                let Some(parent) = path.last_mut() else { break };
                parent.low = parent.low.min(low);
                if low + 1 >= depth {
                    if edges.len() > entry as usize + 1 {
                        report(&edges[entry as usize..]);
                    }
                    edges.truncate(entry as usize);
                }
                continue;
            };
            visit.next += 1;
            match depths[other.index()] {
                _ if other == visit.vertex => report(&[edge]),
                _ if !is_inside(visit.vertex, other) => {}
                UNSEEN => {
                    depths[other.index()] = depth + 1;
                    path.push(Visit {
                        vertex: other,
                        next: 0,
                        low: depth + 1,
                        entry: edges.len() as u32,
                    });
                    edges.push(edge);
                }
                above if above < depth && edge != edges[visit.entry as usize] => {
                    visit.low = visit.low.min(above);
                    edges.push(edge);
                }
                _ => {}
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Visit {
    vertex: VertexId,
    next: u32,
    /// The least depth that an edge from this subtree leads back to.
    low: u32,
    /// The place on the edge stack of the edge by which the vertex was entered.
    entry: u32,
}
