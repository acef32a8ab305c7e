//! Descent to a local optimum: drop, swap and add for the choice of vertices, and Or-opt and chains
//! of 2-opt for their order.

use std::collections::VecDeque;

use graph_core::{Clock, Cost};
use rand_chacha::ChaCha8Rng;

use super::cycle::Cycle;
use super::nearby::Nearby;

/// How many 2-opt moves a chain tries at each of its levels.
const BREADTHS: [usize; 5] = [5, 2, 1, 1, 1];

pub(super) struct Searcher<'a, 'b> {
    pub(super) cycle: Cycle<'a>,
    pub(super) nearby: &'b Nearby<'a>,
    pub(super) rng: ChaCha8Rng,
    /// The vertices whose surroundings have changed.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl<'a, 'b> Searcher<'a, 'b> {
    pub(super) fn new(cycle: Cycle<'a>, nearby: &'b Nearby<'a>, rng: ChaCha8Rng) -> Self {
        let count = cycle.problem.count;
        Self { cycle, nearby, rng, queue: VecDeque::new(), is_queued: vec![false; count] }
    }

    pub(super) fn wake(&mut self, vertices: impl IntoIterator<Item = usize>) {
        self.queue.extend(
            vertices
                .into_iter()
                .filter(|&vertex| !std::mem::replace(&mut self.is_queued[vertex], true)),
        );
    }

    pub(super) fn descend(&mut self, clock: &Clock) {
        let mut steps = 0;
        while let Some(vertex) = self.queue.pop_front() {
            self.is_queued[vertex] = false;
            steps += 1;
            if steps % 256 == 0 && clock.should_stop() {
                return self.queue.drain(..).for_each(|vertex| self.is_queued[vertex] = false);
            }
            if self.cycle.visits(vertex) && self.cycle.order.len() > 1 {
                let _ =
                    self.drop_or_swap(vertex) || self.reorder(vertex) || self.move_segment(vertex);
            }
        }
    }

    /// The legs at the visited vertices near `vertex`, and at itself.
    pub(super) fn legs_near(&self, vertex: usize) -> Vec<[usize; 2]> {
        let near = self.nearby.visited(&self.cycle, vertex);
        let ends = near.iter().copied().chain(self.cycle.visits(vertex).then_some(vertex));
        let mut legs = Vec::with_capacity(2 * near.len() + 2);
        for end in ends.clone() {
            let [before, after] = self.cycle.sides(end);
            legs.push([end, after]);
            legs.extend((!ends.clone().any(|other| other == before)).then_some([before, end]));
        }
        legs
    }

    pub(super) fn insert(&mut self, vertex: usize, leg: [usize; 2]) {
        self.cycle.insert(vertex, leg);
        self.wake(self.cycle.sides(vertex).into_iter().chain([vertex]));
        self.wake_rivals(vertex);
    }

    /// The visited vertices near a new one may no longer be needed.
    fn wake_rivals(&mut self, vertex: usize) {
        let problem = self.cycle.problem;
        if problem.covered_by(vertex).any(|customer| self.cycle.cover_counts[customer] > 1) {
            self.wake(self.nearby.visited(&self.cycle, vertex).iter().copied().take(4));
        }
    }

    fn drop_or_swap(&mut self, vertex: usize) -> bool {
        let (cycle, problem) = (&self.cycle, self.cycle.problem);
        let (sides, mut own) = (
            cycle.sides(vertex),
            problem.covered_by(vertex).filter(|&customer| cycle.cover_counts[customer] == 1),
        );
        let saving = cycle.detour(vertex, sides);
        let Some(rarest) = own.next() else {
            if saving >= 0 {
                self.cycle.remove(vertex);
                self.wake(sides);
            }
            return saving >= 0;
        };
        if problem.cover(rarest).len() == 1 {
            return false;
        }
        let mut heirs: Vec<usize> =
            problem.cover(rarest).filter(|&other| other != vertex).collect();
        for customer in own {
            heirs.retain(|&heir| problem.covers(heir, customer));
            if heirs.is_empty() {
                return false;
            }
        }
        let mut legs = self.legs_near(vertex);
        legs.retain(|leg| !leg.contains(&vertex));
        legs.push(sides);
        let choices = heirs
            .iter()
            .flat_map(|&heir| legs.iter().map(move |&leg| (cycle.detour(heir, leg), heir, leg)));
        let Some((_, heir, leg)) = choices.filter(|choice| choice.0 < saving).min() else {
            return false;
        };
        if leg == sides {
            self.cycle.replace(vertex, heir);
            self.wake([heir]);
            self.wake_rivals(heir);
        } else {
            self.cycle.remove(vertex);
            self.insert(heir, leg);
        }
        self.wake(sides);
        true
    }

