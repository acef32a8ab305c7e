//! Running a search: lazily, with a visitor, on several threads, or for the count alone.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::ControlFlow;

use graph_core::Status;
use petgraph::visit::GraphBase;

use crate::circuit::Named;
use crate::engine::{self, Cursor, Hook, Pieces, Plan};
use crate::model::ArcId;
use crate::{Circuit, CircuitRef, Error, Method, Search, count};

/// How many circuits a run found, and whether those are all.
///
/// ```
/// use circuits::{Cancel, Limits, Search, Status};
///
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
/// let cancel = Cancel::new();
/// cancel.cancel();
/// let tally = Search::new(&graph).limits(Limits::new().with_cancel(cancel)).count()?;
/// assert_eq!((tally.complete, tally.status()), (false, Status::Unknown));
/// # Ok::<(), circuits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The number of circuits or paths found.
    pub count: u128,
    /// How many of them were met one by one. The others were counted without listing.
    pub enumerated: u64,
    /// False if a limit or the visitor stopped the run. The count is then only a lower bound.
    pub complete: bool,
}

impl Tally {
    /// `Optimal` for a complete count, `Feasible` for a partial one, and `Unknown` if the run was
    /// stopped before it found anything.
    pub fn status(&self) -> Status {
        match (self.complete, self.count) {
            (true, _) => Status::Optimal,
            (false, 0) => Status::Unknown,
            (false, _) => Status::Feasible,
        }
    }
}

