//! Johnson's search of one piece, with rules.
//!
//! A vertex stays blocked only while every way from it to the target meets the current path. A step
//! that a rule refuses shows nothing of the kind, since the rule may allow it after another path. So
//! it counts as fruitful, like a circuit. Johnson's lists B(v) are the blocked tails of v's arcs.

use std::ops::Range;

use graph_core::Cost;

use super::bounds::Bounds;
use super::piece::LocalArc;
use super::{Event, POLL_STEPS, Piece, Plan, SOURCE, TARGET, Turning};
use crate::model::ArcId;

/// The steps with no answer, for each arc of the piece, after which the path is examined.
const PATIENCE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Free,
    OnPath,
    Blocked,
}

struct Frame {
    vertex: u32,
    untried: Range<u32>,
    is_fruitful: bool,
}

/// A share of a piece: for each of the first depths, the only arcs to try there.
pub(super) type Share = Vec<Range<u32>>;

pub(super) struct Johnson {
    share: Share,
    frames: Vec<Frame>,
    /// The arcs between the frames, and after `Event::Found` the last arc too.
    pub(super) path: Vec<ArcId>,
    /// A row for each frame: the value in each slot, then the rebates still to be had on each side.
    rows: Vec<Cost>,
    width: usize,
    states: Vec<State>,
    blocked: usize,
    freed: Vec<u32>,
    steps: usize,
    last_found: usize,
    last_shared: usize,
}

impl Johnson {
    pub(super) fn new(piece: &Piece, bounds: Option<&Bounds>, share: Share) -> Self {
        let mut rows = piece.initial.clone();
        let sides = bounds.iter().flat_map(|bounds| &bounds.sides);
        rows.extend(sides.map(|side| side.rebates.iter().sum::<Cost>()));
        let width = rows.len();
        rows.resize(2 * width, 0);
        let mut search = Self {
            share,
            frames: Vec::new(),
            path: Vec::new(),
            rows,
            width,
            states: vec![State::Free; piece.vertices.len()],
            blocked: 0,
            freed: Vec::new(),
            steps: 0,
            last_found: 0,
            last_shared: 0,
        };
        search.enter(piece, SOURCE);
        search
    }

    #[inline]
    pub(super) fn advance(
        &mut self,
        plan: &Plan<'_>,
        piece: &Piece,
        bounds: Option<&Bounds>,
    ) -> Event {
        let slots = plan.slots.len();
        while let Some(depth) = self.frames.len().checked_sub(1) {
            self.path.truncate(depth);
            self.steps += 1;
            if self.steps.is_multiple_of(POLL_STEPS) {
                if let Some(bounds) = bounds {
                    self.leave_dead_end(plan, piece, bounds);
                }
                return Event::Poll;
            }
            let frame = &mut self.frames[depth];
            let is_free =
                |&arc: &u32| self.states[piece.arcs[arc as usize].head as usize] == State::Free;
            let Some(arc) = frame.untried.find(is_free) else {
                self.leave(piece);
                continue;
            };
            let LocalArc { id, head, .. } = piece.arcs[arc as usize];
            // First edges come in rising order, so this arc is shut for good, as if it were absent.
            let is_shut = head == TARGET && depth > 0 && plan.turning == Turning::Alike;
            if is_shut && !plan.may_close(self.path[0], id) {
                continue;
            }
            let (before, after) = self.rows[depth * self.width..].split_at_mut(self.width);
            let (values, rebates) = after[..self.width].split_at_mut(slots);
            piece.extend(plan, arc, before, values);
            self.path.push(id);
            let vertex = piece.vertices[head as usize];
            if head == TARGET {
                frame.is_fruitful = true;
                if plan.reports(&self.path, vertex, values) {
                    self.last_found = self.steps;
                    return Event::Found;
                }
                continue;
            }
            let has_hope = bounds.is_none_or(|bounds| {
                for ((left, old), side) in
                    rebates.iter_mut().zip(&before[slots..]).zip(&bounds.sides)
                {
                    *left = old - side.rebates[head as usize];
                }
                bounds.leave_hope(plan, piece, values, |at, it| {
                    it.distances[head as usize] + rebates[at]
                })
            });
            if has_hope && plan.allows_step(&self.path, vertex, values) {
                self.enter(piece, head);
            } else {
                frame.is_fruitful = true;
            }
        }
        Event::Done
    }

