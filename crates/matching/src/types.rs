//! Problems, solutions and errors.

use graph_core::{Cost, MAX_ELEMENTS, MAX_TOTAL_COST, Status};

/// Two vertices, counted from 0, and a weight.
pub type Edge = (usize, usize, Cost);

/// Which matching is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The lightest one that covers every vertex.
    MinCostPerfect,
    /// The heaviest one, of any size.
    MaxWeight,
}

/// A matching, with the dual solution that bounds it. `E` names an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<E = usize> {
    /// Optimal, unless the solve was stopped.
    pub status: Status,
    /// The total weight.
    pub objective: Cost,
    /// The value of the duals: no matching is better.
    pub bound: Cost,
    /// The matched edges, in input order.
    pub edges: Vec<E>,
    /// The proof of the bound.
    pub duals: Duals,
}

/// A solution of the [dual program](crate), with every value **doubled** to make it an integer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duals {
    /// 2y for each vertex.
    pub vertices: Vec<Cost>,
    /// The odd sets with z > 0. They are nested, and each comes after the sets that contain it.
    pub blossoms: Vec<Blossom>,
    /// For each vertex, the smallest blossom that holds it.
    pub innermost: Vec<Option<usize>>,
}

impl Duals {
    /// Duals from their parts, to [check](crate::check_duals) stored ones.
    pub fn new(vertices: Vec<Cost>, blossoms: Vec<Blossom>, innermost: Vec<Option<usize>>) -> Self {
        Self { vertices, blossoms, innermost }
    }
}

/// An odd set of vertices in a dual solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blossom {
    /// 2z.
    pub dual: Cost,
    /// The smallest blossom that contains this one.
    pub parent: Option<usize>,
}

impl Blossom {
    /// A blossom from its parts.
    pub fn new(dual: Cost, parent: Option<usize>) -> Self {
        Self { dual, parent }
    }
}

/// Why there is no answer. `V` names a vertex.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = usize> {
    /// There is no perfect matching. These vertices are Tutte's barrier: without them, more
    /// components are odd than there are vertices here to match them to.
    #[error("there is no perfect matching: removing {} vertices leaves more odd components than that", .0.len())]
    Infeasible(Vec<V>),
    /// There is no T-join, since the component of this vertex has an odd number of terminals.
    #[error("there is no T-join: a component holds an odd number of terminals")]
    OddComponent(V),
    /// The limits ended the solve before any perfect matching was found.
    #[error("stopped before a perfect matching was found")]
    #[non_exhaustive]
    Stopped {
        /// No perfect matching costs less.
        bound: Cost,
    },
    /// An edge or a terminal cites a vertex past the last.
    #[error("there is no vertex {0}")]
    UnknownVertex(usize),
    /// The weights are too large for exact arithmetic.
    #[error("the weights add up to more than {MAX_TOTAL_COST} in absolute value")]
    Overflow,
    /// The graph is too large.
    #[error("more than {MAX_ELEMENTS} vertices or edges")]
    TooLarge,
}

impl Error {
    pub(crate) fn map_vertices<V>(self, name: impl Fn(usize) -> V) -> Error<V> {
        match self {
            Self::Infeasible(barrier) => Error::Infeasible(barrier.into_iter().map(name).collect()),
            Self::OddComponent(vertex) => Error::OddComponent(name(vertex)),
            Self::Stopped { bound } => Error::Stopped { bound },
            Self::UnknownVertex(vertex) => Error::UnknownVertex(vertex),
            Self::Overflow => Error::Overflow,
            Self::TooLarge => Error::TooLarge,
        }
    }
}

/// Refuses what the solvers cannot take.
pub(crate) fn validate(vertex_count: usize, edges: &[Edge]) -> Result<(), Error> {
    if vertex_count.max(edges.len()) > MAX_ELEMENTS {
        return Err(Error::TooLarge);
    }
    let (mut last, mut total) = (0, 0u64);
    for &(u, v, weight) in edges {
        last = last.max(u.max(v));
        total = total.saturating_add(weight.unsigned_abs());
    }
    if !edges.is_empty() && last >= vertex_count {
        return Err(Error::UnknownVertex(last));
    }
    if total > MAX_TOTAL_COST as u64 { Err(Error::Overflow) } else { Ok(()) }
}
