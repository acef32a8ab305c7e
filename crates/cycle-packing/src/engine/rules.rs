//! Branching on which ends follow each other at a vertex. Pricing stays a shortest path.

use super::net::{NONE, Net, turns};

/// A decision on two ends at one vertex.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    /// A circuit that uses one of them turns into the other.
    Join(usize, usize),
    /// No circuit turns from one into the other.
    Part(usize, usize),
}

impl Rule {
    pub(crate) fn forbids(self, walk: &[usize]) -> bool {
        let (Self::Join(a, b) | Self::Part(a, b)) = self;
        if !walk.iter().any(|dart| dart / 2 == a / 2 || dart / 2 == b / 2) {
            return false;
        }
        let broken_by = if matches!(self, Self::Join(..)) { 1 } else { 2 };
        let hit = |end| usize::from(end == a || end == b);
        turns(walk).any(|(x, y)| hit(x) + hit(y) == broken_by)
    }
}

/// The rules of one node, by end.
pub(crate) struct Rules {
    joined: Vec<usize>,
    parted: Vec<Vec<usize>>,
    ruled_ports: Vec<bool>,
}

impl Rules {
    pub(crate) fn new(net: &Net, rules: impl IntoIterator<Item = Rule>) -> Self {
        let mut this = Self {
            joined: vec![NONE; 2 * net.edge_count()],
            parted: vec![Vec::new(); 2 * net.edge_count()],
            ruled_ports: vec![false; net.port_count()],
        };
        for rule in rules {
            let (Rule::Join(a, b) | Rule::Part(a, b)) = rule;
            for (a, b) in [(a, b), (b, a)] {
                this.ruled_ports[net.port(a)] = true;
                match rule {
                    Rule::Join(..) => this.joined[a] = b,
                    Rule::Part(..) => this.parted[a].push(b),
                }
            }
        }
        this
    }

    /// Whether any rule concerns the port.
    #[inline]
    pub(crate) fn govern(&self, port: usize) -> bool {
        self.ruled_ports[port]
    }

    #[inline]
    pub(crate) fn allow(&self, a: usize, b: usize) -> bool {
        (self.joined[a] == b || (self.joined[a] == NONE && self.joined[b] == NONE))
            && !self.parted[a].contains(&b)
    }
}
