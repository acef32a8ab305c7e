//! The global minimum cut, by shrinking.

use std::collections::BinaryHeap;

use graph_core::{Buckets, Clock, DisjointSets};

use super::{Capacity, Cut, Pipe, min, poll, refill, validate};
use crate::Error;

const NONE: u32 = u32::MAX;

/// A graph with no loops or parallel edges. Each edge is listed at both ends.
#[derive(Clone, Debug, Default)]
struct Shrunk<C> {
    starts: Vec<u32>,
    neighbours: Vec<(u32, C)>,
    degrees: Vec<C>,
}

impl<C> Shrunk<C> {
    fn at(&self, vertex: usize) -> &[(u32, C)] {
        &self.neighbours[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}

/// Minimum cuts of undirected graphs, over all pairs of vertices.
///
/// Each round looks at the cuts round single vertices, and then merges vertices that no better cut
/// needs to part, by the tests of Padberg and Rinaldi and the scan of Nagamochi and Ibaraki. A round
/// takes O(m log n) time. There are fewer than n rounds, and usually a handful.
///
/// ```
/// use flow::cuts::{GlobalMinCut, Pipe};
///
/// let edges = [(0, 1, 1.5), (1, 2, 0.5), (2, 3, 1.5), (3, 0, 0.5)].map(|(a, b, x)| Pipe::edge(a, b, x));
/// let cut = GlobalMinCut::new().min_cut(4, &edges, &graph_core::Limits::new().start())?.unwrap();
/// assert_eq!((cut.value, cut.side.len()), (1.0, 2));
/// # Ok::<(), flow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GlobalMinCut<C> {
    graph: Shrunk<C>,
    spare: Shrunk<C>,
    /// Each shrunk vertex's first member, last member and number of members.
    groups: Vec<Group>,
    /// Chains the members of a group. Chains are only ever joined, so old groups stay readable.
    next_member: Vec<u32>,
    weights: Vec<C>,
    marked: Vec<bool>,
    slots: Vec<u32>,
    heap: BinaryHeap<(u64, u32)>,
}

#[derive(Clone, Copy, Debug)]
struct Group {
    first: u32,
    last: u32,
    size: u32,
    /// Whether the cut round it has yet to be looked at.
    is_new: bool,
}

impl<C: Capacity> GlobalMinCut<C> {
    /// A solver that has no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A minimum cut, or `None` if there are fewer than two vertices. Every pipe counts as two-way.
    ///
    /// # Errors
    /// [`Error::Stopped`], or an error that names what is wrong with the input.
    pub fn min_cut(
        &mut self,
        vertex_count: usize,
        edges: &[Pipe<C>],
        clock: &Clock,
    ) -> Result<Option<Cut<C>>, Error> {
        let mut best = None;
        self.shrink(vertex_count, edges, C::ENDLESS, clock, |value, group| {
            best = Some((value, group));
            value
        })?;
        Ok(best.map(|found| self.cut(found)))
    }

    /// The cuts below `cutoff` that shrinking meets, lightest first: not all there are, but the first
    /// is a minimum cut, and the list is empty only if no cut is below `cutoff`. Any two sides are
    /// nested or apart, and each component of a disconnected graph is one. Every pipe counts as
    /// two-way.
    ///
    /// # Errors
    /// [`Error::Stopped`], or an error that names what is wrong with the input.
    pub fn cuts_below(
        &mut self,
        vertex_count: usize,
        edges: &[Pipe<C>],
        cutoff: C,
        clock: &Clock,
    ) -> Result<Vec<Cut<C>>, Error> {
        let mut found = Vec::new();
        self.shrink(vertex_count, edges, cutoff, clock, |value, group| {
            found.push((value, group));
            cutoff
        })?;
        found.sort_by_key(|(value, _)| value.rank());
        Ok(found.into_iter().map(|found| self.cut(found)).collect())
    }

    fn cut(&self, (value, group): (C, Group)) -> Cut<C> {
        let chain =
            std::iter::successors(Some(group.first), |&v| Some(self.next_member[v as usize]));
        Cut { value, side: chain.take(group.size as usize).map(|v| v as usize).collect() }
    }

    /// Passes each cut that it meets below `bound` to `record`, which returns the bound from then on.
    fn shrink(
        &mut self,
        vertex_count: usize,
        edges: &[Pipe<C>],
        mut bound: C,
        clock: &Clock,
        mut record: impl FnMut(C, Group) -> C,
    ) -> Result<(), Error> {
        validate(vertex_count, edges)?;
        self.load(vertex_count, edges);
        while self.groups.len() > 1 && bound > C::ZERO {
            poll(clock)?;
            // The last two groups are the two sides of one cut.
            let mirrored = self.groups.len() == 2 && !self.graph.neighbours.is_empty();
            for (&group, &degree) in self.groups.iter().zip(&self.graph.degrees) {
                if group.is_new && degree < bound {
                    bound = record(degree, group);
                    if mirrored {
                        break;
                    }
                }
            }
            if mirrored || self.graph.neighbours.is_empty() {
                break;
            }
            let mut merged = DisjointSets::new(self.groups.len());
            self.merge_locally(&mut merged);
            self.merge_by_scan(bound, &mut merged);
            self.contract(&mut merged);
        }
        Ok(())
    }

