//! What every Giro solver stands on: a mixed multigraph, its basic algorithms, and one vocabulary
//! of [`Limits`], [`Progress`] and [`Status`].
//!
//! Loops and parallel links are kept everywhere, and nothing recurses on the input.
//!
//! ```
//! use graph_core::{Adjacency, Graph, Ids, Link, ShortestPaths};
//!
//! let mut ids = Ids::new();
//! let [home, shop, park] = ["home", "shop", "park"].map(|name| ids.intern(name));
//! let mut graph = Graph::new(ids.len());
//! graph.add_link(Link::edge(home, shop, 4));
//! graph.add_link(Link::arc(park, shop, 1));
//!
//! let paths = ShortestPaths::new(&graph, &Adjacency::outgoing(&graph), [park]);
//! assert_eq!(paths.distance(home), Some(5));
//! ```

mod adjacency;
mod components;
mod disjoint_sets;
mod distances;
mod euler;
mod graph;
mod ids;
mod interop;
mod limits;
mod method;
mod neighbours;
mod shortest_paths;
mod status;

pub use adjacency::Adjacency;
#[doc(hidden)]
pub use adjacency::Buckets;
pub use components::Components;
#[doc(hidden)]
pub use disjoint_sets::DisjointSets;
pub use distances::{Distances, Metric};
pub use euler::{EulerError, Repeats, euler_walk};
pub use graph::{Cost, Graph, Link, LinkId, MAX_ELEMENTS, MAX_TOTAL_COST, Step, VertexId};
pub use ids::Ids;
pub use interop::Imported;
pub use limits::{Cancel, Clock, Limits, Progress};
pub use method::UnknownMethod;
pub use neighbours::Neighbours;
pub use petgraph;
pub use shortest_paths::ShortestPaths;
pub use status::{Status, gap};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
