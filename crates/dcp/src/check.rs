//! Replaying a tour. Nothing here is shared with the solvers.

use graph_core::{Cost, VertexId};

use crate::{Instance, Options};

/// Why a list of vertices is not a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The tour has no vertex.
    #[error("the tour is empty")]
    Empty,
    /// There is no such vertex.
    #[error("there is no vertex {0}")]
    UnknownVertex(VertexId),
    /// The tour visits this vertex twice.
    #[error("vertex {0} is visited twice")]
    Repeated(VertexId),
    /// The tour does not begin at the root.
    #[error("the tour does not begin at the root")]
    NotFromRoot,
    /// No vertex of the tour covers this customer.
    #[error("customer {0} is not covered")]
    Uncovered(usize),
}

/// The length of `tour`, if it is a solution. Takes time linear in the covers.
pub fn check(
    instance: &Instance,
    options: &Options,
    tour: &[VertexId],
) -> Result<Cost, CheckError> {
    let mut is_visited = vec![false; instance.distances().vertex_count()];
    for &vertex in tour {
        if std::mem::replace(
            is_visited.get_mut(vertex.index()).ok_or(CheckError::UnknownVertex(vertex))?,
            true,
        ) {
            return Err(CheckError::Repeated(vertex));
        }
    }
    let first = *tour.first().ok_or(CheckError::Empty)?;
    if options.root.is_some_and(|root| root != first) {
        return Err(CheckError::NotFromRoot);
    }
    if let Some(customer) = instance
        .covers()
        .iter()
        .position(|cover| !cover.iter().any(|vertex| is_visited[vertex.index()]))
    {
        return Err(CheckError::Uncovered(customer));
    }
    Ok(tour
        .iter()
        .zip(tour.iter().cycle().skip(1))
        .map(|(&from, &to)| instance.distances().between(from, to))
        .sum())
}
