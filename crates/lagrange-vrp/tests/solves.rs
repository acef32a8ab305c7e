//! Limits, shortages, bad input, and what the checker rejects.

use lagrange_vrp::graph_core::{Distances, Metric, VertexId};
use lagrange_vrp::*;
use rand::{Rng, SeedableRng};

fn scattered(demands: &[i64], capacity: i64) -> Instance {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    let points = (0..=demands.len()).map(|_| [0; 2].map(|_| rng.random_range(0.0..100.0)));
    let distances = Distances::from_points(points.collect(), Metric::Rounded);
    Instance::new(distances, VertexId::new(0), [&[0], demands].concat(), capacity).unwrap()
}

fn varied(customers: i64) -> Instance {
    scattered(&(0..customers).map(|it| it * 7 % 23 + 1).collect::<Vec<_>>(), 70)
}

fn exactly(vehicles: usize) -> Options {
    Options::new().with_fleet(Fleet::Exactly(vehicles))
}

fn stopped() -> Limits {
    let cancel = Cancel::new();
    cancel.cancel();
    Limits::new().with_cancel(cancel)
}

fn ids(vertices: &[usize]) -> Vec<VertexId> {
    vertices.iter().copied().map(VertexId::new).collect()
}

#[test]
fn each_shortage_is_named_and_confirmed() {
    let cases = [
        (scattered(&[4, 11, 3], 10), 3, Shortage::Oversized(ids(&[2]))),
        (scattered(&[7, 7, 7], 10), 2, Shortage::TotalDemand),
        (scattered(&[6, 1, 6, 6], 10), 2, Shortage::Bulky(ids(&[1, 3, 4]))),
        (scattered(&[4; 7], 10), 3, Shortage::Bulky(ids(&[1, 2, 3, 4, 5, 6, 7]))),
        (scattered(&[1, 1], 10), 3, Shortage::IdleVehicles),
        (scattered(&[0], 0), 0, Shortage::Bulky(ids(&[1]))),
    ];
    for (instance, vehicles, shortage) in cases {
        assert_eq!(check_infeasible(&instance, &exactly(vehicles), &shortage), Ok(()));
        assert!(check_infeasible(&scattered(&[1; 4], 10), &exactly(2), &shortage).is_err());
        assert_eq!(solve(&instance, &exactly(vehicles)), Err(Error::Infeasible(shortage)));
    }
}

#[test]
#[cfg(feature = "ilp")]
fn a_packing_that_does_not_exist_is_proved_so() {
    let answer = solve(&scattered(&[8, 5, 4, 3], 10), &exactly(2));
    assert_eq!(answer, Err(Error::Infeasible(Shortage::Packing)));
}

#[test]
#[cfg(not(feature = "ilp"))]
fn the_exact_method_needs_its_feature() {
    let answer = solve(&varied(3), &Options::new().with_method(Method::Exact));
    assert!(matches!(answer, Err(Error::Unsupported(_))));
}

#[test]
fn a_stopped_solve_has_routes_or_says_that_it_has_none() {
    let (instance, options) = (varied(6000), Options::new().with_limits(stopped()));
    let found = solve(&instance, &options).unwrap();
    assert_eq!(check(&instance, &options, &found.routes), Ok(found.objective));
    assert!(found.status == Status::Feasible && found.bound > 0);
    let answer = solve(&scattered(&[8, 5, 4, 3], 10), &exactly(2).with_limits(stopped()));
    assert!(matches!(answer, Err(Error::Stopped { bound: 1.., .. })));
}

#[test]
fn a_seed_gives_one_answer_and_progress_never_crosses_it() {
    let instance = varied(24);
    let first = solve(&instance, &exactly(5)).unwrap();
    let limits = Limits::new().with_progress(move |now| {
        assert!(now.bound <= Some(first.objective));
        assert!(now.objective.is_none_or(|cost| cost >= first.bound));
    });
    assert_eq!(solve(&instance, &exactly(5).with_limits(limits)).unwrap(), first);
    let options = exactly(5).with_limits(Limits::new().with_threads(2));
    let shared = solve(&instance, &options).unwrap();
    assert_eq!(check(&instance, &options, &shared.routes), Ok(shared.objective));
}

