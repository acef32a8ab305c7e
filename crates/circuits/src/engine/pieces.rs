//! Johnson's outer loop: take a root, search through it, remove it, and split what is left.

use std::cmp::Reverse;

use graph_core::{Buckets, Cost};

use super::blocks::cyclic_blocks;
use super::piece::LocalArc;
use super::sweep::Sweep;
use super::{FIRST_INNER, Piece, Plan, SOURCE, TARGET};
use crate::Method;
use crate::model::{ArcId, Goal};

const UNSET: u32 = u32::MAX;

/// The pieces of a search, made one at a time.
pub(crate) struct Pieces {
    /// The edges of each block that is yet to be searched.
    pending: Vec<Vec<u32>>,
    current: Option<Block>,
    /// The one piece of a search with given ends, until it is made.
    ends: Option<(u32, u32)>,
    /// Scratch for renumbering vertices: `UNSET` between uses.
    numbers: Vec<u32>,
    sweep: Sweep,
}

/// Some of the model's edges, with their vertices numbered afresh.
struct Block {
    vertices: Vec<u32>,
    edges: Vec<u32>,
    ends: Vec<[u32; 2]>,
    /// The arcs into each vertex, with their tails.
    incoming: Buckets<(ArcId, u32)>,
    removed: Vec<bool>,
    /// The roots to come, the next one last.
    roots: Vec<u32>,
    /// The arcs looked at since the block was made.
    work: usize,
}

impl Block {
    fn new(plan: &Plan<'_>, vertices: Vec<u32>, edges: Vec<u32>, ends: Vec<[u32; 2]>) -> Self {
        let arcs = edges.iter().zip(&ends).flat_map(|(&edge, ends)| {
            plan.model.arcs_of(edge).map(|arc| {
                let back = arc as usize % 2;
                (ends[1 - back] as usize, (arc, ends[back]))
            })
        });
        let incoming = Buckets::new(vertices.len(), arcs);
        let removed = vec![false; vertices.len()];
        Self { vertices, edges, ends, incoming, removed, roots: Vec::new(), work: 0 }
    }

    /// Busy vertices go first where no rule can tell, since the block falls apart sooner.
    fn order_roots(&mut self, plan: &Plan<'_>) {
        let mut degrees = vec![0u32; self.vertices.len()];
        if plan.is_order_free && plan.method == Method::Auto {
            self.ends.iter().flatten().for_each(|&end| degrees[end as usize] += 1);
        }
        self.roots = (0..self.vertices.len() as u32).collect();
        self.roots.sort_unstable_by_key(|&it| {
            (degrees[it as usize], Reverse(self.vertices[it as usize]))
        });
    }
}

impl Pieces {
    pub(crate) fn new(plan: &Plan<'_>) -> Self {
        let model = &plan.model;
        let (numbers, sweep) = (vec![UNSET; model.vertex_count], Sweep::default());
        let mut pieces = Self { pending: Vec::new(), current: None, ends: None, numbers, sweep };
        match model.goal {
            Goal::Between(source, target) => pieces.ends = Some((source, target)),
            Goal::Circuits => pieces.split(plan, model.vertex_count, &model.ends, |at| at as u32),
        }
        pieces
    }

    /// The next piece, or `None` at the end or once the run is stopped.
    pub(crate) fn next(&mut self, plan: &Plan<'_>) -> Option<Piece> {
        if let Some((source, target)) = self.ends.take() {
            let model = &plan.model;
            let vertices = (0..model.vertex_count as u32).collect();
            let edges = (0..model.ends.len() as u32).collect();
            let mut whole = Block::new(plan, vertices, edges, model.ends.clone());
            return self.cut(plan, &mut whole, source, target).filter(|_| !plan.should_stop());
        }
        loop {
            let mut block = self.current.take().or_else(|| self.open_block(plan))?;
            let Some(root) = block.roots.pop() else { continue };
            if plan.should_stop() {
                return None;
            }
            let piece = self.cut(plan, &mut block, root, root);
            block.removed[root as usize] = true;
            // A tight budget keeps each piece small, and splitting after every one would then cost
            // far more than searching. So the block is split only once that has been paid for.
            if 2 * block.work < block.edges.len() {
                self.current = Some(block);
            } else {
                self.split_rest(plan, block);
            }
            if piece.is_some() {
                return piece;
            }
        }
    }

