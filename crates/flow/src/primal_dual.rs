//! A primal-dual method for shallow networks, where flow needs few rounds of rerouting.
//!
//! Each round grows a forest of shortest paths from all the excesses at once, makes its arcs free by
//! a change of potentials, and draws every deficit towards its root as far as there is room. The next
//! round does the mirror image, from the deficits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::{Clock, Cost, Progress};

use crate::certificates::Iterate;
use crate::compact::{Compact, Word};
use crate::search::MAX_POTENTIAL;
use crate::{Arc, Error, Solution};

/// The method has no polynomial bound, so it gives up after this many rounds, or when it has settled
/// each vertex [`MAX_PASSES`] times on average.
const MAX_ROUNDS: u64 = 400;
const MAX_PASSES: usize = 80;

const NONE: u32 = u32::MAX;

/// Solves a valid problem, or gives up and leaves `network` with some flow within the bounds.
pub(crate) fn solve<W: Word>(
    network: &mut Compact<W>,
    supplies: &[i64],
    arcs: &[Arc],
    clock: &Clock,
) -> Option<Result<Solution, Error>> {
    let count = supplies.len();
    network.fill(|_, half| half.cost.into() < 0);
    let mut forest = Forest::new(count);
    let mut settled = 0;
    for round in 0..MAX_ROUNDS {
        clock.report(Progress::new("primal-dual", round));
        let is_balanced = network.excess.iter().all(|&excess| excess == 0);
        if is_balanced || clock.should_stop() {
            let potentials = forest.potentials.iter().map(|&own| forest.sign * own).collect();
            let last = Iterate { flows: network.flows(arcs), potentials };
            return Some(if is_balanced {
                last.optimal(arcs)
            } else {
                last.stopped(supplies, arcs)
            });
        }
        forest.mirror();
        let Some(radius) = forest.grow(network) else {
            let is_trapped = |&v: &usize| (forest.labels[v] != Cost::MAX) == (forest.sign > 0);
            return Some(Err(Error::Infeasible((0..count).filter(is_trapped).collect())));
        };
        settled += forest.order.len();
        if !forest.draw(network, radius) || settled > MAX_PASSES * count {
            break;
        }
    }
    None
}

struct Forest {
    /// 1 while the roots are excesses, and -1 in the mirror image.
    sign: i64,
    /// The potentials times `sign`.
    potentials: Vec<Cost>,
    /// Distance plus potential, so that trying an arc reads one number of its head.
    labels: Vec<Cost>,
    /// Each vertex's parent, and the half from there.
    parents: Vec<(u32, u32)>,
    /// The settled vertices, nearest first.
    order: Vec<u32>,
    queue: Queue,
}

impl Forest {
    fn new(count: usize) -> Self {
        Self {
            sign: -1,
            potentials: vec![0; count],
            labels: vec![0; count],
            parents: vec![(NONE, NONE); count],
            order: Vec::new(),
            queue: Queue { tops: vec![NONE; count], ..Queue::default() },
        }
    }

    fn mirror(&mut self) {
        self.sign = -self.sign;
        self.potentials.iter_mut().for_each(|potential| *potential = -*potential);
    }

    /// Runs Dijkstra's method, and returns the distance reached; or `None` if it found no deficit.
    fn grow<W: Word>(&mut self, network: &Compact<W>) -> Option<Cost> {
        let Self { sign, potentials, labels, parents, order, queue } = self;
        let sign = *sign;
        labels.fill(Cost::MAX);
        order.clear();
        queue.clear();
        let mut total = 0;
        for (vertex, &excess) in network.excess.iter().enumerate().filter(|&(_, &e)| sign * e > 0) {
            (labels[vertex], parents[vertex]) = (potentials[vertex], (NONE, NONE));
            order.push(vertex as u32);
            total += sign * excess;
        }
        // The last tenth of the demand is the furthest, and not worth the search.
        let (mut missing, mut scanned, mut radius) = (total, 0, 0);
        while missing > total / 10 {
            let Some(&vertex) = order.get(scanned) else {
                let is_current =
                    |v: u32, distance| labels[v as usize] - potentials[v as usize] == distance;
                match queue.pop_nearest(order, is_current) {
                    Some(distance) => radius = distance,
                    None => break,
                }
                continue;
            };
            scanned += 1;
            missing += (sign * network.excess[vertex as usize]).min(0);
            let (label, leaving) = (labels[vertex as usize], network.leaving(vertex as usize));
            for (index, half) in (leaving.start as u32..).zip(&network.halves[leaving]) {
                let (head, through) = (half.head as usize, label + sign * half.cost.into());
                let room = if sign > 0 { half.room } else { half.back };
                if room.into() > 0 && through < labels[head] {
                    (labels[head], parents[head]) = (through, (vertex, index));
                    match through - potentials[head] {
                        distance if distance == radius => order.push(half.head),
                        distance => queue.push(half.head, distance),
                    }
                }
            }
        }
        (missing < total).then_some(radius)
    }

    /// Changes the potentials and the flow. Says whether the potentials are still in range.
    fn draw<W: Word>(&mut self, network: &mut Compact<W>, radius: Cost) -> bool {
        let mut lowest = 0;
        for vertex in self.order.iter().rev().map(|&vertex| vertex as usize) {
            self.potentials[vertex] = self.labels[vertex] - radius;
            lowest = self.potentials[vertex].min(lowest);
            let (deficit, (parent, index)) =
                (-self.sign * network.excess[vertex], self.parents[vertex]);
            if deficit > 0 && parent != NONE {
                let half = &network.halves[index as usize];
                let room = if self.sign > 0 { half.room } else { half.back };
                network.push(parent as usize, index as usize, self.sign * deficit.min(room.into()));
            }
        }
        lowest >= -MAX_POTENTIAL
    }
}

/// A monotone priority queue: a bucket for each small distance, and a heap for the rest.
#[derive(Default)]
struct Queue {
    /// Each bucket's top entry.
    tops: Vec<u32>,
    /// A vertex, and the entry below it.
    entries: Vec<(u32, u32)>,
    nearest: usize,
    far: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Queue {
    fn clear(&mut self) {
        self.tops.fill(NONE);
        self.entries.clear();
        self.nearest = 0;
        self.far.clear();
    }

    #[inline]
    fn push(&mut self, vertex: u32, distance: Cost) {
        match usize::try_from(distance).ok().and_then(|bucket| self.tops.get_mut(bucket)) {
            Some(top) => {
                self.entries.push((vertex, *top));
                *top = self.entries.len() as u32 - 1;
            }
            None => self.far.push(Reverse((distance, vertex))),
        }
    }

    /// Moves one or more of the nearest vertices to `list`, and returns their distance.
    fn pop_nearest(
        &mut self,
        list: &mut Vec<u32>,
        is_current: impl Fn(u32, Cost) -> bool,
    ) -> Option<Cost> {
        let known = list.len();
        while let Some(&top) = self.tops.get(self.nearest) {
            let (mut entry, distance) = (top, self.nearest as Cost);
            self.nearest += 1;
            while let Some(&(vertex, below)) = self.entries.get(entry as usize) {
                list.extend(is_current(vertex, distance).then_some(vertex));
                entry = below;
            }
            if list.len() > known {
                return Some(distance);
            }
        }
        let Reverse((distance, vertex)) = std::iter::from_fn(|| self.far.pop())
            .find(|&Reverse((distance, v))| is_current(v, distance))?;
        list.push(vertex);
        Some(distance)
    }
}
