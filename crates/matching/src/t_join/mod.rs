//! Minimum T-joins, found on the sparse graph itself.

mod gadget;
mod reduce;

use graph_core::{Buckets, Clock, Cost, DisjointSets, Limits, Status};

use crate::types::validate;
use crate::{Edge, Error};

/// A set of edges that has odd degree exactly at the terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Join {
    /// Optimal, unless the solve was stopped.
    pub status: Status,
    /// The total weight.
    pub objective: Cost,
    /// No join weighs less.
    pub bound: Cost,
    /// The edges, in input order.
    pub edges: Vec<usize>,
}

/// The lightest set of edges whose odd-degree vertices are exactly `terminals`.
///
/// The graph is shrunk by series and leaf reductions, and the rest becomes a perfect matching
/// problem with O(m) vertices and edges. Weights may be negative. A terminal listed twice cancels.
/// When stopped, it completes its partial answer along a spanning tree.
///
/// ```
/// let edges = [(0, 1, 2), (1, 2, 2), (0, 2, 5)];
/// let join = matching::min_t_join(3, &edges, &[0, 2], &graph_core::Limits::new())?;
/// assert_eq!((join.objective, join.edges), (4, vec![0, 1]));
/// # Ok::<(), matching::Error>(())
/// ```
pub fn min_t_join(
    vertex_count: usize,
    edges: &[Edge],
    terminals: &[usize],
    limits: &Limits,
) -> Result<Join, Error> {
    let clock = limits.start();
    let mut problem = Problem::new(vertex_count, edges, terminals)?;
    let reduced = reduce::Reduced::new(&mut problem);
    let (used, gap) = reduced.core.solve(None, &clock)?;
    Ok(join(edges, &reduced.expand(&used), gap))
}

/// The lightest join when the parity of two vertices may be flipped: one chosen from each list of
/// `ends`. Choosing one vertex twice flips nothing, and is always allowed.
///
/// This is the postman's problem when the walk may start or end anywhere. It costs one
/// augmentation more than [`min_t_join`], and has the same errors.
pub fn min_t_join_with_free_ends(
    vertex_count: usize,
    edges: &[Edge],
    terminals: &[usize],
    ends: [&[usize]; 2],
    limits: &Limits,
) -> Result<Join, Error> {
    let clock = limits.start();
    let mut problem = Problem::new(vertex_count, edges, terminals)?;
    if let Some(&vertex) = ends.iter().copied().flatten().find(|&&vertex| vertex >= vertex_count) {
        return Err(Error::UnknownVertex(vertex));
    }
    let taken = problem.take_negative_edges();
    let (flipped, gap) = problem.solve(Some(ends), &clock)?;
    let used: Vec<bool> =
        taken.iter().zip(flipped).map(|(&taken, flipped)| taken != flipped).collect();
    Ok(join(edges, &used, gap))
}

fn join(edges: &[Edge], used: &[bool], gap: Cost) -> Join {
    let chosen: Vec<usize> = (0..edges.len()).filter(|&id| used[id]).collect();
    let objective = chosen.iter().map(|&id| edges[id].2).sum();
    let bound = objective - gap;
    Join { status: Status::of_solution(objective, bound), objective, bound, edges: chosen }
}

/// A T-join problem that has a solution.
struct Problem {
    edges: Vec<Edge>,
    odd: Vec<bool>,
}

impl Problem {
    fn new(vertex_count: usize, edges: &[Edge], terminals: &[usize]) -> Result<Self, Error> {
        validate(vertex_count, edges)?;
        let mut sets = DisjointSets::new(vertex_count);
        for &(u, v, _) in edges {
            sets.union(u, v);
        }
        let mut odd = vec![false; vertex_count];
        let mut odd_component = vec![false; vertex_count];
        for &vertex in terminals {
            *odd.get_mut(vertex).ok_or(Error::UnknownVertex(vertex))? ^= true;
            odd_component[sets.find(vertex)] ^= true;
        }
        match odd_component.iter().position(|&odd| odd) {
            Some(vertex) => Err(Error::OddComponent(vertex)),
            None => Ok(Self { edges: edges.to_vec(), odd }),
        }
    }

    /// Takes every negative edge, so that giving one back is a choice of positive cost.
    fn take_negative_edges(&mut self) -> Vec<bool> {
        let take = |(u, v, weight): &mut Edge| {
            let negative = *weight < 0;
            *weight = weight.abs();
            self.odd[*u] ^= negative;
            self.odd[*v] ^= negative;
            negative
        };
        self.edges.iter_mut().map(take).collect()
    }

    /// Which edges a best join uses, given no negative weights, and how far it may be from optimal.
    fn solve(
        &self,
        ends: Option<[&[usize]; 2]>,
        clock: &Clock,
    ) -> Result<(Vec<bool>, Cost), Error> {
        let (mut used, bound, complete) = gadget::solve(self, ends, clock)?;
        if !complete {
            let mut by_weight: Vec<usize> = (0..self.edges.len()).collect();
            by_weight.sort_unstable_by_key(|&id| (!used[id], self.edges[id].2));
            self.fix_parities(&mut used, by_weight.into_iter());
        }
        let weight: Cost =
            self.edges.iter().zip(&used).map(|(edge, &used)| Cost::from(used) * edge.2).sum();
        Ok((used, weight - bound.max(0)))
    }

    /// Makes `used` a join by flipping edges of the spanning forest that Kruskal's method finds in
    /// this order.
    fn fix_parities(&self, used: &mut [bool], order: impl Iterator<Item = usize>) {
        let mut wrong = self.odd.clone();
        for (&(u, v, _), &used) in self.edges.iter().zip(&*used) {
            wrong[u] ^= used;
            wrong[v] ^= used;
        }
        let mut sets = DisjointSets::new(wrong.len());
        // A leaf's only edge is the XOR of all that it has had and lost.
        let mut forest = vec![(0u32, 0usize); wrong.len()];
        for id in order.filter(|&id| sets.union(self.edges[id].0, self.edges[id].1)) {
            for end in [self.edges[id].0, self.edges[id].1] {
                forest[end] = (forest[end].0 + 1, forest[end].1 ^ id);
            }
        }
        for mut leaf in 0..wrong.len() {
            while let (1, id) = forest[leaf] {
                let next = self.edges[id].0 ^ self.edges[id].1 ^ leaf;
                used[id] ^= wrong[leaf];
                wrong[next] ^= wrong[leaf];
                forest[leaf].0 = 0;
                forest[next] = (forest[next].0 - 1, forest[next].1 ^ id);
                leaf = next;
            }
        }
    }

    /// The edges at each vertex, loops left out.
    fn incidence(&self) -> Buckets<u32> {
        let proper = self.edges.iter().enumerate().filter(|(_, edge)| edge.0 != edge.1);
        Buckets::new(
            self.odd.len(),
            proper.flat_map(|(id, &(u, v, _))| [(u, id as u32), (v, id as u32)]),
        )
    }
}
