//! The first tour of a block: always go to the nearest work left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use graph_core::{Adjacency, Components, Cost, Graph, LinkId, Repeats, VertexId};

use super::block::Block;
use super::tour::Tour;

/// Never fails, as the block is known to have a tour. At most one of its links may be `once`.
pub(super) fn tour(block: &Block) -> Tour {
    let graph = &block.graph;
    let closing = graph.links_with_ids().find(|(id, _)| block.once[id.index()]);
    let first_terminal =
        graph.vertices().find(|vertex| block.terminals[vertex.index()]).unwrap_or_default();
    let (start, end) =
        closing.map_or((first_terminal, first_terminal), |(_, arc)| (arc.to, arc.from));
    let mut walker = Walker::new(block, start);
    if let Some((id, _)) = closing {
        walker.repeats[id.index()].forward = 1;
    }

    // Without its closing arc the block may be a chain of strong components, with no way back.
    let mut open = Graph::new(graph.vertex_count());
    open.extend(
        graph.links().iter().zip(&block.once).filter(|(_, once)| !**once).map(|(link, _)| *link),
    );
    let components = Components::strong(&open);
    let mut terminals: Vec<VertexId> =
        graph.vertices().filter(|vertex| block.terminals[vertex.index()]).collect();
    terminals.sort_by_key(|&vertex| Reverse(components.of(vertex)));
    for stage in terminals.chunk_by(|&a, &b| components.of(a) == components.of(b)) {
        let inside = |vertex| components.of(vertex) == components.of(stage[0]);
        for &unfinished in stage {
            while walker.has_work(unfinished, inside) {
                walker.go_to(|walker, vertex| inside(vertex) && walker.has_work(vertex, inside));
                while let Some(link) = walker.unserved_link(walker.at, inside) {
                    walker.step(link);
                }
            }
        }
        let mut exits = stage.iter().flat_map(|&vertex| walker.outgoing.at(vertex));
        if let Some(&(exit, _)) = exits.find(|(link, _)| walker.is_unserved(*link)) {
            walker.go_to(|_, vertex| vertex == graph.link(exit).from);
            walker.step(exit);
        }
    }
    walker.go_to(|_, vertex| vertex == end);
    Tour::new(block, walker.repeats).expect("the walk has served every link")
}

struct Walker<'a> {
    block: &'a Block,
    outgoing: Adjacency,
    at: VertexId,
    repeats: Vec<Repeats>,
    visited: Vec<bool>,
    /// By vertex: how many of its links are known to need no serving.
    cursors: Vec<usize>,
    /// By vertex, during a search: its distance and the link that reached it.
    labels: Vec<(Cost, LinkId)>,
}

impl<'a> Walker<'a> {
    fn new(block: &'a Block, at: VertexId) -> Self {
        let count = block.graph.vertex_count();
        Self {
            block,
            outgoing: Adjacency::outgoing(&block.graph),
            at,
            repeats: vec![Repeats::default(); block.graph.link_count()],
            visited: (0..count).map(|vertex| vertex == at.index()).collect(),
            cursors: vec![0; count],
            labels: vec![(Cost::MAX, LinkId::default()); count],
        }
    }

    fn is_unserved(&self, link: LinkId) -> bool {
        self.block.graph.link(link).required && self.repeats[link.index()].total() == 0
    }

    fn unserved_link(
        &mut self,
        vertex: VertexId,
        inside: impl Fn(VertexId) -> bool,
    ) -> Option<LinkId> {
        loop {
            let &(link, next) = self.outgoing.at(vertex).get(self.cursors[vertex.index()])?;
            if self.is_unserved(link) && inside(next) {
                return Some(link);
            }
            self.cursors[vertex.index()] += 1;
        }
    }

    fn has_work(&mut self, vertex: VertexId, inside: impl Fn(VertexId) -> bool) -> bool {
        self.block.terminals[vertex.index()]
            && (!self.visited[vertex.index()] || self.unserved_link(vertex, inside).is_some())
    }

    fn step(&mut self, id: LinkId) {
        let (link, repeats) = (self.block.graph.link(id), &mut self.repeats[id.index()]);
        *(if link.from == self.at { &mut repeats.forward } else { &mut repeats.backward }) += 1;
        self.at = link.opposite(self.at);
        self.visited[self.at.index()] = true;
    }

    /// Walks to the nearest vertex that is wanted, in time that depends on how far that is.
    fn go_to(&mut self, mut is_wanted: impl FnMut(&mut Self, VertexId) -> bool) {
        let graph = &self.block.graph;
        let (mut heap, mut labelled) = (BinaryHeap::from([Reverse((0, self.at))]), vec![self.at]);
        self.labels[self.at.index()].0 = 0;
        let mut target = loop {
            let Reverse((distance, vertex)) = heap.pop().expect("the block has a tour");
            if distance > self.labels[vertex.index()].0 {
                continue;
            }
            if is_wanted(self, vertex) {
                break vertex;
            }
            for &(link, next) in self.outgoing.at(vertex) {
                let through = distance + graph.link(link).cost_from(vertex).unwrap_or(0);
                if through < self.labels[next.index()].0 && !self.block.once[link.index()] {
                    self.labels[next.index()] = (through, link);
                    labelled.push(next);
                    heap.push(Reverse((through, next)));
                }
            }
        };
        let mut path = Vec::new();
        while target != self.at {
            let link = self.labels[target.index()].1;
            path.push(link);
            target = graph.link(link).opposite(target);
        }
        path.into_iter().rev().for_each(|link| self.step(link));
        labelled.into_iter().for_each(|vertex| self.labels[vertex.index()].0 = Cost::MAX);
    }
}
