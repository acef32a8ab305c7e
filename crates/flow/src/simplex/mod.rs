//! The primal network simplex, with block pricing.
//!
//! The tree stays strongly feasible: every vertex can send flow to the root. That rules out cycling.

mod start;
mod tree;

use graph_core::{Clock, Cost, Progress};

use self::tree::{NONE, Node, Tree};
use crate::certificates::Iterate;
use crate::problem::{excesses, is_unlimited};
use crate::{Arc, Error, Solution};

/// Steps of work between two looks at the clock.
const POLL_INTERVAL: usize = 1 << 18;

/// An arc, turned to point the way in which its flow can change. So it may enter the tree exactly
/// when its reduced cost is negative, and pricing needs no state.
#[derive(Clone, Copy)]
struct Candidate {
    from: u32,
    to: u32,
    cost: Cost,
}

/// What pricing does not need to know of an arc.
#[derive(Clone, Copy)]
struct Detail {
    span: i64,
    /// The arc's position in the problem.
    arc: u32,
    /// Whether the candidate points against the arc.
    turned: bool,
}

enum End {
    Optimal,
    Stopped,
    Unbounded(Vec<usize>),
}

struct Simplex {
    candidates: Vec<Candidate>,
    details: Vec<Detail>,
    tree: Tree,
    /// The tree's number for each vertex of the problem.
    numbers: Vec<u32>,
    /// The vertices below the apex of a pivot's cycle, upwards from the entering arc's tail and from
    /// its head. Later passes read these lists, and need not wait for one parent after another.
    sides: [Vec<u32>; 2],
    block: usize,
    cursor: usize,
    /// Arcs priced so far.
    priced: usize,
    /// Vertices visited so far.
    walked: usize,
}

/// Solves a valid problem.
pub(crate) fn solve(supplies: &[i64], arcs: &[Arc], clock: &Clock) -> Result<Solution, Error> {
    let mut simplex = Simplex::new(supplies, arcs);
    match simplex.run(clock) {
        End::Optimal if simplex.is_feasible() => simplex.iterate(arcs).optimal(arcs),
        End::Optimal => Err(Error::Infeasible(simplex.iterate(arcs).blocked_cut(supplies, arcs))),
        End::Stopped => simplex.iterate(arcs).stopped(supplies, arcs),
        End::Unbounded(cycle) => Err(unbounded_if_feasible(supplies, arcs, cycle, clock)),
    }
}

/// The verdict on a problem with an endless negative `cycle`: it may still have no flow at all.
pub(crate) fn unbounded_if_feasible(
    supplies: &[i64],
    arcs: &[Arc],
    cycle: Vec<usize>,
    clock: &Clock,
) -> Error {
    let free: Vec<Arc> = arcs.iter().map(|&arc| Arc { cost: 0, ..arc }).collect();
    match solve(supplies, &free, clock) {
        Ok(_) => Error::Unbounded(cycle),
        Err(Error::Stopped { .. }) => Error::Stopped { bound: None },
        Err(error) => error,
    }
}

impl Simplex {
    fn new(supplies: &[i64], arcs: &[Arc]) -> Self {
        let mut candidates = Vec::with_capacity(arcs.len());
        let mut details = Vec::with_capacity(arcs.len());
        // Arcs often come sorted by tail. Striding gives each block a sample of the whole network.
        let stride = (arcs.len() / supplies.len().max(1)).max(3);
        let mut penalty = 1;
        for index in (0..stride).flat_map(|first| (first..arcs.len()).step_by(stride)) {
            let arc = &arcs[index];
            if arc.span() > 0 {
                let (from, to) = (arc.from as u32 + 1, arc.to as u32 + 1);
                candidates.push(Candidate { from, to, cost: arc.cost });
                details.push(Detail { span: arc.span(), arc: index as u32, turned: false });
                penalty += arc.cost.abs();
            }
        }
        // Vertex `v` of the problem starts as vertex `v + 1` of the tree, after the root.
        let mut excess = excesses(supplies, arcs, arcs.iter().map(|arc| arc.lower));
        excess.insert(0, 0);
        // With as few arcs as a map has, a wider choice hardly saves pivots.
        let block_halves = if arcs.len() <= 5 * supplies.len() { 1 } else { 3 };
        Self {
            tree: start::first_tree(excess, &candidates, &details, penalty),
            numbers: (1..=supplies.len() as u32).collect(),
            block: (candidates.len().isqrt() * block_halves / 2).max(10),
            sides: Default::default(),
            candidates,
            details,
            cursor: 0,
            priced: 0,
            walked: 0,
        }
    }

    fn run(&mut self, clock: &Clock) -> End {
        let renumbering_interval = 12 * self.candidates.len() + 100 * self.numbers.len();
        let (mut next_poll, mut next_renumbering) = (0, renumbering_interval);
        let mut pivots = 0;
        while let Some((entering, reduced)) = self.price() {
            if self.priced + self.walked >= next_poll {
                next_poll = self.priced + self.walked + POLL_INTERVAL;
                clock.report(Progress::new("network simplex", pivots));
                if clock.should_stop() {
                    return End::Stopped;
                }
            }
            if let Err(cycle) = self.pivot(entering, reduced) {
                return End::Unbounded(cycle);
            }
            pivots += 1;
            if self.walked > next_renumbering {
                next_renumbering = self.walked + renumbering_interval;
                self.renumber();
            }
        }
        End::Optimal
    }

