//! The one graph type behind both problems.
//!
//! Edge e has the *ends* 2e and 2e + 1. An end also names the *dart* that leaves by it, so dart d
//! arrives by end d ^ 1. Each end lies in a *port*. Without colours a vertex has one port, and a
//! walk leaves by the port that it came in by. With colours it has two, and a walk leaves by the
//! other. The ends of one edge may differ in colour, which lets a path be contracted to an edge.

use foldhash::{HashMap, HashMapExt};
use graph_core::Buckets;

use crate::{Colour, Instance};

/// The darts of a closed walk. It repeats no edge, unless it is called a walk.
pub(crate) type Circuit = Vec<usize>;

/// No end, edge or position.
pub(crate) const NONE: usize = usize::MAX;

pub(crate) struct Net {
    /// 1 with colours, 0 without.
    flip: usize,
    ports: Vec<usize>,
    leaving: Buckets<usize>,
}

impl Net {
    pub(crate) fn of(problem: &Instance) -> Self {
        let flip = usize::from(problem.is_alternating());
        let ports = problem.graph().links_with_ids().flat_map(|(id, link)| {
            let side = usize::from(problem.colour(id) == Some(Colour::Grey));
            [link.from, link.to].map(|vertex| (vertex.index() << flip) + side)
        });
        Self::new(flip, problem.graph().vertex_count(), ports.collect())
    }

    fn new(flip: usize, vertex_count: usize, ports: Vec<usize>) -> Self {
        let pairs = ports.iter().enumerate().map(|(end, &port)| (port, end));
        Self { flip, leaving: Buckets::new(vertex_count << flip, pairs), ports }
    }

    /// The net whose end i lies where `ends[i]` does here, without the other vertices.
    pub(crate) fn on_ends(&self, ends: &[usize]) -> Self {
        let mut vertices = HashMap::new();
        let ports = ends.iter().map(|&end| {
            let unused = vertices.len();
            let vertex = *vertices.entry(self.vertex(end)).or_insert(unused);
            (vertex << self.flip) + (self.port(end) & self.flip)
        });
        let ports = ports.collect();
        Self::new(self.flip, vertices.len(), ports)
    }

    pub(crate) fn is_alternating(&self) -> bool {
        self.flip == 1
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.ports.len() / 2
    }

    pub(crate) fn port_count(&self) -> usize {
        self.leaving.key_count()
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.port_count() >> self.flip
    }

    #[inline]
    pub(crate) fn port(&self, end: usize) -> usize {
        self.ports[end]
    }

    #[inline]
    pub(crate) fn vertex(&self, end: usize) -> usize {
        self.ports[end] >> self.flip
    }

    /// The port by which a walk leaves if it came in by `port`.
    #[inline]
    pub(crate) fn mate(&self, port: usize) -> usize {
        port ^ self.flip
    }

    /// The port by which a walk goes on after `dart`.
    #[inline]
    pub(crate) fn after(&self, dart: usize) -> usize {
        self.mate(self.ports[dart ^ 1])
    }

    #[inline]
    pub(crate) fn leaving(&self, port: usize) -> &[usize] {
        self.leaving.get(port)
    }

    /// Darts of which every circuit through `vertex` uses one, in one of its two directions.
    pub(crate) fn starts_at(&self, vertex: usize) -> &[usize] {
        self.leaving(vertex << self.flip)
    }

    pub(crate) fn ends_at(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (vertex << self.flip..(vertex + 1) << self.flip)
            .flat_map(|port| self.leaving(port))
            .copied()
    }

    /// The edges that are in none of the circuits.
    pub(crate) fn left_by(&self, circuits: &[Circuit]) -> Vec<usize> {
        let mut used = vec![false; self.edge_count()];
        circuits.iter().flatten().for_each(|dart| used[dart / 2] = true);
        (0..used.len()).filter(|&edge| !used[edge]).collect()
    }
}

/// Both ends of each edge, for [`Net::on_ends`].
pub(crate) fn ends_of(edges: impl IntoIterator<Item = usize>) -> Vec<usize> {
    edges.into_iter().flat_map(|edge| [2 * edge, 2 * edge + 1]).collect()
}

/// The pairs of ends by which a closed walk arrives at a vertex and leaves it.
pub(crate) fn turns(walk: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    walk.iter().zip(walk.iter().cycle().skip(1)).map(|(&dart, &next)| (dart ^ 1, next))
}

/// The same walk backwards.
pub(crate) fn reversed(walk: &[usize]) -> impl Iterator<Item = usize> {
    walk.iter().rev().map(|dart| dart ^ 1)
}

/// The one spelling of a closed walk that starts with its least edge, forwards.
pub(crate) fn canonical(mut walk: Circuit) -> Circuit {
    if walk.iter().min().is_some_and(|least| least & 1 == 1) {
        walk = reversed(&walk).collect();
    }
    let first = (0..walk.len()).min_by_key(|&place| walk[place]).unwrap_or(0);
    walk.rotate_left(first);
    walk
}

pub(crate) fn repeats_an_edge(walk: &[usize]) -> bool {
    let mut edges: Vec<usize> = walk.iter().map(|dart| dart / 2).collect();
    edges.sort_unstable();
    edges.windows(2).any(|pair| pair[0] == pair[1])
}

/// A value for each index, all of which can be forgotten in constant time.
pub(crate) struct Marks<T> {
    entries: Vec<(u64, T)>,
    stamp: u64,
}

impl<T: Copy + Default> Marks<T> {
    pub(crate) fn new(len: usize) -> Self {
        Self { entries: vec![(0, T::default()); len], stamp: 1 }
    }

    pub(crate) fn clear(&mut self) {
        self.stamp += 1;
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<T> {
        let (stamp, value) = self.entries[index];
        (stamp == self.stamp).then_some(value)
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: T) {
        self.entries[index] = (self.stamp, value);
    }
}
