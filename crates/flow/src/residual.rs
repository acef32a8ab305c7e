//! The residual network: each arc as two half-arcs, grouped by tail.

use std::ops::Range;

use graph_core::Cost;

use crate::Arc;
use crate::problem::UNLIMITED;

/// One direction of an arc.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Half {
    pub(crate) head: u32,
    /// The other direction.
    pub(crate) mate: u32,
    pub(crate) cost: Cost,
    /// How much more can flow this way. It is negative if the flow is beyond its bound.
    pub(crate) room: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Residual {
    starts: Vec<u32>,
    pub(crate) halves: Vec<Half>,
    /// The half that runs with each arc.
    pub(crate) forward: Vec<u32>,
}

impl Residual {
    pub(crate) fn new(vertex_count: usize, arcs: &[Arc], flows: impl Iterator<Item = i64>) -> Self {
        let mut starts = vec![0u32; vertex_count + 1];
        for arc in arcs {
            starts[arc.from + 1] += 1;
            starts[arc.to + 1] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }
        let mut free = starts.clone();
        let mut take = |vertex: usize| {
            free[vertex] += 1;
            free[vertex] - 1
        };
        // Forward halves come first at each vertex: most have room and most backward ones do not,
        // so a scan's branches are easy to predict.
        let forward: Vec<u32> = arcs.iter().map(|arc| take(arc.from)).collect();
        let mut halves = vec![Half::default(); 2 * arcs.len()];
        for ((arc, flow), &along) in arcs.iter().zip(flows).zip(&forward) {
            let against = take(arc.to);
            let [room, back] = rooms(arc, flow);
            halves[along as usize] =
                Half { head: arc.to as u32, mate: against, cost: arc.cost, room };
            halves[against as usize] =
                Half { head: arc.from as u32, mate: along, cost: -arc.cost, room: back };
        }
        Self { starts, halves, forward }
    }

    /// The positions of the halves that leave `vertex`.
    #[inline]
    pub(crate) fn leaving(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    #[inline]
    pub(crate) fn mate(&self, half: usize) -> &Half {
        &self.halves[self.halves[half].mate as usize]
    }

    #[inline]
    pub(crate) fn tail(&self, half: usize) -> usize {
        self.mate(half).head as usize
    }

    /// Makes the arc at `index` carry `flow` within the bounds of `arc`.
    pub(crate) fn set(&mut self, index: usize, arc: &Arc, flow: i64) {
        let along = self.forward[index] as usize;
        let against = self.halves[along].mate as usize;
        [self.halves[along].room, self.halves[against].room] = rooms(arc, flow);
    }
}

fn rooms(arc: &Arc, flow: i64) -> [i64; 2] {
    [arc.upper.unwrap_or(UNLIMITED) - flow, flow - arc.lower]
}
