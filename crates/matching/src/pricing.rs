//! Dense graphs: solve on a few edges per vertex, and let the duals vouch for the rest.

use graph_core::{Clock, Cost, Status};

use crate::solve::solve_whole;
use crate::{Duals, Edge, Error, Goal, Solution};

/// How many edges each vertex may bring in per round.
const PICKS: usize = 6;
/// The least number of edges per vertex at which pricing pays.
const DENSE: usize = 4 * PICKS;
const MAX_ROUNDS: usize = 24;

/// The optimum, or `None` if the graph is better solved whole: it is sparse, the chosen edges keep
/// growing, or time is up.
pub(crate) fn solve_dense(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    clock: &Clock,
) -> Option<Solution> {
    if edges.len() <= DENSE * vertex_count {
        return None;
    }
    let sign = goal.sign();
    let mut chosen = pick(vertex_count, edges, goal, Cost::MAX, |&(_, _, weight), _| sign * weight);
    for _ in 0..MAX_ROUNDS {
        let subgraph: Vec<Edge> = chosen.iter().map(|&id| edges[id]).collect();
        let more = match solve_whole(vertex_count, &subgraph, goal, clock) {
            Ok(mut matching) if matching.status == Status::Optimal => {
                let violated = price(edges, goal, &matching.duals);
                if violated.is_empty() {
                    matching.edges.iter_mut().for_each(|edge| *edge = chosen[*edge]);
                    return Some(matching);
                }
                violated
            }
            Err(Error::Infeasible(barrier)) => bridge(vertex_count, edges, &subgraph, &barrier),
            _ => return None,
        };
        if more.is_empty() || 3 * (chosen.len() + more.len()) > edges.len() {
            return None;
        }
        chosen.extend(more);
        chosen.sort_unstable();
    }
    None
}

/// For each vertex, the edges with the lowest scores below `ceiling`, all in input order. `score`
/// is told the value above which its answer no longer matters.
fn pick(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    ceiling: Cost,
    score: impl Fn(&Edge, Cost) -> Cost,
) -> Vec<usize> {
    // Ties go by a hash of the edge, or every vertex would pick the same few neighbours.
    let tie_break =
        |id: usize| (id as u32).wrapping_mul(0x9E37_79B1).rotate_left(16).wrapping_mul(0x85EB_CA6B);
    let mut best = vec![[(ceiling, 0, u32::MAX); PICKS]; vertex_count];
    let mut worst = vec![ceiling; vertex_count];
    for (id, edge) in edges.iter().enumerate() {
        let cutoff = worst[edge.0].max(worst[edge.1]);
        let value = score(edge, cutoff);
        if value > cutoff || value == ceiling || !goal.can_use(edge) {
            continue;
        }
        let entry = (value, tie_break(id), id as u32);
        for end in [edge.0, edge.1] {
            let list = &mut best[end];
            if entry < list[PICKS - 1] {
                let mut place = PICKS - 1;
                while place > 0 && entry < list[place - 1] {
                    list[place] = list[place - 1];
                    place -= 1;
                }
                list[place] = entry;
                worst[end] = list[PICKS - 1].0;
            }
        }
    }
    let picked = best.iter().flatten().filter(|entry| entry.0 < ceiling);
    let mut picked: Vec<usize> = picked.map(|entry| entry.2 as usize).collect();
    picked.sort_unstable();
    picked.dedup();
    picked
}

/// The edges whose dual constraints are most violated.
fn price(edges: &[Edge], goal: Goal, duals: &Duals) -> Vec<usize> {
    let nesting = Nesting::new(duals);
    let sign = goal.sign();
    pick(duals.vertices.len(), edges, goal, 0, |&(u, v, weight), cutoff| {
        let slack = sign * (2 * weight - duals.vertices[u] - duals.vertices[v]);
        if slack > cutoff { slack } else { slack + nesting.shared_dual(u, v) }
    })
}

/// The cheapest edges that join the components which `barrier` leaves in the subgraph.
fn bridge(vertex_count: usize, edges: &[Edge], subgraph: &[Edge], barrier: &[usize]) -> Vec<usize> {
    let mut removed = vec![false; vertex_count];
    barrier.iter().for_each(|&vertex| removed[vertex] = true);
    let mut sets = graph_core::DisjointSets::new(vertex_count);
    for &(u, v, _) in subgraph.iter().filter(|edge| !removed[edge.0] && !removed[edge.1]) {
        sets.union(u, v);
    }
    let part: Vec<usize> = (0..vertex_count).map(|vertex| sets.find(vertex)).collect();
    pick(vertex_count, edges, Goal::MinCostPerfect, Cost::MAX, |&(u, v, weight), _| {
        if removed[u] || removed[v] || part[u] == part[v] { Cost::MAX } else { weight }
    })
}

/// Answers in constant time how much dual two vertices share. With the vertices in depth-first
/// order of their blossoms, it is the least that any two neighbours between them share.
struct Nesting {
    place: Vec<usize>,
    /// `minima[k][i]` is the least share over 2^k gaps, from the gap before place `i`.
    minima: Vec<Vec<Cost>>,
}

impl Nesting {
    fn new(duals: &Duals) -> Self {
        // Set 0 is the whole graph, and set b + 1 is blossom b.
        let set = |blossom: Option<usize>| blossom.map_or(0, |blossom| blossom + 1);
        let mut sizes = vec![0; duals.blossoms.len() + 1];
        duals.innermost.iter().for_each(|&blossom| sizes[set(blossom)] += 1);
        for (index, blossom) in duals.blossoms.iter().enumerate().rev() {
            sizes[set(blossom.parent)] += sizes[index + 1];
        }
        let mut shared = vec![0; sizes.len()];
        let mut filled = vec![0; sizes.len()];
        let mut gaps = vec![Cost::MAX; duals.vertices.len() + 1];
        // Each set gives a run of places to each of its parts, and owns the gap after the run
        // unless an outer set does.
        let mut take = |filled: &mut [usize], owner: usize, size: usize, share: Cost| {
            filled[owner] += size;
            gaps[filled[owner]] = gaps[filled[owner]].min(share);
            filled[owner] - size
        };
        for (index, blossom) in duals.blossoms.iter().enumerate() {
            let owner = set(blossom.parent);
            shared[index + 1] = shared[owner] + blossom.dual;
            filled[index + 1] = take(&mut filled, owner, sizes[index + 1], shared[owner]);
        }
        let place =
            duals.innermost.iter().map(|&b| take(&mut filled, set(b), 1, shared[set(b)])).collect();
        let mut minima = vec![gaps];
        while let Some(row) = minima.last().filter(|row| row.len() > 1 << (minima.len() - 1)) {
            let shifted = &row[1 << (minima.len() - 1)..];
            minima.push(row.iter().zip(shifted).map(|(&a, &b)| a.min(b)).collect());
        }
        Self { place, minima }
    }

    fn shared_dual(&self, u: usize, v: usize) -> Cost {
        let (low, high) = (self.place[u].min(self.place[v]), self.place[u].max(self.place[v]));
        let Some(level) = (high - low).checked_ilog2() else { return 0 };
        let row = &self.minima[level as usize];
        row[low + 1].min(row[high + 1 - (1 << level)])
    }
}
