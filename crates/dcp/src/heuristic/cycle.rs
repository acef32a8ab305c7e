//! A tour under change: an array, how often each customer is covered, and a log to undo.

use graph_core::Cost;

use crate::problem::{Problem, Tour};

const ABSENT: usize = usize::MAX;

#[derive(Clone, Copy)]
enum Change {
    /// So many vertices from this place on, round the end if need be.
    Reverse(usize, usize),
    Insert(usize, usize),
    Remove(usize),
    Replace(usize, usize),
}

#[derive(Clone)]
pub(super) struct Cycle<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) order: Vec<usize>,
    pub(super) length: Cost,
    places: Vec<usize>,
    /// By customer: the visited vertices that cover it.
    pub(super) cover_counts: Vec<u32>,
    /// What undoes each change, with the length before it.
    log: Vec<(Change, Cost)>,
}

impl<'a> Cycle<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        let (places, cover_counts) =
            (vec![ABSENT; problem.count], vec![0; problem.customer_count()]);
        Self { problem, order: Vec::new(), length: 0, places, cover_counts, log: Vec::new() }
    }

    /// Becomes the cycle through `order`, which need not cover everything.
    pub(super) fn load(&mut self, order: &[usize]) {
        *self = Self::new(self.problem);
        order.iter().for_each(|&vertex| _ = self.apply(Change::Insert(self.order.len(), vertex)));
        self.length = self.problem.tour(order.to_vec()).length;
    }

    pub(super) fn to_tour(&self) -> Tour {
        Tour { length: self.length, order: self.order.clone() }
    }

    #[inline]
    pub(super) fn visits(&self, vertex: usize) -> bool {
        self.places[vertex] != ABSENT
    }

    /// The vertex after this one on side 1, or before it on side 0.
    #[inline]
    pub(super) fn beside(&self, vertex: usize, side: usize) -> usize {
        let (place, last) = (self.places[vertex], self.order.len() - 1);
        self.order[match side {
            0 => place.checked_sub(1).unwrap_or(last),
            _ if place == last => 0,
            _ => place + 1,
        }]
    }

    /// How much longer the way from `a` to `b` is by `vertex`.
    #[inline]
    pub(super) fn detour(&self, vertex: usize, [a, b]: [usize; 2]) -> Cost {
        self.problem.distance(vertex, a) + self.problem.distance(vertex, b)
            - self.problem.distance(a, b)
    }

    pub(super) fn sides(&self, vertex: usize) -> [usize; 2] {
        [0, 1].map(|side| self.beside(vertex, side))
    }

    /// Puts `vertex` on a leg. An empty cycle has no legs, and takes any.
    pub(super) fn insert(&mut self, vertex: usize, leg @ [a, b]: [usize; 2]) {
        if self.order.is_empty() {
            return self.change(Change::Insert(0, vertex), 0);
        }
        let before = if self.beside(a, 1) == b { a } else { b };
        self.change(Change::Insert(self.places[before] + 1, vertex), self.detour(vertex, leg));
    }

    pub(super) fn remove(&mut self, vertex: usize) {
        self.change(Change::Remove(self.places[vertex]), -self.detour(vertex, self.sides(vertex)));
    }

    /// Puts `new` in the place of `old`, which must not be the only vertex.
    pub(super) fn replace(&mut self, old: usize, new: usize) {
        let sides = self.sides(old);
        self.change(
            Change::Replace(self.places[old], new),
            self.detour(new, sides) - self.detour(old, sides),
        );
    }

    /// The 2-opt move from the legs a-b and c-d, which point the same way, to a-c and b-d.
    pub(super) fn exchange(&mut self, [a, b]: [usize; 2], [c, d]: [usize; 2]) {
        let distance = |from, to| self.problem.distance(from, to);
        let growth = distance(a, c) + distance(b, d) - distance(a, b) - distance(c, d);
        let [first, last] =
            if self.beside(a, 1) == b { [b, c] } else { [c, b] }.map(|vertex| self.places[vertex]);
        let (size, count) =
            (self.order.len(), (last + self.order.len() - first) % self.order.len() + 1);
        self.change(
            if 2 * count <= size {
                Change::Reverse(first, count)
            } else {
                Change::Reverse((last + 1) % size, size - count)
            },
            growth,
        );
    }

    /// A moment to [go back](Self::undo) to.
    pub(super) fn mark(&self) -> usize {
        self.log.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        while self.log.len() > mark {
            let (change, length) = self.log.pop().expect("the log is longer than the mark");
            self.apply(change);
            self.length = length;
        }
    }

    pub(super) fn forget(&mut self) {
        self.log.clear();
    }

    fn change(&mut self, change: Change, growth: Cost) {
        let inverse = self.apply(change);
        self.log.push((inverse, self.length));
        self.length += growth;
    }

    /// Returns the change that undoes it.
    fn apply(&mut self, change: Change) -> Change {
        match change {
            Change::Reverse(first, count) => {
                let size = self.order.len();
                let (mut low, mut high) = (first, (first + count + size - 1) % size);
                for _ in 0..count / 2 {
                    self.order.swap(low, high);
                    (self.places[self.order[low]], self.places[self.order[high]]) = (low, high);
                    (low, high) = (
                        if low + 1 == size { 0 } else { low + 1 },
                        high.checked_sub(1).unwrap_or(size - 1),
                    );
                }
                change
            }
            Change::Insert(place, vertex) => {
                self.order.insert(place, vertex);
                self.enter(vertex, place);
                self.renumber(place + 1);
                Change::Remove(place)
            }
            Change::Remove(place) => {
                let vertex = self.order.remove(place);
                self.leave(vertex);
                self.renumber(place);
                Change::Insert(place, vertex)
            }
            Change::Replace(place, new) => {
                let old = std::mem::replace(&mut self.order[place], new);
                self.leave(old);
                self.enter(new, place);
                Change::Replace(place, old)
            }
        }
    }

    fn enter(&mut self, vertex: usize, place: usize) {
        self.places[vertex] = place;
        self.problem.covered_by(vertex).for_each(|customer| self.cover_counts[customer] += 1);
    }

    fn leave(&mut self, vertex: usize) {
        self.places[vertex] = ABSENT;
        self.problem.covered_by(vertex).for_each(|customer| self.cover_counts[customer] -= 1);
    }

    fn renumber(&mut self, from: usize) {
        (from..).zip(&self.order[from..]).for_each(|(place, &vertex)| self.places[vertex] = place);
    }
}
