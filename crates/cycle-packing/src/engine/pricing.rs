//! Cheap closed walks under prices on the edges.
//!
//! Edges take turns: each is searched from, and then removed. So every circuit is accounted for by
//! exactly one edge. A walk that uses an edge in both directions is admitted too. It can be in no
//! integer solution, and admitting it only relaxes the LP.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::Clock;

use super::net::{Circuit, Marks, Net};
use super::rules::Rules;

/// Added to each price, so that of two walks that cost the same the shorter wins.
const TIE_BREAK: f64 = 1e-11;

/// The bits of a float that is not negative sort as it does.
type Queue = BinaryHeap<Reverse<(u64, usize)>>;

/// The edges not yet removed, and lower bounds on the cost of the way back to one port.
pub(crate) struct Homeward<'a> {
    net: &'a Net,
    pub(crate) prices: Vec<f64>,
    radius: f64,
    distances: Marks<f64>,
    queue: Queue,
}

impl<'a> Homeward<'a> {
    pub(crate) fn new(net: &'a Net, prices: &[f64], limit: f64) -> Self {
        let prices = prices.iter().map(|price| price.max(0.0) + TIE_BREAK).collect();
        let distances = Marks::new(net.port_count());
        Self { net, prices, radius: limit / 2.0, distances, queue: Queue::new() }
    }

    /// Makes `home` the port to return to, unless it has no edge left.
    pub(crate) fn aim_at(&mut self, home: usize) -> bool {
        let net = self.net;
        if net.leaving(home).iter().all(|dart| self.prices[dart / 2].is_infinite()) {
            return false;
        }
        // A walk from p to q, read backwards, leads from the mate of q to the mate of p.
        self.distances.clear();
        self.distances.set(net.mate(home), 0.0);
        self.queue.push(Reverse((0, net.mate(home))));
        while let Some(Reverse((bits, port))) = self.queue.pop() {
            let distance = f64::from_bits(bits);
            if self.distances.get(port) != Some(distance) {
                continue;
            }
            for &dart in net.leaving(port) {
                let (further, next) = (distance + self.prices[dart / 2], net.after(dart));
                if further < self.distances.get(next).unwrap_or(self.radius) {
                    self.distances.set(next, further);
                    self.queue.push(Reverse((further.to_bits(), next)));
                }
            }
        }
        true
    }

    #[inline]
    pub(crate) fn least_from(&self, port: usize) -> f64 {
        self.distances.get(self.net.mate(port)).unwrap_or(self.radius)
    }

    /// Removes an edge, and returns its price.
    pub(crate) fn remove(&mut self, edge: usize) -> f64 {
        std::mem::replace(&mut self.prices[edge], f64::INFINITY)
    }
}

/// For each edge in turn, the cheapest walk that obeys the rules, if it costs less than `limit`.
/// `None` if the clock stops the search. An edge of infinite price is absent.
pub(crate) fn cheapest_walks(
    net: &Net,
    prices: &[f64],
    rules: &Rules,
    limit: f64,
    clock: &Clock,
) -> Option<Vec<(f64, Circuit)>> {
    let mut search = Search {
        net,
        rules,
        limit,
        homeward: Homeward::new(net, prices, limit),
        labels: Marks::new(2 * net.edge_count()),
        visits: Marks::new(net.port_count()),
        queue: Queue::new(),
    };
    let mut found = Vec::new();
    for home in 0..net.port_count() {
        if !search.homeward.aim_at(home) {
            continue;
        }
        for (index, &dart) in net.leaving(home).iter().enumerate() {
            if index % 16 == 0 && clock.should_stop() {
                return None;
            }
            found.extend(search.through(dart));
        }
    }
    Some(found)
}

/// The most by which [`cheapest_walks`] overstates the cost of a circuit.
pub(crate) fn overstatement(net: &Net) -> f64 {
    2.0 * TIE_BREAK * net.edge_count() as f64
}

/// A* over darts.
struct Search<'a> {
    net: &'a Net,
    rules: &'a Rules,
    limit: f64,
    homeward: Homeward<'a>,
    /// The cost up to the head of each dart, and the dart before it. Arrivals at a port come in
    /// order of cost, so a dart's first label is final.
    labels: Marks<(f64, usize)>,
    visits: Marks<u8>,
    queue: Queue,
}

impl Search<'_> {
    fn through(&mut self, first: usize) -> Option<(f64, Circuit)> {
        let net = self.net;
        let price = self.homeward.remove(first / 2);
        if price >= self.limit {
            return None;
        }
        self.labels.clear();
        self.visits.clear();
        self.queue.clear();
        self.labels.set(first, (price, first));
        self.queue.push(Reverse((0, first)));
        while let Some(Reverse((_, dart))) = self.queue.pop() {
            let (cost, port) = (self.labels.get(dart)?.0, net.after(dart));
            let is_ruled = self.rules.govern(port);
            let may_take =
                |next| next != dart ^ 1 && (!is_ruled || self.rules.allow(dart ^ 1, next));
            if port == net.port(first) && may_take(first) {
                return Some((cost, self.trace(first, dart)));
            }
            // Free of rules, the second arrival opens the one dart that the first could not take.
            let visits = self.visits.get(port).unwrap_or(0);
            if !is_ruled && visits >= 2 - u8::from(net.is_alternating()) {
                continue;
            }
            self.visits.set(port, visits.saturating_add(1));
            for &next in net.leaving(port) {
                let further = cost + self.homeward.prices[next / 2];
                let estimate = further + self.homeward.least_from(net.after(next));
                if estimate < self.limit && self.labels.get(next).is_none() && may_take(next) {
                    self.labels.set(next, (further, dart));
                    self.queue.push(Reverse((estimate.to_bits(), next)));
                }
            }
        }
        None
    }

    fn trace(&self, first: usize, last: usize) -> Circuit {
        let before = |&dart: &usize| Some(self.labels.get(dart).filter(|_| dart != first)?.1);
        let mut walk: Circuit = std::iter::successors(Some(last), before).collect();
        walk.reverse();
        walk
    }
}
