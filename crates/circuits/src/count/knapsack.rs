//! Counting in a complete piece whose amounts depend only on the vertex entered.
//!
//! Every order of a feasible set of k vertices is then an answer, so it is enough to count the sets
//! by size and totals, as for a knapsack, and to multiply by k!.

use foldhash::HashMap;
use graph_core::Cost;

use super::{Halt, MOST_WORDS, checked};
use crate::engine::{FIRST_INNER, Piece, Plan, SOURCE, TARGET};

/// The room that an entry of the table takes, with its key on the heap.
const WORDS_PER_ENTRY: usize = 8;

pub(super) fn count(plan: &Plan<'_>, piece: &Piece) -> Result<u128, Halt> {
    let amounts = amounts_by_head(piece).filter(|_| plan.is_order_free).ok_or(Halt::GaveUp)?;
    let plus = |totals: &[Cost], head: u32| -> Vec<Cost> {
        totals.iter().zip(amounts[head as usize]).map(|(total, amount)| total + amount).collect()
    };
    // By size: the number of sets with each list of totals, the last arc's amounts included.
    let mut sets = vec![HashMap::from_iter([(plus(&piece.initial, TARGET), 1u128)])];
    for vertex in FIRST_INNER..piece.vertices.len() as u32 {
        if sets.last().is_some_and(|largest| !largest.is_empty()) {
            sets.push(HashMap::default());
        }
        for size in (1..sets.len()).rev() {
            let entries: usize = sets.iter().map(HashMap::len).sum();
            if entries * WORDS_PER_ENTRY > MOST_WORDS || plan.should_stop() {
                return Err(Halt::GaveUp);
            }
            let (smaller, larger) = sets.split_at_mut(size);
            for (totals, &ways) in &smaller[size - 1] {
                let totals = plus(totals, vertex);
                if plan.budgets.iter().all(|budget| totals[budget.slot] <= budget.limit) {
                    let known = larger[0].entry(totals).or_default();
                    *known = checked(known.checked_add(ways))?;
                }
            }
        }
    }
    let target = piece.vertices[TARGET as usize];
    let (mut count, mut orders) = (0u128, Some(1u128));
    for (size, sets) in sets.iter().enumerate().skip(2) {
        orders = orders.and_then(|orders| orders.checked_mul(size as u128));
        for (_, ways) in sets.iter().filter(|(totals, _)| plan.last_step.holds(target, totals)) {
            count =
                checked(orders.and_then(|orders| ways.checked_mul(orders)?.checked_add(count)))?;
        }
    }
    Ok(count)
}

/// What entering each vertex adds, if the piece is complete and that is the same from every tail.
fn amounts_by_head(piece: &Piece) -> Option<Vec<&[Cost]>> {
    let inner = piece.vertices.len() - FIRST_INNER as usize;
    let arcs = || (0..).zip(&piece.arcs).filter(|(_, it)| (it.tail, it.head) != (SOURCE, TARGET));
    if arcs().count() != inner * (inner + 1) || piece.has_parallel_arcs() {
        return None;
    }
    let mut amounts = vec![&[][..]; piece.vertices.len()];
    arcs().for_each(|(at, arc)| amounts[arc.head as usize] = piece.amounts(at));
    arcs().all(|(at, arc)| amounts[arc.head as usize] == piece.amounts(at)).then_some(amounts)
}
