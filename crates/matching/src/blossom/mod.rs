//! The blossom algorithm as a simulation in time.
//!
//! Costs are doubled and minimised. Each vertex has a *radius*: its own dual plus those of the
//! blossoms around it. As time passes, the radii of even vertices grow, those of odd vertices
//! shrink, and the rest stand still. An event is an edge becoming tight or an odd blossom's dual
//! reaching zero. When the matching need not be perfect, a radius may not pass zero either.
//!
//! An outermost blossom, or a vertex in none, is a *group*, named after one of its vertices. A new
//! blossom takes over the name of its largest child, so that only the smaller children are
//! relabelled when it forms or opens. The matching is kept between groups alone: inside a blossom
//! it follows from the vertex by which the blossom is matched.

mod events;
mod extract;
mod nesting;
mod queue;
mod trees;

use std::collections::VecDeque;

use graph_core::{Buckets, Clock, Cost, Progress};

use crate::Edge;
use nesting::Blossom;
use queue::Queue;

const NONE: u32 = u32::MAX;
const NEVER: Cost = Cost::MAX;
/// The radius of a vertex that is held back: no edge to it ever becomes tight.
const FAR: Cost = -(1 << 61);
/// Radii move by at most the time that has passed, so this keeps every sum in range.
const END_OF_TIME: Cost = 1 << 59;

/// How many visits a tree gets on its own. The best of 8, 32, 200 and 2000 on large street grids.
const LONE_TREE_VISITS: u64 = 200;

const EVEN: i32 = 1;
const FREE: i32 = 0;
const ODD: i32 = -1;

/// Why the engine ended without an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped,
    /// A tree can grow for ever, so there is no perfect matching.
    Stuck,
    Overflow,
}

#[derive(Clone, Copy, Default)]
struct Neighbour {
    cost: Cost,
    vertex: u32,
    edge: u32,
}

/// What a scan reads of each neighbour, kept small for the cache.
#[derive(Clone, Copy)]
struct Dual {
    /// For the vertex that names a group, its radius extrapolated back to time 0. For any other,
    /// its radius less that vertex's.
    radius: Cost,
    group: u32,
    /// [`EVEN`], [`FREE`] or [`ODD`]. Only read at the vertex that names a group.
    rate: i32,
}

/// An edge seen from a group: its end inside, and its end outside.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    inner: u32,
    outer: u32,
}

impl Span {
    fn reversed(self) -> Self {
        Self { inner: self.outer, outer: self.inner }
    }
}

/// The state of the group that a vertex names, and that vertex's own next event.
#[derive(Clone, Copy)]
struct Node {
    /// An exposed group has no outer end, and its inner end is the exposed vertex.
    mate: Span,
    /// The edge from an odd group to its parent in the tree.
    parent: Span,
    tree: u32,
    blossom: u32,
    /// When the vertex must next be visited. Of each edge whose slack is falling, at least one end
    /// is due by the time that the edge becomes tight.
    due: Cost,
}

pub(crate) struct Engine {
    neighbours: Buckets<Neighbour>,
    perfect: bool,
    duals: Vec<Dual>,
    nodes: Vec<Node>,
    /// Links the vertices of each blossom into one run.
    next_member: Vec<u32>,
    blossoms: Vec<Blossom>,
    spare_blossoms: Vec<u32>,
    /// The groups that have been in each tree. Some have since left it.
    trees: Vec<Vec<u32>>,
    live_trees: usize,
    now: Cost,
    later: Queue,
    /// Vertices due now, first in first out, so that trees grow evenly through tight edges.
    pending: VecDeque<u32>,
    /// Tight edges that close an odd cycle. They wait, as an augmentation may make them needless.
    cycles: VecDeque<Span>,
    marks: Vec<bool>,
    paths: [Vec<u32>; 2],
    visits: u64,
}

impl Engine {
    /// An engine for numbered edges, none of them a loop.
    pub(crate) fn new(
        vertex_count: usize,
        edges: impl Iterator<Item = (usize, Edge)> + Clone,
        perfect: bool,
    ) -> Self {
        let ends = edges.flat_map(|(id, (u, v, cost))| {
            let toward =
                |end: usize| Neighbour { cost: 2 * cost, vertex: end as u32, edge: id as u32 };
            [(u, toward(v)), (v, toward(u))]
        });
        let vertices = 0..vertex_count as u32;
        let node = |vertex| {
            let mate = Span { inner: vertex, outer: NONE };
            Node { mate, parent: mate, tree: NONE, blossom: NONE, due: NEVER }
        };
        Self {
            neighbours: Buckets::new(vertex_count, ends),
            perfect,
            duals: vertices.clone().map(|group| Dual { radius: FAR, group, rate: FREE }).collect(),
            nodes: vertices.map(node).collect(),
            next_member: vec![NONE; vertex_count],
            blossoms: Vec::new(),
            spare_blossoms: Vec::new(),
            trees: vec![Vec::new()],
            live_trees: 0,
            now: 0,
            later: Queue::new(),
            pending: VecDeque::new(),
            cycles: VecDeque::new(),
            marks: vec![false; vertex_count],
            paths: Default::default(),
            visits: 0,
        }
    }

