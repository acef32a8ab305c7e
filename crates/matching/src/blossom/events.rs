//! Visiting a vertex: acting on its tight edges, and finding its next event.

use graph_core::Cost;

use super::{EVEN, Engine, FREE, NEVER, NONE, ODD, Span};

/// Above this degree a vertex leaves its events to its neighbours, so that it is not scanned once
/// for each of them.
const HUB_DEGREE: usize = 64;

impl Engine {
    /// Makes sure that `vertex` is visited by `time`.
    #[inline]
    pub(super) fn schedule(&mut self, vertex: u32, time: Cost) {
        let due = &mut self.nodes[vertex as usize].due;
        if time < *due {
            *due = time;
            if time == self.now {
                self.pending.push_back(vertex);
            } else {
                self.later.push(time, vertex);
            }
        }
    }

    /// Schedules every vertex of a group whose rate has risen.
    #[inline]
    pub(super) fn wake(&mut self, group: u32) {
        let (mut vertex, _, size) = self.members(group, self.nodes[group as usize].blossom);
        self.schedule(vertex, self.now);
        for _ in 1..size {
            vertex = self.next_member[vertex as usize];
            self.schedule(vertex, self.now);
        }
    }

    pub(super) fn visit(&mut self, vertex: u32) {
        self.nodes[vertex as usize].due = NEVER;
        let own = self.state(vertex);
        if own.rate == ODD {
            if own.group == vertex && self.nodes[vertex as usize].blossom != NONE {
                match self.blossom_dual(vertex) {
                    0 => self.expand_odd(vertex),
                    dual => self.schedule(vertex, self.now + dual),
                }
            }
            return;
        }
        let mut wait = NEVER;
        if own.rate == EVEN && !self.perfect {
            wait = -own.radius;
            if wait == 0 {
                return self.augment(Span { inner: vertex, outer: NONE });
            }
        }
        let degree = self.neighbours.get(vertex as usize).len();
        let mut first = 0;
        while first < degree {
            let mut urgent = None;
            for (place, next) in self.neighbours.get(vertex as usize).iter().enumerate().skip(first)
            {
                let other = self.state(next.vertex);
                let speed = own.rate + other.rate;
                let slack = next.cost - own.radius - other.radius;
                let delay = if speed > 0 && other.group != own.group {
                    slack >> (speed >> 1)
                } else {
                    NEVER
                };
                if delay == 0
                    || (degree > HUB_DEGREE && delay != NEVER && !self.is_hub(next.vertex))
                {
                    urgent = Some((place, next.vertex, delay));
                    break;
                }
                wait = wait.min(delay);
            }
            let Some((place, other, delay)) = urgent else { break };
            first = place + 1;
            if delay > 0 {
                self.schedule(other, self.now + delay);
            } else if own.rate == FREE {
                self.follow_tight_edge(Span { inner: other, outer: vertex });
                return self.schedule(vertex, self.now);
            } else {
                self.follow_tight_edge(Span { inner: vertex, outer: other });
                if self.rate(own.group) != EVEN {
                    return self.schedule(vertex, self.now);
                }
            }
        }
        if wait != NEVER {
            self.schedule(vertex, self.now + wait);
        }
    }

    fn is_hub(&self, vertex: u32) -> bool {
        self.neighbours.get(vertex as usize).len() > HUB_DEGREE
    }

    /// Acts on a tight edge from an even group to one that is not odd.
    fn follow_tight_edge(&mut self, edge: Span) {
        let target = self.group(edge.outer);
        let tree = self.nodes[self.group(edge.inner) as usize].tree;
        let node = self.nodes[target as usize];
        match self.rate(target) {
            EVEN if node.tree == tree => self.cycles.push_back(edge),
            FREE if node.mate.outer != NONE => {
                self.make_odd(target, edge.reversed(), tree);
                self.make_even(self.group(node.mate.outer), tree);
            }
            _ => self.augment(edge),
        }
    }

    /// Shrinks the cycle that a waiting edge closes, if its ends are still even in one tree. If
    /// they have moved, they have been woken for that.
    pub(super) fn close_cycle(&mut self, edge: Span) {
        let [a, b] = [edge.inner, edge.outer].map(|end| self.group(end));
        let same_tree = self.nodes[a as usize].tree == self.nodes[b as usize].tree;
        if a != b && same_tree && self.rate(a) == EVEN && self.rate(b) == EVEN {
            self.shrink(edge);
        }
    }
}
