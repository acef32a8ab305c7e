//! Algorithm 4 of Randel et al., with a stack in place of its recursion. Line numbers are theirs.

use std::ops::Range;

use graph_core::Cost;

use super::piece::LocalArc;
use super::{Event, POLL_STEPS, Piece, Plan, SOURCE, TARGET};
use crate::model::ArcId;

pub(super) struct Paper {
    /// Each call of `build`: its vertex, and the arcs that it has yet to try.
    calls: Vec<(u32, Range<u32>)>,
    /// The circuit C.
    pub(super) path: Vec<ArcId>,
    /// The accumulators Θ of each call, one after another.
    accumulators: Vec<Cost>,
    blocked: Vec<bool>,
    returns: usize,
}

impl Paper {
    pub(super) fn new(piece: &Piece) -> Self {
        let mut accumulators = piece.initial.clone();
        accumulators.resize(piece.initial.len() * piece.vertices.len(), 0);
        let (calls, blocked) =
            (vec![(SOURCE, piece.leaving(SOURCE))], vec![false; piece.vertices.len()]);
        Self { calls, path: Vec::new(), accumulators, blocked, returns: 0 }
    }

    #[inline]
    pub(super) fn advance(&mut self, plan: &Plan<'_>, piece: &Piece) -> Event {
        let width = plan.slots.len();
        'calls: while let Some(depth) = self.calls.len().checked_sub(1) {
            self.path.truncate(depth);
            self.path.push(0);
            let (theta, copy) = self.accumulators[depth * width..].split_at_mut(width);
            let (caller, untried) = &mut self.calls[depth];
            for arc in untried {
                let LocalArc { id, head, .. } = piece.arcs[arc as usize];
                if self.blocked[head as usize] {
                    continue;
                }
                // Lines 5 and 6, or 11 and 12: `addElement` on a copy of Θ.
                piece.extend(plan, arc, theta, &mut copy[..width]);
                self.path[depth] = id;
                let vertex = piece.vertices[head as usize];
                if head == TARGET {
                    if plan.reports(&self.path, vertex, copy) {
                        return Event::Found;
                    }
                } else if plan.allows_step(&self.path, vertex, copy) {
                    // Lines 14 and 2.
                    self.blocked[head as usize] = true;
                    self.calls.push((head, piece.leaving(head)));
                    continue 'calls;
                }
            }
            // Line 18.
            self.blocked[*caller as usize] = false;
            self.calls.pop();
            self.returns += 1;
            if self.returns.is_multiple_of(POLL_STEPS) {
                return Event::Poll;
            }
        }
        Event::Done
    }
}
