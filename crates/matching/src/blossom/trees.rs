//! Alternating trees: planting, growing, augmenting and felling them.

use super::{EVEN, Engine, FREE, NEVER, NONE, ODD, Span};

impl Engine {
    pub(super) fn plant(&mut self, root: u32, tree: u32) {
        self.live_trees += 1;
        self.make_even(self.group(root), tree);
    }

    #[inline]
    pub(super) fn make_even(&mut self, group: u32, tree: u32) {
        self.enlist(group, EVEN, tree);
        self.wake(group);
    }

    #[inline]
    pub(super) fn make_odd(&mut self, group: u32, parent: Span, tree: u32) {
        self.enlist(group, ODD, tree);
        self.nodes[group as usize].parent = parent;
        if self.nodes[group as usize].blossom != NONE {
            self.schedule(group, self.now + self.blossom_dual(group));
        }
    }

    #[inline]
    fn enlist(&mut self, group: u32, rate: i32, tree: u32) {
        self.set_rate(group, rate);
        self.nodes[group as usize].tree = tree;
        self.trees[tree as usize].push(group);
    }

    /// The odd parent and the even grandparent of an even group that is not a root.
    #[inline]
    pub(super) fn ancestors(&self, even: u32) -> Option<[u32; 2]> {
        let above = self.nodes[even as usize].mate.outer;
        (above != NONE).then(|| {
            let odd = self.group(above);
            [odd, self.group(self.nodes[odd as usize].parent.outer)]
        })
    }

    /// Matches `edge`, whose inner end is even, and fells the trees at its ends. With no outer end,
    /// the inner one is left exposed for good.
    pub(super) fn augment(&mut self, edge: Span) {
        let sides = [Some(edge), (edge.outer != NONE).then(|| edge.reversed())];
        let trees = sides.map(|side| self.flip_path(side?));
        self.live_trees -= trees.iter().flatten().count();
        trees.into_iter().flatten().for_each(|tree| self.fell(tree));
    }

    /// Flips the path from the inner end of `edge` to its root, and returns its tree if it has one.
    fn flip_path(&mut self, mut edge: Span) -> Option<u32> {
        loop {
            let group = self.group(edge.inner);
            let above = self.ancestors(group);
            self.nodes[group as usize].mate = edge;
            let Some([odd, _]) = above else {
                return (self.rate(group) == EVEN).then_some(self.nodes[group as usize].tree);
            };
            let node = &mut self.nodes[odd as usize];
            node.mate = node.parent;
            edge = node.parent.reversed();
        }
    }

    fn fell(&mut self, tree: u32) {
        let mut groups = std::mem::take(&mut self.trees[tree as usize]);
        for group in groups.drain(..) {
            if self.group(group) == group && self.nodes[group as usize].tree == tree {
                // An even vertex is already due in time for whatever now grows toward it.
                if self.rate(group) == ODD && self.live_trees > 0 {
                    self.wake(group);
                }
                self.set_rate(group, FREE);
            }
        }
        // Only the first tree's list is used again.
        if tree == 0 {
            self.trees[0] = groups;
        }
    }

    /// Fells every tree and forgets every event. The duals and blossoms stay.
    pub(super) fn clear_forest(&mut self) {
        self.live_trees = 0;
        (0..self.trees.len() as u32).for_each(|tree| self.fell(tree));
        self.trees.truncate(1);
        self.cycles.clear();
        for vertex in self.later.drain().chain(self.pending.drain(..)) {
            self.nodes[vertex as usize].due = NEVER;
        }
    }

    /// Trees whose roots have radii of one parity meet at whole times.
    pub(super) fn make_radius_even(&mut self, root: u32) {
        while self.radius(root) % 2 != 0 {
            let group = self.group(root);
            if self.nodes[group as usize].blossom == NONE || self.blossom_dual(group) > 0 {
                self.duals[group as usize].radius -= 1;
            } else {
                self.expand_free(group);
            }
        }
    }

    /// After [`Halt::Stuck`](super::Halt::Stuck), the odd vertices are a Tutte barrier.
    pub(crate) fn barrier(&self) -> Vec<usize> {
        (0..self.nodes.len())
            .filter(|&vertex| self.rate(self.group(vertex as u32)) == ODD)
            .collect()
    }
}