    #[inline]
    fn enter(&mut self, piece: &Piece, vertex: u32) {
        let untried = self.share.get(self.frames.len()).cloned().unwrap_or(piece.leaving(vertex));
        self.states[vertex as usize] = State::OnPath;
        self.frames.push(Frame { vertex, untried, is_fruitful: false });
        let needed = (self.frames.len() + 1) * self.width;
        if self.rows.len() < needed {
            self.rows.resize(needed, 0);
        }
    }

    #[inline]
    fn leave(&mut self, piece: &Piece) {
        let Some(Frame { vertex, is_fruitful, .. }) = self.frames.pop() else { return };
        if !is_fruitful {
            self.states[vertex as usize] = State::Blocked;
            self.blocked += 1;
            return;
        }
        if let Some(parent) = self.frames.last_mut() {
            parent.is_fruitful = true;
        }
        self.states[vertex as usize] = State::Free;
        let mut next = (self.blocked > 0).then_some(vertex);
        while let Some(head) = next {
            for &arc in piece.incoming.get(head as usize) {
                let tail = piece.arcs[arc as usize].tail;
                if self.states[tail as usize] == State::Blocked {
                    self.states[tail as usize] = State::Free;
                    self.blocked -= 1;
                    self.freed.push(tail);
                }
            }
            next = self.freed.pop();
        }
    }

    /// The bounds allow for short cuts that the path itself has since taken away, and can so lure the
    /// search into an exponential dead end. After a long barren stretch, this backs out of the
    /// shortest prefix that true distances show to be hopeless.
    #[cold]
    fn leave_dead_end(&mut self, plan: &Plan<'_>, piece: &Piece, bounds: &Bounds) {
        let deepest = self.frames.len() - 1;
        if self.steps - self.last_found < PATIENCE * piece.arcs.len() || deepest == 0 {
            return;
        }
        self.last_found = self.steps;
        let has_hope = |depth: usize| {
            let mut is_taken = vec![false; piece.vertices.len()];
            self.frames[..depth].iter().for_each(|frame| is_taken[frame.vertex as usize] = true);
            let is_open = |arc: LocalArc| {
                !is_taken[arc.tail as usize]
                    && (arc.head != TARGET || plan.may_close(self.path[0], arc.id))
            };
            let (values, rebates) = self.rows[depth * self.width..].split_at(plan.slots.len());
            bounds.distances_within(piece, self.frames[depth].vertex, is_open).is_some_and(|ways| {
                bounds.leave_hope(plan, piece, values, |at, _| ways[at] + rebates[at])
            })
        };
        if has_hope(deepest) {
            return;
        }
        let (mut hopeful, mut hopeless) = (0, deepest);
        while hopeful + 1 < hopeless {
            let middle = hopeful.midpoint(hopeless);
            *(if has_hope(middle) { &mut hopeful } else { &mut hopeless }) = middle;
        }
        self.frames[deepest].is_fruitful = true;
        while self.frames.len() > hopeless {
            self.leave(piece);
        }
    }

    /// Gives away half of the untried arcs nearest the source, once enough has been done to repay
    /// the setting up of another search.
    pub(super) fn split(&mut self, piece: &Piece) -> Option<Share> {
        let is_underway = self.frames.len() >= self.share.len();
        if !is_underway || self.steps - self.last_shared < piece.vertices.len() {
            return None;
        }
        self.last_shared = self.steps;
        let depth = self.frames.iter().position(|frame| !frame.untried.is_empty())?;
        let taken = |frame: &Frame| frame.untried.start - 1..frame.untried.start;
        let mut share: Share = self.frames[..depth].iter().map(taken).collect();
        let frame = &mut self.frames[depth];
        let middle = frame.untried.start.midpoint(frame.untried.end);
        share.push(middle..frame.untried.end);
        (frame.untried.end, frame.is_fruitful) = (middle, true);
        Some(share)
    }
}
