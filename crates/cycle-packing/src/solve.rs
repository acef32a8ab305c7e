//! The way in: validation, and the choice of method.

use graph_core::MAX_ELEMENTS;

use crate::engine::{self, Net};
use crate::{Error, Instance, Method, Options, Solution, Unbalanced, paper};

/// Splits the edges into as many cycles as the method finds within the limits.
///
/// The problem is NP-hard, so a proof can take exponential time. There is always an answer and a
/// bound, however early the solve is stopped. Memory is linear in the number of edges, apart from
/// the tree of branch and price.
///
/// ```
/// use cycle_packing::Colour::{Black, Grey};
/// use cycle_packing::{Options, Instance, check, solve};
///
/// // Two triangles at vertex 0. Neither alternates, so one cycle must take both.
/// let edges =
///     [(0, 1, Black), (1, 2, Grey), (2, 0, Black), (0, 3, Grey), (3, 4, Black), (4, 0, Grey)];
/// let instance = Instance::alternating(edges);
/// let best = solve(&instance, &Options::new())?;
/// assert_eq!(check(&instance, &best.cycles), Ok(1));
/// # Ok::<(), cycle_packing::Error>(())
/// ```
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    let clock = options.limits.start();
    let net = balanced_net(instance)?;
    let found = match options.method {
        Method::Auto => engine::solve(&net, &clock),
        _ => paper::solve(&net, options, &clock)?,
    };
    Ok(Solution::new(instance, found.circuits, found.bound, options.method.as_str()))
}

pub(crate) fn balanced_net(instance: &Instance) -> Result<Net, Error> {
    let graph = instance.graph();
    if graph.vertex_count().max(graph.link_count()) > MAX_ELEMENTS {
        return Err(Error::TooLarge);
    }
    let net = Net::of(instance);
    let unbalanced = graph.vertices().filter_map(|vertex| {
        let degree = net.ends_at(vertex.index()).count();
        let black = instance.is_alternating().then(|| net.leaving(2 * vertex.index()).len());
        (degree != 2 * black.unwrap_or(degree / 2)).then_some(Unbalanced { vertex, degree, black })
    });
    let unbalanced: Vec<_> = unbalanced.collect();
    if unbalanced.is_empty() { Ok(net) } else { Err(Error::Infeasible(unbalanced)) }
}
