//! Counting by dynamic programming over sets of vertices, after Bellman, Held and Karp.
//!
//! Two paths with the same vertices, the same last vertex and the same totals have the same futures,
//! whatever the rules. The table holds the number of such paths, for one size of set at a time.

use foldhash::HashMap;
use graph_core::{Cost, Progress};

use super::{Halt, MOST_WORDS, checked};
use crate::engine::{Piece, Plan, SOURCE, TARGET};

/// The sets between two looks at the clock.
const POLL_SETS: usize = 1024;

/// The paths through a given number of vertices.
#[derive(Default)]
struct Layer {
    /// A number for each list of totals, so that the keys of `rows` stay small.
    totals: HashMap<Box<[Cost]>, u32>,
    /// Where the counts of each set and list of totals begin.
    rows: HashMap<(u64, u32), u32>,
    /// For each row, a count for each member of its set as the last vertex.
    counts: Vec<u128>,
}

impl Layer {
    fn add(&mut self, set: u64, last: u32, totals: &[Cost], ways: u128) -> Result<(), Halt> {
        let fresh = self.totals.len() as u32;
        let number = self.totals.get(totals).copied().unwrap_or(fresh);
        if number == fresh {
            self.totals.insert(totals.into(), fresh);
        }
        let start = *self.rows.entry((set, number)).or_insert_with(|| {
            let start = self.counts.len();
            self.counts.resize(start + set.count_ones() as usize, 0);
            start as u32
        });
        let rank = (set & ((1 << last) - 1)).count_ones();
        let count = &mut self.counts[(start + rank) as usize];
        *count = checked(count.checked_add(ways))?;
        let words =
            self.counts.len() + 2 * self.rows.len() + (4 + totals.len()) * self.totals.len();
        if words > MOST_WORDS { Err(Halt::GaveUp) } else { Ok(()) }
    }
}

fn members(set: u64) -> impl Iterator<Item = u32> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.checked_sub(1)?));
    rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros)
}

pub(super) fn count(plan: &Plan<'_>, piece: &Piece) -> Result<u128, Halt> {
    if piece.vertices.len() > u64::BITS as usize {
        return Err(Halt::GaveUp);
    }
    let (mut count, mut after) = (0u128, piece.initial.clone());
    let mut layer = Layer::default();
    layer.add(1 << SOURCE, SOURCE, &piece.initial, 1)?;
    // By head: the paths that reach it with the totals in `pending_totals`. Where amounts depend on
    // the head alone, this gathers a whole row's paths for one look-up in the table.
    let mut pending = [0u128; u64::BITS as usize];
    let mut pending_totals = vec![piece.initial.clone(); piece.vertices.len()];
    for inner in 0..piece.vertices.len() {
        let mut next = Layer::default();
        let mut totals = vec![&[][..]; layer.totals.len()];
        layer.totals.iter().for_each(|(list, &number)| totals[number as usize] = list);
        for (index, (&(set, number), &start)) in layer.rows.iter().enumerate() {
            if index.is_multiple_of(POLL_SETS) && plan.should_stop() {
                return Err(Halt::GaveUp);
            }
            let mut settle = |head: u32, totals: &[Cost], ways: u128| {
                let vertex = piece.vertices[head as usize];
                if head == TARGET {
                    if inner >= 2 && plan.last_step.holds(vertex, totals) {
                        count = checked(count.checked_add(ways))?;
                    }
                } else if plan.each_step.holds(vertex, totals)
                    && plan.budgets.iter().all(|budget| totals[budget.slot] <= budget.limit)
                {
                    next.add(set | 1 << head, head, totals, ways)?;
                }
                Ok(())
            };
            let mut heads = 0u64;
            let row = members(set).zip(&layer.counts[start as usize..]);
            for (last, &ways) in row.filter(|&(_, &ways)| ways > 0) {
                for arc in piece.leaving(last) {
                    let head = piece.arcs[arc as usize].head;
                    if set >> head & 1 == 1 {
                        continue;
                    }
                    piece.extend(plan, arc, totals[number as usize], &mut after);
                    let (sum, held) =
                        (&mut pending[head as usize], &mut pending_totals[head as usize]);
                    if !held.iter().eq(&after) {
                        if *sum > 0 {
                            settle(head, held, std::mem::take(sum))?;
                        }
                        held.copy_from_slice(&after);
                    }
                    *sum = checked(sum.checked_add(ways))?;
                    heads |= 1 << head;
                }
            }
            for head in members(heads) {
                let ways = std::mem::take(&mut pending[head as usize]);
                settle(head, &pending_totals[head as usize], ways)?;
            }
        }
        layer = next;
        plan.clock.report(Progress::new("counting", count.try_into().unwrap_or(u64::MAX)));
    }
    Ok(count)
}