    fn open_block(&mut self, plan: &Plan<'_>) -> Option<Block> {
        let edges = self.pending.pop()?;
        let mut vertices = Vec::new();
        let mut number = |vertex: u32| {
            let number = &mut self.numbers[vertex as usize];
            if *number == UNSET {
                *number = vertices.len() as u32;
                vertices.push(vertex);
            }
            *number
        };
        let ends = edges.iter().map(|&it| plan.model.ends[it as usize].map(&mut number)).collect();
        vertices.iter().for_each(|&vertex| self.numbers[vertex as usize] = UNSET);
        let mut block = Block::new(plan, vertices, edges, ends);
        block.order_roots(plan);
        Some(block)
    }

    fn split_rest(&mut self, plan: &Plan<'_>, block: Block) {
        let Block { edges, ends, removed, .. } = block;
        let is_left = |(_, ends): &(u32, [u32; 2])| ends.iter().all(|&end| !removed[end as usize]);
        let (edges, ends): (Vec<_>, Vec<_>) = edges.into_iter().zip(ends).filter(is_left).unzip();
        // What is left has no loop, so a circuit needs two edges.
        if edges.len() >= 2 {
            self.split(plan, removed.len(), &ends, |at| edges[at]);
        }
    }

    fn split(
        &mut self,
        plan: &Plan<'_>,
        vertex_count: usize,
        ends: &[[u32; 2]],
        edge_at: impl Fn(usize) -> u32,
    ) {
        let old = self.pending.len();
        cyclic_blocks(vertex_count, ends, plan.model.directed, |block| {
            self.pending.push(block.iter().map(|at| edge_at(at.index())).collect());
        });
        self.pending[old..].reverse();
    }

    /// The part of a block from which `target` is within the tightest budget, if `source` can
    /// enter it.
    fn cut(
        &mut self,
        plan: &Plan<'_>,
        block: &mut Block,
        source: u32,
        target: u32,
    ) -> Option<Piece> {
        let Block { vertices, incoming, removed, work, .. } = block;
        let (model, Self { sweep, numbers, .. }) = (&plan.model, self);
        let budget = plan.budgets.first().filter(|_| plan.method == Method::Auto);
        let resource = budget.map(|budget| plan.slots[budget.slot]);
        let radius = budget.map_or(Cost::MAX, |budget| {
            budget.limit - model.initial(plan.slots[budget.slot], vertices[source as usize])
        });
        // Without waiting, the bounds do as well, and a complete piece is best left so for counting.
        let drops_arcs = plan.waits && plan.method == Method::Auto;
        let start = vertices[source as usize];
        let is_usable = move |arc| !drops_arcs || plan.may_take(start, arc);
        sweep.run(vertices.len(), target, radius, |vertex| {
            let arcs = incoming.get(vertex as usize);
            *work += arcs.len();
            let open = arcs.iter().filter(|&&(_, tail)| tail != source && !removed[tail as usize]);
            let open = open.filter(move |&&(arc, _)| is_usable(arc));
            open.map(move |&(arc, tail)| (tail, resource.map_or(0, |it| model.amount(it, arc))))
        });
        let arcs_into =
            |head: u32| incoming.get(head as usize).iter().filter(|arc| is_usable(arc.0));
        if !sweep.reached.iter().any(|&head| arcs_into(head).any(|arc| arc.1 == source)) {
            return None;
        }

        let inner = &sweep.reached[1..];
        (FIRST_INNER..).zip(inner).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        numbers[source as usize] = SOURCE;
        let mut arcs = Vec::new();
        for (head, &vertex) in (TARGET..).zip(&sweep.reached) {
            let all = arcs_into(vertex).map(|&(id, tail)| LocalArc {
                id,
                tail: numbers[tail as usize],
                head,
            });
            arcs.extend(all.filter(|arc| arc.tail != UNSET && arc.tail != head));
        }
        let members = || [source].into_iter().chain(sweep.reached.iter().copied());
        members().for_each(|vertex| numbers[vertex as usize] = UNSET);
        Some(Piece::new(plan, members().map(|vertex| vertices[vertex as usize]).collect(), arcs))
    }
}
