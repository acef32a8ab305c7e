//! The search of a small dense piece whose only rules are budgets.
//!
//! The next vertices are found a word at a time: those that are free, that the slack in each budget
//! can pay for, and that still have a way to the target. No arc is tried just to be refused.

use std::array;
use std::ops::ControlFlow;

use graph_core::Cost;

use super::bounds::Bounds;
use super::drive::Worker;
use super::{FIRST_INNER, POLL_STEPS, Piece, Plan, SOURCE, TARGET};
use crate::model::ArcId;

/// The most vertices. Indices are taken modulo this, which spares the inner loop its bounds checks.
const SIZE: usize = u64::BITS as usize;
const MOST_BUDGETS: usize = 3;
/// The grades into which the slack in a budget is divided.
const GRADES: usize = 64;

type Table<T, const COLUMNS: usize> = Box<[[T; COLUMNS]; SIZE]>;

fn table<T: Copy + Default, const COLUMNS: usize>() -> Table<T, COLUMNS> {
    Box::new([[T::default(); COLUMNS]; SIZE])
}

/// One budget, in terms of slack: what would be left on taking the shortest way to the target.
struct Purse {
    slack: Cost,
    /// The slack that each arc uses up.
    prices: Table<Cost, SIZE>,
    /// By vertex and grade of slack: the heads that it may pay for. Exact if `shift` is 0.
    affordable: Table<u64, GRADES>,
    shift: u32,
}

impl Purse {
    fn new(piece: &Piece, slot: usize, limit: Cost, distances: &[Cost]) -> Self {
        let slack = limit - piece.initial[slot] - distances[SOURCE as usize];
        let priced = (0..).zip(&piece.arcs).map(|(at, arc)| {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            (tail, head, piece.amounts(at)[slot] + distances[head] - distances[tail])
        });
        let dearest = priced.clone().map(|it| it.2).filter(|&price| price <= slack).max();
        let shift = (dearest.unwrap_or(0) / GRADES as Cost).checked_ilog2().map_or(0, |it| it + 1);
        let (mut prices, mut affordable) = (table(), table::<u64, GRADES>());
        for (tail, head, price) in priced {
            prices[tail][head] = price;
            if price <= slack {
                affordable[tail][(price >> shift) as usize] |= 1 << head;
            }
        }
        for row in &mut affordable[..piece.vertices.len()] {
            (1..GRADES).for_each(|grade| row[grade] |= row[grade - 1]);
        }
        Self { slack, prices, affordable, shift }
    }

    #[inline]
    fn heads(&self, vertex: usize, slack: Cost) -> u64 {
        self.affordable[vertex % SIZE]
            [((slack >> self.shift) as u64).min(GRADES as u64 - 1) as usize]
    }
}

pub(super) struct Bitsets {
    successors: [u64; SIZE],
    predecessors: [u64; SIZE],
    /// By the vertex after the source: the vertices that may come before the target.
    closers: [u64; SIZE],
    ids: Table<ArcId, SIZE>,
    purses: Vec<Purse>,
}

#[derive(Clone, Copy)]
struct Frame<const BUDGETS: usize> {
    vertex: usize,
    untried: u64,
    free: u64,
    slack: [Cost; BUDGETS],
}

impl<const BUDGETS: usize> Frame<BUDGETS> {
    fn resized<const OTHER: usize>(self) -> Frame<OTHER> {
        let Self { vertex, untried, free, slack } = self;
        Frame {
            vertex,
            untried,
            free,
            slack: array::from_fn(|at| slack.get(at).map_or(0, |it| *it)),
        }
    }
}

/// A share of a piece: a path, and the ways on from it.
pub(super) struct Share {
    path: Vec<ArcId>,
    frame: Frame<MOST_BUDGETS>,
    closers: u64,
}

impl Bitsets {
    pub(super) fn new(plan: &Plan<'_>, piece: &Piece, bounds: &Bounds) -> Option<Self> {
        let is_small = piece.vertices.len() <= SIZE && plan.budgets.len() <= MOST_BUDGETS;
        if !(plan.only_budgets && is_small && piece.is_dense()) || piece.has_parallel_arcs() {
            return None;
        }
        // Nothing here backs out of a dead end that a budget makes. There is none while the direct
        // arc is a shortest way to the target from every vertex, up to rounding.
        let last_arcs = piece.incoming.get(TARGET as usize);
        let is_direct = |slot: usize| {
            let is_shortest = |&&arc: &&u32| {
                let (tail, amount) = (piece.arcs[arc as usize].tail, piece.amounts(arc)[slot]);
                tail != SOURCE && amount - amount / 16 <= bounds.distances(slot)[tail as usize] + 1
            };
            last_arcs.iter().filter(is_shortest).count() + FIRST_INNER as usize
                == piece.vertices.len()
        };
        if !plan.budgets.iter().all(|budget| is_direct(budget.slot)) {
            return None;
        }
        let purses = plan
            .budgets
            .iter()
            .map(|it| Purse::new(piece, it.slot, it.limit, bounds.distances(it.slot)));
        let [successors, predecessors, closers] = [[0; SIZE]; 3];
        let mut sets =
            Self { successors, predecessors, closers, ids: table(), purses: purses.collect() };
        for arc in &piece.arcs {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            sets.successors[tail] |= 1 << head;
            sets.predecessors[head] |= 1 << tail;
            sets.ids[tail][head] = arc.id;
        }
        for first in piece.leaving(SOURCE).map(|arc| piece.arcs[arc as usize]) {
            let lasts = last_arcs.iter().map(|&arc| piece.arcs[arc as usize]);
            let allowed = lasts.filter(|last| plan.may_close(first.id, last.id));
            sets.closers[first.head as usize] = allowed.fold(0, |set, last| set | 1 << last.tail);
        }
        Some(sets)
    }

