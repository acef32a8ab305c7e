//! The instance as the solvers see it: the root is a customer, and no customer is implied by another.

use graph_core::{Buckets, Clock, Cost, Distances, VertexId};

use crate::Instance;

/// Distances between up to so many points are worked out once.
const MAX_CACHED: usize = 1000;

/// A solution, in any rotation.
#[derive(Clone, Debug)]
pub(crate) struct Tour {
    pub(crate) length: Cost,
    pub(crate) order: Vec<usize>,
}

pub(crate) struct Problem<'a> {
    pub(crate) distances: &'a Distances,
    pub(crate) count: usize,
    cache: Vec<Cost>,
    /// By customer, from the one with the fewest: the vertices that cover it, in their order.
    covers: Buckets<u32>,
    /// By vertex: the customers that it covers, in their order.
    covered: Buckets<u32>,
}

fn indices(list: &[u32]) -> impl ExactSizeIterator<Item = usize> + Clone {
    list.iter().map(|&index| index as usize)
}

impl<'a> Problem<'a> {
    /// Every customer must have a cover, and there must be a customer or a root.
    pub(crate) fn new(instance: &'a Instance, root: Option<VertexId>, clock: &Clock) -> Self {
        let (distances, root) = (instance.distances(), Vec::from_iter(root));
        let count = distances.vertex_count();
        let mut all: Vec<&[VertexId]> = Some(&root[..])
            .filter(|root| !root.is_empty())
            .into_iter()
            .chain(instance.covers().iter().map(Vec::as_slice))
            .collect();
        all.sort_by_key(|cover| cover.len());
        // A cover that holds a smaller one asks for nothing more. Each kept one is filed under its first vertex.
        let (mut kept, mut filed, mut marks) =
            (Vec::<&[VertexId]>::new(), vec![Vec::new(); count], vec![usize::MAX; count]);
        let mut is_late = false;
        for (stamp, cover) in all.into_iter().enumerate() {
            is_late |= stamp % 256 == 255 && clock.should_stop();
            cover.iter().for_each(|vertex| marks[vertex.index()] = stamp);
            let is_held =
                |&other: &usize| kept[other].iter().all(|vertex| marks[vertex.index()] == stamp);
            if is_late || !cover.iter().flat_map(|vertex| &filed[vertex.index()]).any(is_held) {
                filed[cover[0].index()].push(kept.len());
                kept.push(cover);
            }
        }
        let pairs = kept.iter().enumerate().flat_map(|(customer, cover)| {
            cover.iter().map(move |vertex| (customer, vertex.index()))
        });
        let covers = Buckets::new(
            kept.len(),
            pairs.clone().map(|(customer, vertex)| (customer, vertex as u32)),
        );
        let covered =
            Buckets::new(count, pairs.map(|(customer, vertex)| (vertex, customer as u32)));
        let cached = if count <= MAX_CACHED { count * count } else { 0 };
        let cache = (0..cached)
            .map(|at| distances.between(VertexId::new(at / count), VertexId::new(at % count)))
            .collect();
        Self { distances, count, cache, covers, covered }
    }

    #[inline]
    pub(crate) fn distance(&self, a: usize, b: usize) -> Cost {
        match self.cache.get(a * self.count + b) {
            Some(&distance) => distance,
            None => self.distances.between(VertexId::new(a), VertexId::new(b)),
        }
    }

    pub(crate) fn customer_count(&self) -> usize {
        self.covers.key_count()
    }

    /// The vertices that cover a customer.
    #[inline]
    pub(crate) fn cover(&self, customer: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        indices(self.covers.get(customer))
    }

    /// The customers that a vertex covers.
    #[inline]
    pub(crate) fn covered_by(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        indices(self.covered.get(vertex))
    }

    pub(crate) fn covers(&self, vertex: usize, customer: usize) -> bool {
        self.covers.get(customer).binary_search(&(vertex as u32)).is_ok()
    }

    pub(crate) fn tour(&self, order: Vec<usize>) -> Tour {
        Tour { length: legs(&order).map(|[a, b]| self.distance(a, b)).sum(), order }
    }

    /// The best tour of one or two vertices, if there is any. The integer program holds neither.
    /// A search that is stopped may miss it.
    pub(crate) fn short_tour(&self, clock: &Clock) -> Option<Tour> {
        let mut best: Option<Tour> = None;
        for first in self.cover(0).take_while(|_| !clock.should_stop()) {
            let left: Vec<usize> = (0..self.customer_count())
                .filter(|&customer| !self.covers(first, customer))
                .collect();
            let Some(&customer) = left.first() else { return Some(self.tour(vec![first])) };
            for second in self.cover(customer) {
                let is_shorter =
                    best.as_ref().is_none_or(|best| 2 * self.distance(first, second) < best.length);
                if is_shorter && left.iter().all(|&customer| self.covers(second, customer)) {
                    best = Some(self.tour(vec![first, second]));
                }
            }
        }
        best
    }
}

/// Each vertex of a cycle with the next.
pub(crate) fn legs(order: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    order.iter().zip(order.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}
