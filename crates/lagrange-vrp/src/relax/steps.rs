//! How far, and which way, the multipliers move.

use super::active::Multiplier;
use crate::Ascent;

/// The ascent ends when its factor is below this.
const LEAST_FACTOR: f64 = 1e-4;
/// The factor shrinks after each so many iterations without a record, and by so much.
const PATIENCE: usize = 40;
const SHRINKAGE: f64 = 0.66;
/// The volume ascent's factor grows by this at a record that the direction led to.
const GROWTH: f64 = 1.1;
/// The most weight of a new K-tree in the average: at first, and at last.
const MAX_WEIGHTS: [f64; 2] = [0.1, 0.01];

pub(super) struct Steps {
    ascent: Ascent,
    /// The share of the way to the target that a step would go, if the bound were linear.
    factor: f64,
    /// The Lagrangian value at the centre, and the best one so far.
    at_centre: f64,
    record: f64,
    /// The iterations since the last record.
    failures: usize,
    /// The most weight that a new K-tree may have in the average.
    max_weight: f64,
}

impl Steps {
    pub(super) fn new(ascent: Ascent) -> Self {
        let factor = if ascent == Ascent::Volume { 0.1 } else { 2.0 };
        let none = f64::NEG_INFINITY;
        Self {
            ascent,
            factor,
            at_centre: none,
            record: none,
            failures: 0,
            max_weight: MAX_WEIGHTS[0],
        }
    }

    pub(super) fn has_converged(&self) -> bool {
        self.factor < LEAST_FACTOR
    }

    /// The value at the centre has changed, since the edges have.
    pub(super) fn revalue(&mut self, value: f64) {
        self.record += value - self.at_centre;
        self.at_centre = value;
    }

    /// Judges a trial of this value, and moves the centre and the slopes. Returns the weight of its
    /// K-tree in the average.
    pub(super) fn judge(&mut self, value: f64, multipliers: &mut [Multiplier]) -> f64 {
        let is_first = self.at_centre == f64::NEG_INFINITY;
        let is_record = value > self.record;
        (self.record, self.failures) =
            if is_record { (value, 0) } else { (self.record, self.failures + 1) };
        if self.failures % PATIENCE == PATIENCE - 1 {
            self.factor *= SHRINKAGE;
            self.max_weight = (0.9 * self.max_weight).max(MAX_WEIGHTS[1]);
        }
        let mut weight = 1.0;
        if self.ascent == Ascent::Volume && !is_first {
            let [mut across, mut of_latest, mut of_slope] = [0.0; 3];
            for it in multipliers.iter().filter(|it| it.is_moving()) {
                across += it.latest * it.slope;
                of_latest += it.latest * it.latest;
                of_slope += it.slope * it.slope;
            }
            // This weight makes the new direction as short as can be.
            let shortest = (of_slope - across) / (of_latest + of_slope - 2.0 * across).max(1e-12);
            weight = shortest.clamp(0.1 * self.max_weight, self.max_weight);
            if is_record && across >= 0.0 {
                self.factor = (self.factor * GROWTH).min(2.0);
            }
        }
        let moves = is_record || self.ascent == Ascent::Subgradient;
        if moves {
            self.at_centre = value;
        }
        for it in multipliers {
            it.slope += weight * (it.latest - it.slope);
            it.centre = if moves { it.trial } else { it.centre };
        }
        weight
    }

    /// Sets the next trial. `ceiling` is the cost of the best routes.
    pub(super) fn step(&self, ceiling: f64, multipliers: &mut [Multiplier]) {
        // Without good routes, a target that far would throw the multipliers out.
        let target = ceiling.min(self.record + (0.1 * self.record).max(0.001 * ceiling));
        let moving = multipliers.iter().filter(|it| it.is_moving());
        let norm: f64 = moving.map(|it| it.slope * it.slope).sum();
        let length = self.factor * (target - self.at_centre).max(1e-4 * ceiling) / norm.max(1e-9);
        multipliers.iter_mut().for_each(|multiplier| multiplier.step(length));
    }
}
