//! Removing the vertices of degree one and two from a T-join problem.

use super::Problem;

/// A problem with no negative weights and no vertices of degree below three, and the way back.
pub(super) struct Reduced {
    pub(super) core: Problem,
    /// The original number of each edge of the core.
    kept: Vec<usize>,
    /// The state of each original edge, until the edge that it follows flips.
    taken: Vec<bool>,
    /// Each edge merged into a chain, with the edge that it follows, in order of removal.
    followers: Vec<(usize, usize)>,
}

impl Reduced {
    /// Shrinks `problem` in linear time, and leaves it spoilt.
    pub(super) fn new(problem: &mut Problem) -> Self {
        let mut taken = problem.take_negative_edges();
        let mut followers = Vec::new();
        let incidence = problem.incidence();
        let Problem { edges, odd } = problem;
        let mut alive: Vec<bool> = edges.iter().map(|edge| edge.0 != edge.1).collect();
        let mut degrees: Vec<usize> = (0..odd.len()).map(|v| incidence.get(v).len()).collect();
        // The incidence lists never change, so a merged edge points to the one that replaced it.
        let mut heirs = graph_core::DisjointSets::new(edges.len());

        let mut waiting: Vec<usize> = (0..odd.len()).rev().filter(|&v| degrees[v] <= 2).collect();
        while let Some(vertex) = waiting.pop() {
            if std::mem::take(&mut degrees[vertex]) == 0 {
                continue;
            }
            let mut remaining = incidence
                .get(vertex)
                .iter()
                .map(|&id| heirs.find(id as usize))
                .filter(|&id| alive[id]);
            let (Some(first), second) = (remaining.next(), remaining.next()) else { continue };
            let far_end = |id: usize| edges[id].0 ^ edges[id].1 ^ vertex;
            let Some(second) = second else {
                let far = far_end(first);
                taken[first] ^= odd[vertex];
                odd[far] ^= odd[vertex];
                alive[first] = false;
                degrees[far] -= 1;
                waiting.extend((degrees[far] == 2).then_some(far));
                continue;
            };
            let [cheap, dear] =
                if edges[first].2 <= edges[second].2 { [first, second] } else { [second, first] };
            let (u, v) = (far_end(cheap), far_end(dear));
            // At a terminal exactly one of the two is used: the cheap one, until both flip.
            let weight = edges[dear].2 + if odd[vertex] { -edges[cheap].2 } else { edges[cheap].2 };
            taken[cheap] ^= odd[vertex];
            odd[u] ^= odd[vertex];
            heirs.union(cheap, dear);
            let heir = heirs.find(cheap);
            let follower = cheap ^ dear ^ heir;
            // Recorded as a difference, so that later flips of the heir carry over.
            taken[follower] ^= taken[heir];
            followers.push((follower, heir));
            edges[heir] = (u, v, weight);
            alive[follower] = false;
            if u == v {
                alive[heir] = false;
                waiting.extend((3..=4).contains(&degrees[u]).then_some(u));
                degrees[u] -= 2;
            }
        }

        let mut numbers = vec![0; odd.len()];
        let mut core = Problem { edges: Vec::new(), odd: Vec::new() };
        for vertex in (0..odd.len()).filter(|&vertex| degrees[vertex] > 0) {
            numbers[vertex] = core.odd.len();
            core.odd.push(odd[vertex]);
        }
        let kept: Vec<usize> = (0..edges.len()).filter(|&id| alive[id]).collect();
        core.edges = kept
            .iter()
            .map(|&id| (numbers[edges[id].0], numbers[edges[id].1], edges[id].2))
            .collect();
        Self { core, kept, taken, followers }
    }

    /// The join of the original problem that a join of the core stands for.
    pub(super) fn expand(mut self, used: &[bool]) -> Vec<bool> {
        for (&id, &used) in self.kept.iter().zip(used) {
            self.taken[id] ^= used;
        }
        for &(follower, heir) in self.followers.iter().rev() {
            self.taken[follower] ^= self.taken[heir];
        }
        self.taken
    }
}
