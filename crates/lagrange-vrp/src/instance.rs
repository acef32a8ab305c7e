//! Distances, demands and a capacity.

use graph_core::{Cost, Distances, MAX_TOTAL_COST, VertexId};

use crate::Error;

/// A depot, customers with demands, and the capacity of each vehicle.
///
/// Distances are symmetric, but need not obey the triangle inequality.
#[derive(Clone, Debug)]
pub struct Instance {
    distances: Distances,
    depot: VertexId,
    demands: Vec<i64>,
    capacity: i64,
    /// No distance is greater.
    pub(crate) longest: Cost,
}

impl Instance {
    /// Every vertex but `depot` is a customer. `demands` has an entry for each vertex, and the depot's
    /// is taken as 0. Takes linear time for points, and quadratic time for a matrix.
    pub fn new(
        distances: Distances,
        depot: VertexId,
        mut demands: Vec<i64>,
        capacity: i64,
    ) -> Result<Self, Error> {
        if demands.len() != distances.vertex_count() {
            return Err(Error::DemandCount);
        }
        *demands.get_mut(depot.index()).ok_or(Error::UnknownVertex(depot))? = 0;
        if let Some(vertex) = demands.iter().position(|&demand| demand < 0) {
            return Err(Error::NegativeDemand(VertexId::new(vertex)));
        } else if capacity < 0 {
            return Err(Error::NegativeCapacity);
        }
        let longest = distances.longest_if_symmetric().map_err(|[a, b]| {
            if distances.between(a, b) == distances.between(b, a) {
                Error::NegativeDistance(a, b)
            } else {
                Error::Asymmetric(a, b)
            }
        })?;
        let totals = [
            i128::from(longest) * 2 * demands.len() as i128,
            demands.iter().map(|&demand| i128::from(demand)).sum(),
        ];
        if totals.iter().any(|&total| total > MAX_TOTAL_COST.into()) {
            return Err(Error::Overflow);
        }
        Ok(Self { distances, depot, demands, capacity, longest })
    }

    /// The distances.
    pub fn distances(&self) -> &Distances {
        &self.distances
    }

    /// Where every route begins and ends.
    pub fn depot(&self) -> VertexId {
        self.depot
    }

    /// The demand of each vertex.
    pub fn demands(&self) -> &[i64] {
        &self.demands
    }

    /// What one vehicle can carry.
    pub fn capacity(&self) -> i64 {
        self.capacity
    }
}