    /// Finds the optimum. The vertices from `first_late` on join only when the others are matched,
    /// which suits a few vertices of huge degree; the others must then have a perfect matching.
    pub(crate) fn solve(&mut self, first_late: usize, clock: &Clock) -> Result<(), Halt> {
        let early = 0..first_late as u32;
        for vertex in early.clone() {
            let cheapest = self.neighbours.get(vertex as usize).iter().map(|next| next.cost).min();
            self.duals[vertex as usize].radius = cheapest.unwrap_or(0) / 2;
        }
        early.clone().for_each(|vertex| self.match_greedily(vertex));
        let result = self.match_all(early.collect(), clock);
        if result.is_err_and(|halt| halt != Halt::Stopped) {
            return result;
        }
        let late = first_late as u32..self.nodes.len() as u32;
        for vertex in late.clone() {
            let room = self
                .neighbours
                .get(vertex as usize)
                .iter()
                .map(|next| next.cost - self.radius(next.vertex));
            self.duals[vertex as usize].radius = room.min().unwrap_or(0);
        }
        result.and_then(|()| self.grow_together(&late.collect::<Vec<_>>(), clock))
    }

    /// Grows an exposed vertex as far as it can go, and matches it if it then touches another.
    fn match_greedily(&mut self, vertex: u32) {
        if self.nodes[vertex as usize].mate.outer != NONE {
            return;
        }
        let (mut room, mut partner) = (if self.perfect { NEVER } else { 0 }, NONE);
        for next in self.neighbours.get(vertex as usize) {
            let reach = next.cost - self.duals[next.vertex as usize].radius;
            if reach < room || (reach == room && partner == NONE) {
                let exposed = self.nodes[next.vertex as usize].mate.outer == NONE;
                (room, partner) = (reach, if exposed { next.vertex } else { NONE });
            }
        }
        if room != NEVER {
            self.duals[vertex as usize].radius = room;
        }
        if partner != NONE {
            self.nodes[vertex as usize].mate.outer = partner;
            self.nodes[partner as usize].mate.outer = vertex;
        }
    }

    /// Most augmenting paths are short, and one small tree at a time finds those within the cache.
    /// The long ones are found sooner by trees that grow toward each other.
    fn match_all(&mut self, mut exposed: Vec<u32>, clock: &Clock) -> Result<(), Halt> {
        for &vertex in &exposed {
            if self.needs_mate(vertex) {
                self.plant(vertex, 0);
                let result = self.run(self.visits + LONE_TREE_VISITS, clock);
                if result != Err(Halt::Stuck) {
                    self.clear_forest();
                }
                result?;
            }
        }
        exposed.retain(|&vertex| self.needs_mate(vertex));
        self.grow_together(&exposed, clock)
    }

    fn grow_together(&mut self, roots: &[u32], clock: &Clock) -> Result<(), Halt> {
        self.trees.resize_with(roots.len().max(1), Vec::new);
        for (tree, &root) in roots.iter().enumerate() {
            self.make_radius_even(root);
            self.plant(root, tree as u32);
        }
        let result = self.run(u64::MAX, clock);
        if result != Err(Halt::Stuck) {
            self.clear_forest();
        }
        result
    }

    fn needs_mate(&self, vertex: u32) -> bool {
        self.nodes[self.group(vertex) as usize].mate == Span { inner: vertex, outer: NONE }
            && (self.perfect || self.radius(vertex) < 0)
    }

    /// Handles events until no tree is left, or the count of visits reaches `last_visit`.
    fn run(&mut self, last_visit: u64, clock: &Clock) -> Result<(), Halt> {
        while self.live_trees > 0 && self.visits < last_visit {
            if let Some(vertex) = self.pending.pop_front() {
                if self.nodes[vertex as usize].due != self.now {
                    continue;
                }
                if self.visits.is_multiple_of(1024) {
                    clock.report(Progress::new("matching", self.visits));
                    if clock.should_stop() {
                        return Err(Halt::Stopped);
                    }
                }
                self.visits += 1;
                self.visit(vertex);
            } else if let Some(edge) = self.cycles.pop_front() {
                self.close_cycle(edge);
            } else {
                let nodes = &self.nodes;
                let is_current = |time, vertex: u32| nodes[vertex as usize].due == time;
                let time =
                    self.later.pop_earliest(&mut self.pending, is_current).ok_or(Halt::Stuck)?;
                if time > END_OF_TIME {
                    return Err(Halt::Overflow);
                }
                self.now = time;
            }
        }
        Ok(())
    }

    #[inline]
    fn group(&self, vertex: u32) -> u32 {
        self.duals[vertex as usize].group
    }

    #[inline]
    fn rate(&self, group: u32) -> i32 {
        self.duals[group as usize].rate
    }

    /// A vertex's present radius, with its group and that group's rate.
    #[inline(always)]
    fn state(&self, vertex: u32) -> Dual {
        let own = self.duals[vertex as usize];
        let head = self.duals[own.group as usize];
        let offset = if own.group == vertex { 0 } else { own.radius };
        Dual { radius: head.radius + Cost::from(head.rate) * self.now + offset, ..head }
    }

    #[inline]
    fn radius(&self, vertex: u32) -> Cost {
        self.state(vertex).radius
    }

    #[inline]
    fn set_rate(&mut self, group: u32, rate: i32) {
        let head = &mut self.duals[group as usize];
        head.radius += Cost::from(head.rate - rate) * self.now;
        head.rate = rate;
    }
}
