//! The mixed multigraph.

/// A cost in integer units. Decimal costs are scaled before they reach a solver.
pub type Cost = i64;

/// The most that the costs of an instance may add up to, in absolute value. The room left in a
/// [`Cost`] is for the solvers' dual values.
pub const MAX_TOTAL_COST: Cost = 10_000_000_000_000_000;

/// The most vertices, and the most links, that an instance may have.
pub const MAX_ELEMENTS: usize = 100_000_000;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at a position, counted from 0.
            ///
            /// # Panics
            /// If the position does not fit 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an id must fit 32 bits");
                Self(index as u32)
            }

            /// The position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

index_type!(
    /// A vertex of a [`Graph`].
    VertexId
);
index_type!(
    /// A link of a [`Graph`]: its position in the order of insertion.
    LinkId
);

/// A two-way edge or a one-way arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The tail.
    pub from: VertexId,
    /// The head.
    pub to: VertexId,
    /// The cost from tail to head.
    pub cost: Cost,
    /// The cost from head to tail, or `None` on a one-way link.
    pub reverse_cost: Option<Cost>,
    /// Whether a postman has to serve the link, or may merely use it.
    pub required: bool,
}

impl Link {
    /// A required link with the same cost both ways.
    pub const fn edge(from: VertexId, to: VertexId, cost: Cost) -> Self {
        Self::windy(from, to, cost, cost)
    }

    /// A required one-way link.
    pub const fn arc(from: VertexId, to: VertexId, cost: Cost) -> Self {
        Self { from, to, cost, reverse_cost: None, required: true }
    }

    /// A required link with a cost for each way.
    pub const fn windy(from: VertexId, to: VertexId, cost: Cost, reverse_cost: Cost) -> Self {
        Self { from, to, cost, reverse_cost: Some(reverse_cost), required: true }
    }

    /// The same link, required or optional.
    #[must_use]
    pub const fn with_required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// Whether the link can only be travelled from tail to head.
    #[inline]
    pub const fn is_one_way(&self) -> bool {
        self.reverse_cost.is_none()
    }

    /// Whether both ends are the same vertex.
    #[inline]
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }

    /// The end that is not `vertex`.
    #[inline]
    pub fn opposite(&self, vertex: VertexId) -> VertexId {
        if vertex == self.from { self.to } else { self.from }
    }

    /// The cost of the cheaper way.
    #[inline]
    pub fn least_cost(&self) -> Cost {
        self.reverse_cost.map_or(self.cost, |reverse| reverse.min(self.cost))
    }

    /// The cost of entering the link at `vertex`, or `None` where it cannot be entered. A loop is
    /// travelled the cheaper way round.
    #[inline]
    pub fn cost_from(&self, vertex: VertexId) -> Option<Cost> {
        match (vertex == self.from, vertex == self.to) {
            (true, true) => Some(self.least_cost()),
            (true, false) => Some(self.cost),
            (false, true) => self.reverse_cost,
            (false, false) => None,
        }
    }
}

/// One pass along a link, in Giro's ids or in the caller's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<V = VertexId, L = LinkId> {
    /// The link travelled.
    pub link: L,
    /// Where the step begins.
    pub from: V,
    /// Where it ends.
    pub to: V,
}

/// A mixed multigraph: edges and arcs side by side, loops and parallel links included. Adding
/// or looking up a link takes constant time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    vertex_count: usize,
    links: Vec<Link>,
}

impl Graph {
    /// A graph with this many vertices and no links.
    pub fn new(vertex_count: usize) -> Self {
        Self { vertex_count, links: Vec::new() }
    }

    /// Adds a vertex with no links.
    pub fn add_vertex(&mut self) -> VertexId {
        self.vertex_count += 1;
        VertexId::new(self.vertex_count - 1)
    }

    /// Adds a link. The graph grows to hold both of its ends.
    pub fn add_link(&mut self, link: Link) -> LinkId {
        self.vertex_count = self.vertex_count.max(link.from.max(link.to).index() + 1);
        self.links.push(link);
        LinkId::new(self.links.len() - 1)
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of links.
    #[inline]
    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// The link with this id.
    ///
    /// # Panics
    /// If the graph has no such link.
    #[inline]
    pub fn link(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }

    /// All links, in the order of their ids.
    #[inline]
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// All links, each with its id.
    pub fn links_with_ids(&self) -> impl ExactSizeIterator<Item = (LinkId, &Link)> + Clone {
        self.links.iter().enumerate().map(|(index, link)| (LinkId::new(index), link))
    }

    /// All vertices, in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.vertex_count).map(VertexId::new)
    }
}

impl Extend<Link> for Graph {
    fn extend<I: IntoIterator<Item = Link>>(&mut self, links: I) {
        let links = links.into_iter();
        self.links.reserve(links.size_hint().0);
        for link in links {
            self.add_link(link);
        }
    }
}

impl FromIterator<Link> for Graph {
    fn from_iter<I: IntoIterator<Item = Link>>(links: I) -> Self {
        let mut graph = Self::default();
        graph.extend(links);
        graph
    }
}
