//! Lists and counts the elementary circuits of a graph, or its elementary paths between two
//! vertices, under rules on the resources that they use.
//!
//! [`all`] and [`solve_petgraph`] are the short ways in. [`Search`] has the rest: any number of
//! resources, [`Rule`]s joined by `&`, `|` and `!`, time windows, threads, and counting.
//!
//! ```
//! use circuits::{Resource, Search};
//! use circuits::petgraph::graph::{DiGraph, NodeIndex};
//!
//! // A depot and three customers, each joined to every other.
//! let demands = [0, 10, 20, 30];
//! let pairs = (0..4).flat_map(|a| (0..4).map(move |b| (a, b))).filter(|(a, b)| a != b);
//! let graph = DiGraph::<(), ()>::from_edges(pairs);
//!
//! let mut search = Search::new(&graph);
//! let load = search.resource().on_vertices(|vertex| demands[vertex.index()]).id();
//! search.through(NodeIndex::new(0)).require(load.at_most(40) & Resource::LENGTH.at_least(3));
//!
//! assert_eq!(search.count()?.count, 4);
//! for route in search.iter()? {
//!     assert_eq!(route.vertices.len(), 3);
//!     search.check(route.vertices[0], &route.edges)?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What a circuit is
//!
//! - A circuit is a closed sequence of edges that repeats no vertex and no edge. A loop is one,
//!   and parallel edges make different circuits.
//! - It starts at the root given to [`Search::through`], or else at that one of its vertices which
//!   the graph lists first. Rules on each step are read from there.
//! - In an undirected graph it is reported once, if the rules allow either direction. If they
//!   allow both, it leaves its start by that one of its two edges which the graph lists first.
//!
//! Memory is linear in the graph however many circuits there are, and nothing recurses on it.

mod check;
mod circuit;
mod count;
mod engine;
mod error;
mod model;
mod resource;
mod rule;
mod run;
mod search;

use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

pub use check::CheckError;
pub use circuit::{Circuit, CircuitRef, Constraint};
pub use error::Error;
pub use graph_core::{self, Cancel, Cost, Limits, Progress, Status, petgraph};
pub use resource::{Resource, ResourceBuilder};
pub use rule::{Limit, Rule};
pub use run::{Circuits, Tally};
pub use search::{Method, Search};

/// Every elementary circuit, lazily. With n vertices, m edges and c circuits, the whole takes
/// O((n + m)(c + 1)) time, besides sorting the vertices, and O(n + m) memory.
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0), (1, 1)]);
/// assert_eq!(circuits::all(&graph)?.count(), 2);
/// # Ok::<(), circuits::Error>(())
/// ```
pub fn all<'a, G>(graph: G) -> Result<Circuits<'a, G::NodeId, G::EdgeId>, Error>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
    G::NodeId: Send + Sync + 'a,
    G::EdgeId: Send + Sync + 'a,
{
    Search::new(graph).iter()
}

/// The elementary circuits whose weights add up to at most `budget`, lazily. Weights may be
/// negative. If none is, the time is polynomial in the size of the graph and of the output.
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), i64>::from_edges([(0, 1, 2), (1, 0, 3), (1, 0, 9)]);
/// let light: Vec<_> = circuits::solve_petgraph(&graph, |edge| *edge.weight(), 5)?.collect();
/// assert_eq!(light.len(), 1);
/// assert_eq!(light[0].edges, [0.into(), 1.into()]);
/// # Ok::<(), circuits::Error>(())
/// ```
pub fn solve_petgraph<'a, G>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> Cost,
    budget: Cost,
) -> Result<Circuits<'a, G::NodeId, G::EdgeId>, Error>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
    G::NodeId: Send + Sync + 'a,
    G::EdgeId: Send + Sync + 'a,
{
    let mut search = Search::new(graph);
    let weight = search.resource().on_edges(weight).id();
    search.require(weight.at_most(budget)).iter()
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
