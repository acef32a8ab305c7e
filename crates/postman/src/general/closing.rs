//! Turning any start and end into a closed walk.

use graph_core::{Graph, Link, LinkId, VertexId};

use crate::options::Ends;

/// A graph whose closed walks are the walks asked for. It begins with the original's links.
pub(super) struct Closed {
    pub(super) graph: Graph,
    /// The vertices that the walk must visit.
    pub(super) terminals: Vec<bool>,
    /// The costless arc from the end back to the start, which is travelled exactly once.
    pub(super) closing_arc: Option<LinkId>,
}

impl Closed {
    pub(super) fn new(original: &Graph, ends: Ends) -> Self {
        let mut graph = original.clone();
        let mut terminals = vec![false; graph.vertex_count()];
        let required = || original.links().iter().filter(|link| link.required);
        required()
            .flat_map(|link| [link.from, link.to])
            .for_each(|end| terminals[end.index()] = true);
        let served: Vec<VertexId> =
            graph.vertices().filter(|vertex| terminals[vertex.index()]).collect();
        ends.fixed().into_iter().flatten().for_each(|end| terminals[end.index()] = true);
        let closing_arc = match ends {
            Ends::Open([start, end]) if !served.is_empty() || start.and(end).is_some() => {
                // A free end is a new vertex next to every place where serving can begin or finish.
                let mut free_end = |arc: fn(VertexId, VertexId) -> Link| {
                    let hub = graph.add_vertex();
                    graph
                        .extend(served.iter().map(|&vertex| arc(hub, vertex).with_required(false)));
                    hub
                };
                let start =
                    start.unwrap_or_else(|| free_end(|hub, vertex| Link::arc(hub, vertex, 0)));
                let end = end.unwrap_or_else(|| free_end(|hub, vertex| Link::arc(vertex, hub, 0)));
                Some(graph.add_link(Link::arc(end, start, 0)))
            }
            _ => None,
        };
        terminals.resize(graph.vertex_count(), true);
        Self { graph, terminals, closing_arc }
    }
}
