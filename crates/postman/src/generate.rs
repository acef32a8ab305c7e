//! Random networks like those of Negreiros Gomes et al. They use integer arithmetic alone, so a
//! seed gives the same network on every platform.
//!
//! ```
//! use postman::generate::{Layout, Recipe};
//!
//! let town = Recipe::new(Layout::Planar, 100, 112, 50).generate(1)?;
//! assert_eq!((town.points.len(), town.graph.link_count()), (100, 162));
//! # Ok::<(), postman::generate::ImpossibleRecipe>(())
//! ```

use graph_core::{Cost, DisjointSets, Graph, Link, VertexId};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The distance between neighbouring lattice points.
const BLOCK: i64 = 100;
/// Under a quarter of a block, so that every cell stays convex and no streets cross.
const JITTER: i64 = 24;
const MAX_LINKS: usize = 10_000_000;
/// How far a search for a way round a link goes before it gives up.
const MAX_DETOUR_SEARCH: usize = 5000;
const ATTEMPTS: usize = 20;

/// How the links are placed and priced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Streets that never cross, between uneven blocks. A link costs its length.
    Planar,
    /// Links between nearby points of a lattice, which may cross. Costs are uniform in 1 to 100.
    Grid,
}

/// The size and kind of a network to generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    layout: Layout,
    vertices: usize,
    edges: usize,
    arcs: usize,
    odd_vertices: Option<usize>,
    unit_costs: bool,
}

/// A strongly connected network with no loops or parallel links.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The links, all required.
    pub graph: Graph,
    /// The position of each vertex.
    pub points: Vec<[i64; 2]>,
}

