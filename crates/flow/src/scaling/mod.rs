//! Cost scaling (Goldberg and Tarjan): push and relabel under an ever smaller tolerance ε.
//!
//! Prices are in a finer unit than costs, so that ε = 1 means optimal. A flow is ε-optimal if no
//! half-arc with room has a reduced cost below −ε, and a half-arc is *admissible* if it has room and
//! a negative reduced cost.

mod prices;

use std::ops::Range;

use graph_core::{Clock, Cost, Progress};

use crate::certificates::Iterate;
use crate::compact::{Compact, Half, Word};
use crate::{Arc, Error, Solution};

/// Each phase divides ε by 2 to this power.
const PHASE_SHIFT: u32 = 4;

/// The most arcs that one push crosses.
const PATH_LENGTH: usize = 4;

const LOWEST_PRICE: Cost = -(1 << 61);

enum Halt {
    Infeasible(Vec<usize>),
    Stopped,
    OutOfRange,
}

struct Scaling<'a, W> {
    network: Compact<W>,
    prices: Vec<Cost>,
    /// Each vertex's first half that may be admissible.
    cursors: Vec<u32>,
    active: Vec<u32>,
    /// One unit of cost is 2 to this power in prices.
    unit: u32,
    /// ε is 2 to this power.
    tolerance: u32,
    relabels: u64,
    clock: &'a Clock,
}

/// Solves a valid problem from any flow within the bounds, unless the prices run out of range.
pub(crate) fn solve<W: Word>(
    network: Compact<W>,
    supplies: &[i64],
    arcs: &[Arc],
    clock: &Clock,
) -> Option<Result<Solution, Error>> {
    let count = supplies.len();
    let unit = (count + 1).next_power_of_two().ilog2();
    let scaling = Scaling {
        prices: vec![0; count],
        cursors: vec![0; count],
        active: Vec::new(),
        unit,
        tolerance: (network.dearest.ilog2() + 1 + unit).saturating_sub(PHASE_SHIFT),
        relabels: 0,
        network,
        clock,
    };
    scaling.solve(supplies, arcs)
}

impl<W: Word> Scaling<'_, W> {
    fn solve(mut self, supplies: &[i64], arcs: &[Arc]) -> Option<Result<Solution, Error>> {
        let mut last_feasible = None;
        loop {
            match self.refine() {
                Ok(()) => {}
                Err(Halt::OutOfRange) => return None,
                Err(Halt::Infeasible(cut)) => return Some(Err(Error::Infeasible(cut))),
                Err(Halt::Stopped) => {
                    let flows = last_feasible.unwrap_or_else(|| self.network.flows(arcs));
                    let potentials = self.rounded_prices();
                    return Some(Iterate { flows, potentials }.stopped(supplies, arcs));
                }
            }
            let flows = self.network.flows(arcs);
            if let Some(potentials) = self.exact_potentials() {
                return Some(Iterate { flows, potentials }.optimal(arcs));
            }
            last_feasible = Some(flows);
            self.tolerance = self.tolerance.saturating_sub(PHASE_SHIFT);
        }
    }

    /// The price of its tail at which `half` would have a reduced cost of zero.
    #[inline]
    fn break_even(&self, half: &Half<W>) -> Cost {
        self.prices[half.head as usize] - (half.cost.into() << self.unit)
    }

    /// Makes the flow feasible and ε-optimal.
    fn refine(&mut self) -> Result<(), Halt> {
        let count = self.prices.len();
        let Self { network, prices, unit, .. } = self;
        network.fill(|tail, half| {
            prices[tail] + (half.cost.into() << *unit) < prices[half.head as usize]
        });
        self.active
            .extend((0..count as u32).filter(|&vertex| self.network.excess[vertex as usize] > 0));
        let mut next_update = 0;
        while !self.active.is_empty() {
            // Sweeping in order keeps neighbours, which often have close numbers, in the cache.
            self.active.sort_unstable();
            for vertex in std::mem::take(&mut self.active) {
                while self.network.excess[vertex as usize] > 0 {
                    if self.relabels >= next_update {
                        self.clock.report(Progress::new("cost scaling", self.relabels));
                        if self.clock.should_stop() {
                            return Err(Halt::Stopped);
                        }
                        self.update_prices()?;
                        next_update = self.relabels + count as u64;
                    }
                    self.advance(vertex as usize)?;
                }
            }
        }
        Ok(())
    }

    /// Grows a short admissible path from `source` and pushes along it, or relabels `source`.
    /// Looking ahead like this spares pushes that would only come back.
    fn advance(&mut self, source: usize) -> Result<(), Halt> {
        let mut path = [(0, 0); PATH_LENGTH];
        let (mut length, mut tip) = (0, source);
        while length < PATH_LENGTH && self.network.excess[tip] >= 0 {
            if let Some(index) = self.admissible_or_relabel(tip)? {
                path[length] = (tip, index);
                length += 1;
                tip = self.network.halves[index].head as usize;
            } else if length == 0 {
                return Ok(());
            } else {
                length -= 1;
                tip = path[length].0;
            }
        }
        let mut was_active = true;
        for &(tail, index) in &path[..length] {
            let half = self.network.halves[index];
            let head_was_active = self.network.excess[half.head as usize] > 0;
            self.network.push(tail, index, self.network.excess[tail].min(half.room.into()));
            if !was_active && self.network.excess[tail] > 0 {
                self.active.push(tail as u32);
            }
            was_active = head_was_active;
        }
        if !was_active && self.network.excess[tip] > 0 {
            self.active.push(tip as u32);
        }
        Ok(())
    }

    /// An admissible half at `vertex`. If there is none, lowers its price as far as ε allows.
    #[inline]
    fn admissible_or_relabel(&mut self, vertex: usize) -> Result<Option<usize>, Halt> {
        let Range { start, end } = self.network.leaving(vertex);
        let (cursor, price) = (self.cursors[vertex] as usize, self.prices[vertex]);
        let offer = |half: &Half<W>| {
            let break_even = self.break_even(half);
            if half.room.into() > 0 { break_even } else { Cost::MIN }
        };
        let mut highest = Cost::MIN;
        for (index, half) in (cursor..).zip(&self.network.halves[cursor..end]) {
            let offer = offer(half);
            if offer > price {
                self.cursors[vertex] = index as u32;
                return Ok(Some(index));
            }
            highest = highest.max(offer);
        }
        highest = self.network.halves[start..cursor].iter().map(offer).fold(highest, Cost::max);
        // With no way out, any step down is allowed, and one ε closes the way in.
        let lowered = if highest == Cost::MIN { price } else { highest } - (1 << self.tolerance);
        self.prices[vertex] = lowered;
        self.cursors[vertex] = start as u32;
        self.relabels += 1;
        if lowered < LOWEST_PRICE { Err(Halt::OutOfRange) } else { Ok(None) }
    }
}
