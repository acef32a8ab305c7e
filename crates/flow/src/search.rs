//! Dijkstra's method on reduced costs, at a cost in proportion to what it visits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::Cost;

use crate::residual::{Half, Residual};

/// Potentials up to this size leave room for a search's sums.
pub(crate) const MAX_POTENTIAL: Cost = 1 << 60;

#[derive(Clone, Copy, Debug)]
struct Label {
    distance: Cost,
    /// The half-arc by which the vertex was reached.
    via: u32,
}

const UNREACHED: Label = Label { distance: Cost::MAX, via: u32::MAX };

#[derive(Clone, Debug)]
pub(crate) struct Search {
    labels: Vec<Label>,
    reached: Vec<u32>,
    /// Vertices in order of distance. Its end is the queue of those at the current distance, which
    /// are many and need no heap.
    settled: Vec<u32>,
    heap: BinaryHeap<Reverse<(Cost, u32)>>,
    /// Half-arcs scanned by all searches so far.
    pub(crate) work: u64,
}

impl Search {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self {
            labels: vec![UNREACHED; vertex_count],
            reached: Vec::new(),
            settled: Vec::new(),
            heap: BinaryHeap::new(),
            work: 0,
        }
    }

    /// Finds the target nearest to `source`, if one is nearer than `radius`. `length` gets a
    /// half-arc's tail and the half-arc, and gives `None` if it is closed.
    #[inline]
    pub(crate) fn run(
        &mut self,
        network: &Residual,
        source: usize,
        mut radius: Cost,
        length: impl Fn(usize, &Half) -> Option<Cost>,
        is_target: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        self.reached.drain(..).for_each(|vertex| self.labels[vertex as usize] = UNREACHED);
        self.settled.clear();
        self.heap.clear();
        self.labels[source].distance = 0;
        self.reached.push(source as u32);
        self.settled.push(source as u32);
        if is_target(source) {
            return Some(source);
        }
        let (mut nearest, mut scanned, mut level) = (None, 0, 0);
        loop {
            while scanned == self.settled.len() {
                match self.heap.pop() {
                    Some(Reverse((distance, vertex))) if distance < radius => {
                        if self.labels[vertex as usize].distance == distance {
                            level = distance;
                            self.settled.push(vertex);
                        }
                    }
                    _ => return nearest,
                }
            }
            let vertex = self.settled[scanned] as usize;
            scanned += 1;
            let leaving = network.leaving(vertex);
            self.work += leaving.len() as u64 + 1;
            for (via, half) in (leaving.start as u32..).zip(&network.halves[leaving]) {
                let Some(length) = length(vertex, half) else { continue };
                let distance = level + length;
                let label = &mut self.labels[half.head as usize];
                if distance >= label.distance.min(radius) {
                    continue;
                }
                if label.distance == Cost::MAX {
                    self.reached.push(half.head);
                }
                *label = Label { distance, via };
                if is_target(half.head as usize) {
                    (nearest, radius) = (Some(half.head as usize), distance);
                    if length == 0 {
                        return nearest;
                    }
                } else if length == 0 {
                    self.settled.push(half.head);
                } else {
                    self.heap.push(Reverse((distance, half.head)));
                }
            }
        }
    }

    pub(crate) fn distance(&self, vertex: usize) -> Cost {
        self.labels[vertex].distance
    }

    /// The vertices that the last search settled, in increasing order.
    pub(crate) fn settled(&self) -> Vec<usize> {
        let mut vertices: Vec<usize> = self.settled.iter().map(|&v| v as usize).collect();
        vertices.sort_unstable();
        vertices
    }

    /// Fills `path` with the half-arcs from the source to `target`, last first.
    pub(crate) fn trace(&self, network: &Residual, mut target: usize, path: &mut Vec<usize>) {
        path.clear();
        while self.labels[target].via != UNREACHED.via {
            let half = self.labels[target].via as usize;
            path.push(half);
            target = network.tail(half);
        }
    }

    /// Lowers the potentials within `radius` of the source, so that shortest paths cost nothing.
    /// Says whether they are all still within [`MAX_POTENTIAL`].
    #[must_use]
    pub(crate) fn lower_potentials(&self, potentials: &mut [Cost], radius: Cost) -> bool {
        let mut lowest = 0;
        for &vertex in &self.settled {
            let potential = &mut potentials[vertex as usize];
            *potential -= radius - self.labels[vertex as usize].distance;
            lowest = lowest.min(*potential);
        }
        lowest >= -MAX_POTENTIAL
    }
}