/// The counts of a [`Recipe`] do not fit together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot generate this network: {0}")]
pub struct ImpossibleRecipe(&'static str);

impl Recipe {
    /// A network with exactly this many vertices, two-way edges and one-way arcs.
    pub fn new(layout: Layout, vertices: usize, edges: usize, arcs: usize) -> Self {
        Self { layout, vertices, edges, arcs, odd_vertices: None, unit_costs: false }
    }

    /// Asks for exactly this many vertices of odd degree.
    #[must_use]
    pub fn with_odd_vertices(self, count: usize) -> Self {
        Self { odd_vertices: Some(count), ..self }
    }

    /// Makes every link cost 1, and changes nothing else.
    #[must_use]
    pub fn with_unit_costs(self) -> Self {
        Self { unit_costs: true, ..self }
    }

    /// The network of a seed, in nearly linear time.
    pub fn generate(&self, seed: u64) -> Result<Generated, ImpossibleRecipe> {
        let total = self.edges.saturating_add(self.arcs);
        if self.vertices < 2 || total < self.vertices - 1 {
            return Err(ImpossibleRecipe(
                "it needs two vertices, and enough links to connect them all",
            ));
        }
        if total > MAX_LINKS || total > self.vertices * (self.vertices - 1) / 2 {
            return Err(ImpossibleRecipe("too many links"));
        }
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let width = (self.vertices - 1).isqrt() + 1;
        let jitter = if self.layout == Layout::Planar { JITTER } else { 0 };
        let mut place = |cell: usize| cell as i64 * BLOCK + rng.random_range(-jitter..=jitter);
        let points: Vec<[i64; 2]> =
            (0..self.vertices).map(|v| [place(v % width), place(v / width)]).collect();
        for _ in 0..ATTEMPTS {
            let candidates = self.candidates(width, total, rng);
            if candidates.len() < total {
                return Err(ImpossibleRecipe("too many links for a planar layout"));
            }
            let mut draft = Draft::connected(self.vertices, candidates, total);
            if self.odd_vertices.is_none_or(|count| draft.set_odd_vertices(count, rng))
                && draft.orient(self.arcs, rng)
            {
                let graph = draft.links().map(|([u, v], one_way)| {
                    let link = if one_way { Link::arc } else { Link::edge };
                    let cost = self.cost(points[u], points[v], rng);
                    link(VertexId::new(u), VertexId::new(v), cost)
                });
                return Ok(Generated { graph: graph.collect(), points });
            }
        }
        Err(ImpossibleRecipe("too few links for so many arcs, or for that count of odd vertices"))
    }

    fn cost(&self, [ax, ay]: [i64; 2], [bx, by]: [i64; 2], rng: &mut ChaCha8Rng) -> Cost {
        match self.layout {
            _ if self.unit_costs => 1,
            Layout::Planar => ((ax - bx).pow(2) + (ay - by).pow(2)).isqrt(),
            Layout::Grid => rng.random_range(1..=100),
        }
    }

    /// The pairs that may be linked: the sides of the blocks, and then longer ones, each shuffled.
    fn candidates(&self, width: usize, total: usize, rng: &mut ChaCha8Rng) -> Vec<[usize; 2]> {
        let count = self.vertices;
        let pair = |u: usize, right: isize, down: usize| {
            let x = (u % width).checked_add_signed(right).filter(|&x| x < width)?;
            Some([u, (u / width + down) * width + x]).filter(|pair| pair[1] < count)
        };
        let mut pairs = Vec::new();
        for reach in 1..2 * width as isize {
            let first = pairs.len();
            for u in 0..count {
                if reach == 2 && self.layout == Layout::Planar {
                    pairs.extend(
                        pair(u, 1, 1)
                            .map(|[u, v]| if rng.random() { [u, v] } else { [u + 1, v - 1] }),
                    );
                } else {
                    pairs.extend(
                        (1 - reach..=reach)
                            .filter_map(|right| pair(u, right, (reach - right.abs()) as usize)),
                    );
                }
            }
            pairs[first..].shuffle(rng);
            if reach >= 2 && (self.layout == Layout::Planar || 2 * pairs.len() >= 3 * total) {
                break;
            }
        }
        pairs
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Absent,
    TwoWay,
    OneWay,
}

/// A choice among the candidate pairs that stays strongly connected as it changes.
struct Draft {
    pairs: Vec<[usize; 2]>,
    states: Vec<State>,
    incident: Vec<Vec<usize>>,
    degrees: Vec<usize>,
    seen: Vec<bool>,
}

impl Draft {
    /// A random spanning tree, then links that cure dead ends, then any others.
    fn connected(vertices: usize, pairs: Vec<[usize; 2]>, total: usize) -> Self {
        let mut incident = vec![Vec::new(); vertices];
        for (id, pair) in pairs.iter().enumerate() {
            pair.iter().for_each(|&end| incident[end].push(id));
        }
        let states = vec![State::Absent; pairs.len()];
        let mut draft = Self {
            pairs,
            states,
            incident,
            degrees: vec![0; vertices],
            seen: vec![false; vertices],
        };
        let mut sets = DisjointSets::new(vertices);
        let mut missing = total;
        for pass in 0..4 {
            for id in 0..draft.pairs.len() {
                let [u, v] = draft.pairs[id];
                let dead_ends =
                    usize::from(draft.degrees[u] == 1) + usize::from(draft.degrees[v] == 1);
                let wanted = if pass == 0 { sets.union(u, v) } else { dead_ends + pass >= 3 };
                if wanted && missing > 0 && draft.states[id] == State::Absent {
                    draft.toggle(id);
                    missing -= 1;
                }
            }
        }
        draft
    }

    /// Adds or removes a link, and returns the change in the number of odd vertices.
    fn toggle(&mut self, id: usize) -> isize {
        let adding = self.states[id] == State::Absent;
        self.states[id] = if adding { State::TwoWay } else { State::Absent };
        let change = |end: usize| {
            self.degrees[end] = if adding { self.degrees[end] + 1 } else { self.degrees[end] - 1 };
            if self.degrees[end] % 2 == 1 { 1 } else { -1 }
        };
        self.pairs[id].map(change).iter().sum()
    }

    /// Whether `to` is near `from` without link `avoided`.
    fn has_detour(&mut self, from: usize, to: usize, avoided: usize) -> bool {
        let mut queue = vec![from];
        self.seen[from] = true;
        let mut done = 0;
        while done < queue.len().min(MAX_DETOUR_SEARCH) && !self.seen[to] {
            let vertex = queue[done];
            done += 1;
            for &id in self.incident[vertex].iter().filter(|&&id| id != avoided) {
                let [u, v] = self.pairs[id];
                let open = self.states[id] == State::TwoWay
                    || (self.states[id] == State::OneWay && u == vertex);
                if open && !std::mem::replace(&mut self.seen[u ^ v ^ vertex], true) {
                    queue.push(u ^ v ^ vertex);
                }
            }
        }
        let found = self.seen[to];
        queue.into_iter().for_each(|vertex| self.seen[vertex] = false);
        found
    }

    /// Swaps links at random, never away from the target, until it is met.
    fn set_odd_vertices(&mut self, target: usize, rng: &mut ChaCha8Rng) -> bool {
        let mut excess = self.degrees.iter().filter(|&&degree| degree % 2 == 1).count() as isize
            - target as isize;
        for _ in 0..200 * self.pairs.len() {
            if excess == 0 {
                break;
            }
            let [new, old] = [(); 2].map(|()| rng.random_range(0..self.pairs.len()));
            if self.states[new] != State::Absent || self.states[old] == State::Absent {
                continue;
            }
            let after = excess + self.toggle(new) + self.toggle(old);
            let [u, v] = self.pairs[old];
            if after.abs() <= excess.abs() && self.has_detour(u, v, old) {
                excess = after;
            } else {
                self.toggle(old);
                self.toggle(new);
            }
        }
        excess == 0
    }

    /// Makes `count` random links one-way, each in a direction that has a way back.
    fn orient(&mut self, mut count: usize, rng: &mut ChaCha8Rng) -> bool {
        let mut order: Vec<usize> =
            (0..self.pairs.len()).filter(|&id| self.states[id] == State::TwoWay).collect();
        order.shuffle(rng);
        for id in order {
            if count == 0 {
                break;
            }
            let [u, v] = self.pairs[id];
            let ways = if rng.random() { [[u, v], [v, u]] } else { [[v, u], [u, v]] };
            if let Some(way) = ways.into_iter().find(|&[from, to]| self.has_detour(to, from, id)) {
                (self.pairs[id], self.states[id]) = (way, State::OneWay);
                count -= 1;
            }
        }
        count == 0
    }

    /// The links in the order of their vertices, each with whether it is one-way.
    fn links(&self) -> impl Iterator<Item = ([usize; 2], bool)> {
        let present =
            self.pairs.iter().zip(&self.states).filter(|&(_, &state)| state != State::Absent);
        let mut links: Vec<_> =
            present.map(|(&pair, &state)| (pair, state == State::OneWay)).collect();
        links.sort_unstable();
        links.into_iter()
    }
}
