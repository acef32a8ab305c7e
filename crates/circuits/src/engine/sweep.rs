//! Dijkstra's search, backward, at a cost that depends only on what it reaches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::Cost;

#[derive(Default)]
pub(super) struct Sweep {
    distances: Vec<Cost>,
    /// The vertices reached, the goal first.
    pub(super) reached: Vec<u32>,
}

impl Sweep {
    const UNREACHED: Cost = Cost::MAX;

    /// Finds the distances to `goal` that are at most `radius`. `arcs_into` gives the tails of a
    /// vertex's arcs, with lengths that are not negative.
    pub(super) fn run<I: Iterator<Item = (u32, Cost)>>(
        &mut self,
        vertex_count: usize,
        goal: u32,
        radius: Cost,
        mut arcs_into: impl FnMut(u32) -> I,
    ) {
        let Self { distances, reached } = self;
        reached.drain(..).for_each(|vertex| distances[vertex as usize] = Self::UNREACHED);
        distances.resize(vertex_count.max(distances.len()), Self::UNREACHED);
        distances[goal as usize] = 0;
        reached.push(goal);
        // Vertices at the current distance bypass the heap, so zero lengths take linear time.
        let (mut level, mut heap) = (vec![(0, goal)], BinaryHeap::new());
        while let Some((distance, vertex)) =
            level.pop().or_else(|| heap.pop().map(|Reverse(it)| it))
        {
            if distance > distances[vertex as usize] {
                continue;
            }
            for (tail, length) in arcs_into(vertex) {
                let (known, offered) = (&mut distances[tail as usize], distance + length);
                if offered >= *known || offered > radius {
                    continue;
                }
                if *known == Self::UNREACHED {
                    reached.push(tail);
                }
                *known = offered;
                if length == 0 {
                    level.push((offered, tail));
                } else {
                    heap.push(Reverse((offered, tail)));
                }
            }
        }
    }

    pub(super) fn distance(&self, vertex: u32) -> Option<Cost> {
        Some(self.distances[vertex as usize]).filter(|&distance| distance != Self::UNREACHED)
    }
}
