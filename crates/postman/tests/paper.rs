//! The paper's mixed solvers.

mod common;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use common::{brute_force, cases, solve_checked, v};
use graph_core::{Cancel, Cost, Graph, Limits, Link, Status, VertexId, euler_walk};
use postman::generate::{Layout, Recipe};
use postman::paper::{NotEulerian, orient_eulerian};
use postman::{Error, Method, Options, check, solve};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const METHODS: [Method; 3] = [Method::Sherafat, Method::Grasp, Method::Hybrid];

fn mixed(from: VertexId, to: VertexId, cost: Cost, _: Cost, kind: u8) -> Link {
    if kind < 4 { Link::arc(from, to, cost) } else { Link::edge(from, to, cost) }
}

fn unit_mixed(from: VertexId, to: VertexId, _: Cost, _: Cost, kind: u8) -> Link {
    mixed(from, to, 1, 1, kind / 2)
}

/// Limits that stop a solve at one of its reports of progress, the same one on every run.
fn stopping_at(report: usize) -> Limits {
    let (cancel, seen) = (Cancel::new(), AtomicUsize::new(0));
    Limits::new().with_cancel(cancel.clone()).with_progress(move |_| {
        if seen.fetch_add(1, Ordering::Relaxed) == report {
            cancel.cancel();
        }
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(3000) })]

    #[test]
    fn each_method_keeps_its_promise((graph, options) in cases(mixed)) {
        let optimum = brute_force(&graph, &options);
        let [sherafat, grasp, hybrid] =
            METHODS.map(|method| solve_checked(&graph, &options.clone().with_method(method), optimum));
        if let (Some(sherafat), Some(grasp), Some(hybrid)) = (sherafat, grasp, hybrid) {
            prop_assert_eq!(sherafat.status, Status::Optimal);
            let figures = hybrid.figures.unwrap();
            prop_assert_eq!(figures.first_bound, Some(grasp.bound));
            prop_assert_eq!(figures.grasp_objective, Some(grasp.objective));
            prop_assert_eq!(figures.time_to_proof.is_some(), hybrid.status == Status::Optimal);
            let kept = graph.links_with_ids().filter(|(id, _)| !hybrid.dropped.contains(id));
            let cheapest = kept.map(|(_, link)| link.cost).min().unwrap_or(0);
            prop_assert!(hybrid.objective <= grasp.objective);
            prop_assert!(hybrid.status == Status::Optimal || hybrid.objective <= grasp.bound + cheapest);
        }
    }

    #[test]
    fn a_stopped_method_gives_a_walk_and_a_true_bound((graph, options) in cases(mixed), report in 0..6usize) {
        let optimum = brute_force(&graph, &options);
        for method in METHODS {
            for limits in [Limits::new().with_time(Duration::ZERO), stopping_at(report)] {
                solve_checked(&graph, &options.clone().with_method(method).with_limits(limits), optimum);
            }
        }
    }

    #[test]
    fn a_graph_is_eulerian_when_no_link_needs_repeating((graph, _) in cases(unit_mixed)) {
        let length = graph.link_count() as Cost;
        let outcome = orient_eulerian(&graph);
        prop_assert_eq!(outcome.is_ok(), brute_force(&graph, &Options::new()) == Some(length));
        if let (Ok(passes), Some(first)) = (outcome, graph.links().first()) {
            let walk = euler_walk(&graph, &passes, first.from).unwrap();
            prop_assert_eq!(check(&graph, &Options::new(), &walk), Ok(length));
        }
    }
}

#[test]
fn each_way_to_fail_the_eulerian_test_has_its_witness() {
    let fault = |links: &[Link]| orient_eulerian(&links.iter().copied().collect()).unwrap_err();
    let (arc, edge) = (Link::arc(v(0), v(1), 1), Link::edge(v(0), v(1), 1));
    assert_eq!(fault(&[edge]), NotEulerian::OddVertex(v(0)));
    assert_eq!(fault(&[arc, arc, arc, edge]), NotEulerian::Unbalanced(vec![v(1)]));
    assert!(matches!(fault(&[arc, edge, Link::arc(v(2), v(2), 1)]), NotEulerian::Disconnected(_)));
}

#[test]
fn the_bound_rises_above_the_first_relaxation_before_the_search_ends() {
    let mut rises = 0;
    for seed in 0..10 {
        let graph = Recipe::new(Layout::Grid, 16, 16, 8).generate(seed).unwrap().graph;
        let options = Options::new().with_method(Method::Sherafat);
        let optimum = solve(&graph, &options).unwrap().objective;
        for report in 0..20 {
            let hurried = options.clone().with_limits(stopping_at(report));
            let solution = solve_checked(&graph, &hurried, Some(optimum)).unwrap();
            let first_bound = solution.figures.unwrap().first_bound.unwrap();
            rises += usize::from(first_bound < solution.bound && solution.bound < optimum);
        }
    }
    assert!(rises > 0);
}

#[test]
fn the_stopping_rule_of_the_hybrid_is_not_taken_for_a_proof() {
    let graph: Graph = [Link::edge(v(0), v(1), 5)].into_iter().collect();
    let solution = solve(&graph, &Options::new().with_method(Method::Hybrid)).unwrap();
    assert_eq!((solution.status, solution.objective, solution.bound), (Status::Feasible, 10, 5));
    assert_eq!(solution.figures.unwrap().triangular_flows, Some(1));
}

#[test]
fn a_seed_fixes_the_walk_of_the_grasp() {
    // Large enough that the triangular edges are sorted afresh as well as one by one.
    let graph = Recipe::new(Layout::Planar, 1500, 2000, 200).generate(1).unwrap().graph;
    let walk = |seed| {
        let limits = stopping_at(8).with_seed(seed);
        let options = Options::new().with_method(Method::Grasp).with_limits(limits);
        let solution = solve(&graph, &options).unwrap();
        assert_eq!(check(&graph, &options, &solution.walk), Ok(solution.objective));
        solution.walk
    };
    let first = walk(1);
    assert!(first == walk(1) && first != walk(2));
}

#[test]
fn windy_and_rural_graphs_are_refused() {
    let edge = Link::edge(v(0), v(1), 1);
    for odd_one in [Link::windy(v(0), v(1), 1, 2), edge.with_required(false)] {
        let graph: Graph = [edge, odd_one].into_iter().collect();
        for method in METHODS {
            let outcome = solve(&graph, &Options::new().with_method(method));
            assert!(matches!(outcome, Err(Error::Unsupported(_))), "{outcome:?}");
        }
    }
}
