//! The queue of future events.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use graph_core::Cost;

pub(super) struct Queue {
    heap: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self { heap: BinaryHeap::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, time: Cost, vertex: u32) {
        self.heap.push(Reverse((time, vertex)));
    }

    /// Moves the earliest events that still stand to `due`, and returns their time.
    pub(super) fn pop_earliest(
        &mut self,
        due: &mut VecDeque<u32>,
        is_current: impl Fn(Cost, u32) -> bool,
    ) -> Option<Cost> {
        loop {
            let Reverse((time, vertex)) = self.heap.pop()?;
            if is_current(time, vertex) {
                due.push_back(vertex);
                while let Some(&Reverse((next, vertex))) = self.heap.peek()
                    && next == time
                {
                    self.heap.pop();
                    due.push_back(vertex);
                }
                return Some(time);
            }
        }
    }

    pub(super) fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.heap.drain().map(|Reverse((_, vertex))| vertex)
    }
}
