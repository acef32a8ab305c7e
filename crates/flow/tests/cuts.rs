//! Flows and cuts against every subset of the vertices, and against each other on larger graphs.

use std::time::Duration;

use flow::Error;
use flow::cuts::*;
use graph_core::Limits;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn graph(most_vertices: usize, two_way: f64) -> impl Strategy<Value = (usize, Vec<Pipe<i64>>)> {
    (2..=most_vertices, 2..9i64).prop_flat_map(move |(n, widest)| {
        let pipe = (0..n, 0..n, 0..widest, prop::bool::weighted(two_way)).prop_map(
            |(a, b, c, two_way)| if two_way { Pipe::edge(a, b, c) } else { Pipe::arc(a, b, c) },
        );
        (Just(n), prop::collection::vec(pipe, 0..6 * n))
    })
}

/// The same edges in tenths, which binary fractions cannot hold exactly.
fn in_tenths(edges: &[Pipe<i64>]) -> Vec<Pipe<f64>> {
    edges.iter().map(|edge| Pipe::edge(edge.from, edge.to, edge.capacity as f64 / 10.0)).collect()
}

fn value(pipes: &[Pipe<i64>], side: &[usize]) -> i64 {
    let leaves = |pipe: &&Pipe<i64>| match (side.contains(&pipe.from), side.contains(&pipe.to)) {
        (true, false) => true,
        (false, true) => pipe.two_way,
        _ => false,
    };
    pipes.iter().filter(leaves).map(|pipe| pipe.capacity).sum()
}

fn proper_subsets(n: usize) -> impl Iterator<Item = Vec<usize>> {
    (1..(1 << n) - 1).map(move |set: u32| (0..n).filter(|v| set >> v & 1 == 1).collect())
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(1000) })]

    #[test]
    fn a_flow_meets_its_cut((n, pipes) in graph(20, 0.3), cutoff in -1..12i64) {
        let clock = Limits::new().start();
        let mut network = MaxFlow::new();
        network.load(n, &pipes).unwrap();
        for sink in 1..n {
            let cut = network.min_cut(0, sink, &clock).unwrap();
            prop_assert!(cut.side.contains(&0) && !cut.side.contains(&sink));
            prop_assert_eq!(cut.value, value(&pipes, &cut.side));
            let mut unsent = vec![0; n];
            (unsent[0], unsent[sink]) = (cut.value, -cut.value);
            for (pipe, flow) in pipes.iter().zip(network.flows()) {
                prop_assert!(flow.abs() <= pipe.capacity && (flow >= 0 || pipe.two_way));
                unsent[pipe.from] -= flow;
                unsent[pipe.to] += flow;
            }
            prop_assert_eq!(unsent, vec![0; n]);
            let below = network.min_cut_below(0, sink, cutoff, &clock).unwrap();
            prop_assert_eq!(below, Some(cut).filter(|cut| cut.value < cutoff));
        }
    }

    #[test]
    fn the_global_cut_is_the_least_of_all((n, edges) in graph(9, 1.0)) {
        let least = proper_subsets(n).map(|side| value(&edges, &side)).min();
        let cut = GlobalMinCut::new().min_cut(n, &edges, &Limits::new().start()).unwrap().unwrap();
        prop_assert_eq!((Some(cut.value), Some(value(&edges, &cut.side))), (least, least));
        prop_assert!((1..n).contains(&cut.side.len()));
    }

    #[test]
    fn shrinking_agrees_with_the_cut_tree((n, edges) in graph(30, 1.0), margin in 0..6i64) {
        let clock = Limits::new().start();
        let mut tree = CutTree::new();
        tree.build(n, &edges, &clock).unwrap();
        let least = tree.edges().map(|edge| edge.value).min().unwrap();
        let mut solver = GlobalMinCut::new();
        prop_assert_eq!(solver.min_cut(n, &edges, &clock).unwrap().unwrap().value, least);
        let cuts = solver.cuts_below(n, &edges, least + margin, &clock).unwrap();
        prop_assert_eq!(cuts.first().map(|cut| cut.value), (margin > 0).then_some(least));
        for cut in cuts {
            prop_assert!(cut.value < least + margin && (1..n).contains(&cut.side.len()));
            prop_assert_eq!(cut.value, value(&edges, &cut.side));
        }
        let cut = GlobalMinCut::new().min_cut(n, &in_tenths(&edges), &clock).unwrap().unwrap();
        prop_assert_eq!(value(&edges, &cut.side), least);
    }

    #[test]
    fn the_tree_holds_a_minimum_cut_for_every_pair((n, edges) in graph(16, 1.0)) {
        let clock = Limits::new().start();
        let (mut tree, mut fractional, mut network) = (CutTree::new(), CutTree::new(), MaxFlow::new());
        tree.build(n, &edges, &clock).unwrap();
        fractional.build(n, &in_tenths(&edges), &clock).unwrap();
        network.load(n, &edges).unwrap();
        prop_assert_eq!(tree.edges().count(), n - 1);
        for edge in tree.edges() {
            prop_assert!(edge.side.contains(&edge.vertex) && !edge.side.contains(&edge.parent));
            prop_assert_eq!(edge.value, value(&edges, edge.side));
        }
        for edge in fractional.edges() {
            prop_assert!((10.0 * edge.value - value(&edges, edge.side) as f64).abs() < 1e-9);
        }
        for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let least = network.min_cut(a, b, &clock).unwrap().value;
            prop_assert_eq!(tree.min_cut_value(a, b), Some(least));
            prop_assert!((10.0 * fractional.min_cut_value(a, b).unwrap() - least as f64).abs() < 1e-9);
        }
    }
}

#[test]
fn bad_input_is_named() {
    let clock = Limits::new().start();
    let mut network = MaxFlow::new();
    for capacity in [-1.0, f64::NAN] {
        assert_eq!(network.load(2, &[Pipe::arc(0, 1, capacity)]), Err(Error::BadCapacity(0)));
    }
    assert_eq!(network.load(2, &[Pipe::arc(0, 1, f64::INFINITY)]), Err(Error::Overflow));
    assert_eq!(network.load(2, &[Pipe::arc(0, 2, 1.0)]), Err(Error::UnknownVertex(2)));
    assert_eq!(network.load(usize::MAX, &[]), Err(Error::TooLarge));
    assert_eq!(network.min_cut(0, 1, &clock), Err(Error::UnknownVertex(1)));
    network.load(2, &[]).unwrap();
    assert_eq!(network.min_cut(1, 1, &clock), Err(Error::SourceIsSink));
    assert_eq!(MaxFlow::new().load(2, &[Pipe::arc(0, 1, i64::MAX)]), Err(Error::Overflow));
    for n in 0..2 {
        assert_eq!(GlobalMinCut::<i64>::new().min_cut(n, &[], &clock), Ok(None));
        assert_eq!(CutTree::<i64>::new().build(n, &[], &clock), Ok(()));
    }
}

#[test]
fn every_solver_stops() {
    let clock = Limits::new().with_time(Duration::ZERO).start();
    let (edges, stopped) = ([Pipe::edge(0, 1, 1)], Some(Error::Stopped { bound: None }));
    let mut network = MaxFlow::new();
    network.load(2, &edges).unwrap();
    assert_eq!(network.min_cut(0, 1, &clock).err(), stopped);
    assert_eq!(GlobalMinCut::new().min_cut(2, &edges, &clock).err(), stopped);
    assert_eq!(CutTree::new().build(2, &edges, &clock).err(), stopped);
}
