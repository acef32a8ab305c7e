//! Compressed adjacency lists.

use crate::{Graph, LinkId, VertexId};

/// Items grouped by a small integer key, in one allocation. Each group keeps its input order.
#[derive(Clone, Debug)]
pub struct Buckets<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    /// Groups `(key, item)` pairs by a counting sort, in linear time.
    ///
    /// # Panics
    /// If a key is not below `key_count`.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Counts sit two places up, so that filling a group leaves its end where the next begins.
        let mut starts = vec![0u32; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[key_count + 1] as usize];
        pairs.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Buckets<T> {
    /// The number of keys.
    #[inline]
    pub fn key_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of one key.
    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// The links at each vertex of a [`Graph`], each with its other end. A loop is listed once.
#[derive(Clone, Debug)]
pub struct Adjacency {
    lists: Buckets<(LinkId, VertexId)>,
    incoming: bool,
}

impl Adjacency {
    /// The links by which each vertex can be left, in linear time.
    pub fn outgoing(graph: &Graph) -> Self {
        Self { lists: lists(graph, |one_way| [true, !one_way]), incoming: false }
    }

    /// The links by which each vertex can be entered, in linear time.
    pub fn incoming(graph: &Graph) -> Self {
        Self { lists: lists(graph, |one_way| [!one_way, true]), incoming: true }
    }

    /// The links at `vertex`, each with its other end.
    #[inline]
    pub fn at(&self, vertex: VertexId) -> &[(LinkId, VertexId)] {
        self.lists.get(vertex.index())
    }

    pub(crate) fn is_incoming(&self) -> bool {
        self.incoming
    }
}

/// `listed_at` says whether a link is listed at its tail, and whether at its head.
fn lists(graph: &Graph, listed_at: fn(bool) -> [bool; 2]) -> Buckets<(LinkId, VertexId)> {
    let pairs = graph.links_with_ids().flat_map(move |(id, link)| {
        let [tail, head] =
            if link.is_loop() { [true, false] } else { listed_at(link.is_one_way()) };
        let at_tail = tail.then_some((link.from.index(), (id, link.to)));
        at_tail.into_iter().chain(head.then_some((link.to.index(), (id, link.from))))
    });
    Buckets::new(graph.vertex_count(), pairs)
}
