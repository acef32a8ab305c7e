//! Straight moves between the shapes of a drawing, for a tool that can be lifted.

use std::collections::HashSet;

use graph_core::LinkId;

use super::lines::Lines;
use crate::{Network, Point};

pub(super) const FREE_MOVE: &str = "(free move)";
/// Up to so many ends, every pair has a move.
const MAX_COMPLETE: usize = 60;

impl Network {
    /// The name is the mark, since it alone survives being saved as a studio document.
    pub(crate) fn is_free_move(&self, link: LinkId) -> bool {
        !self.graph.link(link).required && self.link_name(link) == Some(FREE_MOVE)
    }
}

/// Pairs of `ends`: all of them in a small drawing. A larger one gets its Delaunay edges, which hold
/// the shortest connections between any shapes, and the other diagonal of each two triangles.
pub(super) fn between(lines: &Lines, ends: &[usize]) -> Vec<[usize; 2]> {
    let count = ends.len();
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    if count <= MAX_COMPLETE {
        pairs.extend((0..count).flat_map(|a| (0..a).map(move |b| [b, a])));
    } else {
        let flat = |&end: &usize| lines.surface.flatten(lines.points[ends[0]], lines.points[end]);
        let points: Vec<_> =
            ends.iter().map(flat).map(|Point { x, y }| delaunator::Point { x, y }).collect();
        let mesh = delaunator::triangulate(&points);
        // Points in one straight line have a hull and no triangles.
        pairs.extend(mesh.hull.windows(2).map(|pair| [pair[0], pair[1]]));
        for (side, &twin) in mesh.halfedges.iter().enumerate() {
            pairs.push([side, delaunator::next_halfedge(side)].map(|side| mesh.triangles[side]));
            if twin != delaunator::EMPTY {
                pairs
                    .push([side, twin].map(|side| mesh.triangles[delaunator::prev_halfedge(side)]));
            }
        }
    }
    // A move beside a straight two-way line would only repeat it.
    let is_plain = |line: &&super::lines::Line| {
        line.stops.len() == 2 && line.street.direction == super::Direction::Both
    };
    let ordered = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let mut known: HashSet<[usize; 2]> = lines
        .lines
        .iter()
        .filter(is_plain)
        .map(|line| ordered([line.stops[0].0, line.stops[1].0]))
        .collect();
    pairs
        .into_iter()
        .map(|pair| ordered(pair.map(|place| ends[place])))
        .filter(|&pair| known.insert(pair))
        .collect()
}
