//! The graph to decompose.

use graph_core::{Graph, Link, LinkId, VertexId};

/// The colour of an edge in the alternating problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Colour {
    /// In a breakpoint graph, an edge between neighbours.
    Black,
    /// In a breakpoint graph, an edge between consecutive values.
    Grey,
}

/// An undirected multigraph, with a colour on every edge or on none. Vertices count from 0, and an
/// edge's id is its position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    graph: Graph,
    colours: Option<Vec<Colour>>,
}

impl Instance {
    /// The Eulerian problem on these edges.
    ///
    /// # Panics
    /// If a vertex does not fit 32 bits.
    pub fn eulerian(edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let link = |(u, v)| Link::edge(VertexId::new(u), VertexId::new(v), 1);
        Self { graph: edges.into_iter().map(link).collect(), colours: None }
    }

    /// The alternating problem on these edges.
    ///
    /// # Panics
    /// If a vertex does not fit 32 bits.
    pub fn alternating(edges: impl IntoIterator<Item = (usize, usize, Colour)>) -> Self {
        let (pairs, colours): (Vec<_>, _) = edges.into_iter().map(|(u, v, c)| ((u, v), c)).unzip();
        Self { colours: Some(colours), ..Self::eulerian(pairs) }
    }

    /// The vertices and edges.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Whether cycles must alternate.
    pub fn is_alternating(&self) -> bool {
        self.colours.is_some()
    }

    /// The colour of an edge, in the alternating problem.
    pub fn colour(&self, edge: LinkId) -> Option<Colour> {
        self.colours.as_ref()?.get(edge.index()).copied()
    }
}
