//! From an instance to the method that was asked for.

use graph_core::{Cost, Distances, Metric, Status, VertexId};

use crate::exact::{self, Routine};
use crate::heuristic::Heuristic;
use crate::problem::Problem;
use crate::{Error, Instance, Method, Options, Solution};

/// Pricing looks at every pair of vertices, so a larger instance gets no bound.
const MAX_EXACT_VERTICES: usize = 5000;
/// The share of the time that the first tour of an exact method may take.
const HEURISTIC_SHARE: f64 = 0.25;

/// The shortest tour that covers every customer. The problem is NP-hard.
///
/// A solve that its limits stop still returns a tour. The exact methods give a bound for up to
/// 5,000 vertices, and past that return their heuristic's tour.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    let (clock, count) = (options.limits.start(), instance.distances().vertex_count());
    if let Some(root) = options.root.filter(|root| root.index() >= count) {
        return Err(Error::UnknownVertex(root));
    }
    let uncovered: Vec<usize> = (0..instance.covers().len())
        .filter(|&customer| instance.covers()[customer].is_empty())
        .collect();
    if !uncovered.is_empty() {
        return Err(Error::Infeasible(uncovered));
    }
    let root = options.root.or(instance.covers().is_empty().then_some(VertexId::new(0)));
    let problem = Problem::new(instance, root, &clock);
    let mut heuristic = Heuristic::new(&problem, &clock);
    heuristic.offer(problem.short_tour(&clock), &clock);

    let is_exact =
        count <= MAX_EXACT_VERTICES && !matches!(options.method, Method::Heuristic | Method::Grasp);
    let first_phase = if is_exact { clock.share(HEURISTIC_SHARE) } else { clock.nested() };
    let outer = clock.clone();
    let first_phase = first_phase.with_progress(move |progress| outer.report(*progress)).start();
    let (method, routine) = match options.method {
        Method::Auto if is_exact => ("branch-and-cut", None),
        Method::Model if is_exact => ("model", Some(Routine::Model)),
        Method::Multiple if is_exact => ("multiple", Some(Routine::Multiple)),
        Method::Minimum if is_exact => ("minimum", Some(Routine::Minimum)),
        Method::Auto | Method::Heuristic => ("local-search", None),
        _ => ("grasp", None),
    };
    match options.method {
        Method::Auto if is_exact => heuristic.warm_up(&first_phase),
        Method::Auto | Method::Heuristic => heuristic.persist(&first_phase),
        _ => heuristic.grasp(&first_phase),
    }
    let bound = match heuristic.best.length {
        0 => Some(0),
        _ if !is_exact => None,
        // A search for the short tours that was stopped has proved nothing.
        _ if clock.should_stop() => Some(0),
        _ => Some(exact::solve(&problem, &mut heuristic, routine, &clock)),
    };

    let (objective, mut tour) = (heuristic.best.length, heuristic.best.order);
    let first = root.map_or_else(|| tour.iter().copied().min().unwrap_or(0), VertexId::index);
    let place = tour.iter().position(|&vertex| vertex == first).expect("the root is a customer");
    tour.rotate_left(place);
    let status = bound.map_or(Status::Feasible, |bound| Status::of_solution(objective, bound));
    Ok(Solution {
        status,
        objective,
        bound,
        tour: tour.into_iter().map(VertexId::new).collect(),
        method,
    })
}

/// [`solve`] for points that each must be within `radius` of the tour's. Vertex `i` is `points[i]`.
/// Distances are whole, so give the points in a unit that is fine enough.
pub fn solve_points(
    points: &[[f64; 2]],
    metric: Metric,
    radius: Cost,
    options: &Options,
) -> Result<Solution, Error> {
    solve(&Instance::with_radius(Distances::from_points(points.to_vec(), metric), radius)?, options)
}
