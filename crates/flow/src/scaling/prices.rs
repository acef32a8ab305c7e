//! Changes to all prices at once.

use std::collections::VecDeque;

use graph_core::Cost;

use super::{Halt, LOWEST_PRICE, Scaling};
use crate::compact::Word;

const NONE: u32 = u32::MAX;

impl<W: Word> Scaling<'_, W> {
    /// Lowers prices so that admissible paths lead from the excesses to the deficits. This is Dial's
    /// method backwards from the deficits, with distances in whole steps of ε.
    pub(super) fn update_prices(&mut self) -> Result<(), Halt> {
        let count = self.prices.len();
        let furthest = count as u32;
        let mut ranks = vec![NONE; count];
        // Each bucket is a stack of `(vertex, entry below)`; stale entries are skipped.
        let mut tops = vec![NONE];
        let mut entries = Vec::with_capacity(2 * count);
        for vertex in (0..count).filter(|&vertex| self.network.excess[vertex] < 0) {
            ranks[vertex] = 0;
            entries.push((vertex as u32, tops[0]));
            tops[0] = entries.len() as u32 - 1;
        }
        let mut waiting = self.network.excess.iter().filter(|&&excess| excess > 0).count();
        let mut rank = 0;
        while waiting > 0 {
            let Some(top) = tops.get_mut(rank as usize) else {
                return Err(Halt::Infeasible((0..count).filter(|&v| ranks[v] == NONE).collect()));
            };
            let Some(&(vertex, below)) = entries.get(*top as usize) else {
                rank += 1;
                continue;
            };
            *top = below;
            let vertex = vertex as usize;
            if ranks[vertex] != rank {
                continue;
            }
            waiting -= usize::from(self.network.excess[vertex] > 0);
            let price = self.prices[vertex];
            for half in &self.network.halves[self.network.leaving(vertex)] {
                let steps = ((self.break_even(half) - price) >> self.tolerance) + 1;
                let through = (i64::from(rank) + steps).min(furthest.into()) as u32;
                let through = if half.back.into() > 0 { through } else { NONE };
                if through < ranks[half.head as usize] {
                    ranks[half.head as usize] = through;
                    if tops.len() <= through as usize {
                        tops.resize(through as usize + 1, NONE);
                    }
                    entries.push((half.head, tops[through as usize]));
                    tops[through as usize] = entries.len() as u32 - 1;
                }
            }
        }
        for (price, &own) in self.prices.iter_mut().zip(&ranks) {
            *price -= i64::from(own.min(rank)) << self.tolerance;
            if *price < LOWEST_PRICE {
                return Err(Halt::OutOfRange);
            }
        }
        self.cursors.copy_from_slice(&self.network.starts[..count]);
        Ok(())
    }

    /// The prices in units of cost.
    pub(super) fn rounded_prices(&self) -> Vec<Cost> {
        self.prices.iter().map(|&price| price >> self.unit).collect()
    }

    /// Potentials that prove the flow optimal, if a little of Bellman and Ford's method finds them
    /// from the prices. That usually spares the last phases, and it cannot fail at ε = 1.
    pub(super) fn exact_potentials(&self) -> Option<Vec<Cost>> {
        if self.tolerance > self.unit {
            return None;
        }
        let mut potentials = self.rounded_prices();
        let mut queue: VecDeque<u32> = (0..potentials.len() as u32).collect();
        let mut queued = vec![true; potentials.len()];
        let mut scans = if self.tolerance == 0 { usize::MAX } else { 4 * potentials.len() };
        while let Some(vertex) = queue.pop_front() {
            scans = scans.checked_sub(1)?;
            queued[vertex as usize] = false;
            let potential = potentials[vertex as usize];
            for half in &self.network.halves[self.network.leaving(vertex as usize)] {
                let (head, through) = (half.head as usize, potential + half.cost.into());
                if half.room.into() > 0 && through < potentials[head] {
                    potentials[head] = through;
                    if !std::mem::replace(&mut queued[head], true) {
                        queue.push_back(half.head);
                    }
                }
            }
        }
        Some(potentials)
    }
}
