//! The entry points for matchings.

use graph_core::{Clock, Cost, Imported, Limits, LinkId, Status, VertexId};
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::blossom::{Engine, Halt};
use crate::types::validate;
use crate::{Edge, Error, Goal, Solution, pricing};

/// The best matching for `goal`, by Edmonds' blossom algorithm with a priority queue of events.
///
/// It makes O(n) augmentations and takes O(n + m) space. The time is polynomial, and close to
/// linear on the sparse graphs met in practice. A dense graph is solved on its most promising
/// edges, and the others are priced with the duals.
///
/// When stopped, [`Goal::MaxWeight`] returns the matching so far, and [`Goal::MinCostPerfect`]
/// returns [`Error::Stopped`]. Both come with a valid bound.
///
/// ```
/// use matching::{Goal, Limits};
///
/// let edges = [(0, 1, 5), (1, 2, 8), (2, 3, 5), (3, 0, 1)];
/// let best = matching::solve(4, &edges, Goal::MinCostPerfect, &Limits::new())?;
/// assert_eq!((best.objective, &best.edges), (9, &vec![1, 3]));
/// assert_eq!(matching::check_duals(4, &edges, Goal::MinCostPerfect, &best.duals), Ok(9));
/// # Ok::<(), matching::Error>(())
/// ```
pub fn solve(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    limits: &Limits,
) -> Result<Solution, Error> {
    validate(vertex_count, edges)?;
    let clock = limits.start();
    match pricing::solve_dense(vertex_count, edges, goal, &clock) {
        Some(matching) => Ok(matching),
        None => solve_whole(vertex_count, edges, goal, &clock),
    }
}

/// [`solve`] on the caller's own graph, answered in its ids. Directions are ignored. The duals
/// follow the order of `node_identifiers`.
pub fn solve_petgraph<G>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> Cost,
    goal: Goal,
    limits: &Limits,
) -> Result<Solution<G::EdgeId>, Error<G::NodeId>>
where
    G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
{
    let imported = Imported::new(graph, weight);
    let links = imported.graph().links();
    let edges: Vec<Edge> =
        links.iter().map(|link| (link.from.index(), link.to.index(), link.cost)).collect();
    let Solution { status, objective, bound, edges, duals } =
        solve(imported.graph().vertex_count(), &edges, goal, limits)
            .map_err(|error| error.map_vertices(|vertex| imported.node(VertexId::new(vertex))))?;
    let edges = edges.into_iter().map(|edge| imported.edge(LinkId::new(edge))).collect();
    Ok(Solution { status, objective, bound, edges, duals })
}

/// Runs the engine on all of `edges`, which are known to be valid.
pub(crate) fn solve_whole(
    vertex_count: usize,
    edges: &[Edge],
    goal: Goal,
    clock: &Clock,
) -> Result<Solution, Error> {
    let perfect = goal == Goal::MinCostPerfect;
    let sign = goal.sign();
    let useful = edges.iter().enumerate().filter(|(_, edge)| goal.can_use(edge));
    let mut engine =
        Engine::new(vertex_count, useful.map(|(id, &(u, v, w))| (id, (u, v, sign * w))), perfect);
    let stopped = match engine.solve(vertex_count, clock) {
        Ok(()) => false,
        Err(Halt::Stopped) => true,
        Err(Halt::Stuck) => return Err(Error::Infeasible(engine.barrier())),
        Err(Halt::Overflow) => return Err(Error::Overflow),
    };
    let mut outcome = engine.finish();
    if stopped && perfect {
        return Err(Error::Stopped { bound: outcome.bound });
    }
    outcome.duals.vertices.iter_mut().for_each(|dual| *dual *= sign);
    outcome.edges.sort_unstable();
    let objective = outcome.edges.iter().map(|&edge| edges[edge].2).sum();
    let bound = sign * outcome.bound;
    let status = Status::of_solution(objective, bound);
    Ok(Solution { status, objective, bound, edges: outcome.edges, duals: outcome.duals })
}

impl Goal {
    /// The factor that turns weights into costs to minimise.
    pub(crate) fn sign(self) -> Cost {
        match self {
            Self::MinCostPerfect => 1,
            Self::MaxWeight => -1,
        }
    }

    pub(crate) fn can_use(self, &(u, v, weight): &Edge) -> bool {
        u != v && (self == Self::MinCostPerfect || weight > 0)
    }
}
