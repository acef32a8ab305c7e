//! Building a tour, and changing a little of one at random.

use graph_core::Clock;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::moves::Searcher;

/// The most vertices that one shake removes.
const MAX_RUIN: usize = 10;
/// The longest of the paths that a shake swaps.
const MAX_PATH: usize = 30;
/// The most vertices that are weighed for one customer.
const MAX_CANDIDATES: usize = 40;

impl Searcher<'_, '_> {
    /// Makes a locally best tour of a cycle that may leave customers uncovered.
    pub(super) fn complete(&mut self, order: &[usize], clock: &Clock) {
        self.cycle.load(order);
        self.wake(order.iter().copied());
        let mut customers: Vec<usize> = (0..self.cycle.problem.customer_count()).collect();
        customers.shuffle(&mut self.rng);
        let mut is_late = false;
        for (step, customer) in customers.into_iter().enumerate() {
            is_late |= step % 256 == 255 && clock.should_stop();
            if self.cycle.cover_counts[customer] > 0 {
                continue;
            }
            match (self.cycle.order.last(), self.cycle.problem.cover(customer).next()) {
                // With no time left, any tour will do.
                (Some(&last), Some(vertex)) if is_late => {
                    self.cycle.insert(vertex, [last, self.cycle.order[0]])
                }
                _ => self.cover(customer, 0.3),
            }
        }
        self.descend(clock);
        self.cycle.forget();
    }

    /// Adds the vertex for `customer` that has the least detour for what it newly covers.
    /// Each weight is blurred by up to the share `noise`.
    fn cover(&mut self, customer: usize, noise: f64) {
        let problem = self.cycle.problem;
        let mut candidates: Vec<usize> = problem.cover(customer).collect();
        let candidates = candidates.partial_shuffle(&mut self.rng, MAX_CANDIDATES).0;
        if self.cycle.order.is_empty() {
            return self.insert(candidates[0], [0; 2]);
        }
        let (legs, mut best) = (self.legs_near(candidates[0]), (f64::INFINITY, 0, [0; 2]));
        // A share of the leg is added, so that a vertex on the way still has to be of some use.
        let toll =
            self.rng.random_range(0.0..0.5) * problem.distance(legs[0][0], legs[0][1]) as f64 + 1.0;
        for &vertex in &*candidates {
            let gain = problem
                .covered_by(vertex)
                .filter(|&other| self.cycle.cover_counts[other] == 0)
                .count();
            let (detour, leg) = legs
                .iter()
                .map(|&leg| (self.cycle.detour(vertex, leg), leg))
                .min()
                .expect("a cycle has a leg");
            let weight =
                (detour as f64 + toll) / gain as f64 * (1.0 + noise * self.rng.random::<f64>());
            if weight < best.0 {
                best = (weight, vertex, leg);
            }
        }
        self.insert(best.1, best.2);
    }

    pub(super) fn shake(&mut self) {
        let centre = *self.cycle.order.choose(&mut self.rng).expect("a tour has a vertex");
        let problem = self.cycle.problem;
        let is_forced = problem
            .covered_by(centre)
            .next()
            .is_some_and(|rarest| problem.cover(rarest).len() == 1);
        if self.cycle.order.len() >= 8 && self.rng.random_ratio(if is_forced { 7 } else { 1 }, 10) {
            self.swap_paths(centre);
        } else {
            self.ruin_and_recreate(centre);
        }
    }

    /// The double bridge, on two paths that follow each other.
    fn swap_paths(&mut self, before: usize) {
        let longest = MAX_PATH.min((self.cycle.order.len() - 2) / 2);
        let mut path_after = |vertex| {
            let first = self.cycle.beside(vertex, 1);
            [
                first,
                (1..self.rng.random_range(1..=longest))
                    .fold(first, |vertex, _| self.cycle.beside(vertex, 1)),
            ]
        };
        let [first, last] = path_after(before);
        let [after, end] = path_after(last);
        self.transfer([before, first, last, after], [end, self.cycle.beside(end, 1)], true);
    }

    /// Removes short paths around `centre`, perhaps adds any vertex nearby, and covers what is left bare.
    fn ruin_and_recreate(&mut self, centre: usize) {
        let (problem, near) = (self.cycle.problem, self.nearby.visited(&self.cycle, centre));
        let (mut quota, mut bare) = (self.rng.random_range(1..=MAX_RUIN), Vec::new());
        for &start in [centre].iter().chain(near.iter()) {
            let (mut vertex, side) = (start, self.rng.random_range(0..2));
            for _ in 0..self.rng.random_range(0..=quota).max(usize::from(start == centre)) {
                if !self.cycle.visits(vertex) || self.cycle.order.len() == 1 {
                    break;
                }
                let sides = self.cycle.sides(vertex);
                self.cycle.remove(vertex);
                self.wake(sides);
                bare.extend(
                    problem
                        .covered_by(vertex)
                        .filter(|&customer| self.cycle.cover_counts[customer] == 0),
                );
                (vertex, quota) = (sides[side], quota - 1);
            }
        }
        let rank = self.rng.random_range(0..2 * self.nearby.list(centre).len().max(1));
        if let Some(stranger) =
            self.nearby.list(centre).nth(rank).filter(|&vertex| !self.cycle.visits(vertex))
        {
            let leg = self
                .legs_near(stranger)
                .into_iter()
                .min_by_key(|&leg| self.cycle.detour(stranger, leg));
            self.insert(stranger, leg.expect("a cycle has a leg"));
        }
        bare.shuffle(&mut self.rng);
        for customer in bare {
            if self.cycle.cover_counts[customer] == 0 {
                self.cover(customer, 0.5);
            }
        }
    }
}
