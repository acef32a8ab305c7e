//! Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Adjacency, Cost, Graph, LinkId, VertexId};

/// A forest of shortest paths from the nearest of some roots, or to it.
#[derive(Clone, Debug)]
pub struct ShortestPaths {
    distances: Vec<Cost>,
    parents: Vec<Option<LinkId>>,
    order: Vec<VertexId>,
}

impl ShortestPaths {
    /// Runs Dijkstra's algorithm in O(m log n) time: away from the roots with
    /// [`Adjacency::outgoing`], toward them with [`Adjacency::incoming`].
    ///
    /// # Panics
    /// If a link that it meets has a negative cost, or a distance overflows.
    pub fn new(
        graph: &Graph,
        adjacency: &Adjacency,
        roots: impl IntoIterator<Item = VertexId>,
    ) -> Self {
        let mut distances = vec![Cost::MAX; graph.vertex_count()];
        let mut parents = vec![None; graph.vertex_count()];
        let mut order = Vec::new();
        let mut heap = BinaryHeap::new();
        for root in roots {
            if std::mem::replace(&mut distances[root.index()], 0) != 0 {
                heap.push(Reverse((0, root)));
            }
        }
        while let Some(Reverse((distance, vertex))) = heap.pop() {
            if distance > distances[vertex.index()] {
                continue;
            }
            order.push(vertex);
            for &(link, next) in adjacency.at(vertex) {
                let entry = if adjacency.is_incoming() { next } else { vertex };
                let Some(cost) = graph.link(link).cost_from(entry) else { continue };
                assert!(cost >= 0, "link {link} has a negative cost");
                let through = distance.checked_add(cost).expect("a distance overflows");
                if through < distances[next.index()] {
                    distances[next.index()] = through;
                    parents[next.index()] = Some(link);
                    heap.push(Reverse((through, next)));
                }
            }
        }
        Self { distances, parents, order }
    }

    /// The distance between `vertex` and its nearest root, if there is a path.
    #[inline]
    pub fn distance(&self, vertex: VertexId) -> Option<Cost> {
        Some(self.distances[vertex.index()]).filter(|&distance| distance != Cost::MAX)
    }

    /// The link at `vertex` on its shortest path. Roots and unreached vertices have none.
    #[inline]
    pub fn parent(&self, vertex: VertexId) -> Option<LinkId> {
        self.parents[vertex.index()]
    }

    /// The vertices reached, nearest first. Each comes after the others on its path.
    pub fn reached(&self) -> &[VertexId] {
        &self.order
    }
}
