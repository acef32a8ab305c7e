//! Finding the visited vertices near any vertex.

use std::ops::Deref;
use std::sync::OnceLock;

use graph_core::{Neighbours, VertexId};

use super::cycle::Cycle;
use crate::problem::Problem;

const WANTED: usize = 7;

/// Each vertex's nearest others, listed when they are first asked for.
pub(super) struct Nearby<'a> {
    neighbours: Neighbours<'a>,
    lists: Vec<OnceLock<Vec<VertexId>>>,
    list_length: usize,
}

/// A few vertices, the nearest first.
#[derive(Default)]
pub(super) struct Few([usize; WANTED], usize);

impl Deref for Few {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0[..self.1]
    }
}

impl<'a> Nearby<'a> {
    pub(super) fn new(problem: &Problem<'a>) -> Self {
        // A tour visits about one vertex of each cover. One that is shorter than the lists is scanned instead.
        let spread = (0..problem.customer_count())
            .map(|customer| problem.cover(customer).len())
            .sum::<usize>()
            / problem.customer_count();
        let list_length = (2 * WANTED * (spread + 1)).min((2 * WANTED * problem.count).isqrt());
        Self {
            neighbours: Neighbours::new(problem.distances),
            lists: vec![OnceLock::new(); problem.count],
            list_length,
        }
    }

    pub(super) fn list(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> {
        self.lists[vertex]
            .get_or_init(|| self.neighbours.nearest(VertexId::new(vertex), self.list_length))
            .iter()
            .map(|other| other.index())
    }

    /// The visited vertices nearest to `vertex`, other than itself. There is one, if the tour has any.
    pub(super) fn visited(&self, cycle: &Cycle, vertex: usize) -> Few {
        let mut few = Few::default();
        if 2 * cycle.order.len() > self.list_length {
            for other in self.list(vertex).filter(|&other| cycle.visits(other)).take(WANTED) {
                few.0[few.1] = other;
                few.1 += 1;
            }
        }
        if few.is_empty() {
            let mut distances = [i64::MAX; WANTED];
            for &other in cycle.order.iter().filter(|&&other| other != vertex) {
                let distance = cycle.problem.distance(vertex, other);
                if distance < distances[WANTED - 1] {
                    let place = distances.partition_point(|&nearer| nearer <= distance);
                    distances.copy_within(place..WANTED - 1, place + 1);
                    few.0.copy_within(place..WANTED - 1, place + 1);
                    (distances[place], few.0[place], few.1) =
                        (distance, other, WANTED.min(few.1 + 1));
                }
            }
        }
        few
    }
}