    fn reorder(&mut self, vertex: usize) -> bool {
        self.cycle.order.len() > 3
            && self
                .cycle
                .sides(vertex)
                .into_iter()
                .any(|other| self.extend_chain([other, vertex], self.cycle.length, 0, usize::MAX))
    }

    /// Lin and Kernighan's step: breaks the leg from `base` to `loose` and joins `loose` elsewhere,
    /// until the tour is shorter than `target`. `last` is the vertex that the step before joined to.
    fn extend_chain(
        &mut self,
        [base, loose]: [usize; 2],
        target: Cost,
        level: usize,
        last: usize,
    ) -> bool {
        let problem = self.cycle.problem;
        let side = usize::from(self.cycle.beside(loose, 1) == base);
        let gain = target - self.cycle.length + problem.distance(base, loose);
        let (mut tries, mut count) = ([(0, 0, 0); 8], 0);
        for &join in self.nearby.visited(&self.cycle, loose).iter() {
            let (next, left) =
                (self.cycle.beside(join, side), gain - problem.distance(loose, join));
            if left > 0 && join != base && next != loose && join != last && next != last {
                tries[count] = (-left - problem.distance(join, next), join, next);
                count += 1;
            }
        }
        tries[..count].sort_unstable();
        for &(loss, join, next) in tries[..count].iter().take(BREADTHS[level]) {
            let (is_shorter, mark) = (loss + problem.distance(next, base) < 0, self.cycle.mark());
            if !is_shorter && (level + 1 == BREADTHS.len() || !self.can_go_on(next, join, -loss)) {
                continue;
            }
            self.cycle.exchange([loose, base], [join, next]);
            if is_shorter || self.extend_chain([base, next], target, level + 1, join) {
                self.wake([base, loose, join, next]);
                return true;
            }
            self.cycle.undo(mark);
        }
        false
    }

    /// Whether `loose` has anywhere new to go for less than `gain`. Asking first saves a reversal.
    fn can_go_on(&self, loose: usize, left: usize, gain: Cost) -> bool {
        let (sides, near) = (self.cycle.sides(loose), self.nearby.visited(&self.cycle, loose));
        near.iter()
            .find(|&other| *other != left && !sides.contains(other))
            .is_some_and(|&other| self.cycle.problem.distance(loose, other) < gain)
    }

    /// Or-opt: moves up to three vertices in a row, of which `first` is one end, next to a neighbour of it.
    fn move_segment(&mut self, first: usize) -> bool {
        let (cycle, near) = (&self.cycle, self.nearby.visited(&self.cycle, first));
        let distance = |a, b| cycle.problem.distance(a, b);
        for side in [0, 1] {
            let (before, mut segment) = (cycle.beside(first, 1 - side), [first; 3]);
            for size in 1..=cycle.order.len().saturating_sub(4).min(3) {
                let (last, after) = (segment[size - 1], cycle.beside(segment[size - 1], side));
                let saving =
                    distance(before, first) + distance(last, after) - distance(before, after);
                for &near in near.iter().take_while(|&&near| distance(first, near) < saving) {
                    for (way, far) in cycle.sides(near).into_iter().enumerate() {
                        let is_apart = !segment.contains(&near) && !segment.contains(&far);
                        if is_apart
                            && distance(near, first) + distance(last, far) - distance(near, far)
                                < saving
                        {
                            let leg = if way == side { [near, far] } else { [far, near] };
                            self.transfer([before, first, last, after], leg, way == side);
                            return true;
                        }
                    }
                }
                segment[size % 3] = after;
            }
        }
        false
    }

    /// Moves the path from `first` to `last` onto the leg c-d, which points the same way.
    pub(super) fn transfer(
        &mut self,
        [before, first, last, after]: [usize; 4],
        [c, d]: [usize; 2],
        keeps_direction: bool,
    ) {
        self.cycle.exchange([before, first], [c, d]);
        self.cycle.exchange([before, c], [after, last]);
        if keeps_direction {
            self.cycle.exchange([c, last], [first, d]);
        }
        self.wake([before, first, last, after, c, d]);
    }
}