impl<'a, G: GraphBase> Search<'a, G>
where
    G::NodeId: Send + Sync + 'a,
    G::EdgeId: Send + Sync + 'a,
{
    fn plan(&self) -> Result<Plan<'a>, Error> {
        let (named, constraints) = (self.named.clone(), self.constraints.clone());
        let hook: Hook<'a> = Box::new(move |arcs, finished| {
            let path = CircuitRef::new(&named, arcs, finished);
            constraints
                .iter()
                .all(|it| if finished { it.allows(path) } else { it.allows_step(path) })
        });
        let hook = (!self.constraints.is_empty()).then_some(hook);
        Plan::new(self.named.model.clone(), hook, self.method, self.limits.start())
    }

    /// The circuits, found as they are asked for, on the calling thread. The time limit runs from
    /// this call. Time and memory are those of [`for_each`](Self::for_each), plus a copy of each
    /// circuit.
    ///
    /// ```
    /// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 0), (0, 0), (0, 0)]);
    /// assert_eq!(circuits::Search::new(&graph).iter()?.take(2).count(), 2);
    /// # Ok::<(), circuits::Error>(())
    /// ```
    pub fn iter(&self) -> Result<Circuits<'a, G::NodeId, G::EdgeId>, Error> {
        Ok(Circuits { named: self.named.clone(), cursor: Cursor::new(self.plan()?) })
    }

    /// Lends each circuit to `visit` until it breaks, on the calling thread, in an order that is
    /// the same on every run. Memory is linear in the graph.
    ///
    /// With no rules, or with one upper limit on a resource that never falls, the time is
    /// polynomial in the size of the graph and of the output. Other rules can make it NP-hard to
    /// find even one circuit.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 0), (0, 1), (1, 0)]);
    /// let mut first = None;
    /// let tally = circuits::Search::new(&graph).for_each(|circuit| {
    ///     first = Some(circuit.to_circuit());
    ///     ControlFlow::Break(())
    /// })?;
    /// assert!(first.is_some() && tally.count == 1 && !tally.complete);
    /// # Ok::<(), circuits::Error>(())
    /// ```
    pub fn for_each(
        &self,
        mut visit: impl FnMut(CircuitRef<'_, G::NodeId, G::EdgeId>) -> ControlFlow<()>,
    ) -> Result<Tally, Error> {
        let (plan, named) = (self.plan()?, &self.named);
        let mut pieces = Pieces::new(&plan);
        let visit = |arcs: &[ArcId]| visit(CircuitRef::new(named, arcs, true));
        Ok(engine::run(&plan, || pieces.next(&plan), visit))
    }

    /// [`for_each`](Self::for_each) on as many threads as the limits allow. Each visitor has a
    /// state from `init` to itself, and the states are returned.
    ///
    /// The circuits are the same on any number of threads, but their order is not. When one visitor
    /// breaks, the others may still see a few more.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 0), (0, 1), (1, 0)]);
    /// let mut search = circuits::Search::new(&graph);
    /// search.limits(circuits::Limits::new().with_threads(2));
    /// let (_, lengths) = search.par_for_each(|| 0, |sum, circuit| {
    ///     *sum += circuit.edge_count();
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(lengths.iter().sum::<usize>(), 3);
    /// # Ok::<(), circuits::Error>(())
    /// ```
    pub fn par_for_each<S: Send>(
        &self,
        init: impl Fn() -> S + Sync,
        visit: impl Fn(&mut S, CircuitRef<'_, G::NodeId, G::EdgeId>) -> ControlFlow<()> + Sync,
    ) -> Result<(Tally, Vec<S>), Error> {
        let (plan, named) = (self.plan()?, &self.named);
        let mut pieces = Pieces::new(&plan);
        let visit =
            |state: &mut S, arcs: &[ArcId]| visit(state, CircuitRef::new(named, arcs, true));
        engine::run_on_threads(&plan, || pieces.next(&plan), init, visit)
    }

    /// Counts the circuits. [`Method::Auto`] does so without listing them where it can:
    ///
    /// - in a complete graph whose rules depend only on the set of vertices visited, in time
    ///   polynomial in the vertices and in the number of distinct totals;
    /// - in a dense graph of up to 63 vertices, in O(m) time for each feasible set of vertices with
    ///   its totals, for as long as those fit in about 150 MB.
    ///
    /// What is left is enumerated, on as many threads as the limits allow.
    ///
    /// ```
    /// let pairs = (0..20).flat_map(|a| (0..20).map(move |b| (a, b))).filter(|(a, b)| a != b);
    /// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges(pairs);
    /// assert_eq!(circuits::Search::new(&graph).count()?.count, 349_096_664_728_623_316);
    /// # Ok::<(), circuits::Error>(())
    /// ```
    pub fn count(&self) -> Result<Tally, Error> {
        let plan = self.plan()?;
        let mut pieces = Pieces::new(&plan);
        let mut counted = Ok(0u128);
        let next_to_enumerate = || loop {
            let piece = pieces.next(&plan)?;
            let found =
                (plan.method == Method::Auto).then(|| count::without_listing(&plan, &piece));
            let Some(found) = found.flatten() else { return Some(piece) };
            counted = counted.clone().and_then(|sum| count::add(sum, found?));
            counted.as_ref().ok()?;
        };
        let visit = |(): &mut (), _: &[ArcId]| ControlFlow::Continue(());
        let (tally, _) = engine::run_on_threads(&plan, next_to_enumerate, || (), visit)?;
        Ok(Tally { count: count::add(tally.count, counted?)?, ..tally })
    }
}

/// A lazy iterator over circuits or paths, from [`Search::iter`].
///
/// ```
/// let graph = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
/// let mut circuits = circuits::all(&graph)?;
/// assert_eq!(circuits.by_ref().count(), 1);
/// assert!(circuits.tally().complete);
/// # Ok::<(), circuits::Error>(())
/// ```
#[must_use = "nothing is searched until the iterator is used"]
pub struct Circuits<'a, N, E> {
    named: Named<N, E>,
    cursor: Cursor<'a>,
}

impl<N, E> Circuits<'_, N, E> {
    /// What has been found so far. After the last item, it tells whether a limit ended the search.
    pub fn tally(&self) -> Tally {
        self.cursor.tally()
    }
}

impl<N: Copy, E: Copy> Iterator for Circuits<'_, N, E> {
    type Item = Circuit<N, E>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(CircuitRef::new(&self.named, self.cursor.next()?, true).to_circuit())
    }
}

impl<N: Copy, E: Copy> FusedIterator for Circuits<'_, N, E> {}

impl<N, E> fmt::Debug for Circuits<'_, N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Circuits").field("tally", &self.tally()).finish_non_exhaustive()
    }
}
