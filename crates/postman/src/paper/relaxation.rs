//! Sherafat's circulation, in which each edge is a pseudo-branch (the paper's model 4.11 to 4.14).
//!
//! An edge between `i` and `j` gets two vertices of its own. Flow enters the first from `i` or `j`,
//! crosses a middle arc that bears the cost and must carry at least 1, and leaves the second for `i`
//! or `j`. A lone unit that returns to where it came from is a triangular flow.

use flow::{Arc, OutOfKilter, WarmSolver};
use graph_core::{Cost, Graph, LinkId, Repeats};

use super::record::{Halt, Record};
use crate::Error;
use crate::options::Ends;

// The arcs of a pseudo-branch, counted from its first.
const IN_FROM_TAIL: usize = 0;
const IN_FROM_HEAD: usize = 1;
const MIDDLE: usize = 2;
const OUT_TO_TAIL: usize = 3;
const OUT_TO_HEAD: usize = 4;

/// With more changed arcs than this, sorting the triangular edges afresh beats inserting each.
const MANY_CHANGES: usize = 10_000;
const SOLVES_PER_REPORT: u64 = 1024;

/// A direction along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Forward,
    Backward,
}

impl Way {
    pub(super) fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// The demand that a walk cross an edge in one direction at least once.
pub(super) type Fixing = (LinkId, Way);

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    pub(super) graph: &'a Graph,
    solver: OutOfKilter,
    /// The first arc of each link's pseudo-branch, or its only arc.
    first_arcs: Vec<usize>,
    /// The link of each arc, but for the arcs that close an open walk, which come last.
    owners: Vec<LinkId>,
    /// The passes of the last solve that succeeded. An edge with a triangular flow has none.
    repeats: Vec<Repeats>,
    /// Those edges, cheapest first.
    triangular: Vec<(Cost, LinkId)>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(graph: &'a Graph, ends: Ends) -> Result<Self, Error> {
        let mut vertex_count = graph.vertex_count();
        let mut two_new_vertices = || {
            vertex_count += 2;
            [vertex_count - 2, vertex_count - 1]
        };
        let (mut arcs, mut first_arcs, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        let mut repeats = vec![Repeats::default(); graph.link_count()];
        for (id, link) in graph.links_with_ids() {
            let (tail, head) = (link.from.index(), link.to.index());
            let served = |from, to| Arc::new(from, to, link.least_cost()).with_bounds(1, None);
            first_arcs.push(arcs.len());
            if link.is_one_way() || link.is_loop() {
                arcs.push(served(tail, head));
                repeats[id.index()].forward = 1;
            } else {
                let [entry, exit] = two_new_vertices();
                arcs.extend([Arc::new(tail, entry, 0), Arc::new(head, entry, 0)]);
                arcs.push(served(entry, exit));
                arcs.extend([Arc::new(exit, tail, 0), Arc::new(exit, head, 0)]);
            }
            owners.resize(arcs.len(), id);
        }
        if let (Ends::Open([start, end]), 1..) = (ends, graph.link_count()) {
            // One unit flies from the end to the start.
            let [take_off, landing] = two_new_vertices();
            for vertex in graph.vertices() {
                let may_be = |fixed: Option<_>| fixed.is_none_or(|fixed| fixed == vertex);
                arcs.extend(may_be(end).then(|| Arc::new(vertex.index(), take_off, 0)));
                arcs.extend(may_be(start).then(|| Arc::new(landing, vertex.index(), 0)));
            }
            arcs.push(Arc::new(take_off, landing, 0).with_bounds(1, Some(1)));
        }
        let solver = OutOfKilter::new(&vec![0; vertex_count], &arcs).map_err(too_much)?;
        Ok(Self { graph, solver, first_arcs, owners, repeats, triangular: Vec::new() })
    }

    /// The passes of the last solve that succeeded, or those on the arcs before any has. They are a
    /// walk's if no flow is triangular.
    pub(super) fn repeats(&self) -> &[Repeats] {
        &self.repeats
    }

    pub(super) fn triangular_count(&self) -> usize {
        self.triangular.len()
    }

    /// The edge with a triangular flow that has this place among them, from the dearest.
    pub(super) fn triangular(&self, place: usize) -> Option<LinkId> {
        self.triangular.iter().nth_back(place).map(|&(_, edge)| edge)
    }

    pub(super) fn is_edge(&self, id: LinkId) -> bool {
        let link = self.graph.link(id);
        !link.is_one_way() && !link.is_loop()
    }

    /// Demands a pass along an edge in one direction, or with `None` in either. The circulation
    /// stays feasible, since it can always go there and back.
    pub(super) fn fix(&mut self, edge: LinkId, way: Option<Way>) {
        let demands = [
            (IN_FROM_TAIL, Way::Forward),
            (OUT_TO_HEAD, Way::Forward),
            (IN_FROM_HEAD, Way::Backward),
            (OUT_TO_TAIL, Way::Backward),
        ];
        for (offset, serves) in demands {
            let arc = self.first_arcs[edge.index()] + offset;
            let lower = i64::from(way == Some(serves));
            self.solver.set_bounds(arc, lower, None).expect("bounds of 0 and 1 are in range");
        }
    }

    /// Solves with nothing fixed, which bounds every walk even if it is stopped.
    pub(super) fn solve_root(&mut self, record: &mut Record) -> Result<Cost, Halt> {
        let outcome = self.solve(record);
        if let Ok(bound) | Err(Halt::Stopped(Some(bound))) = outcome {
            record.raise_bound(bound);
        }
        outcome
    }

    /// Mends the circulation and returns its cost, the paper's LC.
    pub(super) fn solve(&mut self, record: &mut Record) -> Result<Cost, Halt> {
        // The flow method does not look at the clock when it has nothing to mend.
        if record.clock.should_stop() {
            return Err(Halt::Stopped(None));
        }
        let started = record.clock.elapsed();
        let outcome = self.solver.solve(record.clock);
        record.figures.flow_time += record.clock.elapsed() - started;
        record.figures.flow_solves += 1;
        if record.figures.flow_solves.is_multiple_of(SOLVES_PER_REPORT) {
            record.report();
        }
        let cost = outcome.map_err(|error| match error {
            flow::Error::Stopped { bound } => Halt::Stopped(bound),
            other => Halt::Failed(too_much(other)),
        })?;
        self.read_passes();
        Ok(cost)
    }

    fn read_passes(&mut self) {
        let changed = self.solver.changed_arcs();
        let key = |id: LinkId| (self.graph.link(id).cost, id);
        for &id in changed.iter().filter_map(|&arc| self.owners.get(arc)) {
            let flows = &self.solver.flows()[self.first_arcs[id.index()]..];
            let passes = if self.is_edge(id) {
                passes_on_edge(flows[MIDDLE], flows[IN_FROM_TAIL] - flows[OUT_TO_TAIL])
            } else {
                Repeats { forward: narrow(flows[0]), backward: 0 }
            };
            self.repeats[id.index()] = passes;
            if changed.len() <= MANY_CHANGES {
                match (self.triangular.binary_search(&key(id)), passes.total()) {
                    (Ok(place), 1..) => _ = self.triangular.remove(place),
                    (Err(place), 0) => self.triangular.insert(place, key(id)),
                    _ => {}
                }
            }
        }
        if changed.len() > MANY_CHANGES {
            let ids = self.graph.links_with_ids().map(|(id, _)| id);
            self.triangular =
                ids.filter(|id| self.repeats[id.index()].total() == 0).map(key).collect();
            self.triangular.sort_unstable();
        }
    }
}

/// The passes that `paid` units through the middle arc stand for, when `net` more of them go forward
/// than backward. Two triangles cost as much as going there and back, and count as that. An odd one
/// beside real passes is left out: it can be optimal only on an edge that costs nothing.
fn passes_on_edge(paid: i64, net: i64) -> Repeats {
    Repeats { forward: narrow((paid + net) / 2), backward: narrow((paid - net) / 2) }
}

/// A count that does not fit makes the walk too long, which is reported when it is built.
fn narrow(passes: i64) -> u32 {
    passes.try_into().unwrap_or(u32::MAX)
}

fn too_much(error: flow::Error) -> Error {
    match error {
        flow::Error::TooLarge => Error::TooLarge,
        flow::Error::Overflow => Error::Overflow,
        error => unreachable!("a walk exists, yet: {error}"),
    }
}
