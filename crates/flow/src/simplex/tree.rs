//! The basis of the network simplex: a rooted spanning tree that carries flow and potentials.

use graph_core::Cost;

/// The root's parent, and the arc of a vertex that hangs from the root by an artificial arc.
pub(super) const NONE: u32 = u32::MAX;

/// A vertex with the arc to its parent. The flow lives here, so a pivot's cycle touches no arcs.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) parent: u32,
    /// The number of vertices in the subtree.
    pub(super) size: u32,
    /// The subtree's last vertex in preorder.
    pub(super) last: u32,
    pub(super) arc: u32,
    /// How much more can flow to the parent.
    pub(super) up: i64,
    /// How much more can flow from the parent.
    pub(super) down: i64,
}

/// The root is vertex 0. `next` and `previous` link the vertices in preorder, in a ring.
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// Only their differences count, so they may wrap around.
    pub(super) potentials: Vec<Cost>,
    next: Vec<u32>,
    previous: Vec<u32>,
    runs: Vec<(u32, u32)>,
}

impl Tree {
    /// Threads `nodes`, which come as leaves. `order` lists all but the root, parents first.
    pub(super) fn new(mut nodes: Vec<Node>, potentials: Vec<Cost>, order: &[u32]) -> Self {
        for &vertex in order.iter().rev() {
            let Node { parent, size, last, .. } = nodes[vertex as usize];
            let above = &mut nodes[parent as usize];
            above.size += size;
            // Each child goes in front of the ones before it, so the first in `order` ends up last.
            above.last = last;
        }
        let ring = vec![0; nodes.len()];
        let mut tree =
            Self { nodes, potentials, next: ring.clone(), previous: ring, runs: Vec::new() };
        for &vertex in order {
            let parent = tree.nodes[vertex as usize].parent;
            tree.link(vertex, tree.next[parent as usize]);
            tree.link(parent, vertex);
        }
        tree
    }

    fn link(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }

    /// Cuts off the subtree of the last vertex of `stem`, a path up the tree, and hangs it by the
    /// first as `hook` describes. `losers` and `gainers` are the ancestors that it leaves and joins.
    pub(super) fn rehang(&mut self, stem: &[u32], hook: Node, losers: &[u32], gainers: &[u32]) {
        let (inner, top) = (stem[0], stem[stem.len() - 1]);
        let Node { parent: old_parent, size, last, .. } = self.nodes[top as usize];
        let before = self.previous[top as usize];
        let after = self.next[last as usize];
        let tail = self.rethread(stem);
        self.link(before, after);
        self.replace_last(old_parent, last, before);
        self.link(tail, self.next[hook.parent as usize]);
        self.link(hook.parent, inner);
        self.replace_last(hook.parent, hook.parent, tail);
        losers.iter().for_each(|&vertex| self.nodes[vertex as usize].size -= size);
        gainers.iter().for_each(|&vertex| self.nodes[vertex as usize].size += size);

        let mut turned = Node { size, last: tail, ..hook };
        for &vertex in stem {
            let old = std::mem::replace(&mut self.nodes[vertex as usize], turned);
            let (size, up, down) = (size - old.size, old.down, old.up);
            turned = Node { parent: vertex, size, last: tail, arc: old.arc, up, down };
        }
    }

    /// Puts the subtree in preorder from the first vertex of `stem`, and returns its new last vertex.
    fn rethread(&mut self, stem: &[u32]) -> u32 {
        self.runs.clear();
        for pair in stem.windows(2) {
            let [last, parent_last] = [0, 1].map(|end| self.nodes[pair[end] as usize].last);
            self.runs.push((pair[1], self.previous[pair[0] as usize]));
            if parent_last != last {
                self.runs.push((self.next[last as usize], parent_last));
            }
        }
        let mut tail = self.nodes[stem[0] as usize].last;
        for index in 0..self.runs.len() {
            let (first, last) = self.runs[index];
            self.link(tail, first);
            tail = last;
        }
        tail
    }

    fn replace_last(&mut self, mut vertex: u32, old: u32, new: u32) {
        while let Some(node) = self.nodes.get_mut(vertex as usize).filter(|node| node.last == old) {
            node.last = new;
            vertex = node.parent;
        }
    }

    /// Raises the potentials in the subtree of `top` against the rest, by moving the smaller part.
    /// Returns the number of vertices moved.
    pub(super) fn shift(&mut self, top: u32, change: Cost) -> usize {
        let Node { size, last, .. } = self.nodes[top as usize];
        let rest = self.nodes.len() as u32 - size;
        let (mut front, mut back, count, change) = if size <= rest {
            (top as usize, last as usize, size, change)
        } else {
            (self.next[last as usize] as usize, self.previous[top as usize] as usize, rest, -change)
        };
        let potentials = &mut self.potentials[..];
        let (next, previous) = (&self.next[..potentials.len()], &self.previous[..potentials.len()]);
        // Walking from both ends lets the processor wait for two loads at once.
        for _ in 0..count / 2 {
            potentials[front] = potentials[front].wrapping_add(change);
            potentials[back] = potentials[back].wrapping_add(change);
            (front, back) = (next[front] as usize, previous[back] as usize);
        }
        if count % 2 == 1 {
            potentials[front] = potentials[front].wrapping_add(change);
        }
        count as usize
    }

    /// Renumbers the vertices in preorder, so that subtrees lie together in memory. Returns each
    /// vertex's new number.
    pub(super) fn renumber(&mut self) -> Vec<u32> {
        let count = self.nodes.len() as u32;
        let walk = std::iter::successors(Some(0), |&vertex| Some(self.next[vertex as usize]));
        let order: Vec<u32> = walk.take(count as usize).collect();
        let mut number = vec![0; order.len()];
        for (new, &old) in (0..).zip(&order) {
            number[old as usize] = new;
        }
        let renumbered = |&old: &u32| {
            let node = self.nodes[old as usize];
            let parent = number.get(node.parent as usize).copied().unwrap_or(NONE);
            Node { parent, last: number[node.last as usize], ..node }
        };
        self.nodes = order.iter().map(renumbered).collect();
        self.potentials = order.iter().map(|&old| self.potentials[old as usize]).collect();
        (1..count).for_each(|vertex| self.link(vertex - 1, vertex));
        self.link(count - 1, 0);
        number
    }
}
