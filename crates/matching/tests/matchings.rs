//! Matchings against brute force, and on larger graphs against their own certificates.

use std::time::Duration;

use graph_core::{Cancel, Cost, Limits, Status};
use matching::{
    CheckError, Edge, Error, Goal, Solution, check, check_duals, check_infeasible, solve,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const GOALS: [Goal; 2] = [Goal::MinCostPerfect, Goal::MaxWeight];

/// The best weight for each set of covered vertices.
fn brute_force(n: usize, edges: &[Edge], goal: Goal) -> Option<Cost> {
    let sign = if goal == Goal::MaxWeight { -1 } else { 1 };
    let mut best: Vec<Option<Cost>> = vec![None; 1 << n];
    best[0] = Some(0);
    for set in 0..best.len() {
        let Some(cost) = best[set] else { continue };
        for &(u, v, w) in edges.iter().filter(|&&(u, v, _)| u != v && set & (1 << u | 1 << v) == 0)
        {
            let cell = &mut best[set | 1 << u | 1 << v];
            *cell = Some(cell.map_or(cost + sign * w, |old| old.min(cost + sign * w)));
        }
    }
    let value = if goal == Goal::MaxWeight {
        best.into_iter().flatten().min()
    } else {
        best[best.len() - 1]
    };
    value.map(|cost| sign * cost)
}

/// Solves, and insists on a certificate either way.
fn certified(n: usize, edges: &[Edge], goal: Goal) -> Option<Solution> {
    match solve(n, edges, goal, &Limits::new()) {
        Ok(matching) => {
            assert_eq!(matching.status, Status::Optimal);
            assert_eq!(check(n, edges, goal, &matching.edges), Ok(matching.objective));
            assert_eq!(check_duals(n, edges, goal, &matching.duals), Ok(matching.objective));
            Some(matching)
        }
        Err(Error::Infeasible(barrier)) => {
            assert_eq!(check_infeasible(n, edges, &barrier), Ok(()));
            None
        }
        Err(error) => panic!("{error}"),
    }
}

/// Points in clusters of odd size, which make deep blossoms.
fn geometric(rng: &mut ChaCha8Rng, n: usize, m: usize) -> Vec<Edge> {
    let centres: Vec<(f64, f64)> = (0..n).map(|_| (rng.random(), rng.random())).collect();
    let points: Vec<(f64, f64)> = (0..n)
        .map(|i| {
            (
                centres[i / 9].0 * 300.0 + centres[i].0 * 20.0,
                centres[i / 9].1 * 300.0 + centres[i].1 * 20.0,
            )
        })
        .collect();
    let edge = |_| {
        let (u, v) = (rng.random_range(0..n), rng.random_range(0..n));
        (u, v, (points[u].0 - points[v].0).hypot(points[u].1 - points[v].1) as Cost)
    };
    (0..m).map(edge).collect()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(1500) })]

    #[test]
    fn small_graphs_agree_with_brute_force(
        (n, edges) in (1..=10usize).prop_flat_map(|n| (Just(n), prop::collection::vec((0..n, 0..n, -4..12i64), 0..30)))
    ) {
        for goal in GOALS {
            prop_assert_eq!(certified(n, &edges, goal).map(|m| m.objective), brute_force(n, &edges, goal));
        }
    }
}

#[test]
fn larger_graphs_of_every_density_are_certified() {
    let mut nested = 0;
    for seed in 0..600 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let n = 2 * rng.random_range(10..120);
        let m = n * [2, 3, 5, 10, 30, 90][seed as usize % 6];
        let mut edges = geometric(rng, n, m);
        if let Some(&range) = [1, 3, 50, 1_000_000_000].get(seed as usize % 7) {
            edges.iter_mut().for_each(|edge| edge.2 = rng.random_range(1..=range));
        }
        if seed % 5 == 0 {
            edges.extend((1..n).map(|v| (0, v, rng.random_range(0..100))));
        }
        for matching in GOALS.into_iter().filter_map(|goal| certified(n, &edges, goal)) {
            nested +=
                matching.duals.blossoms.iter().filter(|blossom| blossom.parent.is_some()).count();
        }
    }
    assert!(nested > 1000, "the cases should nest blossoms, but only {nested} were");
}

#[test]
fn dense_graphs_whose_cheap_edges_mislead_are_certified() {
    let n = 120;
    let pairs = || (0..n).flat_map(|u| (0..u).map(move |v| (u, v)));
    let product: Vec<Edge> = pairs().map(|(u, v)| (u, v, (u * v) as Cost)).collect();
    let lopsided: Vec<Edge> =
        pairs().filter(|&(u, v)| v < 50 && u >= 50).map(|(u, v)| (u, v, 1)).collect();
    for goal in GOALS {
        assert!(certified(n, &product, goal).is_some());
        assert_eq!(certified(n, &lopsided, goal).is_some(), goal == Goal::MaxWeight);
    }
}

#[test]
fn a_stopped_solve_keeps_its_bound_valid() {
    let edges = geometric(&mut ChaCha8Rng::seed_from_u64(1), 3000, 30_000);
    for goal in GOALS {
        let optimum = certified(3000, &edges, goal).unwrap().objective;
        let cancel = Cancel::new();
        let midway = Limits::new().with_cancel(cancel.clone()).with_progress(move |progress| {
            if progress.steps > 1000 {
                cancel.cancel();
            }
        });
        for limits in [Limits::new().with_time(Duration::ZERO), midway] {
            match solve(3000, &edges, goal, &limits) {
                Ok(matching) => {
                    assert_eq!((goal, matching.status), (Goal::MaxWeight, Status::Feasible));
                    assert_eq!(check(3000, &edges, goal, &matching.edges), Ok(matching.objective));
                    assert_eq!(
                        check_duals(3000, &edges, goal, &matching.duals),
                        Ok(matching.bound)
                    );
                }
                Err(Error::Stopped { bound, .. }) => assert!(0 < bound && bound <= optimum),
                Err(error) => panic!("{error}"),
            }
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let refusal = |n, edges: &[Edge]| solve(n, edges, Goal::MaxWeight, &Limits::new()).unwrap_err();
    assert_eq!(refusal(2, &[(0, 2, 1)]), Error::UnknownVertex(2));
    assert_eq!(refusal(2, &[(0, 1, Cost::MIN)]), Error::Overflow);
    assert_eq!(refusal(usize::MAX, &[]), Error::TooLarge);
    let heaviest = [(0, 1, graph_core::MAX_TOTAL_COST)];
    assert!(GOALS.iter().all(|&goal| certified(2, &heaviest, goal).is_some()));
}

#[test]
fn the_checkers_reject_false_claims() {
    let edges = [(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 9), (3, 4, 1), (4, 5, 1), (5, 3, 1)];
    let goal = Goal::MinCostPerfect;
    assert_eq!(check(6, &edges, goal, &[0, 1]), Err(CheckError::MatchedTwice(1)));
    assert_eq!(check(6, &edges, goal, &[0, 5]), Err(CheckError::Unmatched(2)));
    assert_eq!(check_infeasible(6, &edges, &[2]), Err(CheckError::NoProof));
    let duals = certified(6, &edges, goal).unwrap().duals;
    let mut raised = duals.clone();
    raised.vertices[0] += 1;
    assert!(matches!(check_duals(6, &edges, goal, &raised), Err(CheckError::ViolatedEdge(_))));
    let mut lopsided = duals;
    let member = lopsided.innermost.iter().position(Option::is_some).unwrap();
    lopsided.innermost[member] = None;
    assert!(matches!(check_duals(6, &edges, goal, &lopsided), Err(CheckError::MalformedDuals(_))));
}
