//! Posing a search.

use std::sync::Arc;
use std::{fmt, mem};

use graph_core::{Cost, Limits, MAX_ELEMENTS};
use petgraph::visit::{
    EdgeRef, GraphBase, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable,
};

use crate::circuit::Named;
use crate::model::{Amounts, Goal, Model};
use crate::rule::Scope;
use crate::{Constraint, Error, Limit, Resource, ResourceBuilder, Rule};

/// How to search. All methods find the same circuits.
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
/// let tally = circuits::Search::new(&graph).method(circuits::Method::Paper).count()?;
/// assert_eq!((tally.count, tally.enumerated), (1, 1));
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Johnson's search with bounds on the rest of the way, on bitsets where the graph is small and
    /// dense. It counts without listing where it can.
    #[default]
    Auto,
    /// Johnson's algorithm (1975). Rules are tested where they apply, with no look ahead.
    Johnson,
    /// Algorithm 4 of Randel, Pereira, Costa, Aloise and Rocha: backtracking that tests the rules
    /// on each step and never leaves a vertex blocked. It uses one thread.
    Paper,
}

graph_core::method_names!(Method {
    Auto => "auto",
    Johnson => "johnson",
    Paper => "paper",
});

/// A search for circuits or paths in the caller's graph. Pose it with the setters, then run it any
/// number of times with [`iter`](Self::iter), [`for_each`](Self::for_each),
/// [`par_for_each`](Self::par_for_each) or [`count`](Self::count), which report any mistake made
/// in posing it.
///
/// ```
/// use circuits::{Resource, Search};
///
/// let graph = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0), (2, 3)]);
/// let mut search = Search::new(&graph);
/// assert_eq!(search.count()?.count, 1);
/// assert_eq!(search.between(0.into(), 3.into()).count()?.count, 2);
/// assert_eq!(search.each_step(Resource::LENGTH.at_most(2)).count()?.count, 1);
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone)]
pub struct Search<'a, G: GraphBase> {
    graph: G,
    pub(crate) named: Named<G::NodeId, G::EdgeId>,
    pub(crate) constraints: Vec<Arc<dyn Constraint<G::NodeId, G::EdgeId> + 'a>>,
    pub(crate) method: Method,
    pub(crate) limits: Limits,
}

impl<'a, G> Search<'a, G>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
{
    /// A search for all circuits, with no rules. Copies the graph's shape in linear time.
    pub fn new(graph: G) -> Self {
        let vertices: Arc<[_]> = graph.node_identifiers().collect();
        let mut numbers = vec![0; graph.node_bound()];
        for (number, &vertex) in vertices.iter().enumerate() {
            numbers[graph.to_index(vertex)] = number as u32;
        }
        let ends_of = |edge: G::EdgeRef| {
            [edge.source(), edge.target()].map(|end| numbers[graph.to_index(end)])
        };
        let edges: Arc<[_]> = graph.edge_references().map(|edge| edge.id()).collect();
        let model = Arc::new(Model {
            vertex_count: vertices.len(),
            ends: graph.edge_references().map(ends_of).collect(),
            directed: graph.is_directed(),
            goal: Goal::Circuits,
            resources: vec![Amounts { per_step: 1, ..Amounts::default() }],
            each_step: Rule::default(),
            finished: Rule::default(),
            fault: (vertices.len().max(edges.len()) > MAX_ELEMENTS).then_some(Error::TooLarge),
        });
        let named = Named { model, vertices, edges };
        Self { graph, named, constraints: Vec::new(), method: Method::Auto, limits: Limits::new() }
    }

    fn model(&mut self) -> &mut Model {
        Arc::make_mut(&mut self.named.model)
    }

    /// Looks only for the circuits through `root`, which start there. Takes linear time.
    pub fn through(&mut self, root: G::NodeId) -> &mut Self {
        self.between(root, root)
    }

    /// Looks for the elementary paths from `source` to `target` or, if these are one vertex, for
    /// the circuits through it. Takes linear time.
    pub fn between(&mut self, source: G::NodeId, target: G::NodeId) -> &mut Self {
        match [source, target].map(|end| self.named.vertices.iter().position(|&it| it == end)) {
            [Some(from), Some(to)] => self.model().goal = Goal::Between(from as u32, to as u32),
            _ => self.model().fault = Some(Error::UnknownVertex),
        }
        self
    }

    /// Adds a resource, which is 0 everywhere until the builder says otherwise.
    pub fn resource(&mut self) -> ResourceBuilder<'_, G> {
        let graph = self.graph;
        let resources = &mut self.model().resources;
        let id = Resource(resources.len());
        resources.push(Amounts::default());
        ResourceBuilder { graph, amounts: &mut resources[id.0], id }
    }

    /// A limit that is read at the vertex just reached, which for a finished circuit is its first.
    /// Where it is `None`, any comparison with it holds. Takes linear time.
    pub fn local_limit(&self, limit: impl FnMut(G::NodeId) -> Option<Cost>) -> Limit {
        Limit(Scope::Local(self.named.vertices.iter().copied().map(limit).collect()))
    }

    /// Adds a rule that the finished circuit or path must meet.
    pub fn require(&mut self, rule: Rule) -> &mut Self {
        let finished = &mut self.model().finished;
        *finished = mem::take(finished) & rule;
        self
    }

    /// Adds a rule that must hold after every step, the last included.
    pub fn each_step(&mut self, rule: Rule) -> &mut Self {
        let each_step = &mut self.model().each_step;
        *each_step = mem::take(each_step) & rule;
        self
    }

    /// Adds a rule of the caller's own. The search cannot look ahead on it, or count without
    /// listing.
    pub fn constrain(&mut self, rule: impl Constraint<G::NodeId, G::EdgeId> + 'a) -> &mut Self {
        self.constraints.push(Arc::new(rule));
        self
    }

    /// Sets the method.
    pub fn method(&mut self, method: Method) -> &mut Self {
        self.method = method;
        self
    }

    /// Sets the time, the cancel flag, the threads and the progress callback, whose steps are
    /// circuits. Nothing here is random, so the seed is not used.
    pub fn limits(&mut self, limits: Limits) -> &mut Self {
        self.limits = limits;
        self
    }
}

impl<G: GraphBase> fmt::Debug for Search<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("each_step", &self.named.model.each_step)
            .field("finished", &self.named.model.finished)
            .field("method", &self.method)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
