//! Places for the vertices of a drawing.

use std::collections::VecDeque;

use graph_core::Buckets;

use crate::{Network, Point};

/// The most vertices for which the quadratic refinement is run.
const MOST_REFINED: usize = 700;
const PIVOTS: usize = 24;

/// A place for each vertex: its own where it has one, and a computed one otherwise.
pub(crate) fn places(network: &Network) -> Vec<Point> {
    let graph = &network.graph;
    let ends = graph.links().iter().map(|link| (link.from.index(), link.to.index()));
    let neighbours = Buckets::new(graph.vertex_count(), ends.flat_map(|(a, b)| [(a, b), (b, a)]));
    let known: Vec<_> = graph.vertices().map(|vertex| network.point(vertex)).collect();
    let given: Vec<Point> = known.iter().flatten().copied().collect();
    if given.len() * 2 < known.len() || given.windows(2).all(|pair| pair[0] == pair[1]) {
        return lay_out(&neighbours);
    }
    let mut places = fill_gaps(&known, &given, &neighbours);
    if network.is_geographic() {
        let shrink = mean(given.into_iter()).y.to_radians().cos();
        places.iter_mut().for_each(|place| place.x *= shrink);
    }
    places
}

fn mean(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let count = points.len().max(1) as f64;
    points.fold(Point::default(), |sum, p| Point { x: sum.x + p.x / count, y: sum.y + p.y / count })
}

/// A fixed offset that differs for each vertex, to part those that would coincide.
fn nudged(place: Point, vertex: usize, length: f64) -> Point {
    let (sin, cos) = (vertex as f64 * 2.399_963).sin_cos();
    Point { x: place.x + length * cos, y: place.y + length * sin }
}

/// Draws each vertex with no coordinates among its neighbours.
fn fill_gaps(known: &[Option<Point>], given: &[Point], neighbours: &Buckets<usize>) -> Vec<Point> {
    let centre = mean(given.iter().copied());
    let radius = given.iter().map(|p| (p.x - centre.x).hypot(p.y - centre.y)).fold(0.0, f64::max);
    let mut places: Vec<Point> = known.iter().map(|point| point.unwrap_or(centre)).collect();
    let gaps: Vec<usize> = (0..known.len()).filter(|&vertex| known[vertex].is_none()).collect();
    for _ in 0..30 {
        for &vertex in gaps.iter().filter(|&&vertex| !neighbours.get(vertex).is_empty()) {
            let middle = mean(neighbours.get(vertex).iter().map(|&next| places[next]));
            places[vertex] = nudged(middle, vertex, 0.3 * radius / (known.len() as f64).sqrt());
        }
    }
    places
}

/// Distances in links. Other components count as just beyond the farthest vertex.
fn hops(neighbours: &Buckets<usize>, root: usize) -> Vec<f32> {
    let mut hops = vec![-1.0; neighbours.key_count()];
    hops[root] = 0.0;
    let (mut queue, mut farthest) = (VecDeque::from([root]), 0.0);
    while let Some(vertex) = queue.pop_front() {
        farthest = hops[vertex];
        for &next in neighbours.get(vertex) {
            if hops[next] < 0.0 {
                hops[next] = farthest + 1.0;
                queue.push_back(next);
            }
        }
    }
    hops.iter_mut().filter(|hop| **hop < 0.0).for_each(|hop| *hop = farthest + 2.0);
    hops
}

fn lay_out(neighbours: &Buckets<usize>) -> Vec<Point> {
    let count = neighbours.key_count();
    if count == 0 {
        return Vec::new();
    }
    let mut places = pivot_scaling(neighbours);
    if count <= MOST_REFINED {
        reduce_stress(&mut places, neighbours);
    }
    places
}

