//! To and from petgraph.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::{Cost, Graph, Link, LinkId, Step, VertexId};

/// A copy of a petgraph graph, with the way back to the caller's node ids `N` and edge ids `E`.
/// Holes in a `StableGraph` and filtered views are closed up.
#[derive(Clone, Debug)]
pub struct Imported<N, E> {
    graph: Graph,
    nodes: Vec<N>,
    edges: Vec<E>,
}

impl<N: Copy + PartialEq, E: Copy> Imported<N, E> {
    /// Copies a graph in linear time. Its edges become arcs if it is directed, and two-way edges
    /// if not.
    pub fn new<G>(source: G, mut cost: impl FnMut(G::EdgeRef) -> Cost) -> Self
    where
        G: IntoEdgeReferences<NodeId = N, EdgeId = E>
            + IntoNodeIdentifiers
            + NodeIndexable
            + GraphProp,
    {
        let link = if source.is_directed() { Link::arc } else { Link::edge };
        Self::with_links(source, |edge, from, to| link(from, to, cost(edge)))
    }

    /// Copies a graph whose links differ in kind. `link` gets each edge with its source and target.
    /// Takes linear time.
    pub fn with_links<G>(
        source: G,
        mut link: impl FnMut(G::EdgeRef, VertexId, VertexId) -> Link,
    ) -> Self
    where
        G: IntoEdgeReferences<NodeId = N, EdgeId = E> + IntoNodeIdentifiers + NodeIndexable,
    {
        let nodes: Vec<N> = source.node_identifiers().collect();
        let mut vertices = vec![VertexId::default(); source.node_bound()];
        for (index, &node) in nodes.iter().enumerate() {
            vertices[source.to_index(node)] = VertexId::new(index);
        }
        let mut graph = Graph::new(nodes.len());
        let mut edges = Vec::new();
        for edge in source.edge_references() {
            let [from, to] =
                [edge.source(), edge.target()].map(|end| vertices[source.to_index(end)]);
            graph.add_link(link(edge, from, to));
            edges.push(edge.id());
        }
        Self { graph, nodes, edges }
    }

    /// The copy.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The vertex of one of the caller's nodes, by linear search.
    pub fn vertex(&self, node: N) -> Option<VertexId> {
        self.nodes.iter().position(|&known| known == node).map(VertexId::new)
    }

    /// The caller's id of a vertex.
    pub fn node(&self, vertex: VertexId) -> N {
        self.nodes[vertex.index()]
    }

    /// The caller's id of a link.
    pub fn edge(&self, link: LinkId) -> E {
        self.edges[link.index()]
    }

    /// A step in the caller's ids.
    pub fn step(&self, step: Step) -> Step<N, E> {
        Step { link: self.edge(step.link), from: self.node(step.from), to: self.node(step.to) }
    }
}

impl Graph {
    /// The directed graph of the ways in which links can be travelled: one petgraph edge for an arc
    /// or a loop, two for any other link, each with its link and its cost. Node `i` is vertex `i`.
    /// Takes linear time.
    pub fn to_petgraph(&self) -> DiGraph<(), (LinkId, Cost)> {
        let mut copy = DiGraph::with_capacity(self.vertex_count(), self.link_count());
        for _ in self.vertices() {
            copy.add_node(());
        }
        for (id, link) in self.links_with_ids() {
            let ways = if link.is_loop() { 1 } else { 2 };
            for (from, to) in [(link.from, link.to), (link.to, link.from)].into_iter().take(ways) {
                if let Some(cost) = link.cost_from(from) {
                    copy.add_edge(
                        NodeIndex::new(from.index()),
                        NodeIndex::new(to.index()),
                        (id, cost),
                    );
                }
            }
        }
        copy
    }
}