    fn load(&mut self, vertex_count: usize, edges: &[Pipe<C>]) {
        let ends = edges.iter().filter(|edge| edge.capacity > C::ZERO).flat_map(|edge| {
            [
                (edge.from, (edge.to as u32, edge.capacity)),
                (edge.to, (edge.from as u32, edge.capacity)),
            ]
        });
        let lists = Buckets::new(vertex_count, ends);
        self.graph.fill(vertex_count, &mut self.slots, |vertex| lists.get(vertex).iter().copied());
        let single = |vertex| Group { first: vertex, last: vertex, size: 1, is_new: true };
        self.groups.clear();
        self.groups.extend((0..vertex_count as u32).map(single));
        refill(&mut self.next_member, vertex_count, 0);
    }

    /// Padberg and Rinaldi: merges the ends of an edge if one of them can always change sides without
    /// making a cut heavier. A vertex that has been merged like this may no longer change sides.
    fn merge_locally(&mut self, merged: &mut DisjointSets) {
        let Self { graph, weights, marked: anchored, .. } = self;
        let count = graph.degrees.len();
        refill(anchored, count, false);
        refill(weights, count, C::ZERO);
        let is_half = |part: C, vertex: usize| part + part >= graph.degrees[vertex];
        for u in 0..count {
            let heaviest = graph.at(u).iter().max_by_key(|(_, weight)| weight.rank());
            let Some(&(v, weight)) = heaviest.filter(|_| !anchored[u]) else { continue };
            let v = v as usize;
            let mut safe = is_half(weight, u);
            // Scanning a much longer list than our own would make a round quadratic.
            if !safe && !anchored[v] && graph.at(v).len() <= 4 * graph.at(u).len() {
                graph.at(u).iter().for_each(|&(w, to_u)| weights[w as usize] = to_u);
                safe = graph.at(v).iter().any(|&(w, to_v)| {
                    w as usize != u
                        && is_half(weight + weights[w as usize], u)
                        && is_half(weight + to_v, v)
                });
                graph.at(u).iter().for_each(|&(w, _)| weights[w as usize] = C::ZERO);
            }
            if safe {
                merged.union(u, v);
                (anchored[u], anchored[v]) = (true, true);
            }
        }
    }

    /// Nagamochi and Ibaraki: visits next the vertex most strongly attached to those visited. No cut
    /// that parts an edge's ends is lighter than the attachment of its later end.
    fn merge_by_scan(&mut self, bound: C, merged: &mut DisjointSets) {
        let Self { graph, weights: attachments, marked: visited, heap, .. } = self;
        let count = graph.degrees.len();
        refill(visited, count, false);
        refill(attachments, count, C::ZERO);
        for start in 0..count as u32 {
            heap.push((0, start));
            let mut last_edge = None;
            while let Some((_, vertex)) = heap.pop() {
                if std::mem::replace(&mut visited[vertex as usize], true) {
                    continue;
                }
                for &(next, weight) in graph.at(vertex as usize) {
                    if visited[next as usize] {
                        continue;
                    }
                    let attachment = &mut attachments[next as usize];
                    if *attachment < bound {
                        *attachment = min(*attachment + weight, bound);
                        heap.push((attachment.rank(), next));
                    }
                    if *attachment >= bound {
                        merged.union(vertex as usize, next as usize);
                    }
                    last_edge = Some((vertex as usize, next as usize));
                }
            }
            // The last edge completes a vertex's degree, a cut that has been looked at. So every
            // round merges something, whatever the bound and the rounding.
            if let Some((a, b)) = last_edge {
                merged.union(a, b);
            }
        }
    }

    fn contract(&mut self, merged: &mut DisjointSets) {
        let old = std::mem::take(&mut self.groups);
        let mut numbers = vec![NONE; old.len()];
        for (vertex, &group) in old.iter().enumerate() {
            let root = merged.find(vertex);
            if numbers[root] == NONE {
                numbers[root] = self.groups.len() as u32;
                self.groups.push(Group { is_new: false, ..group });
            } else {
                let whole = &mut self.groups[numbers[root] as usize];
                self.next_member[whole.last as usize] = group.first;
                *whole = Group {
                    last: group.last,
                    size: whole.size + group.size,
                    is_new: true,
                    ..*whole
                };
            }
            numbers[vertex] = numbers[root];
        }
        let count = self.groups.len();
        let parts = Buckets::new(count, numbers.iter().map(|&new| new as usize).zip(0..old.len()));
        self.spare.fill(count, &mut self.slots, |vertex| {
            let ends = parts.get(vertex).iter().flat_map(|&part| self.graph.at(part));
            ends.map(|&(next, weight)| (numbers[next as usize], weight))
        });
        std::mem::swap(&mut self.graph, &mut self.spare);
    }
}

impl<C: Capacity> Shrunk<C> {
    /// Copies adjacency lists, dropping loops and adding up parallel edges.
    fn fill<I>(&mut self, count: usize, slots: &mut Vec<u32>, list: impl Fn(usize) -> I)
    where
        I: Iterator<Item = (u32, C)>,
    {
        refill(slots, count, NONE);
        refill(&mut self.starts, 1, 0);
        self.neighbours.clear();
        self.degrees.clear();
        for vertex in 0..count {
            let start = self.starts[vertex];
            let mut degree = C::ZERO;
            list(vertex).filter(|&(next, _)| next as usize != vertex).for_each(|(next, weight)| {
                degree += weight;
                let slot = &mut slots[next as usize];
                if *slot != NONE && *slot >= start {
                    self.neighbours[*slot as usize].1 += weight;
                } else {
                    *slot = self.neighbours.len() as u32;
                    self.neighbours.push((next, weight));
                }
            });
            self.starts.push(self.neighbours.len() as u32);
            self.degrees.push(degree);
        }
    }
}
