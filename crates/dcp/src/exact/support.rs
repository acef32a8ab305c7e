//! A point of the LP as a graph, with sets of vertices shrunk to nodes.

use graph_core::{Buckets, DisjointSets};

use super::cut::{Edge, Edges, edge};

pub(super) const ZERO: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct Support {
    /// By vertex: its node.
    pub(super) nodes: Vec<usize>,
    /// By node: its vertices.
    pub(super) members: Buckets<usize>,
    /// By node: the value across its border.
    pub(super) degrees: Vec<f64>,
    /// The value between each two nodes that have any.
    pub(super) links: Vec<(Edge, f64)>,
}

impl Support {
    pub(super) fn new(values: &[f64], edges: &Edges) -> Self {
        let count = edges.at.len();
        let links = edges
            .list
            .iter()
            .copied()
            .zip(values[count..].iter().copied())
            .filter(|link| link.1 > ZERO);
        Self::of((0..count).collect(), count, links.collect())
    }

    fn of(nodes: Vec<usize>, count: usize, links: Vec<(Edge, f64)>) -> Self {
        let mut degrees = vec![0.0; count];
        links.iter().for_each(|(ends, value)| ends.iter().for_each(|&end| degrees[end] += value));
        Self { members: Buckets::new(count, nodes.iter().copied().zip(0..)), nodes, degrees, links }
    }

    pub(super) fn count(&self) -> usize {
        self.degrees.len()
    }

    /// The graph with each of these sets of nodes made one.
    pub(super) fn shrunk(&self, sets: &mut DisjointSets) -> Self {
        let (mut numbers, mut count) = (vec![usize::MAX; self.count()], 0);
        for node in 0..self.count() {
            let leader = sets.find(node);
            if numbers[leader] == usize::MAX {
                (numbers[leader], count) = (count, count + 1);
            }
            numbers[node] = numbers[leader];
        }
        let mut links: Vec<_> = self
            .links
            .iter()
            .map(|&([a, b], value)| (edge(numbers[a], numbers[b]), value))
            .filter(|([a, b], _)| a != b)
            .collect();
        links.sort_by_key(|link| link.0);
        let links = links
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|link| link.1).sum()));
        Self::of(self.nodes.iter().map(|&node| numbers[node]).collect(), count, links.collect())
    }

    /// The graph with the ends of the links that `joins` picks made one.
    pub(super) fn joined(&self, mut joins: impl FnMut(Edge, f64) -> bool) -> Self {
        let mut sets = DisjointSets::new(self.count());
        self.links
            .iter()
            .filter(|link| joins(link.0, link.1))
            .for_each(|([a, b], _)| _ = sets.union(*a, *b));
        self.shrunk(&mut sets)
    }

    /// The vertex sets of the components that have a link.
    pub(super) fn components(&self) -> Vec<Vec<usize>> {
        let whole = self.joined(|_, _| true);
        (0..whole.count())
            .map(|node| whole.members.get(node).to_vec())
            .filter(|members| members.len() > 1)
            .collect()
    }

    pub(super) fn expand(&self, nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        nodes.into_iter().flat_map(|node| self.members.get(node)).copied().collect()
    }

    /// The vertices in order, if a whole point is one cycle.
    pub(super) fn cycle(&self) -> Option<Vec<usize>> {
        let ends =
            self.links.iter().filter(|link| link.1 > 0.5).flat_map(|&([a, b], _)| [(a, b), (b, a)]);
        let (next, first) = (Buckets::new(self.count(), ends.clone()), ends.clone().next()?);
        let mut order = vec![first.0, first.1];
        while let [.., before, last] = order[..] {
            let &[a, b] = next.get(last) else { return None };
            match a ^ b ^ before {
                vertex if vertex == first.0 => break,
                vertex => order.push(vertex),
            }
        }
        (2 * order.len() == ends.count()).then_some(order)
    }
}
