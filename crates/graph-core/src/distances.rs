//! The distance between every two vertices, from coordinates or from a matrix.

use std::sync::Arc;

use crate::{Cost, VertexId};

/// How a whole distance follows from two points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// Euclidean, to the nearest integer, halves up: TSPLIB's `EUC_2D`.
    Rounded,
    /// Euclidean, rounded up: TSPLIB's `CEIL_2D`.
    Ceiling,
    /// Euclidean, rounded down.
    Floor,
    /// Euclidean over √10, rounded up: TSPLIB's `ATT`.
    Att,
    /// Kilometres between latitudes and longitudes written as degrees.minutes: TSPLIB's `GEO`.
    Geo,
}

impl Metric {
    /// The distance between two points, in constant time. One beyond a [`Cost`] saturates.
    ///
    /// ```
    /// assert_eq!(graph_core::Metric::Rounded.distance([0.0, 0.0], [1.5, 2.0]), 3);
    /// ```
    #[inline]
    pub fn distance(self, a: [f64; 2], b: [f64; 2]) -> Cost {
        let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
        let square = dx * dx + dy * dy;
        (match self {
            Self::Rounded => square.sqrt() + 0.5,
            Self::Ceiling => square.sqrt().ceil(),
            Self::Floor => square.sqrt(),
            Self::Att => (square / 10.0).sqrt().ceil(),
            Self::Geo => great_circle(a, b) + 1.0,
        }) as Cost
    }
}

fn great_circle(a: [f64; 2], b: [f64; 2]) -> f64 {
    // The published optima depend on TSPLIB's short value of π.
    #[allow(clippy::approx_constant)]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let ([north_a, east_a], [north_b, east_b]) = (a.map(radians), b.map(radians));
    let across = (east_a - east_b).cos();
    let (apart, together) = ((north_a - north_b).cos(), (north_a + north_b).cos());
    let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
    EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos()
}

/// The distances of a complete graph. Those between points are computed when asked for, so that
/// memory stays linear. Clones share a matrix.
///
/// ```
/// use graph_core::{Distances, Metric, VertexId};
///
/// let distances = Distances::from_points(vec![[0.0, 0.0], [3.0, 4.0]], Metric::Rounded);
/// assert_eq!(distances.between(VertexId::new(0), VertexId::new(1)), 5);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Distances {
    vertex_count: usize,
    source: Source,
}

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Points(Vec<[f64; 2]>, Metric),
    Matrix(Arc<Vec<Cost>>),
}

impl Distances {
    /// The distances between points, in constant time.
    pub fn from_points(points: Vec<[f64; 2]>, metric: Metric) -> Self {
        Self { vertex_count: points.len(), source: Source::Points(points, metric) }
    }

    /// The distances in a square matrix, given row by row, or `None` if `entries` is not square.
    /// The diagonal is not used. Takes constant time.
    pub fn from_matrix(entries: Vec<Cost>) -> Option<Self> {
        let vertex_count = entries.len().isqrt();
        let is_square = vertex_count * vertex_count == entries.len();
        is_square.then_some(Self { vertex_count, source: Source::Matrix(Arc::new(entries)) })
    }

    /// The points and their metric, unless the distances are a matrix.
    pub fn points(&self) -> Option<(&[[f64; 2]], Metric)> {
        match &self.source {
            Source::Points(points, metric) => Some((points, *metric)),
            Source::Matrix(_) => None,
        }
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The distance from one vertex to another, in constant time. To itself it is 0.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline]
    pub fn between(&self, from: VertexId, to: VertexId) -> Cost {
        let (from, to) = (from.index(), to.index());
        assert!(from.max(to) < self.vertex_count, "there is no such vertex");
        match &self.source {
            _ if from == to => 0,
            Source::Points(points, metric) => metric.distance(points[from], points[to]),
            Source::Matrix(entries) => entries[from * self.vertex_count + to],
        }
    }

    /// A length that no distance exceeds, or else two vertices whose distance is negative or differs
    /// with the direction. Takes linear time for points, and quadratic time for a matrix.
    #[doc(hidden)]
    pub fn longest_if_symmetric(&self) -> Result<Cost, [VertexId; 2]> {
        // Half the way round the earth, in kilometres.
        const ANTIPODES: f64 = 20_040.0;
        if let Source::Points(points, metric) = &self.source {
            let offsets =
                points.iter().map(|it| (it[0] - points[0][0]).hypot(it[1] - points[0][1]));
            let spans = offsets.map(|it| if it.is_nan() { f64::INFINITY } else { 2.0 * it + 1.0 });
            let least = if *metric == Metric::Geo { ANTIPODES } else { 0.0 };
            return Ok(spans.fold(least, f64::max) as Cost);
        }
        let mut pairs = (0..self.vertex_count).flat_map(|b| (0..b).map(move |a| [a, b]));
        pairs.try_fold(0, |longest, pair| {
            let [a, b] = pair.map(VertexId::new);
            let distance = self.between(a, b);
            let is_sound = distance >= 0 && distance == self.between(b, a);
            if is_sound { Ok(distance.max(longest)) } else { Err([a, b]) }
        })
    }

    /// Whether each distance is the same both ways. Takes constant time for points, and quadratic
    /// time for a matrix.
    pub fn is_symmetric(&self) -> bool {
        let Source::Matrix(entries) = &self.source else { return true };
        let n = self.vertex_count;
        (0..n).all(|a| (0..a).all(|b| entries[a * n + b] == entries[b * n + a]))
    }
}
