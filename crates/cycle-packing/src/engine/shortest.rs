//! The shortest closed walk through a dart, by breadth-first search from both of its ends.

use super::net::{Circuit, Marks, NONE, Net};

pub(crate) struct Shortest {
    /// The edges that a walk may use.
    pub(crate) free: Vec<bool>,
    /// The dart by which each side reached each port.
    parents: [Marks<usize>; 2],
    frontiers: [Vec<usize>; 2],
    spare: Vec<usize>,
}

impl Shortest {
    pub(crate) fn new(net: &Net) -> Self {
        Self {
            free: vec![true; net.edge_count()],
            parents: [0, 1].map(|_| Marks::new(net.port_count())),
            frontiers: Default::default(),
            spare: Vec::new(),
        }
    }

    pub(crate) fn take(&mut self, circuit: &[usize]) {
        circuit.iter().for_each(|dart| self.free[dart / 2] = false);
    }

    /// A shortest closed walk of at most `longest` free edges that starts with `first` and uses
    /// that edge once. Without colours it is a cycle. With them it may use another edge twice.
    pub(crate) fn through(&mut self, net: &Net, first: usize, longest: usize) -> Option<Circuit> {
        if net.after(first) == net.port(first) {
            return (longest > 0).then(|| vec![first]);
        }
        for side in 0..2 {
            let port = net.after(first ^ side);
            self.parents[side].clear();
            self.parents[side].set(port, NONE);
            self.frontiers[side].clear();
            self.frontiers[side].push(port);
        }
        for _ in 1..longest {
            let side = usize::from(self.frontiers[1].len() < self.frontiers[0].len());
            self.spare.clear();
            for &port in &self.frontiers[side] {
                for &dart in net.leaving(port) {
                    let next = net.after(dart);
                    if !self.free[dart / 2]
                        || dart / 2 == first / 2
                        || self.parents[side].get(next).is_some()
                    {
                        continue;
                    }
                    self.parents[side].set(next, dart);
                    if self.parents[1 - side].get(net.mate(next)).is_some() {
                        let meeting = if side == 0 { next } else { net.mate(next) };
                        return Some(self.trace(net, first, meeting));
                    }
                    self.spare.push(next);
                }
            }
            if self.spare.is_empty() {
                break;
            }
            std::mem::swap(&mut self.spare, &mut self.frontiers[side]);
        }
        None
    }

    fn trace(&self, net: &Net, first: usize, meeting: usize) -> Circuit {
        let back = |side: usize, port: usize| {
            let parent = move |port| self.parents[side].get(port).filter(|&dart| dart != NONE);
            std::iter::successors(parent(port), move |&dart| parent(net.port(dart)))
        };
        let mut walk: Circuit = back(0, meeting).chain([first]).collect();
        walk.reverse();
        walk.extend(back(1, net.mate(meeting)).map(|dart| dart ^ 1));
        walk
    }
}
