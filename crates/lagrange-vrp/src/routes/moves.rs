//! Ruin and recreate, after Christiaens and Vanden Berghe: strings of customers leave neighbouring
//! routes, and come back one by one at their cheapest places. Here a route may be overloaded, at a price.

use std::cmp::Reverse;

use rand::seq::SliceRandom;
use rand::{Rng, RngCore};
use rand_chacha::ChaCha8Rng;

use super::rings::{ABSENT, Rings};
use crate::problem::DEPOT;

const MEAN_REMOVED: f64 = 10.0;
const MAX_STRING: usize = 10;
/// A customer is tried beside so many of its nearest, and at the ends of every route.
const NEIGHBOURS: usize = 20;
/// One best place in so many is overlooked.
const BLINK: u32 = 100;

/// Removes strings around a random customer, and lists the customers in `removed`.
pub(super) fn ruin(rings: &mut Rings, removed: &mut Vec<usize>, rng: &mut ChaCha8Rng) {
    let problem = rings.problem;
    let longest = (problem.customers().len() / rings.used).min(MAX_STRING);
    let most_strings = 4.0 * MEAN_REMOVED / (1 + longest) as f64 - 1.0;
    let strings = (1.0 + rng.random::<f64>() * most_strings) as usize;
    let seed = rng.random_range(problem.customers());
    let mut ruined = Vec::with_capacity(strings);
    for customer in [seed].into_iter().chain(problem.near[seed].iter().map(|&it| it as usize)) {
        let route = rings.stops[customer].route;
        if route != ABSENT && !ruined.contains(&route) {
            remove_string(rings, customer, longest, removed, rng);
            ruined.push(route);
            if ruined.len() == strings {
                return;
            }
        }
    }
}

/// Removes a string through a customer. Half the time, a stretch in its middle stays.
fn remove_string(
    rings: &mut Rings,
    customer: usize,
    longest: usize,
    removed: &mut Vec<usize>,
    rng: &mut ChaCha8Rng,
) {
    let size = rings.routes[rings.stops[customer].route as usize].size;
    let length = rng.random_range(1..=size.min(longest));
    let mut spared = 0..0;
    if 1 < length && length < size && rng.random() {
        let first = rng.random_range(1..length);
        spared = first..first + rng.random_range(1..=size - length);
    }
    let span = length + spared.len();
    let walk = |from: usize, steps: usize, forwards: bool| {
        let step = |&stop: &usize| {
            let stop = rings.stops[stop];
            Some(if forwards { stop.next } else { stop.previous } as usize)
        };
        let stops = std::iter::successors(Some(from), step).take(steps);
        stops.take_while(|&stop| !rings.is_head(stop)).last().unwrap_or(from)
    };
    // The span is pushed back inside the route if it would pass either end.
    let first = walk(customer, rng.random_range(1..=span), false);
    let mut stop = walk(walk(first, span, true), span, false);
    for rank in 0..span {
        let next = rings.stops[stop].next as usize;
        if !spared.contains(&rank) {
            rings.remove(stop);
            removed.push(stop);
        }
        stop = next;
    }
}

/// Puts the removed customers back. A unit of overload costs `penalty`.
pub(super) fn recreate(
    rings: &mut Rings,
    removed: &mut Vec<usize>,
    penalty: f64,
    rng: &mut ChaCha8Rng,
) {
    let problem = rings.problem;
    // The last in the list goes first.
    match rng.random_range(0..11) {
        0..4 => removed.shuffle(rng),
        4..8 => removed.sort_unstable_by_key(|&customer| problem.demands[customer]),
        8..10 => removed.sort_unstable_by_key(|&customer| problem.distance(DEPOT, customer)),
        _ => removed.sort_unstable_by_key(|&customer| Reverse(problem.distance(DEPOT, customer))),
    }
    while let Some(customer) = removed.pop() {
        if rings.used == rings.routes.len() && rings.used < problem.fleet[1] {
            rings.open();
        }
        let must_open = rings.used + removed.len() < problem.fleet[0];
        let empty = || rings.routes.iter().position(|route| route.size == 0);
        let after = match must_open.then(empty).flatten() {
            Some(route) => rings.head(route),
            None => cheapest_place(rings, customer, penalty, rng),
        };
        rings.insert(customer, after);
    }
}

/// The stop after which a customer costs least.
fn cheapest_place(rings: &Rings, customer: usize, penalty: f64, rng: &mut ChaCha8Rng) -> usize {
    let demand = rings.problem.demands[customer];
    let (mut best, mut lowest) = (rings.head(0), f64::INFINITY);
    let near = rings.problem.near[customer].iter().take(NEIGHBOURS).map(|&it| it as usize);
    for beside in near.chain(rings.head(0)..rings.stops.len()) {
        let stop = rings.stops[beside];
        let Some(route) = rings.routes.get(stop.route as usize) else { continue };
        let price = penalty * rings.overload_of(route.load + demand).min(demand) as f64;
        if price >= lowest {
            continue;
        }
        let (previous, there) = (stop.previous as usize, rings.distance(customer, beside));
        let detours = [
            (beside, there + rings.distance(customer, stop.next as usize) - stop.leg),
            (previous, there + rings.distance(customer, previous) - rings.stops[previous].leg),
        ];
        for (after, detour) in detours {
            let cost = price + detour as f64;
            if cost < lowest && (lowest.is_infinite() || !rng.next_u32().is_multiple_of(BLINK)) {
                (best, lowest) = (after, cost);
            }
        }
    }
    best
}
