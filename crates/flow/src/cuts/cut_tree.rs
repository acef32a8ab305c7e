//! Gomory–Hu cut trees, by Gusfield's method.

use std::cmp::Reverse;

use graph_core::Clock;

use super::{Capacity, MaxFlow, Pipe, min, refill};
use crate::Error;

const NONE: usize = usize::MAX;

/// A Gomory–Hu tree. Taking out the edge from a vertex to its parent splits the vertices into a
/// minimum cut between those two, so the tree holds a minimum cut for every pair, and a minimum odd
/// cut for every even set of terminals (Padberg and Rao).
///
/// Building it takes n − 1 maximum flows, most of which stay close to their source.
///
/// ```
/// use flow::cuts::{CutTree, Pipe};
///
/// let edges = [Pipe::edge(0, 1, 5), Pipe::edge(1, 2, 1), Pipe::edge(2, 3, 4), Pipe::edge(3, 0, 1)];
/// let mut tree = CutTree::new();
/// tree.build(4, &edges, &graph_core::Limits::new().start())?;
/// assert_eq!(tree.min_cut_value(0, 3), Some(2));
/// let lightest = tree.edges().min_by_key(|edge| edge.value).unwrap();
/// assert_eq!(lightest.side.len(), 2);
/// # Ok::<(), flow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CutTree<C> {
    network: MaxFlow<C>,
    edges: Vec<Pipe<C>>,
    parents: Vec<usize>,
    /// The value of the cut between each vertex and its parent, once it is known.
    values: Vec<Option<C>>,
    /// The vertices in preorder: each subtree is a run of `sizes[v]` from `positions[v]`.
    order: Vec<usize>,
    positions: Vec<usize>,
    sizes: Vec<usize>,
}

/// An edge of a [`CutTree`], with its cut.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TreeEdge<'a, C> {
    /// The end that is further from the root.
    pub vertex: usize,
    /// The other end.
    pub parent: usize,
    /// The value of a minimum cut between the two.
    pub value: C,
    /// That cut's side around `vertex`: its subtree.
    pub side: &'a [usize],
}

impl<C: Capacity> CutTree<C> {
    /// The tree of a graph with no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the tree by that of a graph. Every pipe counts as two-way. The components of a graph
    /// are joined by tree edges of value zero.
    ///
    /// # Errors
    /// [`Error::Stopped`], or an error that names what is wrong with the input. The tree is then empty.
    pub fn build(
        &mut self,
        vertex_count: usize,
        edges: &[Pipe<C>],
        clock: &Clock,
    ) -> Result<(), Error> {
        self.order.clear();
        self.edges.clear();
        self.edges.extend(edges.iter().map(|&pipe| Pipe { two_way: true, ..pipe }));
        self.network.load(vertex_count, &self.edges)?;
        // Heavy vertices go first, and equals in scattered order, so that `split` has many sinks.
        let mut turns: Vec<usize> = (0..vertex_count).collect();
        turns.sort_by_cached_key(|&v| (Reverse(self.network.degree(v).rank()), v.reverse_bits()));
        let Some((&root, rest)) = turns.split_first() else { return Ok(()) };
        refill(&mut self.parents, vertex_count, root);
        refill(&mut self.values, vertex_count, None);
        self.parents[root] = NONE;
        rest.iter().try_for_each(|&vertex| self.split(vertex, clock))?;
        self.lay_out(root);
        Ok(())
    }

    /// The tree's edges, each before the one above it, so that sums over subtrees take one pass.
    pub fn edges(&self) -> impl Iterator<Item = TreeEdge<'_, C>> {
        self.order.iter().rev().filter_map(|&vertex| {
            let side = &self.order[self.positions[vertex]..][..self.sizes[vertex]];
            Some(TreeEdge {
                vertex,
                parent: self.parents[vertex],
                value: self.values[vertex]?,
                side,
            })
        })
    }

    /// The value of a minimum cut between two vertices, in time linear in their distance in the
    /// tree. `None` unless they are two different vertices of the graph.
    pub fn min_cut_value(&self, mut a: usize, mut b: usize) -> Option<C> {
        if a == b || a.max(b) >= self.order.len() {
            return None;
        }
        let mut least = C::ENDLESS;
        while a != b {
            let lower = if self.sizes[a] < self.sizes[b] { &mut a } else { &mut b };
            least = min(least, self.values[*lower]?);
            *lower = self.parents[*lower];
        }
        Some(least)
    }

    /// Separates `source` from its parent, and moves the parent's neighbours to their sides.
    fn split(&mut self, source: usize, clock: &Clock) -> Result<(), Error> {
        let Self { network, parents, values, .. } = self;
        let sink = parents[source];
        // No cut below the source's degree parts the sink from a vertex that is tied to it at least
        // that strongly. Such vertices are as good as the sink, and usually much nearer.
        let degree = Some(network.degree(source));
        let is_sink = |v: usize| v == sink || (parents[v] == sink && values[v] >= degree);
        network.send(source, is_sink, C::ENDLESS, clock)?;
        values[source] = Some(network.cut_value());
        for vertex in network.side() {
            if vertex != source && parents[vertex] == sink {
                parents[vertex] = source;
            }
        }
        if parents[sink] != NONE && network.is_reached(parents[sink]) {
            (parents[source], parents[sink]) = (parents[sink], source);
            values.swap(source, sink);
        }
        Ok(())
    }

    fn lay_out(&mut self, root: usize) {
        let count = self.parents.len();
        let below = (0..count).filter(|&v| v != root).map(|v| (self.parents[v], v));
        let children = graph_core::Buckets::new(count, below);
        refill(&mut self.positions, count, 0);
        let mut stack = vec![root];
        while let Some(vertex) = stack.pop() {
            self.positions[vertex] = self.order.len();
            self.order.push(vertex);
            stack.extend(children.get(vertex));
        }
        refill(&mut self.sizes, count, 1);
        for &vertex in self.order[1..].iter().rev() {
            self.sizes[self.parents[vertex]] += self.sizes[vertex];
        }
    }
}
