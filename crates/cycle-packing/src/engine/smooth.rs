//! The LP with an entropy term, solved by scaling. It is far quicker than the simplex method, and
//! its prices lie in the middle of the optimal face, which makes them a better guide.
//!
//! At temperature T, a walk C has the value x(C) = exp((1 − y(C)) / T). Each step moves the price
//! of one edge so that the values through it add up to 1. As T falls, x and y near the LP's optima.

use foldhash::HashSet;
use graph_core::{Buckets, Clock};

use super::net::{Circuit, Net, canonical, repeats_an_edge};
use super::pricing::{cheapest_walks, overstatement};
use super::rules::Rules;
use super::start::round_bound;

/// Steps on every edge between two rounds of pricing.
const SWEEPS: usize = 24;
/// Pricing adds walks that cost less than 1 plus this many temperatures.
const ADMITTED: f64 = 4.0;
/// A walk is dropped when it costs more than 1 plus this many.
const DROPPED: f64 = 14.0;

#[derive(Clone)]
pub(crate) struct Smoothed {
    /// Infinite on edges that a dive has used.
    pub(crate) prices: Vec<f64>,
    pub(crate) walks: Vec<Circuit>,
    pub(crate) temperature: f64,
}

pub(crate) fn cost(prices: &[f64], walk: &[usize]) -> f64 {
    walk.iter().map(|dart| prices[dart / 2]).sum()
}

impl Smoothed {
    pub(crate) fn value(&self, walk: &[usize]) -> f64 {
        ((1.0 - cost(&self.prices, walk)) / self.temperature).min(50.0).exp()
    }

    /// The circuits among the walks, the most valuable first.
    pub(crate) fn ranked(&self) -> Vec<(f64, &Circuit)> {
        let circuits = self.walks.iter().filter(|walk| !repeats_an_edge(walk));
        let mut ranked: Vec<_> = circuits.map(|walk| (self.value(walk), walk)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked
    }

    /// Prices new walks and then scales. Returns the bound that the old prices prove on the edges
    /// of finite price, or `None` if the clock has stopped.
    pub(crate) fn step(&mut self, net: &Net, clock: &Clock) -> Option<usize> {
        let limit = 1.0 + ADMITTED * self.temperature;
        let found = cheapest_walks(net, &self.prices, &Rules::new(net, []), limit, clock)?;
        let total = self.prices.iter().filter(|price| price.is_finite()).sum();
        let costs = found.iter().map(|walk| walk.0).chain([limit]);
        let bound = repaired_total(total, costs.map(|cost| cost - overstatement(net)).collect());

        self.walks.retain(|walk| cost(&self.prices, walk) < 1.0 + DROPPED * self.temperature);
        let known: HashSet<&Circuit> = self.walks.iter().collect();
        let found = found.into_iter().map(|walk| canonical(walk.1));
        let new: Vec<_> = found.filter(|walk| !known.contains(walk)).collect();
        self.walks.extend(new);
        self.scale(clock);
        Some(round_bound(bound))
    }

    fn scale(&mut self, clock: &Clock) {
        let uses = self.walks.iter().enumerate();
        let uses = uses.flat_map(|(index, walk)| walk.iter().map(move |dart| (dart / 2, index)));
        let through = Buckets::new(self.prices.len(), uses);
        // A walk that uses an edge twice feels its price twice, so the step must be shorter.
        let stride = |edge| {
            if through.get(edge).windows(2).any(|pair| pair[0] == pair[1]) { 0.7 } else { 1.4 }
        };
        let strides: Vec<f64> = (0..self.prices.len()).map(stride).collect();
        // An edge that lacks walks gets cheaper only slowly: pricing may yet find some.
        let floor = |price: &f64| (0.9 * price - self.temperature).max(0.0);
        let floors: Vec<f64> = self.prices.iter().map(floor).collect();
        let mut values: Vec<f64> = self.walks.iter().map(|walk| self.value(walk)).collect();
        for _ in (0..SWEEPS).take_while(|_| !clock.should_stop()) {
            for (edge, price) in self.prices.iter_mut().enumerate() {
                if price.is_infinite() {
                    continue;
                }
                let load: f64 = through.get(edge).iter().map(|&walk| values[walk]).sum();
                let rise = (strides[edge] * load.ln())
                    .max(-1.0)
                    .max((floors[edge] - *price) / self.temperature);
                *price = (*price + rise * self.temperature).max(0.0);
                let factor = (-rise).exp();
                through.get(edge).iter().for_each(|&walk| values[walk] *= factor);
            }
        }
    }
}

/// The least total of prices that are made feasible in two moves: all are divided by one number,
/// and then each edge pays what its cheapest walk still lacks. `costs` are lower bounds for those
/// walks, and the greatest of them holds for all edges not listed.
fn repaired_total(total: f64, mut costs: Vec<f64>) -> f64 {
    costs.sort_by(f64::total_cmp);
    let (mut best, mut cheaper) = (f64::INFINITY, 0.0);
    for (count, divisor) in costs.into_iter().enumerate() {
        if divisor > 0.5 {
            best = best.min((total - cheaper) / divisor + count as f64);
        }
        cheaper += divisor;
    }
    best
}
