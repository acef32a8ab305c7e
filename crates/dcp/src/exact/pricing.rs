//! The reduced costs of all edges of the complete graph.

use graph_core::{Buckets, Clock};
use ilp_kit::{Column, Model, Row};

use super::cut::{Cut, Edge, Edges};
use crate::problem::Problem;

/// The most edges that one round adds at a vertex.
const PER_VERTEX: usize = 3;
/// A reduced cost is trusted to this share of the sizes of its terms.
const PRECISION: f64 = 1e-13;

/// The degree equations, then the covers. A vertex that is a whole cover has its bound instead.
pub(super) fn rows(problem: &Problem) -> Vec<Row> {
    let degrees = (0..problem.count).map(|vertex| Row::equal([(vertex, -2.0)], 0.0));
    degrees
        .chain(shared_covers(problem).map(|customer| {
            Row::at_least(problem.cover(customer).map(|vertex| (vertex, 1.0)), 1.0)
        }))
        .collect()
}

pub(super) fn shared_covers(problem: &Problem) -> impl Iterator<Item = usize> {
    (0..problem.customer_count()).filter(|&customer| problem.cover(customer).len() > 1)
}

pub(super) fn least_visits(problem: &Problem, vertex: usize) -> f64 {
    problem.covered_by(vertex).next().is_some_and(|rarest| problem.cover(rarest).len() == 1).into()
}

pub(super) fn edge_column(problem: &Problem, [a, b]: Edge) -> Column {
    Column::integer(problem.distance(a, b) as f64, 0.0, 1.0).with_entries([(a, 1.0), (b, 1.0)])
}

pub(super) fn model(problem: &Problem, edges: &Edges) -> Model {
    let mut model = Model::new();
    (0..problem.count).for_each(|vertex| {
        _ = model.add_column(Column::integer(0.0, least_visits(problem, vertex), 1.0))
    });
    rows(problem).into_iter().for_each(|row| _ = model.add_row(row));
    edges.list.iter().for_each(|&edge| _ = model.add_column(edge_column(problem, edge)));
    model
}

/// Duals, in the units of the distances.
pub(super) struct Prices<'a> {
    /// 0 for a proof of infeasibility, and otherwise 1.
    pub(super) cost_weight: f64,
    pub(super) degrees: &'a [f64],
    pub(super) cuts: Vec<(&'a Cut, f64)>,
}

/// What pricing has found among the edges that have no column.
pub(super) struct Offer {
    pub(super) edges: Vec<Edge>,
    /// The most that a tour can gain by all of them, as a negative number.
    pub(super) shortfall: f64,
}

impl Prices<'_> {
    /// Shows `visit` each vertex with a lower limit for the reduced cost of its edge to each later
    /// vertex in `ends`. Says whether it got through them all.
    pub(super) fn scan(
        &self,
        problem: &Problem,
        ends: &[Vec<u32>],
        clock: &Clock,
        mut visit: impl FnMut(Edge, f64),
    ) -> bool {
        let sets: Vec<_> = self
            .cuts
            .iter()
            .flat_map(|(cut, dual)| {
                cut.sets.iter().map(move |set| (set, dual * f64::from(set.weight)))
            })
            .collect();
        // An edge crosses a border if it has an end inside, less twice if it has two.
        let mut potentials = self.degrees.to_vec();
        for (set, price) in sets.iter().filter(|(set, _)| set.is_border) {
            set.members.iter().for_each(|&vertex| potentials[vertex] += price);
        }
        let holders = Buckets::new(
            problem.count,
            sets.iter()
                .enumerate()
                .flat_map(|(id, (set, _))| set.members.iter().map(move |&vertex| (vertex, id))),
        );
        let own = self.cuts.iter().flat_map(|(cut, dual)| {
            cut.edges.iter().map(move |&([a, b], weight)| (a, (b, dual * f64::from(weight))))
        });
        let (own, mut shared) = (Buckets::new(problem.count, own), vec![0.0; problem.count]);
        let sizes: Vec<f64> = (0..problem.count)
            .map(|vertex| {
                self.degrees[vertex].abs()
                    + 3.0 * holders.get(vertex).iter().map(|&id| sets[id].1.abs()).sum::<f64>()
            })
            .collect();
        for a in (0..problem.count).filter(|&a| !ends[a].is_empty()) {
            if a % 16 == 0 && clock.should_stop() {
                return false;
            }
            shared[a..].fill(0.0);
            for (set, price) in holders.get(a).iter().map(|&id| sets[id]) {
                let price = if set.is_border { -2.0 * price } else { price };
                set.members.iter().rev().take_while(|&&b| b > a).for_each(|&b| shared[b] += price);
            }
            own.get(a).iter().for_each(|&(b, price)| shared[b] += price);
            for b in ends[a].iter().map(|&b| b as usize) {
                let cost = self.cost_weight * problem.distance(a, b) as f64;
                visit(
                    [a, b],
                    cost - potentials[a]
                        - potentials[b]
                        - shared[b]
                        - PRECISION * (cost + shared[b].abs() + sizes[a] + sizes[b]),
                );
            }
        }
        true
    }
}

/// Gathers an [`Offer`] from a scan.
pub(super) struct Collector<'a> {
    edges: &'a Edges,
    tolerance: f64,
    /// By vertex: its lowest reduced costs, in order, each with its edge.
    best: Vec<[(f64, Edge); PER_VERTEX]>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(edges: &'a Edges, tolerance: f64) -> Self {
        Self { edges, tolerance, best: vec![[(0.0, [0; 2]); PER_VERTEX]; edges.at.len()] }
    }

    #[inline]
    pub(super) fn see(&mut self, edge: Edge, reduced: f64) {
        if reduced < 0.0
            && edge.iter().any(|&end| reduced < self.best[end][PER_VERTEX - 1].0)
            && self.edges.column(edge).is_none()
        {
            for end in edge {
                let best = &mut self.best[end];
                if reduced < best[PER_VERTEX - 1].0 {
                    best[PER_VERTEX - 1] = (reduced, edge);
                    best.sort_by(|a, b| a.0.total_cmp(&b.0));
                }
            }
        }
    }

    pub(super) fn offer(self) -> Offer {
        let mut edges: Vec<Edge> = self
            .best
            .iter()
            .flatten()
            .filter(|entry| entry.0 < -self.tolerance)
            .map(|entry| entry.1)
            .collect();
        edges.sort_unstable();
        edges.dedup();
        // A tour has at most two edges at a vertex, and each edge has two ends.
        Offer {
            edges,
            shortfall: (0.5 + 1e-12)
                * self.best.iter().map(|best| best[0].0 + best[1].0).sum::<f64>(),
        }
    }
}
