//! One problem of listing the paths from a source to a target.

use std::ops::Range;

use graph_core::{Buckets, Cost};

use super::Plan;
use crate::model::ArcId;

pub(crate) const SOURCE: u32 = 0;
pub(crate) const TARGET: u32 = 1;
pub(crate) const FIRST_INNER: u32 = 2;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LocalArc {
    pub(crate) id: ArcId,
    pub(crate) tail: u32,
    pub(crate) head: u32,
}

/// A graph with its own numbering, in which no arc enters the source or leaves the target, and no
/// arc is a loop. Its arcs are named by their positions.
pub(crate) struct Piece {
    /// The model's number of each vertex.
    pub(crate) vertices: Vec<u32>,
    /// In the order of their tails, and then of their ids.
    pub(crate) arcs: Vec<LocalArc>,
    starts: Vec<u32>,
    pub(super) incoming: Buckets<u32>,
    /// What each arc adds to each of the plan's slots.
    amounts: Vec<Cost>,
    /// The value in each slot at the source.
    pub(crate) initial: Vec<Cost>,
}

impl Piece {
    pub(super) fn new(plan: &Plan<'_>, vertices: Vec<u32>, unsorted: Vec<LocalArc>) -> Self {
        let by_tail =
            Buckets::new(vertices.len(), unsorted.iter().map(|it| (it.tail as usize, *it)));
        let (mut arcs, mut starts) = (unsorted, vec![0]);
        arcs.clear();
        for tail in 0..vertices.len() {
            arcs.extend(by_tail.get(tail));
            arcs[starts[tail] as usize..].sort_unstable();
            starts.push(arcs.len() as u32);
        }
        drop(by_tail);
        let heads = arcs.iter().enumerate().map(|(at, arc)| (arc.head as usize, at as u32));
        let (model, slots) = (&plan.model, &plan.slots);
        let amounts_of = |id| slots.iter().map(move |&resource| model.amount(resource, id));
        Self {
            incoming: Buckets::new(vertices.len(), heads),
            amounts: arcs.iter().flat_map(|arc| amounts_of(arc.id)).collect(),
            initial: slots.iter().map(|&it| model.initial(it, vertices[SOURCE as usize])).collect(),
            vertices,
            arcs,
            starts,
        }
    }

    #[inline]
    pub(crate) fn leaving(&self, vertex: u32) -> Range<u32> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }

    #[inline]
    pub(crate) fn amounts(&self, arc: u32) -> &[Cost] {
        &self.amounts[arc as usize * self.initial.len()..][..self.initial.len()]
    }

    /// Sets `after` to the values that follow from `before` by a step along `arc`.
    #[inline]
    pub(crate) fn extend(&self, plan: &Plan<'_>, arc: u32, before: &[Cost], after: &mut [Cost]) {
        for ((after, before), amount) in after.iter_mut().zip(before).zip(self.amounts(arc)) {
            *after = before + amount;
        }
        if plan.waits {
            let head = self.vertices[self.arcs[arc as usize].head as usize];
            for (value, &resource) in after.iter_mut().zip(&plan.slots) {
                *value = plan.model.resources[resource].after_waiting(*value, head);
            }
        }
    }

    /// Whether there are enough arcs for work on sets of vertices to repay its set-up.
    pub(crate) fn is_dense(&self) -> bool {
        self.arcs.len() >= 3 * self.vertices.len()
    }

    pub(crate) fn has_parallel_arcs(&self) -> bool {
        let mut last_tail = vec![u32::MAX; self.vertices.len()];
        let mut repeats =
            |it: &LocalArc| std::mem::replace(&mut last_tail[it.head as usize], it.tail) == it.tail;
        self.arcs.iter().any(&mut repeats)
    }
}
