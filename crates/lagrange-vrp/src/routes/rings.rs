//! Routes under change: linked rings that may be overloaded, and whose changes can be taken back.

use graph_core::Cost;

use crate::problem::{DEPOT, Problem};

pub(super) const ABSENT: u32 = u32::MAX;

/// A customer, or the depot as the head of one route.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) previous: u32,
    pub(super) next: u32,
    pub(super) route: u32,
    /// The distance to the next stop.
    pub(super) leg: Cost,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Route {
    pub(super) load: i64,
    pub(super) size: usize,
}

#[derive(Clone)]
pub(super) struct Rings<'a> {
    pub(super) problem: &'a Problem<'a>,
    /// The vertices, and then the head of each route.
    pub(super) stops: Vec<Stop>,
    pub(super) routes: Vec<Route>,
    /// The routes that have a customer.
    pub(super) used: usize,
    pub(super) cost: Cost,
    /// The load beyond the capacity, over all routes.
    pub(super) overload: i64,
    /// Each change since the last commit: a customer that came, or left from behind a stop.
    changes: Vec<(usize, Option<usize>)>,
}

impl<'a> Rings<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, routes: &[Vec<usize>]) -> Self {
        let absent = Stop { previous: 0, next: 0, route: ABSENT, leg: 0 };
        let mut rings = Self {
            problem,
            stops: vec![absent; problem.count()],
            routes: Vec::new(),
            used: 0,
            cost: 0,
            overload: 0,
            changes: Vec::new(),
        };
        for route in routes {
            let head = rings.open();
            route.iter().rev().for_each(|&customer| rings.link(customer, head));
        }
        rings
    }

    /// Adds an empty route, and returns its head.
    pub(super) fn open(&mut self) -> usize {
        let (head, route) = (self.stops.len() as u32, self.routes.len() as u32);
        self.stops.push(Stop { previous: head, next: head, route, leg: 0 });
        self.routes.push(Route::default());
        head as usize
    }

    #[inline]
    pub(super) fn head(&self, route: usize) -> usize {
        self.problem.count() + route
    }

    #[inline]
    pub(super) fn is_head(&self, stop: usize) -> bool {
        stop >= self.problem.count()
    }

    /// The distance from a vertex to a stop.
    #[inline]
    pub(super) fn distance(&self, vertex: usize, stop: usize) -> Cost {
        self.problem.distance(vertex, if self.is_head(stop) { DEPOT } else { stop })
    }

    #[inline]
    pub(super) fn overload_of(&self, load: i64) -> i64 {
        (load - self.problem.capacity).max(0)
    }

    pub(super) fn insert(&mut self, customer: usize, after: usize) {
        self.link(customer, after);
        self.changes.push((customer, None));
    }

    pub(super) fn remove(&mut self, customer: usize) {
        self.changes.push((customer, Some(self.stops[customer].previous as usize)));
        self.unlink(customer);
    }

    pub(super) fn commit(&mut self) {
        self.changes.clear();
    }

    pub(super) fn roll_back(&mut self) {
        while let Some((customer, after)) = self.changes.pop() {
            match after {
                Some(after) => self.link(customer, after),
                None => self.unlink(customer),
            }
        }
    }

    fn link(&mut self, customer: usize, after: usize) {
        let Stop { next, route, leg, .. } = self.stops[after];
        let [there, onward] = [after, next as usize].map(|stop| self.distance(customer, stop));
        self.stops[customer] = Stop { previous: after as u32, next, route, leg: onward };
        (self.stops[after].next, self.stops[after].leg) = (customer as u32, there);
        self.stops[next as usize].previous = customer as u32;
        self.cost += there + onward - leg;
        self.reload(route as usize, self.problem.demands[customer], 1);
    }

    fn unlink(&mut self, customer: usize) {
        let Stop { previous, next, route, leg } = self.stops[customer];
        let (before, behind) = (previous as usize, next as usize);
        let shortcut = self.distance(if self.is_head(before) { DEPOT } else { before }, behind);
        self.cost += shortcut - leg - self.stops[before].leg;
        (self.stops[before].next, self.stops[before].leg) = (next, shortcut);
        self.stops[behind].previous = previous;
        self.stops[customer].route = ABSENT;
        self.reload(route as usize, -self.problem.demands[customer], -1);
    }

    fn reload(&mut self, route: usize, demand: i64, customers: isize) {
        let old = self.routes[route];
        let new = Route { load: old.load + demand, size: old.size.wrapping_add_signed(customers) };
        self.overload += self.overload_of(new.load) - self.overload_of(old.load);
        self.used = self.used + new.size.min(1) - old.size.min(1);
        self.routes[route] = new;
    }

    pub(super) fn to_routes(&self) -> Vec<Vec<usize>> {
        let customers = |route: usize| {
            let onward = |&stop: &usize| Some(self.stops[stop].next as usize);
            let stops = std::iter::successors(Some(self.head(route)), onward);
            stops.skip(1).take(self.routes[route].size).collect::<Vec<_>>()
        };
        (0..self.routes.len()).map(customers).filter(|route| !route.is_empty()).collect()
    }
}
