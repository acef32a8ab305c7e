//! Counting the paths of a piece without listing them.
//!
//! Both methods count only the paths with two inner vertices or more, and take an undirected
//! circuit in both directions. The few shorter paths are tried one by one.

mod knapsack;
mod subsets;

use crate::Error;
use crate::engine::{Piece, Plan, SOURCE, TARGET, Turning};

/// The most 16-byte words that one layer of a table may take.
const MOST_WORDS: usize = 1 << 22;

/// Why a method has no count.
enum Halt {
    /// It does not apply, its table would be too large, or the run was stopped.
    GaveUp,
    Overflow,
}

fn checked(count: Option<u128>) -> Result<u128, Halt> {
    count.ok_or(Halt::Overflow)
}

pub(crate) fn add(a: u128, b: u128) -> Result<u128, Error> {
    a.checked_add(b).ok_or(Error::CountOverflow)
}

/// The number of answers in a piece, or `None` if they have to be enumerated.
pub(crate) fn without_listing(plan: &Plan<'_>, piece: &Piece) -> Option<Result<u128, Error>> {
    if plan.hook.is_some() || plan.turning == Turning::Different || !piece.is_dense() {
        return None;
    }
    let long = match knapsack::count(plan, piece) {
        Err(Halt::GaveUp) => subsets::count(plan, piece),
        outcome => outcome,
    };
    let directions = if plan.turning == Turning::Alike { 2 } else { 1 };
    match long {
        Ok(long) => Some(add(long / directions, short_paths(plan, piece))),
        Err(Halt::Overflow) => Some(Err(Error::CountOverflow)),
        Err(Halt::GaveUp) => None,
    }
}

/// The number of answers with one arc or two.
fn short_paths(plan: &Plan<'_>, piece: &Piece) -> u128 {
    let (mut middle, mut end) = (piece.initial.clone(), piece.initial.clone());
    let target = piece.vertices[TARGET as usize];
    let mut count = 0;
    for first in piece.leaving(SOURCE) {
        let arc = piece.arcs[first as usize];
        piece.extend(plan, first, &piece.initial, &mut middle);
        if arc.head == TARGET {
            count += u128::from(plan.last_step.holds(target, &middle));
        } else if plan.each_step.holds(piece.vertices[arc.head as usize], &middle) {
            for second in piece.leaving(arc.head) {
                let last = piece.arcs[second as usize];
                if last.head == TARGET && plan.may_close(arc.id, last.id) {
                    piece.extend(plan, second, &middle, &mut end);
                    count += u128::from(plan.last_step.holds(target, &end));
                }
            }
        }
    }
    count
}
