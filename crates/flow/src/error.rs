//! Why a solve has no answer.

use graph_core::{Cost, MAX_ELEMENTS};

/// Why a solve has no answer. Vertices `V` and arcs `A` are positions in the caller's slices, or
/// the ids of the caller's petgraph graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = usize, A = usize> {
    /// No flow meets the supplies and the bounds. These vertices are a cut: their supplies, plus the
    /// lower bounds of the arcs that enter them, exceed the upper bounds of the arcs that leave them.
    #[error("no feasible flow: a set of {} vertices must send more than its arcs allow", .0.len())]
    Infeasible(Vec<V>),
    /// The supplies do not add up to zero.
    #[error("supplies and demands do not balance: they add up to {total}, not 0")]
    Unbalanced {
        /// The sum of the supplies.
        total: i64,
    },
    /// There are feasible flows of ever lower cost. These arcs, in order, are a cycle of negative cost
    /// with no upper bound.
    #[error("the cost is unbounded: a cycle of {} arcs has negative cost and no upper bound", .0.len())]
    Unbounded(Vec<A>),
    /// The input exceeds [`MAX_COST_SUM`](crate::MAX_COST_SUM) or
    /// [`MAX_FLOW_SUM`](crate::MAX_FLOW_SUM), or the answer does not fit its type.
    #[error("the costs, bounds or supplies are too large for 64-bit arithmetic")]
    Overflow,
    /// The time ran out, or the solve was cancelled, before there was an answer.
    #[error("stopped before there was an answer")]
    Stopped {
        /// No feasible flow costs less than this.
        bound: Option<Cost>,
    },
    /// There are more than [`MAX_ELEMENTS`] vertices or arcs.
    #[error("a network may have at most {MAX_ELEMENTS} vertices and as many arcs")]
    TooLarge,
    /// The network does not have this vertex.
    #[error("vertex {0} is not in the network")]
    UnknownVertex(usize),
    /// The network does not have this arc.
    #[error("arc {0} is not in the network")]
    UnknownArc(usize),
    /// This arc's lower bound is above its upper bound.
    #[error("the lower bound of arc {0:?} is above its upper bound")]
    CrossedBounds(A),
    /// This link's capacity is negative or not a number.
    #[error("the capacity of link {0:?} is negative or not a number")]
    BadCapacity(A),
    /// The source of a maximum flow is also its sink.
    #[error("the source and the sink are the same vertex")]
    SourceIsSink,
}

impl Error {
    /// The same error in the caller's ids.
    pub(crate) fn rename<V, A>(
        self,
        vertex_id: impl Fn(usize) -> V,
        arc_id: impl Fn(usize) -> A,
    ) -> Error<V, A> {
        match self {
            Self::Infeasible(cut) => Error::Infeasible(cut.into_iter().map(vertex_id).collect()),
            Self::Unbounded(cycle) => Error::Unbounded(cycle.into_iter().map(arc_id).collect()),
            Self::CrossedBounds(arc) => Error::CrossedBounds(arc_id(arc)),
            Self::BadCapacity(link) => Error::BadCapacity(arc_id(link)),
            Self::Unbalanced { total } => Error::Unbalanced { total },
            Self::Overflow => Error::Overflow,
            Self::Stopped { bound } => Error::Stopped { bound },
            Self::TooLarge => Error::TooLarge,
            Self::UnknownVertex(vertex) => Error::UnknownVertex(vertex),
            Self::UnknownArc(arc) => Error::UnknownArc(arc),
            Self::SourceIsSink => Error::SourceIsSink,
        }
    }
}
