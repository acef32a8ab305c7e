//! From an instance to the method that was asked for.

use std::time::Duration;

use graph_core::{Clock, Distances, Metric, Status, VertexId};

use crate::problem::Problem;
use crate::relax::{Dual, MAX_VERTICES, degree_bound};
use crate::routes::Search;
use crate::{Error, Instance, Method, Options, Relaxation, Shortage, Solution};

/// The effort of the first cooling, which gives the ascent its target, and of the one after the ascent.
const FIRST_EFFORT: u64 = 300;
const EFFORT: u64 = 2000;
/// `Method::Lagrange` cools so many times, each twice as long as the last, and `Method::Auto` once more.
const COOLINGS: u32 = 3;
/// The shares of the time left that may go to the first cooling, to the ascent, and to the cooling
/// before branch and cut.
const FIRST_SHARE: f64 = 0.05;
const ASCENT_SHARE: f64 = 0.25;
const SHARE_BEFORE_TREE: f64 = 0.25;
/// Gaps, in mean edges. Below the first, `Method::Auto` goes for a proof at once. Below the second, it
/// raises the bound with the time that the routes leave.
const GAP_IN_REACH: f64 = 3.0;
const GAP_WORTH_CUTTING: f64 = 12.0;
/// With up to so many customers it goes for a proof whatever the gap.
const ALWAYS_IN_REACH: usize = 30;

/// The cheapest routes that serve every customer. The problem is NP-hard.
///
/// A solve that its limits stop returns its best routes and a bound, or [`Error::Stopped`] if it has
/// none. Memory is quadratic up to 5,000 vertices. Past that it is linear, and the bound is only
/// that of the nearest neighbours.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    if options.method == Method::Exact && !cfg!(feature = "ilp") {
        return Err(Error::Unsupported("branch and cut needs the feature `ilp`"));
    }
    let clock = options.limits.start();
    let problem = Problem::new(instance, options.fleet, &clock).map_err(Error::Infeasible)?;
    let (mut search, dual) = bound(&problem, options, ASCENT_SHARE, &clock);
    let method = improve(&problem, options.method, &mut search, dual, &clock);
    let Some(mut plan) = search.best.take() else {
        return Err(match search.is_proved() {
            true => Error::Infeasible(Shortage::Packing),
            false => Error::Stopped { bound: search.bound },
        });
    };
    let named = |route: Vec<usize>| {
        let mut route: Vec<VertexId> = route.into_iter().map(|it| problem.vertices[it]).collect();
        if route.first() > route.last() {
            route.reverse();
        }
        route
    };
    let mut routes: Vec<_> = plan.routes.drain(..).map(named).collect();
    routes.sort_unstable();
    let (objective, bound) = (plan.cost, search.bound.min(plan.cost));
    Ok(Solution { status: Status::of_solution(objective, bound), objective, bound, routes, method })
}

/// [`solve`] for points, of which the first is the depot. Vertex `i` is `points[i]`, and wants
/// `demands[i]`. Distances are whole, so give the points in a unit that is fine enough.
pub fn solve_points(
    points: &[[f64; 2]],
    metric: Metric,
    demands: &[i64],
    capacity: i64,
    options: &Options,
) -> Result<Solution, Error> {
    let distances = Distances::from_points(points.to_vec(), metric);
    solve(&Instance::new(distances, VertexId::new(0), demands.to_vec(), capacity)?, options)
}

/// The Lagrangian bound alone, with its course. A short search for routes gives the ascent its
/// target, and nearly all the rest of the time is the ascent's. The method is not used.
pub fn relax(instance: &Instance, options: &Options) -> Result<Relaxation, Error> {
    let clock = options.limits.start();
    let problem = Problem::new(instance, options.fleet, &clock).map_err(Error::Infeasible)?;
    let (search, dual) = bound(&problem, options, 0.9, &clock);
    if search.best.is_none() && search.is_proved() {
        return Err(Error::Infeasible(Shortage::Packing));
    }
    let course = dual.map(|dual| dual.course).unwrap_or_default();
    Ok(Relaxation { bound: search.bound, ..course })
}

fn share_of(clock: &Clock, share: f64) -> Option<Duration> {
    clock.share(share).time()
}

/// Finds first routes, and raises the bound for a share of the time that they leave.
fn bound<'a>(
    problem: &'a Problem<'a>,
    options: &'a Options,
    share: f64,
    clock: &Clock,
) -> (Search<'a>, Option<Dual<'a>>) {
    let mut search = Search::new(problem, degree_bound(problem), clock);
    search.cool(search.iterations_of(FIRST_EFFORT), share_of(clock, FIRST_SHARE), clock);
    if search.is_proved() || problem.count() > MAX_VERTICES || clock.should_stop() {
        return (search, None);
    }
    let mut dual = Dual::new(problem, options, search.best.as_ref());
    dual.ascend(share_of(clock, share), clock);
    search.offer(dual.found.take());
    search.bound = dual.course.bound;
    (search, Some(dual))
}

/// Spends the rest of the time as the method asks, and returns the name of what ran.
fn improve(
    problem: &Problem,
    method: Method,
    search: &mut Search,
    mut dual: Option<Dual>,
    clock: &Clock,
) -> &'static str {
    if let Some(dual) = &dual {
        search.restart(&dual.savings());
    }
    let wants_tree = |search: &Search, reach: f64| {
        let gap = (search.ceiling() - search.bound) as f64;
        let is_near = gap * (problem.count() as f64) < reach * search.bound as f64;
        let is_small = problem.customers().len() <= ALWAYS_IN_REACH;
        let is_worth_it = method == Method::Auto && (is_near || is_small || search.best.is_none());
        cfg!(feature = "ilp") && (method == Method::Exact || is_worth_it)
    };
    if dual.is_some() && wants_tree(search, GAP_IN_REACH) {
        search.cool(search.iterations_of(EFFORT), share_of(clock, SHARE_BEFORE_TREE), clock);
    } else {
        search.persist(EFFORT, COOLINGS + u32::from(method == Method::Auto), clock);
    }
    // Branch and cut packs badly, so it is left to show that there is no packing.
    for doublings in 1..=COOLINGS {
        if search.best.is_none() {
            search.cool(
                search.iterations_of(EFFORT << doublings),
                share_of(clock, SHARE_BEFORE_TREE),
                clock,
            );
        }
    }
    dual.take_if(|_| {
        !wants_tree(search, GAP_WORTH_CUTTING) || search.is_proved() || clock.should_stop()
    });
    #[cfg(feature = "ilp")]
    if dual.is_some_and(|dual| crate::exact::solve(problem, dual, search, clock)) {
        return "branch-and-cut";
    }
    if method != Method::Lagrange && clock.remaining().is_some() {
        search.persist(EFFORT << COOLINGS, u32::MAX, clock);
    }
    while search.best.is_none()
        && !search.is_proved()
        && clock.remaining().is_some()
        && !clock.should_stop()
    {
        search.persist(EFFORT << COOLINGS, 1, clock);
    }
    "lagrange"
}
