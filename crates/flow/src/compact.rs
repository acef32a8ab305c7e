//! A residual network for one solve of a large problem, in as little memory as its numbers allow.

use std::ops::Range;

use crate::Arc;
use crate::problem::excesses;
use crate::residual::lay_out;

/// A stored cost or amount. Scans are bound by memory, so 32 bits are used where they suffice.
pub(crate) trait Word: Copy + Default + Into<i64> {
    fn of(value: i64) -> Self;
}

impl Word for i32 {
    fn of(value: i64) -> Self {
        value as Self
    }
}

impl Word for i64 {
    fn of(value: i64) -> Self {
        value
    }
}

/// The sizes of a problem's numbers.
pub(crate) struct Ranges {
    /// What each vertex has to send when all arcs are at their lower bounds.
    excess: Vec<i64>,
    /// No arc needs more room than this. Some optimal flow is made of paths from the excesses and
    /// of cycles through negative arcs, and stays below it. So cutting arcs down to it changes
    /// neither the optimal potentials nor the cuts that prove infeasibility.
    ceiling: i64,
    dearest: i64,
    widest: i64,
}

impl Ranges {
    /// `None` if the problem may be unbounded, or its numbers leave no room for scaled costs and for
    /// the excesses of filled arcs.
    pub(crate) fn of(supplies: &[i64], arcs: &[Arc]) -> Option<Self> {
        let excess = excesses(supplies, arcs, arcs.iter().map(|arc| arc.lower));
        let mut ceiling = 1 + excess.iter().map(|&excess| excess.max(0)).sum::<i64>();
        let (mut dearest, mut widest) = (1, 0);
        for arc in arcs {
            if arc.cost < 0 {
                ceiling += arc.upper? - arc.lower;
            }
            dearest = arc.cost.abs().max(dearest);
            widest = arc.span().max(widest);
        }
        let widest = widest.min(ceiling);
        let scaled_path = i128::from(dearest) * 2 * (supplies.len() as i128 + 1).pow(2);
        let fits = scaled_path.max(i128::from(widest) * arcs.len() as i128) <= 1 << 59;
        fits.then_some(Self { excess, ceiling, dearest, widest })
    }

    pub(crate) fn fit_32_bits(&self) -> bool {
        self.dearest.max(self.widest) <= i32::MAX.into()
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Half<W> {
    pub(crate) head: u32,
    pub(crate) cost: W,
    pub(crate) room: W,
    /// The room of the opposite half, which saves backward searches a far load.
    pub(crate) back: W,
}

pub(crate) struct Compact<W> {
    pub(crate) starts: Vec<u32>,
    pub(crate) halves: Vec<Half<W>>,
    mates: Vec<u32>,
    /// The half that runs with each arc.
    forward: Vec<u32>,
    pub(crate) excess: Vec<i64>,
    /// No cost is larger in absolute value. At least 1.
    pub(crate) dearest: i64,
}

impl<W: Word> Compact<W> {
    /// The network with every arc at its lower bound.
    pub(crate) fn new(arcs: &[Arc], Ranges { excess, ceiling, dearest, .. }: Ranges) -> Self {
        let (starts, places) = lay_out(excess.len(), arcs);
        let mut halves = vec![Half::default(); 2 * arcs.len()];
        let mut mates = vec![0; 2 * arcs.len()];
        for (arc, &[along, against]) in arcs.iter().zip(&places) {
            let (span, zero) = (W::of(arc.span().min(ceiling)), W::default());
            halves[along as usize] =
                Half { head: arc.to as u32, cost: W::of(arc.cost), room: span, back: zero };
            halves[against as usize] =
                Half { head: arc.from as u32, cost: W::of(-arc.cost), room: zero, back: span };
            (mates[along as usize], mates[against as usize]) = (against, along);
        }
        let forward = places.iter().map(|&[along, _]| along).collect();
        Self { starts, halves, mates, forward, excess, dearest }
    }

    #[inline]
    pub(crate) fn leaving(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// Sends `amount` along the half at `index`, which leaves `tail`; or against it, if negative.
    #[inline]
    pub(crate) fn push(&mut self, tail: usize, index: usize, amount: i64) {
        let half = &mut self.halves[index];
        let (room, back) = (W::of(half.room.into() - amount), W::of(half.back.into() + amount));
        (half.room, half.back) = (room, back);
        self.excess[tail] -= amount;
        self.excess[half.head as usize] += amount;
        let mate = &mut self.halves[self.mates[index] as usize];
        (mate.room, mate.back) = (back, room);
    }

    /// Fills every half that `is_due`, given its tail.
    pub(crate) fn fill(&mut self, is_due: impl Fn(usize, &Half<W>) -> bool) {
        for vertex in 0..self.excess.len() {
            for index in self.leaving(vertex) {
                let half = self.halves[index];
                if half.room.into() > 0 && is_due(vertex, &half) {
                    self.push(vertex, index, half.room.into());
                }
            }
        }
    }

    pub(crate) fn flows(&self, arcs: &[Arc]) -> Vec<i64> {
        let flow = |(arc, &half): (&Arc, &u32)| arc.lower + self.halves[half as usize].back.into();
        arcs.iter().zip(&self.forward).map(flow).collect()
    }

    /// Whether a quarter of the vertices lie within log₂ n links of the first arc. Random networks
    /// are shallow, and maps are not.
    pub(crate) fn is_shallow(&self) -> bool {
        let count = self.excess.len();
        let Some(first) = self.halves.first() else { return false };
        let (mut seen, mut reached, mut scanned) = (vec![false; count], vec![first.head], 0);
        for _ in 0..count.ilog2() {
            for position in std::mem::replace(&mut scanned, reached.len())..scanned {
                for half in &self.halves[self.leaving(reached[position] as usize)] {
                    if !std::mem::replace(&mut seen[half.head as usize], true) {
                        reached.push(half.head);
                    }
                }
                if reached.len() > count / 4 {
                    return true;
                }
            }
        }
        false
    }
}