    /// The arc of least reduced cost in the next block that has a negative one.
    fn price(&mut self) -> Option<(usize, Cost)> {
        let potentials = &self.tree.potentials[..];
        let count = self.candidates.len();
        let mut seen = 0;
        while seen < count {
            let (start, end) = (self.cursor, count.min(self.cursor + self.block));
            let (mut best, mut least) = (0, 0);
            for (offset, arc) in self.candidates[start..end].iter().enumerate() {
                let gain = potentials[arc.to as usize].wrapping_sub(potentials[arc.from as usize]);
                if arc.cost - gain < least {
                    (best, least) = (offset, arc.cost - gain);
                }
            }
            self.cursor = if end == count { 0 } else { end };
            seen += end - start;
            if least < 0 {
                self.priced += seen;
                return Some((start + best, least));
            }
        }
        None
    }

    /// Sends flow round the cycle of `entering`. Fails with the cycle if nothing limits the flow.
    fn pivot(&mut self, entering: usize, reduced: Cost) -> Result<(), Vec<usize>> {
        let Candidate { from, to, .. } = self.candidates[entering];
        let span = self.details[entering].span;
        let nodes = &mut self.tree.nodes[..];

        // Flow runs down to `from` and up from `to`. Of the tightest arcs, the last from the apex
        // leaves, which keeps the tree strongly feasible.
        let [falling, rising] = &mut self.sides;
        falling.clear();
        rising.clear();
        let (mut left, mut right) = (from, to);
        let (mut fall, mut rise) = ((i64::MAX, 0), (i64::MAX, 0));
        while left != right {
            let (on_left, on_right) = (&nodes[left as usize], &nodes[right as usize]);
            if on_left.size < on_right.size {
                if on_left.down < fall.0 {
                    fall = (on_left.down, falling.len());
                }
                falling.push(left);
                left = on_left.parent;
            } else {
                if on_right.up <= rise.0 {
                    rise = (on_right.up, rising.len());
                }
                rising.push(right);
                right = on_right.parent;
            }
        }
        self.walked += falling.len() + rising.len();
        let amount = span.min(fall.0).min(rise.0);
        if is_unlimited(amount) {
            return Err(self.cycle(entering));
        }
        if amount > 0 {
            for (side, upward) in [(&*falling, -amount), (&*rising, amount)] {
                for &vertex in side {
                    let node = &mut nodes[vertex as usize];
                    node.up -= upward;
                    node.down += upward;
                }
            }
        }

        let (side, height, parent, up, change) = if rise.0 == amount {
            (1, rise.1, from, amount, reduced)
        } else if span == amount {
            self.turn(entering);
            return Ok(());
        } else {
            (0, fall.1, to, span - amount, -reduced)
        };
        let top = self.sides[side][height];
        let leaving = nodes[top as usize];
        if leaving.arc != NONE {
            let points_up = self.candidates[leaving.arc as usize].from == top;
            if points_up == (leaving.up == 0) {
                self.turn(leaving.arc as usize);
            }
        }
        self.walked += self.tree.shift(top, change);
        let hook = Node { parent, arc: entering as u32, up, down: span - up, ..leaving };
        let (stem, losers) = self.sides[side].split_at(height + 1);
        self.tree.rehang(stem, hook, losers, &self.sides[1 - side]);
        Ok(())
    }

    fn turn(&mut self, index: usize) {
        let Candidate { from, to, cost } = self.candidates[index];
        self.candidates[index] = Candidate { from: to, to: from, cost: -cost };
        self.details[index].turned ^= true;
    }

    /// The problem's arcs round the cycle of `entering`, in order.
    fn cycle(&self, entering: usize) -> Vec<usize> {
        let arc_above = |&vertex: &u32| self.tree.nodes[vertex as usize].arc as usize;
        let [falling, rising] = self.sides.each_ref().map(|side| side.iter().map(arc_above));
        let cycle = falling.rev().chain([entering]).chain(rising);
        cycle.map(|index| self.details[index].arc as usize).collect()
    }

    fn renumber(&mut self) {
        let number = self.tree.renumber();
        for arc in &mut self.candidates {
            (arc.from, arc.to) = (number[arc.from as usize], number[arc.to as usize]);
        }
        self.numbers.iter_mut().for_each(|vertex| *vertex = number[*vertex as usize]);
    }

    /// Whether the artificial arcs are empty.
    fn is_feasible(&self) -> bool {
        self.tree.nodes.iter().all(|node| node.arc != NONE || node.up.min(node.down) == 0)
    }

    fn iterate(&self, arcs: &[Arc]) -> Iterate {
        let mut flows: Vec<i64> = arcs.iter().map(|arc| arc.lower).collect();
        for detail in self.details.iter().filter(|detail| detail.turned) {
            flows[detail.arc as usize] += detail.span;
        }
        for (vertex, node) in (0..).zip(&self.tree.nodes).filter(|(_, node)| node.arc != NONE) {
            let Detail { arc, turned, .. } = self.details[node.arc as usize];
            let points_up = (self.candidates[node.arc as usize].from == vertex) != turned;
            let above_lower = if points_up { node.down } else { node.up };
            flows[arc as usize] = arcs[arc as usize].lower + above_lower;
        }
        let potential = |&number: &u32| self.tree.potentials[number as usize];
        let origin = self.numbers.first().map_or(0, potential);
        let potentials = self.numbers.iter().map(|v| potential(v).wrapping_sub(origin)).collect();
        Iterate { flows, potentials }
    }
}
