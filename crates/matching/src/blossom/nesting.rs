//! Shrinking odd cycles into blossoms, and opening them again.

use graph_core::Cost;

use super::{Dual, EVEN, Engine, FREE, NONE, ODD, Span};

/// A former group on a blossom's cycle.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) group: u32,
    blossom: u32,
    /// The edge to the next child round the cycle.
    onward: Span,
}

#[derive(Default)]
pub(super) struct Blossom {
    pub(super) children: Vec<Child>,
    /// The radius of the naming vertex when the blossom's dual was zero.
    birth_radius: Cost,
    first: u32,
    last: u32,
    size: u32,
}

impl Engine {
    /// The first and last vertex of a present or former group, and how many it has.
    #[inline]
    pub(super) fn members(&self, group: u32, blossom: u32) -> (u32, u32, u32) {
        match self.blossoms.get(blossom as usize) {
            Some(blossom) => (blossom.first, blossom.last, blossom.size),
            None => (group, group, 1),
        }
    }

    pub(super) fn blossom_dual(&self, group: u32) -> Cost {
        self.radius(group) - self.blossoms[self.nodes[group as usize].blossom as usize].birth_radius
    }

    /// Shrinks the cycle that `edge` closes between two even groups of one tree.
    pub(super) fn shrink(&mut self, edge: Span) {
        let id = self.spare_blossoms.pop().unwrap_or_else(|| {
            self.blossoms.push(Blossom::default());
            self.blossoms.len() as u32 - 1
        });
        let mut children = std::mem::take(&mut self.blossoms[id as usize].children);
        self.trace_cycle(edge, &mut children);
        let base = self.nodes[children[0].group as usize];
        let size_of = |child: &&Child| self.members(child.group, child.blossom).2;
        let name = children.iter().max_by_key(size_of).map_or(NONE, |child| child.group);
        let birth_radius = self.radius(name);

        let (first, mut last, mut size) =
            (self.members(children[0].group, children[0].blossom).0, NONE, 0);
        for child in &children {
            if self.rate(child.group) == ODD {
                self.wake(child.group);
            }
            let (child_first, child_last, child_size) = self.members(child.group, child.blossom);
            if last != NONE {
                self.next_member[last as usize] = child_first;
            }
            (last, size) = (child_last, size + child_size);
            if child.group != name {
                let shift = self.radius(child.group) - birth_radius;
                self.duals[child.group as usize].radius = 0;
                self.relabel(child, name, shift);
            }
        }
        self.set_rate(name, EVEN);
        let node = &mut self.nodes[name as usize];
        (node.mate, node.blossom) = (base.mate, id);
        self.blossoms[id as usize] = Blossom { children, birth_radius, first, last, size };
    }

    /// Lists the groups on the cycle of `edge`, from the one nearest the root.
    fn trace_cycle(&mut self, edge: Span, children: &mut Vec<Child>) {
        let mut paths = std::mem::take(&mut self.paths);
        // Both sides climb in turn, so the work is in proportion to the cycle and not to the tree.
        let mut tips = [edge.inner, edge.outer].map(|end| Some(self.group(end)));
        let mut side = 0;
        let base = loop {
            if let Some(even) = tips[side] {
                if std::mem::replace(&mut self.marks[even as usize], true) {
                    break even;
                }
                paths[side].push(even);
                tips[side] = self.ancestors(even).map(|[odd, above]| {
                    paths[side].push(odd);
                    above
                });
            }
            side ^= 1;
        };
        paths.iter().flatten().for_each(|&group| self.marks[group as usize] = false);
        let overshoot = &mut paths[side ^ 1];
        overshoot.truncate(overshoot.iter().position(|&group| group == base).unwrap_or(0));

        let child = |group: u32, onward| Child {
            group,
            blossom: self.nodes[group as usize].blossom,
            onward,
        };
        let upward = |group: u32| {
            let node = &self.nodes[group as usize];
            if self.rate(group) == EVEN { node.mate } else { node.parent }
        };
        children.clear();
        children.reserve_exact(paths[0].len() + paths[1].len() + 1);
        let mut above = base;
        for group in paths[0].drain(..).rev() {
            children.push(child(above, upward(group).reversed()));
            above = group;
        }
        children.push(child(above, edge));
        children.extend(paths[1].drain(..).map(|group| child(group, upward(group))));
        self.paths = paths;
    }

    fn relabel(&mut self, child: &Child, group: u32, shift: Cost) {
        let (mut vertex, _, size) = self.members(child.group, child.blossom);
        for _ in 0..size {
            let dual = &mut self.duals[vertex as usize];
            (dual.group, dual.radius) = (group, dual.radius + shift);
            vertex = self.next_member[vertex as usize];
        }
    }

    /// Turns the children of a blossom with no dual into free groups, matched among themselves
    /// but for the one that takes over its mate. Returns the blossom's id, with that child first.
    pub(super) fn expand_free(&mut self, group: u32) -> usize {
        self.set_rate(group, FREE);
        let outer = self.nodes[group as usize];
        let mut children = std::mem::take(&mut self.blossoms[outer.blossom as usize].children);
        let radius = self.radius(group);
        for child in &children {
            if child.group != group {
                let offset = self.duals[child.group as usize].radius;
                self.relabel(child, child.group, -offset);
                self.duals[child.group as usize] =
                    Dual { radius: radius + offset, group: child.group, rate: FREE };
            }
            self.nodes[child.group as usize].blossom = child.blossom;
        }
        let base = self.place_among(&children, outer.mate.inner);
        children.rotate_left(base);
        self.nodes[children[0].group as usize].mate = outer.mate;
        for pair in children[1..].chunks_exact(2) {
            self.nodes[pair[0].group as usize].mate = pair[0].onward;
            self.nodes[pair[1].group as usize].mate = pair[0].onward.reversed();
        }
        self.blossoms[outer.blossom as usize].children = children;
        self.spare_blossoms.push(outer.blossom);
        outer.blossom as usize
    }

    fn place_among(&self, children: &[Child], vertex: u32) -> usize {
        let group = self.group(vertex);
        children
            .iter()
            .position(|child| child.group == group)
            .expect("the vertex is in the blossom")
    }

    /// Opens an odd blossom. The side of its cycle with an even number of edges stays in the tree.
    pub(super) fn expand_odd(&mut self, group: u32) {
        let outer = self.nodes[group as usize];
        let id = self.expand_free(group);
        let children = std::mem::take(&mut self.blossoms[id].children);
        let count = children.len();
        let entry = self.place_among(&children, outer.parent.inner);
        let forward = entry % 2 == 1;
        let (mut place, mut parent) = (entry, outer.parent);
        loop {
            self.make_odd(children[place].group, parent, outer.tree);
            if place == 0 {
                break;
            }
            let even = if forward { place + 1 } else { place - 1 };
            self.make_even(children[even].group, outer.tree);
            place = if forward { (even + 1) % count } else { even - 1 };
            parent =
                if forward { children[even].onward.reversed() } else { children[place].onward };
        }
        for child in &children[if forward { 1..entry } else { entry + 1..count }] {
            self.wake(child.group);
        }
        self.blossoms[id].children = children;
    }
}
