//! The default method against brute force, its own proofs and bad input.

mod common;

use std::time::Duration;

use common::{check_witness, config, network};
use flow::petgraph::stable_graph::StableDiGraph;
use flow::*;
use proptest::prelude::*;

fn unlimited(supplies: &[i64], arcs: &[Arc]) -> Result<Solution, Error> {
    solve(supplies, arcs, &Limits::new())
}

/// The least cost over every flow within the bounds, which must be finite.
fn brute_force(unsent: &mut [i64], arcs: &[Arc]) -> Option<Cost> {
    let Some((arc, rest)) = arcs.split_first() else {
        return unsent.iter().all(|&left| left == 0).then_some(0);
    };
    let with_flow = |flow: i64| {
        unsent[arc.from] -= flow;
        unsent[arc.to] += flow;
        let cost = brute_force(unsent, rest);
        unsent[arc.from] += flow;
        unsent[arc.to] -= flow;
        cost.map(|cost| cost + flow * arc.cost)
    };
    (arc.lower..=arc.upper.unwrap()).filter_map(with_flow).min()
}

/// A ring with a chord from each vertex to the one `chord` gives.
fn ring(count: usize, chord: impl Fn(usize) -> usize) -> (Vec<i64>, Vec<Arc>) {
    let arcs = (0..count).flat_map(|v| {
        let cost = (v * v % 101) as Cost;
        [
            Arc::new(v, (v + 1) % count, cost),
            Arc::new(v, chord(v) % count, 90 - cost).with_bounds(0, Some(3)),
        ]
    });
    ((0..count).map(|v| [2, 0, -1, 1, -2][v % 5]).collect(), arcs.collect())
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn the_cost_is_the_least_of_all((supplies, mut arcs) in network(3)) {
        arcs.truncate(6);
        arcs.iter_mut().for_each(|arc| arc.upper = arc.upper.or(Some(arc.lower + 2)));
        let cost = unlimited(&supplies, &arcs).ok().map(|found| found.objective);
        prop_assert_eq!(cost, brute_force(&mut supplies.clone(), &arcs));
    }

    #[test]
    fn every_answer_has_its_proof((supplies, arcs) in network(40)) {
        match unlimited(&supplies, &arcs) {
            Ok(found) => prop_assert_eq!(check_optimal(&supplies, &arcs, &found.flows, &found.potentials)?, found.objective),
            Err(error) => check_witness(&supplies, &arcs, &error),
        }
    }
}

#[test]
fn large_networks_of_each_shape_are_solved() {
    let shapes =
        [ring(3_000, |v| v * v), ring(25_000, |v| 7 * v + 3), ring(150_000, |v| v + 149_998)];
    for (supplies, arcs) in shapes {
        let found = unlimited(&supplies, &arcs).unwrap();
        assert_eq!(
            check_optimal(&supplies, &arcs, &found.flows, &found.potentials),
            Ok(found.objective)
        );
    }
}

#[test]
fn a_stopped_solve_returns_its_flow_and_a_bound() {
    let arcs = [Arc::new(0, 1, -5).with_bounds(0, Some(2)), Arc::new(1, 0, 1)];
    let found = solve(&[0, 0], &arcs, &Limits::new().with_time(Duration::ZERO)).unwrap();
    assert_eq!((found.status, found.objective, found.bound), (Status::Feasible, 0, Some(-10)));

    let (supplies, arcs) = ring(500, |v| v * v);
    let cancel = Cancel::new();
    cancel.cancel();
    let stopped = solve(&supplies, &arcs, &Limits::new().with_cancel(cancel));
    let least = unlimited(&supplies, &arcs).unwrap().objective;
    assert!(matches!(stopped, Err(Error::Stopped { bound: Some(bound) }) if bound <= least));
}

#[test]
fn bad_input_is_named() {
    let arc = Arc::new(0, 1, 1);
    assert_eq!(unlimited(&[], &[]).unwrap().objective, 0);
    assert_eq!(unlimited(&[0], &[arc]), Err(Error::UnknownVertex(1)));
    assert_eq!(unlimited(&[2, -1], &[arc]), Err(Error::Unbalanced { total: 1 }));
    assert_eq!(unlimited(&[0, 0], &[arc.with_bounds(1, Some(0))]), Err(Error::CrossedBounds(0)));
    assert_eq!(unlimited(&[i64::MAX, i64::MIN], &[arc]), Err(Error::Overflow));
    assert_eq!(unlimited(&[0, 0], &[Arc::new(0, 1, Cost::MIN)]), Err(Error::Overflow));
    assert_eq!(unlimited(&[1000, -1000], &[Arc::new(0, 1, MAX_COST_SUM)]), Err(Error::Overflow));
}

#[test]
fn numbers_at_the_limits_are_solved() {
    let half = MAX_FLOW_SUM / 2;
    assert_eq!(unlimited(&[half, -half], &[Arc::new(0, 1, 3)]).unwrap().objective, 3 * half);
    assert_eq!(
        unlimited(&[1, -1], &[Arc::new(0, 1, -MAX_COST_SUM)]).unwrap().objective,
        -MAX_COST_SUM
    );
}

#[test]
fn the_checker_refuses_wrong_answers() {
    let (supplies, arcs) = ([1, -1], [Arc::new(0, 1, 1), Arc::new(0, 1, 2)]);
    let verdict = |flows: &[i64]| check_optimal(&supplies, &arcs, flows, &[0, 1]);
    assert_eq!(verdict(&[1, 0]), Ok(1));
    assert_eq!(verdict(&[1]), Err(CheckError::Shape));
    assert_eq!(verdict(&[2, -1]), Err(CheckError::Bounds(1)));
    assert_eq!(verdict(&[1, 1]), Err(CheckError::Conservation(0)));
    assert_eq!(check(&[2, -2], &[Arc::new(0, 1, Cost::MAX)], &[2]), Err(CheckError::Overflow));
    assert_eq!(verdict(&[0, 1]), Err(CheckError::Slackness(1)));
    assert_eq!(check_infeasible(&supplies, &arcs, &[0]), Err(CheckError::NoProof));
    assert_eq!(check_unbounded(&arcs, &[0]), Err(CheckError::NoProof));
}

#[test]
fn a_witness_is_in_the_graphs_own_ids() {
    let mut graph = StableDiGraph::new();
    let [hole, source, sink] = [0, 2, -2].map(|supply| graph.add_node(supply));
    graph.remove_node(hole);
    graph.add_edge(source, sink, ());
    let answer =
        solve_petgraph(&graph, |node| graph[node], |_| 1, |_| (0, Some(1)), &Limits::new());
    assert_eq!(answer, Err(Error::Infeasible(vec![source])));
}
