//! Bounds on what the rest of a path can add to each resource.
//!
//! Shortest paths mean nothing where amounts can be negative, so each amount is split by its sign.
//! The positive parts add at least the shortest distance to the target. The negative parts take
//! away at most, for each vertex not yet entered, the most negative amount into it. An upper bound
//! is the same on negated amounts.

use graph_core::Cost;

use super::piece::LocalArc;
use super::program::FAR;
use super::sweep::Sweep;
use super::{Piece, Plan, TARGET};

/// A lower bound on one slot's amounts times `sign`.
pub(super) struct Side {
    slot: usize,
    sign: Cost,
    /// By vertex: the least that the positive parts add on the way to the target.
    pub(super) distances: Vec<Cost>,
    /// By vertex: the most negative amount into it, or 0.
    pub(super) rebates: Vec<Cost>,
}

/// The bounds that the rules have a use for.
#[derive(Default)]
pub(super) struct Bounds {
    pub(super) sides: Vec<Side>,
    /// By slot: the side that bounds it from above, and that from below.
    side_of: Vec<[Option<usize>; 2]>,
}

impl Bounds {
    pub(super) fn new(plan: &Plan<'_>, piece: &Piece) -> Self {
        let mut bounds = Self { sides: Vec::new(), side_of: vec![[None; 2]; plan.slots.len()] };
        let mut sweep = Sweep::default();
        for test in &plan.last_step.tests {
            let (slot, sign) = (test.slot, if test.is_upper { 1 } else { -1 });
            let known = &mut bounds.side_of[slot][usize::from(test.is_upper)];
            // Waiting only raises a value, so it spoils the upper bound alone.
            if known.is_some() || (sign < 0 && plan.model.resources[plan.slots[slot]].waits()) {
                continue;
            }
            *known = Some(bounds.sides.len());
            let amount = |arc: u32| sign * piece.amounts(arc)[slot];
            sweep_back(&mut sweep, piece, amount, |_| true);
            let vertices = 0..piece.vertices.len() as u32;
            let rebate = |it| {
                piece.incoming.get(it as usize).iter().fold(0, |least, &arc| amount(arc).min(least))
            };
            let distances = vertices.clone().map(|it| sweep.distance(it).unwrap_or(0)).collect();
            bounds.sides.push(Side {
                slot,
                sign,
                distances,
                rebates: vertices.map(rebate).collect(),
            });
        }
        bounds
    }

    /// The least that the way from each vertex to the target adds to a budget's slot.
    pub(super) fn distances(&self, slot: usize) -> &[Cost] {
        self.side_of[slot][1].map_or(&[], |side| &self.sides[side].distances)
    }

    /// Whether a path with these values may yet end well. `rest` bounds what is to come on a side.
    #[inline]
    pub(super) fn leave_hope(
        &self,
        plan: &Plan<'_>,
        piece: &Piece,
        values: &[Cost],
        rest: impl Fn(usize, &Side) -> Cost,
    ) -> bool {
        plan.last_step.may_hold(piece.vertices[TARGET as usize], |slot, wants_least| {
            self.side_of[slot][usize::from(wants_least)].map_or(FAR, |at| {
                let side = &self.sides[at];
                values[slot] + side.sign * rest(at, side)
            })
        })
    }

    /// Each side's distance from `vertex` over the arcs that are open, or `None` with no way at all.
    pub(super) fn distances_within(
        &self,
        piece: &Piece,
        vertex: u32,
        is_open: impl Fn(LocalArc) -> bool,
    ) -> Option<Vec<Cost>> {
        let mut sweep = Sweep::default();
        sweep_back(&mut sweep, piece, |_| 0, &is_open);
        sweep.distance(vertex)?;
        let distance = |side: &Side| {
            sweep_back(
                &mut sweep,
                piece,
                |arc| side.sign * piece.amounts(arc)[side.slot],
                &is_open,
            );
            sweep.distance(vertex)
        };
        self.sides.iter().map(distance).collect()
    }
}

fn sweep_back(
    sweep: &mut Sweep,
    piece: &Piece,
    amount: impl Fn(u32) -> Cost,
    is_open: impl Fn(LocalArc) -> bool,
) {
    sweep.run(piece.vertices.len(), TARGET, Cost::MAX, |head| {
        let arcs = piece.incoming.get(head as usize).iter();
        let open = arcs.filter(|&&arc| is_open(piece.arcs[arc as usize]));
        open.map(|&arc| (piece.arcs[arc as usize].tail, amount(arc).max(0)))
    });
}
