//! The bound over all edges, in exact arithmetic, and their reduced costs.
//!
//! With a price on the number of depot edges and on the number of others, what remains is the
//! cheapest spanning set: all negative edges, and a spanning tree in which they cost nothing. Any
//! prices give a valid bound, so nothing here trusts the ascent.

use graph_core::{Clock, Cost};

use super::active::Prices;
use super::edges::Edges;
use crate::problem::DEPOT;

pub(super) struct Proof {
    /// In the fine unit.
    pub(super) value: i128,
    count: usize,
    /// The Lagrangian cost of each pair, less the price of its kind. The diagonal has the second
    /// copies of the depot's edges.
    costs: Vec<i64>,
    /// The spanning tree: each customer with its parent, which comes earlier.
    tree: Vec<[usize; 2]>,
}

impl Proof {
    /// Takes O(n² + Σ|S|²) time. Gives up if the clock stops.
    pub(super) fn new(
        edges: &Edges,
        prices: &Prices,
        [at_depot, between]: [i64; 2],
        clock: &Clock,
    ) -> Option<Self> {
        let (problem, count) = (edges.problem, edges.problem.count());
        // x(δ(S)) is the degrees of S, less twice the edges inside it.
        let (mut costs, mut potentials) = (vec![0; count * count], prices.of_degrees.clone());
        for (place, (row, price)) in prices.of_rows.iter().enumerate() {
            if place % 64 == 63 && clock.should_stop() {
                return None;
            }
            for set in &row.sets {
                let members: Vec<usize> = set.ones().collect();
                for (rank, &a) in members.iter().enumerate() {
                    potentials[a] += row.weight * price;
                    let line = &mut costs[a * count..];
                    members[..rank].iter().for_each(|&b| line[b] += 2 * row.weight * price);
                }
            }
            for a in row.relieved.ones() {
                row.sets[0].ones().for_each(|b| costs[a.max(b) * count + a.min(b)] += price);
            }
        }
        let mut value = prices.constant() + i128::from(between) * (count as i128 - 1);
        let of_fleet = problem.fleet.map(|it| it as i128 * i128::from(2 * at_depot - between));
        value += of_fleet[0].min(of_fleet[1]);
        for a in problem.customers() {
            for b in 0..=a {
                let shared = if b == DEPOT || b == a { at_depot } else { between + potentials[b] };
                let cost = costs[a * count + b] + edges.cost([a, b]) - potentials[a] - shared;
                (costs[a * count + b], costs[b * count + a]) = (cost, cost);
                value += i128::from(cost.min(0));
            }
            if a % 256 == 0 && clock.should_stop() {
                return None;
            }
        }
        // A route of one customer has both copies, so a connection never needs the second alone.
        let tree = spanning_tree(count, |a, b| costs[a * count + b].max(0));
        value += tree.iter().map(|&[a, b]| i128::from(costs[a * count + b].max(0))).sum::<i128>();
        Some(Self { value, count, costs, tree })
    }

    /// Fixes to zero the edges with which no solution costs less than `ceiling`. Returns, for each
    /// customer, up to `kept` of its other edges to customers: those of the least reduced costs.
    pub(super) fn fix(&self, edges: &mut Edges, ceiling: Cost, kept: usize) -> Vec<[usize; 2]> {
        let slack = i128::from(edges.refine(ceiling - 1)) - self.value;
        let mut parents = vec![DEPOT; self.count];
        self.tree.iter().for_each(|&[customer, parent]| parents[customer] = parent);
        let weight = |a: usize, b: usize| self.costs[a * self.count + b].max(0);
        let (mut best, mut ranked, mut dearest) = (Vec::new(), Vec::new(), vec![0; self.count]);
        for a in 1..self.count {
            // The dearest edge on the tree's path from `a` to each vertex, which an edge there would spare.
            dearest.fill(-1);
            let mut at = a;
            dearest[a] = 0;
            while at != DEPOT {
                dearest[parents[at]] = dearest[at].max(weight(at, parents[at]));
                at = parents[at];
            }
            for &[b, parent] in &self.tree {
                if dearest[b] < 0 {
                    dearest[b] = dearest[parent].max(weight(b, parent));
                }
            }
            ranked.clear();
            for (b, spared) in dearest.iter().enumerate() {
                let reduced = self.costs[a * self.count + b] - spared;
                if i128::from(reduced.max(0)) > slack {
                    edges.fix([a, b]);
                } else if b != DEPOT && b != a && !edges.is_fixed([a, b]) {
                    ranked.push((reduced, b));
                }
            }
            if ranked.len() > kept {
                ranked.select_nth_unstable(kept);
            }
            best.extend(ranked.iter().take(kept).map(|&(_, b)| [a.min(b), a.max(b)]));
        }
        let of_tree = self.tree.iter().filter(|edge| edge[1] != DEPOT);
        best.extend(of_tree.map(|&[a, b]| [a.min(b), a.max(b)]));
        best
    }
}

/// Prim's algorithm on a complete graph, from vertex 0: each other vertex with its parent.
pub(super) fn spanning_tree(count: usize, cost: impl Fn(usize, usize) -> i64) -> Vec<[usize; 2]> {
    let mut outside: Vec<_> = (1..count).map(|vertex| (cost(0, vertex), vertex, 0)).collect();
    let mut tree = Vec::new();
    while let Some(nearest) = (0..outside.len()).min_by_key(|&place| outside[place].0) {
        let (_, vertex, parent) = outside.swap_remove(nearest);
        tree.push([vertex, parent]);
        for entry in &mut outside {
            *entry = (*entry).min((cost(vertex, entry.1), entry.1, vertex));
        }
    }
    tree
}
