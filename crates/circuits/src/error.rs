//! Why a search cannot be run.

use graph_core::MAX_ELEMENTS;

use crate::Rule;

/// Why a search cannot be run. Being stopped is no error: see [`Tally`](crate::Tally).
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), ()>::new();
/// let outcome = circuits::Search::new(&graph).through(7.into()).count();
/// assert_eq!(outcome, Err(circuits::Error::UnknownVertex));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The root, or an end of the paths, is not in the graph.
    #[error("the root or the target is not a vertex of the graph")]
    UnknownVertex,
    /// A rule has a resource or a limit that this search cannot have made.
    #[error("a rule uses a resource or a limit of another search")]
    ForeignRule,
    /// A rule is nested more deeply than [`Rule::MAX_DEPTH`].
    #[error("a rule is nested more than {} deep", Rule::MAX_DEPTH)]
    TooDeep,
    /// The graph has more than [`MAX_ELEMENTS`] vertices or edges.
    #[error("the graph has more than {MAX_ELEMENTS} vertices or edges")]
    TooLarge,
    /// The amounts of a resource add up to more than 10^18 in absolute value.
    #[error("the amounts of a resource add up to more than 10^18; use a larger unit")]
    Overflow,
    /// The count, or a count of partial circuits on the way to it, does not fit 128 bits.
    #[error("the count does not fit 128 bits")]
    CountOverflow,
    /// The system would not start the threads.
    #[error("the threads cannot be started: {0}")]
    Threads(String),
}