    /// Visits the paths of a share, or of the whole piece.
    pub(super) fn search(
        &self,
        share: Option<Share>,
        worker: &mut Worker<'_>,
        visit: &mut impl FnMut(&[ArcId]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (source, target) = (SOURCE as usize, TARGET as usize);
        let share = if let Some(share) = share {
            share
        } else {
            let affordable = |it: &Purse| it.prices[source][target] <= it.slack;
            if self.successors[source] >> target & 1 == 1 && self.purses.iter().all(affordable) {
                worker.found += 1;
                visit(&[self.ids[source][target]])?;
            }
            let free = u64::MAX << FIRST_INNER;
            let slack = array::from_fn(|at| self.purses.get(at).map_or(0, |purse| purse.slack));
            let frame =
                Frame { vertex: source, untried: self.successors[source] & free, free, slack };
            Share { path: Vec::new(), frame, closers: 0 }
        };
        match &self.purses[..] {
            [] => self.walk([], share, worker, visit),
            [a] => self.walk([a], share, worker, visit),
            [a, b] => self.walk([a, b], share, worker, visit),
            [a, b, c, ..] => self.walk([a, b, c], share, worker, visit),
        }
    }

    #[inline(never)]
    fn walk<const BUDGETS: usize>(
        &self,
        purses: [&Purse; BUDGETS],
        share: Share,
        worker: &mut Worker<'_>,
        visit: &mut impl FnMut(&[ArcId]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut frame, mut closers) = (share.frame.resized::<BUDGETS>(), share.closers);
        let base = share.path.len();
        let (mut stack, mut path) = ([frame; SIZE], [0; SIZE + 1]);
        path[..base].copy_from_slice(&share.path);
        let (mut depth, mut found, mut until_poll) = (base, 0, POLL_STEPS);
        let outcome = loop {
            if frame.untried == 0 {
                if depth == base {
                    break ControlFlow::Continue(());
                }
                depth -= 1;
                frame = stack[depth % SIZE];
                continue;
            }
            let (tail, head) =
                (frame.vertex % SIZE, frame.untried.trailing_zeros() as usize % SIZE);
            frame.untried &= frame.untried - 1;
            let slack: [Cost; BUDGETS] =
                array::from_fn(|at| frame.slack[at] - purses[at].prices[tail][head]);
            if slack.iter().any(|&left| left < 0) {
                continue;
            }
            if depth == 0 {
                closers = self.closers[head];
            }
            path[depth % SIZE] = self.ids[tail][head];
            let can_close =
                (0..BUDGETS).all(|at| purses[at].prices[head][TARGET as usize] <= slack[at]);
            if closers >> head & 1 == 1 && can_close {
                path[depth % SIZE + 1] = self.ids[head][TARGET as usize];
                found += 1;
                if visit(&path[..depth % SIZE + 2]).is_break() {
                    break ControlFlow::Break(());
                }
            }
            let free = frame.free & !(1 << head);
            let heads = if BUDGETS == 0 { self.successors[head] } else { u64::MAX };
            let heads =
                (0..BUDGETS).fold(heads & free, |set, at| set & purses[at].heads(head, slack[at]));
            if heads == 0 {
                continue;
            }
            let untried =
                if heads & !closers == 0 { heads } else { self.with_way_out(heads, free, closers) };
            stack[depth % SIZE] = frame;
            depth += 1;
            frame = Frame { vertex: head, untried, free, slack };
            until_poll -= 1;
            if until_poll == 0 {
                until_poll = POLL_STEPS;
                worker.found += std::mem::take(&mut found);
                worker.poll()?;
                if worker.is_work_wanted() {
                    give_away(&mut stack[base..depth], &path[..depth], closers, worker);
                }
            }
        };
        worker.found += found;
        outcome
    }

    /// Those of `heads` from which free vertices lead to one of `closers`.
    #[inline]
    fn with_way_out(&self, heads: u64, free: u64, closers: u64) -> u64 {
        let mut reached = closers & free;
        let mut unscanned = reached;
        while unscanned != 0 && heads & !reached != 0 {
            let new =
                self.predecessors[unscanned.trailing_zeros() as usize % SIZE] & free & !reached;
            unscanned = unscanned & (unscanned - 1) | new;
            reached |= new;
        }
        heads & reached
    }
}

/// Gives away half of the untried vertices nearest the source. `frames` end where `path` does.
#[cold]
fn give_away<const BUDGETS: usize>(
    frames: &mut [Frame<BUDGETS>],
    path: &[ArcId],
    closers: u64,
    worker: &mut Worker<'_>,
) {
    let Some(at) = frames.iter().position(|frame| frame.untried != 0) else { return };
    let path = path[..path.len() - frames.len() + at].to_vec();
    let mut frame = frames[at].resized();
    (0..frame.untried.count_ones() / 2).for_each(|_| frame.untried &= frame.untried - 1);
    frames[at].untried &= !frame.untried;
    worker.give(super::drive::Share::Bitsets(Share { path, frame, closers }));
}
