//! Weak and strong components.

use crate::{Adjacency, DisjointSets, Graph, VertexId};

const UNSET: u32 = u32::MAX;

/// A partition of the vertices into components numbered from 0.
#[derive(Clone, Debug)]
pub struct Components {
    labels: Vec<u32>,
    count: usize,
}

impl Components {
    /// The components when directions are ignored, in the order of their first vertices.
    /// Takes nearly linear time.
    pub fn weak(graph: &Graph) -> Self {
        let mut sets = DisjointSets::new(graph.vertex_count());
        for link in graph.links() {
            sets.union(link.from.index(), link.to.index());
        }
        let mut labels = vec![UNSET; graph.vertex_count()];
        let mut count = 0;
        for vertex in 0..labels.len() {
            let root = sets.find(vertex);
            if labels[root] == UNSET {
                labels[root] = count as u32;
                count += 1;
            }
            labels[vertex] = labels[root];
        }
        Self { labels, count }
    }

    /// The strong components, by Tarjan's method in linear time. A link between two of them always
    /// leads from the higher number to the lower.
    pub fn strong(graph: &Graph) -> Self {
        if graph.links().iter().all(|link| !link.is_one_way()) {
            return Self::weak(graph);
        }
        let outgoing = Adjacency::outgoing(graph);
        let mut labels = vec![UNSET; graph.vertex_count()];
        let mut low = vec![UNSET; graph.vertex_count()];
        let mut count = 0;
        // A vertex's place on this stack serves as its discovery number.
        let mut open: Vec<VertexId> = Vec::new();
        let mut path = Vec::new();
        for root in graph.vertices() {
            let mut entering = (low[root.index()] == UNSET).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex.index()] = open.len() as u32;
                    path.push((vertex.index(), open.len(), outgoing.at(vertex).iter()));
                    open.push(vertex);
                }
                let Some((vertex, place, links)) = path.last_mut() else { break };
                let (vertex, place) = (*vertex, *place);
                match links.next() {
                    Some(&(_, next)) if low[next.index()] == UNSET => entering = Some(next),
                    Some(&(_, next)) if labels[next.index()] == UNSET => {
                        low[vertex] = low[vertex].min(low[next.index()]);
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if low[vertex] as usize == place {
                            open.drain(place..).for_each(|v| labels[v.index()] = count as u32);
                            count += 1;
                        } else if let Some(&(parent, ..)) = path.last() {
                            low[parent] = low[parent].min(low[vertex]);
                        }
                    }
                }
            }
        }
        Self { labels, count }
    }

    /// The number of components. A vertex with no links is one of its own.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The component that holds `vertex`.
    #[inline]
    pub fn of(&self, vertex: VertexId) -> usize {
        self.labels[vertex.index()] as usize
    }
}
