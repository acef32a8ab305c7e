//! Circuits in the caller's ids, and the caller's own rules on them.

use std::fmt;
use std::sync::Arc;

use graph_core::Cost;

use crate::Resource;
use crate::model::{ArcId, Goal, Model, edge_of};

/// A model with the caller's ids.
#[derive(Clone)]
pub(crate) struct Named<N, E> {
    pub(crate) model: Arc<Model>,
    pub(crate) vertices: Arc<[N]>,
    pub(crate) edges: Arc<[E]>,
}

/// A circuit or a path. Edge `i` leaves vertex `i`.
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(1, 0), (0, 1)]);
/// let circuit = circuits::all(&graph)?.next().unwrap();
/// assert_eq!(circuit.vertices, [0.into(), 1.into()]);
/// assert_eq!(circuit.edges, [1.into(), 0.into()]);
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Circuit<N, E> {
    /// The vertices in order. A circuit's first is not repeated; a path has both of its ends.
    pub vertices: Vec<N>,
    /// The edges in order.
    pub edges: Vec<E>,
}

/// A circuit or a path, lent straight from the search's stack. Reading it takes time linear in its
/// length, and allocates nothing.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let graph = petgraph::graph::DiGraph::<(), i64>::from_edges([(0, 1, 2), (1, 0, 3)]);
/// let mut search = circuits::Search::new(&graph);
/// let cost = search.resource().on_edges(|edge| *edge.weight()).id();
/// search.for_each(|circuit| {
///     assert_eq!((circuit.edge_count(), circuit.total(cost)), (2, 5));
///     assert!(circuit.vertices().eq([0.into(), 1.into()]));
///     ControlFlow::Continue(())
/// })?;
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct CircuitRef<'s, N, E> {
    named: &'s Named<N, E>,
    arcs: &'s [ArcId],
    finished: bool,
}

impl<'s, N: Copy, E: Copy> CircuitRef<'s, N, E> {
    #[inline]
    pub(crate) fn new(named: &'s Named<N, E>, arcs: &'s [ArcId], finished: bool) -> Self {
        Self { named, arcs, finished }
    }

    /// The arcs from the documented start. Where no rule can tell, the search may have begun
    /// elsewhere, and an undirected circuit is then turned to leave by the lower of its two edges.
    #[inline]
    fn arcs(&self) -> impl Iterator<Item = ArcId> + Clone + use<'s, N, E> {
        let (model, arcs) = (&self.named.model, self.arcs);
        let is_unrooted = self.finished && model.goal == Goal::Circuits;
        let starts = 0..if is_unrooted { arcs.len() } else { 0 };
        let start = starts.min_by_key(|&at| model.tail(arcs[at])).unwrap_or(0);
        let is_turned = !model.directed && start > 0 && arcs[start] > arcs[start - 1];
        (0..arcs.len()).map(move |step| {
            let at = start + if is_turned { arcs.len() - 1 - step } else { step };
            arcs[at.checked_sub(arcs.len()).unwrap_or(at)] ^ ArcId::from(is_turned)
        })
    }

    /// The number of edges, in constant time.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.arcs.len()
    }

    /// The vertices in order. A finished circuit's first is not repeated.
    pub fn vertices(&self) -> impl Iterator<Item = N> + Clone + use<'s, N, E> {
        let Named { model, vertices, .. } = self.named;
        let last = self.arcs.last().filter(|_| !self.finished || model.seeks_paths());
        let tails = self.arcs().map(|arc| model.tail(arc));
        tails.chain(last.map(|&arc| model.head(arc))).map(|vertex| vertices[vertex as usize])
    }

    /// The edges in order.
    pub fn edges(&self) -> impl Iterator<Item = E> + Clone + use<'s, N, E> {
        let edges = &self.named.edges;
        self.arcs().map(|arc| edges[edge_of(arc)])
    }

    /// A resource's value at the end.
    ///
    /// # Panics
    /// If the search has no such resource.
    pub fn total(&self, resource: Resource) -> Cost {
        let model = &self.named.model;
        let mut arcs = self.arcs().peekable();
        let initial = arcs.peek().map_or(0, |&arc| model.initial(resource.0, model.tail(arc)));
        arcs.fold(initial, |value, arc| model.extend(resource.0, value, arc))
    }

    /// A copy to keep.
    pub fn to_circuit(&self) -> Circuit<N, E> {
        Circuit { vertices: self.vertices().collect(), edges: self.edges().collect() }
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug> fmt::Debug for CircuitRef<'_, N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_circuit().fmt(f)
    }
}

/// A rule of the caller's own. Its answers must depend on their arguments alone, since it may be
/// asked in any order, on any thread, and not about a path that other rules have ruled out.
///
/// ```
/// use circuits::{CircuitRef, Constraint, Search};
/// use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
///
/// struct NoTurn(EdgeIndex, EdgeIndex);
///
/// impl Constraint<NodeIndex, EdgeIndex> for NoTurn {
///     fn allows_step(&self, path: CircuitRef<'_, NodeIndex, EdgeIndex>) -> bool {
///         !path.edges().skip(path.edge_count().saturating_sub(2)).eq([self.0, self.1])
///     }
/// }
///
/// let graph = DiGraph::<(), ()>::from_edges([(0, 1), (1, 0), (1, 0)]);
/// let mut search = Search::new(&graph);
/// assert_eq!(search.constrain(NoTurn(0.into(), 2.into())).count()?.count, 1);
/// # Ok::<(), circuits::Error>(())
/// ```
pub trait Constraint<N, E>: Send + Sync {
    /// Whether the last step of `path` may be taken. The path lists both of its ends, even when
    /// that step closes a circuit.
    fn allows_step(&self, path: CircuitRef<'_, N, E>) -> bool {
        let _ = path;
        true
    }

    /// Whether a finished circuit or path is wanted.
    fn allows(&self, circuit: CircuitRef<'_, N, E>) -> bool {
        let _ = circuit;
        true
    }
}
