//! Distances, and who covers whom.

use graph_core::{
    Adjacency, Cost, Distances, Graph, Link, MAX_ELEMENTS, MAX_TOTAL_COST, Neighbours,
    ShortestPaths, VertexId,
};

use crate::Error;

/// Their matrix takes 800 MB.
const MAX_JUNCTIONS: usize = 10_000;

/// Symmetric distances between vertices, and for each customer the vertices that cover it.
///
/// The triangle inequality is not assumed. Points need no matrix, so memory is linear in the covers.
#[derive(Clone, Debug)]
pub struct Instance {
    distances: Distances,
    covers: Vec<Vec<VertexId>>,
}

impl Instance {
    /// Each vertex is a customer, covered by the vertices within `radius` of it. Takes O(n²) time
    /// for a matrix, and for evenly spread points little more than the covers take to list.
    pub fn with_radius(distances: Distances, radius: Cost) -> Result<Self, Error> {
        validate(&distances)?;
        if radius < 0 {
            return Err(Error::NegativeRadius);
        }
        let neighbours = Neighbours::new(&distances);
        let covers = bounded(vertices(&distances).map(|vertex| neighbours.within(vertex, radius)))?;
        Ok(Self { distances, covers })
    }

    /// Each vertex is a customer, and covers itself and the `count` vertices nearest to it, as
    /// [`Neighbours::nearest`] ranks them. The time is that of [`with_radius`](Self::with_radius).
    pub fn with_nearest(distances: Distances, count: usize) -> Result<Self, Error> {
        validate(&distances)?;
        let (neighbours, mut covers) =
            (Neighbours::new(&distances), vec![Vec::new(); distances.vertex_count()]);
        let covered =
            bounded(vertices(&distances).map(|vertex| neighbours.nearest(vertex, count)))?;
        for (vertex, customers) in vertices(&distances).zip(covered) {
            customers
                .into_iter()
                .chain([vertex])
                .for_each(|customer| covers[customer.index()].push(vertex));
        }
        Ok(Self { distances, covers })
    }

    /// Customer `c` is covered by the vertices in `covers[c]`. Customers need not be vertices.
    /// Each cover is sorted, and a matrix is checked in O(n²) time.
    pub fn with_covers(
        distances: Distances,
        mut covers: Vec<Vec<VertexId>>,
    ) -> Result<Self, Error> {
        validate(&distances)?;
        if let Some(&vertex) =
            covers.iter().flatten().find(|vertex| vertex.index() >= distances.vertex_count())
        {
            return Err(Error::UnknownVertex(vertex));
        }
        for cover in &mut covers {
            cover.sort_unstable();
            cover.dedup();
        }
        Ok(Self { distances, covers: bounded(covers.into_iter())? })
    }

    /// The distances.
    pub fn distances(&self) -> &Distances {
        &self.distances
    }

    /// For each customer, the vertices that cover it, in their order.
    pub fn covers(&self) -> &[Vec<VertexId>] {
        &self.covers
    }
}

fn vertices(distances: &Distances) -> impl Iterator<Item = VertexId> + use<> {
    (0..distances.vertex_count()).map(VertexId::new)
}

fn bounded(lists: impl Iterator<Item = Vec<VertexId>>) -> Result<Vec<Vec<VertexId>>, Error> {
    let mut total = 0;
    let admit = |list: Vec<VertexId>| {
        total += list.len();
        (total <= MAX_ELEMENTS).then_some(list).ok_or(Error::TooLarge(
            "it has over 100,000,000 pairs of a customer and a vertex in range",
        ))
    };
    lists.map(admit).collect()
}

fn validate(distances: &Distances) -> Result<(), Error> {
    let count = distances.vertex_count();
    let longest = distances.longest_if_symmetric().map_err(|[a, b]| {
        let is_symmetric = distances.between(a, b) == distances.between(b, a);
        if is_symmetric { Error::NegativeDistance(a, b) } else { Error::Asymmetric(a, b) }
    })?;
    match count as Cost {
        0 => Err(Error::Empty),
        count if longest > MAX_TOTAL_COST / count => Err(Error::Overflow),
        _ => Ok(()),
    }
}

/// The lengths of the shortest paths between all vertices of a connected street network, each link
/// being open both ways at its lower cost. Takes O(n m log n) time, for up to 10,000 vertices.
pub fn street_distances(graph: &Graph) -> Result<Distances, Error> {
    if graph.vertex_count() > MAX_JUNCTIONS {
        return Err(Error::TooLarge("a street network may have 10,000 junctions"));
    }
    let (mut streets, mut total) = (Graph::new(graph.vertex_count()), 0);
    for link in graph.links() {
        total = link.least_cost().saturating_add(total);
        match link.least_cost() {
            ..0 => return Err(Error::NegativeDistance(link.from, link.to)),
            _ if total > MAX_TOTAL_COST => return Err(Error::Overflow),
            cost => streets.add_link(Link::edge(link.from, link.to, cost)),
        };
    }
    let (adjacency, mut entries) = (Adjacency::outgoing(&streets), Vec::new());
    for from in streets.vertices() {
        let paths = ShortestPaths::new(&streets, &adjacency, [from]);
        for to in streets.vertices() {
            entries.push(paths.distance(to).ok_or(Error::Disconnected(from, to))?);
        }
    }
    Ok(Distances::from_matrix(entries).expect("there is a row for each vertex"))
}
