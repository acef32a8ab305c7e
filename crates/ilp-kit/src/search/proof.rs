//! Bounds that hold whatever the LP solver's errors were.
//!
//! For any duals y, the cost of a point is at least Σ y(i) b(i) + Σ min(d(j) l(j), d(j) u(j)), where
//! d is the reduced cost under y and b(i) is the bound that the sign of y(i) picks. We work that
//! out from our own copy of the rows, and subtract the most that rounding can have added.

use crate::{Column, Row};

/// A lower bound, with the reduced costs that raise it when columns leave their cheaper bounds.
pub(super) struct Proof {
    pub(super) bound: f64,
    /// The duals used: those given, but zero where the sign picks an infinite bound.
    pub(super) duals: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// The bound at which each column was counted.
    anchors: Vec<f64>,
}

impl Proof {
    /// With a `cost_weight` of 0, a positive bound proves that no point is feasible.
    pub(super) fn new(
        rows: &[&Row],
        columns: &[Column],
        bounds: &[[f64; 2]],
        mut duals: Vec<f64>,
        cost_weight: f64,
    ) -> Self {
        let mut sums: Vec<Sum> =
            columns.iter().map(|column| Sum::from(cost_weight * column.cost)).collect();
        let mut total = Sum::from(0.0);
        for (row, dual) in rows.iter().zip(&mut duals) {
            let side = row.bounds[usize::from(*dual < 0.0)];
            if *dual == 0.0 || !(*dual * side).is_finite() {
                *dual = 0.0;
                continue;
            }
            total.add_product(*dual, side);
            row.terms.iter().for_each(|&(column, value)| sums[column].add_product(-*dual, value));
        }
        let (mut reduced_costs, mut anchors) =
            (Vec::with_capacity(sums.len()), Vec::with_capacity(sums.len()));
        for (sum, &[lower, upper]) in sums.iter().zip(bounds) {
            let (reduced, error) = (sum.value, sum.error());
            let anchor = if reduced >= 0.0 { lower } else { upper };
            total.add_product(reduced, anchor);
            // Where even the sign is in doubt, the column may be at its other bound.
            let reach =
                if reduced.abs() > error { anchor.abs() } else { lower.abs().max(upper.abs()) };
            total.add_product(-error, reach);
            reduced_costs.push(reduced.signum() * (reduced.abs() - error).max(0.0));
            anchors.push(anchor);
        }
        let bound = total.value - total.error();
        Self {
            bound: if bound.is_nan() { f64::NEG_INFINITY } else { bound },
            duals,
            reduced_costs,
            anchors,
        }
    }

    /// The range that an integer column must keep to in any point that costs at most `ceiling`.
    pub(super) fn range(&self, column: usize, ceiling: f64) -> [f64; 2] {
        let unlimited = [f64::NEG_INFINITY, f64::INFINITY];
        let Some(&reduced) = self.reduced_costs.get(column).filter(|&&reduced| reduced != 0.0)
        else {
            return unlimited;
        };
        let steps = (ceiling - self.bound).max(0.0) / reduced.abs() * (1.0 + 1e-9) + 1e-9;
        let anchor = self.anchors[column];
        if reduced > 0.0 {
            [unlimited[0], (anchor + steps).floor()]
        } else {
            [(anchor - steps).ceil(), unlimited[1]]
        }
    }
}

/// A sum with a running bound on its rounding error.
struct Sum {
    value: f64,
    /// The sizes of all results that were rounded.
    rounded: f64,
}

impl From<f64> for Sum {
    fn from(value: f64) -> Self {
        // A cost beyond 2⁵³ has been rounded already.
        Self { value, rounded: value.abs() }
    }
}

impl Sum {
    #[inline]
    fn add_product(&mut self, a: f64, b: f64) {
        if a != 0.0 && b != 0.0 {
            self.value += a * b;
            self.rounded += (a * b).abs() + self.value.abs();
        }
    }

    /// Each rounding errs by half an epsilon at most; the other half covers this estimate's own.
    fn error(&self) -> f64 {
        self.rounded * f64::EPSILON
    }
}
