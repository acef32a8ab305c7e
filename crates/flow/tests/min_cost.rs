//! The default method against brute force, its own proofs and bad input.

mod common;

use std::time::Duration;

use common::{check_witness, config, network};
use flow::check::Violation;
use flow::*;
use graph_core::petgraph::stable_graph::StableDiGraph;
use graph_core::{Cancel, Cost, Limits, Status};
use proptest::prelude::*;

fn solve(supplies: &[i64], arcs: &[Arc]) -> Result<Solution, Error> {
    min_cost_flow(supplies, arcs, &Limits::new())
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
        let cost = solve(&supplies, &arcs).ok().map(|found| found.cost);
        prop_assert_eq!(cost, brute_force(&mut supplies.clone(), &arcs));
    }

    #[test]
    fn every_answer_has_its_proof((supplies, arcs) in network(40)) {
        match solve(&supplies, &arcs) {
            Ok(found) => check::optimal(&supplies, &arcs, found.cost, &found.flows, &found.potentials)?,
            Err(error) => check_witness(&supplies, &arcs, &error),
        }
    }
}

#[test]
fn large_networks_of_each_shape_are_solved() {
    let shapes =
        [ring(3_000, |v| v * v), ring(25_000, |v| 7 * v + 3), ring(150_000, |v| v + 149_998)];
    for (supplies, arcs) in shapes {
        let found = solve(&supplies, &arcs).unwrap();
        check::optimal(&supplies, &arcs, found.cost, &found.flows, &found.potentials).unwrap();
    }
}

#[test]
fn a_stopped_solve_returns_its_flow_and_a_bound() {
    let arcs = [Arc::new(0, 1, -5).with_bounds(0, Some(2)), Arc::new(1, 0, 1)];
    let found = min_cost_flow(&[0, 0], &arcs, &Limits::new().with_time(Duration::ZERO)).unwrap();
    assert_eq!((found.status, found.cost, found.bound), (Status::Feasible, 0, Some(-10)));

    let (supplies, arcs) = ring(500, |v| v * v);
    let cancel = Cancel::new();
    cancel.cancel();
    let stopped = min_cost_flow(&supplies, &arcs, &Limits::new().with_cancel(cancel));
    let least = solve(&supplies, &arcs).unwrap().cost;
    assert!(matches!(stopped, Err(Error::Stopped { bound: Some(bound) }) if bound <= least));
}

#[test]
fn bad_input_is_named() {
    let arc = Arc::new(0, 1, 1);
    assert_eq!(solve(&[], &[]).unwrap().cost, 0);
    assert_eq!(solve(&[0], &[arc]), Err(Error::UnknownVertex { vertex: 1 }));
    assert_eq!(solve(&[2, -1], &[arc]), Err(Error::Unbalanced { total: 1 }));
    assert_eq!(
        solve(&[0, 0], &[arc.with_bounds(1, Some(0))]),
        Err(Error::CrossedBounds { arc: 0 })
    );
    assert_eq!(solve(&[i64::MAX, i64::MIN], &[arc]), Err(Error::Overflow));
    assert_eq!(solve(&[0, 0], &[Arc::new(0, 1, Cost::MIN)]), Err(Error::Overflow));
    assert_eq!(solve(&[1000, -1000], &[Arc::new(0, 1, MAX_COST_SUM)]), Err(Error::Overflow));
}

#[test]
fn numbers_at_the_limits_are_solved() {
    let half = MAX_FLOW_SUM / 2;
    assert_eq!(solve(&[half, -half], &[Arc::new(0, 1, 3)]).unwrap().cost, 3 * half);
    assert_eq!(solve(&[1, -1], &[Arc::new(0, 1, -MAX_COST_SUM)]).unwrap().cost, -MAX_COST_SUM);
}

#[test]
fn the_checker_refuses_wrong_answers() {
    let (supplies, arcs) = ([1, -1], [Arc::new(0, 1, 1), Arc::new(0, 1, 2)]);
    let verdict = |cost, flows: &[i64]| check::optimal(&supplies, &arcs, cost, flows, &[0, 1]);
    assert_eq!(verdict(1, &[1, 0]), Ok(()));
    assert_eq!(verdict(1, &[1]), Err(Violation::Shape));
    assert_eq!(verdict(0, &[2, -1]), Err(Violation::Bounds { arc: 1 }));
    assert_eq!(verdict(3, &[1, 1]), Err(Violation::Conservation { vertex: 0 }));
    assert_eq!(verdict(0, &[1, 0]), Err(Violation::Cost));
    assert_eq!(verdict(2, &[0, 1]), Err(Violation::Slackness { arc: 1 }));
    assert_eq!(check::infeasible(&supplies, &arcs, &[0]), Err(Violation::Witness));
    assert_eq!(check::unbounded(&arcs, &[0]), Err(Violation::Witness));
}

#[test]
fn a_witness_is_in_the_graphs_own_ids() {
    let mut graph = StableDiGraph::new();
    let [hole, source, sink] = [0, 2, -2].map(|supply| graph.add_node(supply));
    graph.remove_node(hole);
    graph.add_edge(source, sink, ());
    let answer =
        min_cost_flow_in(&graph, |node| graph[node], |_| 1, |_| (0, Some(1)), &Limits::new());
    assert_eq!(answer, Err(Error::Infeasible { cut: vec![source] }));
}
