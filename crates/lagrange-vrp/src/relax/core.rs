//! The few edges on which the ascent runs between two looks at them all.

use graph_core::Buckets;

use super::edges::Edges;
use crate::problem::DEPOT;

/// Its edges are numbered as [`KTrees`](super::k_tree::KTrees) wants them.
pub(super) struct Core {
    pub(super) ends: Vec<[usize; 2]>,
    pub(super) costs: Vec<i64>,
    /// The share of recent K-trees that had each edge.
    pub(super) average: Vec<f64>,
    /// By customer: each edge and its other end.
    pub(super) around: Buckets<(u32, u32)>,
}

impl Core {
    /// All depot edges, and `pairs`, which must connect the customers and have the lower end first.
    pub(super) fn new(edges: &Edges, mut pairs: Vec<[usize; 2]>, old: Option<&Self>) -> Self {
        let customers = edges.problem.customers();
        pairs.sort_unstable();
        pairs.dedup();
        let (first, second) = (customers.clone().map(|it| [DEPOT, it]), customers.clone());
        let priced = first.clone().chain(second.map(|it| [it, it])).chain(pairs.iter().copied());
        let costs = priced.map(|pair| edges.cost(pair)).collect();
        let ends: Vec<_> = first.clone().chain(first).chain(pairs).collect();

        let at_depot = 2 * customers.len();
        let carried = |(edge, pair): (usize, &[usize; 2])| {
            let old = old?;
            let place = match edge < at_depot {
                true => edge,
                false => at_depot + old.ends[at_depot..].binary_search(pair).ok()?,
            };
            Some(old.average[place])
        };
        let average = ends.iter().enumerate().map(|it| carried(it).unwrap_or(0.0)).collect();
        let arcs = (0..)
            .zip(&ends)
            .flat_map(|(edge, &[a, b])| [(a, (edge, b as u32)), (b, (edge, a as u32))]);
        Self { around: Buckets::new(customers.end, arcs), ends, costs, average }
    }

    /// The edges that have at least this share in the average.
    pub(super) fn support(&self, least: f64) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.ends.iter().copied().zip(self.average.iter().copied()).filter(move |it| it.1 >= least)
    }
}
