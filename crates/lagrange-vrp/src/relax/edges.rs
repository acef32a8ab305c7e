//! Which edges a better solution may still use, and their costs in the ascent's fine unit.

use fixedbitset::FixedBitSet;
use graph_core::Cost;

use crate::problem::{DEPOT, Problem};

/// The ceiling has about so many bits in the fine unit. Sums of multipliers have 30 to spare.
const CEILING_BITS: i32 = 32;

/// The pair [c, c] stands for the second copy of the edge between the depot and customer c.
pub(crate) struct Edges<'a> {
    pub(super) problem: &'a Problem<'a>,
    is_fixed: FixedBitSet,
    /// A cost is multiplied by 2 to this power, and rounded down.
    shift: i32,
    /// What an edge fixed to zero costs: enough that no solution with it is a better one.
    prohibitive: i64,
}

impl<'a> Edges<'a> {
    /// Only solutions that cost less than `ceiling` are of interest.
    pub(crate) fn new(problem: &'a Problem<'a>, ceiling: Cost) -> Self {
        let mut edges = Self {
            problem,
            is_fixed: FixedBitSet::with_capacity(problem.count().pow(2)),
            shift: CEILING_BITS - ceiling.max(1).ilog2() as i32,
            prohibitive: 0,
        };
        edges.prohibitive = edges.refine(ceiling);
        for a in problem.customers() {
            (1..a).filter(|&b| !problem.fit_together(a, b)).for_each(|b| edges.fix([a, b]));
        }
        edges
    }

    pub(super) fn refine(&self, cost: Cost) -> i64 {
        let fine = i128::from(cost) << self.shift.max(0) >> (-self.shift).max(0);
        fine.try_into().unwrap_or(i64::MAX)
    }

    /// The least whole cost that is at least a fine value.
    pub(super) fn round_up(&self, fine: i128) -> Cost {
        let whole = -(-fine >> self.shift.max(0)) << (-self.shift).max(0);
        whole.clamp(0, Cost::MAX.into()) as Cost
    }

    pub(super) fn in_costs(&self, fine: i128) -> f64 {
        fine as f64 / f64::from(self.shift).exp2()
    }

    #[inline]
    pub(crate) fn is_fixed(&self, [a, b]: [usize; 2]) -> bool {
        self.is_fixed[a * self.problem.count() + b]
    }

    pub(super) fn fix(&mut self, [a, b]: [usize; 2]) {
        self.is_fixed.insert(a * self.problem.count() + b);
        self.is_fixed.insert(b * self.problem.count() + a);
        if b == DEPOT {
            self.fix([a, a]);
        }
    }

    #[inline]
    pub(super) fn cost(&self, [a, b]: [usize; 2]) -> i64 {
        if self.is_fixed([a, b]) {
            return self.prohibitive;
        }
        self.refine(self.problem.distance(a, if a == b { DEPOT } else { b })).min(self.prohibitive)
    }
}
