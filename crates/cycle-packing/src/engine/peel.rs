//! Decomposing in linear time, with no regard for length.

use super::net::{Circuit, NONE, Net};

/// Walks along unused edges, and cuts off a circuit whenever the walk is back at a port.
pub(crate) struct Peeler {
    /// The ends on offer at each port, as linked lists.
    first: Vec<usize>,
    next: Vec<usize>,
    unused: Vec<bool>,
    /// Where the walk leaves each port.
    place: Vec<usize>,
    walk: Vec<usize>,
}

impl Peeler {
    pub(crate) fn new(net: &Net) -> Self {
        Self {
            first: vec![NONE; net.port_count()],
            next: vec![NONE; 2 * net.edge_count()],
            unused: vec![false; net.edge_count()],
            place: vec![NONE; net.port_count()],
            walk: Vec::new(),
        }
    }

    /// Decomposes a balanced set of edges, in time linear in its size.
    pub(crate) fn peel(&mut self, net: &Net, edges: &[usize], mut found: impl FnMut(&[usize])) {
        for &edge in edges {
            self.unused[edge] = true;
            for end in [2 * edge, 2 * edge + 1] {
                self.next[end] = std::mem::replace(&mut self.first[net.port(end)], end);
            }
        }
        for &edge in edges {
            while self.unused[edge] {
                let mut port = net.port(2 * edge);
                loop {
                    let mut dart = self.first[port];
                    while !self.unused[dart / 2] {
                        dart = self.next[dart];
                    }
                    (self.first[port], self.unused[dart / 2]) = (self.next[dart], false);
                    port = self.extend(net, dart, &mut found);
                    if self.walk.is_empty() {
                        break;
                    }
                }
            }
        }
        for &edge in edges {
            self.first[net.port(2 * edge)] = NONE;
            self.first[net.port(2 * edge + 1)] = NONE;
        }
    }

    /// Adds a dart to the walk, and returns the port to go on from.
    fn extend(&mut self, net: &Net, dart: usize, found: &mut impl FnMut(&[usize])) -> usize {
        self.place[net.port(dart)] = self.walk.len();
        self.walk.push(dart);
        let port = net.after(dart);
        let start = self.place[port];
        if start != NONE {
            found(&self.walk[start..]);
            self.walk.drain(start..).for_each(|dart| self.place[net.port(dart)] = NONE);
        }
        port
    }

    /// Cuts a circuit wherever it leaves a port for the second time.
    pub(crate) fn split(&mut self, net: &Net, circuit: &[usize], parts: &mut Vec<Circuit>) {
        for &dart in circuit {
            self.extend(net, dart, &mut |part| parts.push(part.to_vec()));
        }
    }
}

/// Makes a decomposition of a packing, with at least as many circuits, none of which can be split.
pub(crate) fn complete(net: &Net, packing: &[Circuit]) -> Vec<Circuit> {
    let (mut peeler, mut circuits) = (Peeler::new(net), Vec::new());
    packing.iter().for_each(|circuit| peeler.split(net, circuit, &mut circuits));
    peeler.peel(net, &net.left_by(packing), |circuit| circuits.push(circuit.to_vec()));
    circuits
}
