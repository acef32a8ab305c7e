//! The T-join as a perfect matching with one node per edge.
//!
//! Give each edge a *home* end, so that the terminals are the vertices that are home to an odd
//! number of edges. A set of edges is then a T-join exactly if moving them to their other ends
//! leaves an even number at every vertex, that is, if the edges at each vertex can be paired off.
//! So nodes stand for edges, two nodes are joined if their edges share a vertex, and a node that is
//! matched away from home pays its weight. That is half the nodes of the usual reduction, which has
//! one for each end of an edge.

use graph_core::{Clock, Cost};

use super::Problem;
use crate::blossom::{Engine, Halt};
use crate::{Edge, Error};

/// A vertex with more edges than this is split, to keep the cliques small.
const MAX_CLIQUE: usize = 5;
const NO_EDGE: u32 = u32::MAX;

/// A node as one of its two vertices sees it.
#[derive(Clone, Copy)]
struct Port {
    node: u32,
    /// The edge that enters the join if the node is matched here.
    moved_edge: u32,
}

impl Port {
    fn costless(node: u32) -> Self {
        Self { node, moved_edge: NO_EDGE }
    }
}

#[derive(Default)]
struct Gadget {
    node_count: u32,
    pairs: Vec<[Port; 2]>,
}

/// Which edges are used, a lower bound, and whether the matching was completed. If it was not, the
/// edges are only the start of a join.
pub(super) fn solve(
    problem: &Problem,
    ends: Option<[&[usize]; 2]>,
    clock: &Clock,
) -> Result<(Vec<bool>, Cost, bool), Error> {
    let (gadget, first_late) = Gadget::new(problem, ends);
    let price = |port: Port| problem.edges.get(port.moved_edge as usize).map_or(0, |edge| edge.2);
    let edges = gadget
        .pairs
        .iter()
        .map(|&[a, b]| -> Edge { (a.node as usize, b.node as usize, price(a) + price(b)) });
    let mut engine = Engine::new(gadget.node_count as usize, edges.enumerate(), true);
    let complete = match engine.solve(first_late, clock) {
        Ok(()) => true,
        Err(Halt::Stopped) => false,
        Err(Halt::Overflow) => return Err(Error::Overflow),
        Err(Halt::Stuck) => unreachable!("every component has an even number of terminals"),
    };
    let outcome = engine.finish();
    let mut used = vec![false; problem.edges.len()];
    // An unfinished join is completed with no ends flipped, which is always allowed.
    for port in outcome.edges.iter().flat_map(|&id| gadget.pairs[id]) {
        if port.moved_edge != NO_EDGE {
            used[port.moved_edge as usize] = true;
        }
    }
    Ok((used, outcome.bound, complete))
}

impl Gadget {
    /// The gadget, and the number of its nodes that do not stand for free ends.
    fn new(problem: &Problem, ends: Option<[&[usize]; 2]>) -> (Self, usize) {
        let Homes { at_tail, spare } = Homes::new(problem);
        let incidence = problem.incidence();
        let mut gadget = Self::default();
        let mut nodes = vec![NO_EDGE; problem.edges.len()];
        let mut may_end = vec![[false; 2]; if ends.is_some() { problem.odd.len() } else { 0 }];
        for (side, vertices) in ends.into_iter().flatten().enumerate() {
            vertices.iter().for_each(|&vertex| may_end[vertex][side] = true);
        }
        let mut end_ports: [Vec<Port>; 2] = Default::default();
        let mut ports = Vec::new();
        for (vertex, &spare) in spare.iter().enumerate() {
            ports.clear();
            for &edge in incidence.get(vertex) {
                // Numbering nodes as they are met keeps neighbours close in memory.
                if nodes[edge as usize] == NO_EDGE {
                    nodes[edge as usize] = gadget.add_node();
                }
                let at_home = at_tail[edge as usize] == (problem.edges[edge as usize].0 == vertex);
                ports.push(Port {
                    node: nodes[edge as usize],
                    moved_edge: if at_home { NO_EDGE } else { edge },
                });
            }
            ports.extend(spare.then(|| Port::costless(gadget.add_node())));
            let last_clique = gadget.add_vertex(&mut ports);
            for side in (0..2).filter(|&side| may_end.get(vertex).is_some_and(|sides| sides[side]))
            {
                end_ports[side].extend(&ports[last_clique..]);
            }
        }
        let first_late = gadget.node_count as usize;
        if ends.is_some() {
            let [start, end] = end_ports.map(|ports| {
                let free_end = Port::costless(gadget.add_node());
                gadget.pairs.extend(ports.into_iter().map(|port| [free_end, port]));
                free_end
            });
            gadget.pairs.push([start, end]);
        }
        (gadget, first_late)
    }

    fn add_node(&mut self) -> u32 {
        self.node_count += 1;
        self.node_count - 1
    }

    /// Lets any even number of `ports` pair off. Returns where the last clique starts in `ports`.
    fn add_vertex(&mut self, ports: &mut Vec<Port>) -> usize {
        let mut first = 0;
        while ports.len() - first > MAX_CLIQUE {
            // Three ports move to a vertex of their own. It is tied back by a costless edge in two
            // halves, whose nodes are matched to each other or one on each side.
            let [near, far] = [self.add_node(), self.add_node()].map(Port::costless);
            self.add_clique(&[ports[first], ports[first + 1], ports[first + 2], near]);
            self.pairs.push([near, far]);
            ports.push(far);
            first += 3;
        }
        self.add_clique(&ports[first..]);
        first
    }

    fn add_clique(&mut self, ports: &[Port]) {
        for (place, &port) in ports.iter().enumerate() {
            self.pairs.extend(ports[..place].iter().map(|&other| [other, port]));
        }
    }
}

struct Homes {
    at_tail: Vec<bool>,
    /// Where a component has an odd number of edges, one vertex gets a node that cannot move.
    spare: Vec<bool>,
}

impl Homes {
    fn new(problem: &Problem) -> Self {
        let mut sets = graph_core::DisjointSets::new(problem.odd.len());
        let mut target = Problem { edges: problem.edges.clone(), odd: problem.odd.clone() };
        // With every edge at its head, those that must move to their tails form a join too.
        for &(u, v, _) in problem.edges.iter().filter(|edge| edge.0 != edge.1) {
            target.odd[v] ^= true;
            sets.union(u, v);
        }
        let mut spare = vec![false; problem.odd.len()];
        for vertex in (0..spare.len()).filter(|&vertex| target.odd[vertex]) {
            spare[sets.find(vertex)] ^= true;
        }
        target.odd.iter_mut().zip(&spare).for_each(|(odd, spare)| *odd ^= spare);
        let mut at_tail = vec![false; problem.edges.len()];
        target.fix_parities(&mut at_tail, 0..problem.edges.len());
        Self { at_tail, spare }
    }
}
