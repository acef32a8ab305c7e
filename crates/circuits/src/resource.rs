//! Resources: what adds up along a circuit.

use graph_core::Cost;
use petgraph::visit::{IntoEdgeReferences, IntoNodeIdentifiers};

use crate::model::Amounts;
use crate::rule::Comparison;
use crate::{Limit, Rule};

/// Something that adds up along a circuit, such as load or time. It belongs to the
/// [`Search`](crate::Search) that made it. Each comparison makes a [`Rule`], in constant time.
///
/// ```
/// use circuits::{Resource, Search};
///
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 0), (0, 1), (1, 0)]);
/// let mut search = Search::new(&graph);
/// assert_eq!(search.require(Resource::LENGTH.more_than(1)).count()?.count, 1);
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Resource(pub(crate) usize);

impl Resource {
    /// The number of edges travelled. Every search has it.
    pub const LENGTH: Self = Self(0);

    /// `resource <= limit`
    pub fn at_most(self, limit: impl Into<Limit>) -> Rule {
        Rule::compare(self, Comparison::AtMost, limit.into())
    }

    /// `resource >= limit`
    pub fn at_least(self, limit: impl Into<Limit>) -> Rule {
        Rule::compare(self, Comparison::AtLeast, limit.into())
    }

    /// `resource < limit`
    pub fn less_than(self, limit: impl Into<Limit>) -> Rule {
        Rule::compare(self, Comparison::Less, limit.into())
    }

    /// `resource > limit`
    pub fn more_than(self, limit: impl Into<Limit>) -> Rule {
        Rule::compare(self, Comparison::More, limit.into())
    }

    /// `resource = limit`
    pub fn equal_to(self, limit: impl Into<Limit>) -> Rule {
        let limit = limit.into();
        self.at_most(limit.clone()) & self.at_least(limit)
    }

    /// `resource != limit`
    pub fn other_than(self, limit: impl Into<Limit>) -> Rule {
        let limit = limit.into();
        self.less_than(limit.clone()) | self.more_than(limit)
    }
}

/// Says where a new [`Resource`] is used. Each method takes linear time.
///
/// A step from u to v adds u's amount on departure, the edge's, and v's own, and then waits.
/// Rules see the value after all four. Amounts may be negative.
///
/// ```
/// // A time window: wait until a vertex opens, and be there before it closes.
/// let graph = petgraph::graph::DiGraph::<(), i64>::from_edges([(0, 1, 5), (1, 0, 5), (1, 0, 9)]);
/// let (opens, service, closes) = ([0, 20], [0, 3], [30, 25]);
///
/// let mut search = circuits::Search::new(&graph);
/// let time = search
///     .resource()
///     .on_edges(|edge| *edge.weight())
///     .on_departure(|vertex| service[vertex.index()])
///     .wait_until(|vertex| Some(opens[vertex.index()]))
///     .id();
/// let closing = search.local_limit(|vertex| Some(closes[vertex.index()]));
/// assert_eq!(search.each_step(time.at_most(closing)).count()?.count, 1);
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "`id` gives the resource"]
pub struct ResourceBuilder<'s, G> {
    pub(crate) graph: G,
    pub(crate) amounts: &'s mut Amounts,
    pub(crate) id: Resource,
}

impl<G: IntoEdgeReferences + IntoNodeIdentifiers> ResourceBuilder<'_, G> {
    /// Sets the amount for travelling each edge.
    pub fn on_edges(self, amount: impl FnMut(G::EdgeRef) -> Cost) -> Self {
        self.amounts.edges = self.graph.edge_references().map(amount).collect();
        self
    }

    /// Sets each vertex's own amount, added on arrival. That of the first vertex is added at the
    /// end of a circuit, and at the start of a path.
    pub fn on_vertices(self, amount: impl FnMut(G::NodeId) -> Cost) -> Self {
        self.amounts.arrivals = self.graph.node_identifiers().map(amount).collect();
        self
    }

    /// Sets the amount for leaving each vertex, such as a service time.
    pub fn on_departure(self, amount: impl FnMut(G::NodeId) -> Cost) -> Self {
        self.amounts.departures = self.graph.node_identifiers().map(amount).collect();
        self
    }

    /// Raises the resource to a vertex's value whenever it is lower there, at the start too.
    pub fn wait_until(self, opening: impl FnMut(G::NodeId) -> Option<Cost>) -> Self {
        self.amounts.openings = self.graph.node_identifiers().map(opening).collect();
        self
    }

    /// The resource, for use in rules.
    pub fn id(self) -> Resource {
        self.id
    }
}
