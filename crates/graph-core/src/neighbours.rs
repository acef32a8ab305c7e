//! Which vertices are near a vertex.

use std::collections::BinaryHeap;

use crate::{Cost, Distances, Metric, VertexId};

/// Ranges of the tree up to this size are scanned.
const LEAF: usize = 12;

/// Finds the vertices near a vertex. For points in the plane it is a k-d tree, built in
/// O(n log n) time. For any other distances each question takes linear time.
///
/// ```
/// use graph_core::{Distances, Metric, Neighbours, VertexId};
///
/// let distances = Distances::from_points(vec![[0.0, 0.0], [9.0, 0.0], [0.0, 2.0]], Metric::Rounded);
/// assert_eq!(Neighbours::new(&distances).nearest(VertexId::new(0), 1), [VertexId::new(2)]);
/// ```
#[derive(Clone, Debug)]
pub struct Neighbours<'a> {
    distances: &'a Distances,
    /// The points, if nearness is Euclidean.
    plane: Option<(&'a [[f64; 2]], Metric)>,
    /// The vertices. The middle of each range splits it, by x and by y in turn.
    tree: Vec<u32>,
}

impl<'a> Neighbours<'a> {
    /// Indexes the vertices.
    pub fn new(distances: &'a Distances) -> Self {
        let plane = distances.points().filter(|(_, metric)| *metric != Metric::Geo);
        let mut tree: Vec<u32> = (0..distances.vertex_count() as u32).collect();
        let mut ranges = vec![(&mut tree[..], 0)];
        while let (Some((range, axis)), Some((points, _))) = (ranges.pop(), plane) {
            if range.len() > LEAF {
                let key = |vertex: &u32| points[*vertex as usize][axis];
                let (low, _, high) =
                    range.select_nth_unstable_by(range.len() / 2, |a, b| key(a).total_cmp(&key(b)));
                ranges.extend([(low, 1 - axis), (high, 1 - axis)]);
            }
        }
        Self { distances, plane, tree }
    }

    /// The `count` other vertices nearest to `centre`, the nearest first. Points are ranked before
    /// their distances are rounded, and a tie goes to the later vertex.
    pub fn nearest(&self, centre: VertexId, count: usize) -> Vec<VertexId> {
        // The bits of a float that is not negative are in its order.
        let mut best: BinaryHeap<(u64, std::cmp::Reverse<VertexId>)> = BinaryHeap::new();
        self.search(centre, |vertex, remoteness| {
            let entry = (remoteness.to_bits(), std::cmp::Reverse(vertex));
            if vertex != centre && best.len() < count {
                best.push(entry);
            } else if let Some(mut worst) =
                best.peek_mut().filter(|worst| vertex != centre && entry < **worst)
            {
                *worst = entry;
            }
            best.peek()
                .filter(|_| best.len() == count)
                .map_or(f64::INFINITY, |worst| f64::from_bits(worst.0))
        });
        best.into_sorted_vec().into_iter().map(|entry| entry.1.0).collect()
    }

    /// The vertices within `radius` of `centre`, itself included, in their order.
    pub fn within(&self, centre: VertexId, radius: Cost) -> Vec<VertexId> {
        let stretch =
            if self.plane.is_some_and(|plane| plane.1 == Metric::Att) { 10.0 } else { 1.0 };
        let (reach, mut found) = (stretch * (radius as f64 + 1.0).powi(2), Vec::new());
        self.search(centre, |vertex, _| {
            found.extend((self.distances.between(centre, vertex) <= radius).then_some(vertex));
            reach
        });
        found.sort_unstable();
        found
    }

    /// Shows `visit` vertices with their remoteness, which for points is the square of the distance.
    /// It answers how remote a vertex may be and still matter.
    fn search(&self, centre: VertexId, mut visit: impl FnMut(VertexId, f64) -> f64) {
        let vertex = |&index: &u32| VertexId::new(index as usize);
        let Some((points, _)) = self.plane else {
            return self.tree.iter().map(vertex).for_each(|other| {
                _ = visit(other, self.distances.between(centre, other).max(0) as f64)
            });
        };
        let offset =
            |other: &u32, axis: usize| points[*other as usize][axis] - points[centre.index()][axis];
        let (mut ranges, mut reach) = (vec![(&self.tree[..], 0, 0.0)], f64::INFINITY);
        while let Some((mut range, axis, remoteness)) = ranges.pop() {
            if remoteness > reach {
                continue;
            }
            if range.len() > LEAF {
                let middle = range.len() / 2;
                let (low, high, across) =
                    (&range[..middle], &range[middle + 1..], offset(&range[middle], axis));
                let (near, far) = if across > 0.0 { (low, high) } else { (high, low) };
                ranges.extend([(far, 1 - axis, across * across), (near, 1 - axis, remoteness)]);
                range = &range[middle..=middle];
            }
            for other in range {
                reach = visit(vertex(other), offset(other, 0).powi(2) + offset(other, 1).powi(2));
            }
        }
    }
}