#[test]
fn a_fleet_with_no_room_to_spare_is_packed_by_every_method() {
    let triples = (0..6).flat_map(|it| [260 + 13 * it, 301 + 7 * it * it % 50]);
    let mut demands: Vec<i64> = triples.collect();
    demands.extend(demands.clone().chunks(2).map(|pair| 1000 - pair[0] - pair[1]));
    for method in [Method::Auto, Method::Lagrange] {
        // The first routes are enough.
        let cancel = Cancel::new();
        let limits = Limits::new().with_cancel(cancel.clone()).with_progress(move |now| {
            assert!(now.phase != "branching" || now.objective.is_some());
            now.objective.inspect(|_| cancel.cancel());
        });
        let options = exactly(6).with_method(method).with_limits(limits);
        let found = solve(&scattered(&demands, 1000), &options).unwrap();
        assert!(found.routes.iter().all(|route| route.len() == 3));
    }
}

#[test]
fn cuts_raise_the_bound() {
    let (instance, options) = (varied(30), exactly(6));
    let bound = |options: Options| relax(&instance, &options).unwrap().bound;
    let plain = options.clone().with_ascent(Ascent::Subgradient);
    let degrees = bound(plain.clone().with_cuts([]));
    for family in [Family::Fisher, Family::Component, Family::Subtour] {
        assert!(bound(plain.clone().with_cuts([family])) > degrees, "{family:?}");
    }
    assert!(bound(options) >= bound(plain));
}

#[test]
fn bad_instances_are_refused() {
    let new = |matrix: [Cost; 4], depot, demands: &[i64], capacity| {
        let distances = Distances::from_matrix(matrix.into()).unwrap();
        Instance::new(distances, VertexId::new(depot), demands.into(), capacity).unwrap_err()
    };
    let [a, b, c] = [0, 1, 2].map(VertexId::new);
    assert_eq!(new([0, 1, 2, 0], 0, &[0, 1], 1), Error::Asymmetric(a, b));
    assert_eq!(new([0, -1, -1, 0], 0, &[0, 1], 1), Error::NegativeDistance(a, b));
    assert_eq!(new([0, Cost::MAX, Cost::MAX, 0], 0, &[0, 1], 1), Error::Overflow);
    assert_eq!(new([0; 4], 2, &[0, 1], 1), Error::UnknownVertex(c));
    assert_eq!(new([0; 4], 0, &[0], 1), Error::DemandCount);
    assert_eq!(new([0; 4], 0, &[0, -1], 1), Error::NegativeDemand(b));
    assert_eq!(new([0; 4], 0, &[0, 1], -1), Error::NegativeCapacity);
    let nowhere =
        solve_points(&[[0.0; 2], [f64::NAN; 2]], Metric::Rounded, &[0, 1], 1, &exactly(1));
    assert_eq!(nowhere, Err(Error::Overflow));
}

#[test]
fn the_checker_names_each_fault() {
    let instance = scattered(&[5, 5, 5], 10);
    let fault = |routes: &[&[usize]]| {
        let routes: Vec<_> = routes.iter().map(|route| ids(route)).collect();
        check(&instance, &exactly(2), &routes).unwrap_err()
    };
    assert_eq!(fault(&[&[1, 2], &[4]]), CheckError::UnknownVertex(VertexId::new(4)));
    assert_eq!(fault(&[&[1, 2], &[0, 3]]), CheckError::Depot(1));
    assert_eq!(fault(&[&[1, 2], &[], &[3]]), CheckError::EmptyRoute(1));
    assert_eq!(fault(&[&[1, 2, 3]]), CheckError::Overloaded(0));
    assert_eq!(fault(&[&[1, 2], &[2, 3]]), CheckError::Repeated(VertexId::new(2)));
    assert_eq!(fault(&[&[1], &[2]]), CheckError::Unserved(VertexId::new(3)));
    assert_eq!(fault(&[&[1], &[2], &[3]]), CheckError::RouteCount(2));
}
