//! Replaying routes, and confirming shortages. Nothing here is shared with the solvers.

use graph_core::{Cost, VertexId};

use crate::{Fleet, Instance, Options, Shortage};

/// Why some routes are not a solution, or a shortage is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// There is no such vertex.
    #[error("there is no vertex {0}")]
    UnknownVertex(VertexId),
    /// The route at this position lists the depot.
    #[error("route {0} lists the depot")]
    Depot(usize),
    /// The route at this position has no customer.
    #[error("route {0} is empty")]
    EmptyRoute(usize),
    /// The route at this position carries more than the capacity.
    #[error("route {0} carries more than the capacity")]
    Overloaded(usize),
    /// This customer is served twice.
    #[error("vertex {0} is served twice")]
    Repeated(VertexId),
    /// This customer is on no route.
    #[error("vertex {0} is not served")]
    Unserved(VertexId),
    /// The fleet has so many vehicles, and the routes are more or fewer.
    #[error("there are not exactly {0} routes")]
    RouteCount(usize),
    /// The witness does not show that the fleet falls short.
    #[error("the witness does not show that the fleet falls short")]
    NoShortage,
}

/// The cost of `routes`, if they are a solution. Takes linear time.
pub fn check(
    instance: &Instance,
    options: &Options,
    routes: &[Vec<VertexId>],
) -> Result<Cost, CheckError> {
    let depot = instance.depot();
    let (mut is_served, mut cost) = (vec![false; instance.demands().len()], 0);
    for (position, route) in routes.iter().enumerate() {
        let (mut load, mut last) = (0, depot);
        for &vertex in route {
            let served =
                is_served.get_mut(vertex.index()).ok_or(CheckError::UnknownVertex(vertex))?;
            if vertex == depot {
                return Err(CheckError::Depot(position));
            } else if std::mem::replace(served, true) {
                return Err(CheckError::Repeated(vertex));
            }
            load += instance.demands()[vertex.index()];
            cost += instance.distances().between(std::mem::replace(&mut last, vertex), vertex);
        }
        cost += instance.distances().between(last, depot);
        if route.is_empty() {
            return Err(CheckError::EmptyRoute(position));
        } else if load > instance.capacity() {
            return Err(CheckError::Overloaded(position));
        }
    }
    is_served[depot.index()] = true;
    match (is_served.iter().position(|served| !served), options.fleet) {
        (Some(vertex), _) => Err(CheckError::Unserved(VertexId::new(vertex))),
        (None, Fleet::Exactly(count)) if count != routes.len() => {
            Err(CheckError::RouteCount(count))
        }
        _ => Ok(cost),
    }
}

/// Confirms that no solution exists. [`Shortage::Packing`] has no witness, and is never confirmed.
/// Takes O(n log n) time.
pub fn check_infeasible(
    instance: &Instance,
    options: &Options,
    shortage: &Shortage,
) -> Result<(), CheckError> {
    let (demands, capacity) = (instance.demands(), instance.capacity());
    let sorted_demands = |vertices: &[VertexId]| {
        let mut vertices = vertices.to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        vertices.retain(|&vertex| vertex != instance.depot());
        let demand = |vertex: VertexId| {
            demands.get(vertex.index()).copied().ok_or(CheckError::UnknownVertex(vertex))
        };
        let mut wanted = vertices.into_iter().map(demand).collect::<Result<Vec<_>, _>>()?;
        wanted.sort_unstable();
        Ok(wanted)
    };
    let holds = match (shortage, options.fleet) {
        (Shortage::Oversized(vertices), _) => {
            sorted_demands(vertices)?.first().is_some_and(|&least| least > capacity)
        }
        (Shortage::TotalDemand, Fleet::Exactly(count)) => {
            i128::from(demands.iter().sum::<i64>()) > count as i128 * i128::from(capacity)
        }
        (Shortage::Bulky(vertices), Fleet::Exactly(count)) => {
            let wanted = sorted_demands(vertices)?;
            let loads = wanted.iter().scan(0, |load, demand| {
                *load += demand;
                Some(*load)
            });
            let per_vehicle = loads.take_while(|&load| load <= capacity).count();
            wanted.len() > per_vehicle.saturating_mul(count)
        }
        (Shortage::IdleVehicles, Fleet::Exactly(count)) => count >= demands.len(),
        _ => false,
    };
    if holds { Ok(()) } else { Err(CheckError::NoShortage) }
}
