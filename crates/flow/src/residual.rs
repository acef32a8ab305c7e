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
        let (starts, places) = lay_out(vertex_count, arcs);
        let mut halves = vec![Half::default(); 2 * arcs.len()];
        for ((arc, flow), &[along, against]) in arcs.iter().zip(flows).zip(&places) {
            let [room, back] = rooms(arc, flow);
            halves[along as usize] =
                Half { head: arc.to as u32, mate: against, cost: arc.cost, room };
            halves[against as usize] =
                Half { head: arc.from as u32, mate: along, cost: -arc.cost, room: back };
        }
        Self { starts, halves, forward: places.iter().map(|&[along, _]| along).collect() }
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

/// Where each vertex's halves start, and the places of each arc's forward and backward half.
pub(crate) fn lay_out(vertex_count: usize, arcs: &[Arc]) -> (Vec<u32>, Vec<[u32; 2]>) {
    let mut starts = vec![0u32; vertex_count + 1];
    for arc in arcs {
        starts[arc.from + 1] += 1;
        starts[arc.to + 1] += 1;
    }
    for vertex in 0..vertex_count {
        starts[vertex + 1] += starts[vertex];
    }
    // Forward halves fill a vertex's run from the front and backward ones from the end. Most of the
    // first have room and most of the second do not, so a scan's branches are easy to predict.
    let mut free: Vec<[u32; 2]> = starts.windows(2).map(|run| [run[0], run[1]]).collect();
    let place = |arc: &Arc| {
        free[arc.from][0] += 1;
        free[arc.to][1] -= 1;
        [free[arc.from][0] - 1, free[arc.to][1]]
    };
    let places = arcs.iter().map(place).collect();
    (starts, places)
}