/// Brandes and Pich's pivot MDS, in linear time. A link comes out about one unit long.
fn pivot_scaling(neighbours: &Buckets<usize>) -> Vec<Point> {
    let count = neighbours.key_count();
    let mut nearest = vec![f32::MAX; count];
    let mut rows: Vec<Vec<f32>> = Vec::new();
    for _ in 0..PIVOTS.min(count) {
        let pivot = (0..count).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        let mut row = hops(neighbours, pivot);
        nearest.iter_mut().zip(&row).for_each(|(least, &hop)| *least = least.min(hop));
        let average = row.iter().map(|&hop| f64::from(hop).powi(2)).sum::<f64>() / count as f64;
        row.iter_mut().for_each(|hop| *hop = *hop * *hop - average as f32);
        rows.push(row);
    }
    for vertex in 0..count {
        let average = rows.iter().map(|row| row[vertex]).sum::<f32>() / rows.len() as f32;
        rows.iter_mut().for_each(|row| row[vertex] -= average);
    }
    let product = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(&a, &b)| a as f64 * b as f64).sum();
    let gram: Vec<Vec<f64>> =
        rows.iter().map(|a| rows.iter().map(|b| product(a, b)).collect()).collect();
    let (first, first_value) = leading_axis(&gram, &vec![0.0; rows.len()]);
    let (second, second_value) = leading_axis(&gram, &first);
    let along = |axis: &[f64], value: f64, vertex: usize| {
        let sum: f64 = rows.iter().zip(axis).map(|(row, w)| f64::from(row[vertex]) * w).sum();
        sum / value.max(first_value * 1e-6).max(1e-9).powf(0.25)
    };
    let places: Vec<Point> = (0..count)
        .map(|v| Point { x: along(&first, first_value, v), y: along(&second, second_value, v) })
        .collect();
    let (mut total, mut links) = (1e-9, 1e-9);
    for (vertex, here) in places.iter().enumerate() {
        for there in neighbours.get(vertex).iter().map(|&next| places[next]) {
            (total, links) = (total + (here.x - there.x).hypot(here.y - there.y), links + 1.0);
        }
    }
    let unit = (total / links).max(1e-3);
    let scaled = places.iter().map(|place| Point { x: place.x / unit, y: place.y / unit });
    scaled.enumerate().map(|(vertex, place)| nudged(place, vertex, 0.15)).collect()
}

/// The leading eigenvector that is orthogonal to `other`, and its value, by power iteration.
fn leading_axis(matrix: &[Vec<f64>], other: &[f64]) -> (Vec<f64>, f64) {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut axis: Vec<f64> = (0..matrix.len()).map(|i| (i as f64 + 1.0).sin() + other[i]).collect();
    let mut value = 0.0;
    for _ in 0..200 {
        axis = matrix.iter().map(|row| dot(row, &axis)).collect();
        let overlap = dot(&axis, other);
        axis.iter_mut().zip(other).for_each(|(entry, other)| *entry -= overlap * other);
        value = dot(&axis, &axis).sqrt();
        axis.iter_mut().for_each(|entry| *entry /= value.max(1e-30));
    }
    (axis, value)
}

/// Stress majorisation: moves each vertex to where its distances best match those in the graph.
fn reduce_stress(places: &mut [Point], neighbours: &Buckets<usize>) {
    let distances: Vec<_> = (0..places.len()).map(|root| hops(neighbours, root)).collect();
    for _ in 0..100 {
        for (vertex, distances) in distances.iter().enumerate() {
            let (here, mut sum, mut weights) = (places[vertex], Point::default(), 0.0);
            for (there, &distance) in places.iter().zip(distances).filter(|it| *it.1 > 0.0) {
                let (distance, dx, dy) = (f64::from(distance), here.x - there.x, here.y - there.y);
                let stretch = distance / (dx * dx + dy * dy).sqrt().max(1e-9);
                let weight = 1.0 / (distance * distance);
                sum.x += weight * (there.x + stretch * dx);
                sum.y += weight * (there.y + stretch * dy);
                weights += weight;
            }
            if weights > 0.0 {
                places[vertex] = Point { x: sum.x / weights, y: sum.y / weights };
            }
        }
    }
}
