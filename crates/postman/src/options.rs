//! What is asked of a solve.

use graph_core::{Limits, VertexId};

/// Where the walk ends. `V` names a vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum End<V = VertexId> {
    /// Where it started.
    #[default]
    Closed,
    /// At this vertex.
    At(V),
    /// Wherever is cheapest.
    Free,
}

/// Which algorithm solves the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The best one for the kind of graph.
    #[default]
    Auto,
    /// Sherafat's branch and bound on pseudo-branches. See [`paper`](crate::paper).
    Sherafat,
    /// The GRASP of Negreiros Gomes et al., a heuristic. See [`paper`](crate::paper).
    Grasp,
    /// That GRASP, then Sherafat's branch and bound. See [`paper`](crate::paper).
    Hybrid,
    /// Branch and cut, even where a polynomial method applies.
    BranchAndCut,
}

graph_core::method_names!(Method {
    Auto => "auto",
    Sherafat => "sherafat",
    Grasp => "grasp",
    Hybrid => "hybrid",
    BranchAndCut => "branch-and-cut",
});

/// The ends of the walk, the method and the limits. The default is a closed walk from any vertex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<V = VertexId> {
    /// Where the walk starts, or `None` for wherever is cheapest.
    pub start: Option<V>,
    /// Where it ends.
    pub end: End<V>,
    /// Whether to leave out the links [outside the largest
    /// component](crate::outside_largest_component).
    pub largest_component: bool,
    /// The algorithm.
    pub method: Method,
    /// What the solve may spend.
    pub limits: Limits,
}

impl<V> Default for Options<V> {
    fn default() -> Self {
        Self {
            start: None,
            end: End::Closed,
            largest_component: false,
            method: Method::Auto,
            limits: Limits::new(),
        }
    }
}

impl<V> Options<V> {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets where the walk starts.
    #[must_use]
    pub fn with_start(self, start: V) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Sets where the walk ends.
    #[must_use]
    pub fn with_end(self, end: End<V>) -> Self {
        Self { end, ..self }
    }

    /// Leaves out the links outside the largest component.
    #[must_use]
    pub fn with_largest_component(self) -> Self {
        Self { largest_component: true, ..self }
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

/// The ends of a walk in one form for each meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ends {
    /// A closed walk, through this depot if there is one.
    Closed(Option<VertexId>),
    /// A start and an end, each fixed or free. If both are fixed, they differ.
    Open([Option<VertexId>; 2]),
}

impl Ends {
    pub(crate) fn of(options: &Options) -> Self {
        match options.end {
            End::Closed => Self::Closed(options.start),
            End::At(end) if options.start == Some(end) => Self::Closed(options.start),
            End::At(end) => Self::Open([options.start, Some(end)]),
            End::Free => Self::Open([options.start, None]),
        }
    }

    /// The start and the end, where they are fixed.
    pub(crate) fn fixed(self) -> [Option<VertexId>; 2] {
        match self {
            Self::Closed(depot) => [depot; 2],
            Self::Open(ends) => ends,
        }
    }
}
