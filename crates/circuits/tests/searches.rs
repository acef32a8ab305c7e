//! Large graphs, threads, limits, faults and the checker.

mod common;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use circuits::{Cancel, CheckError, Error, Limits, Method, Resource, Rule, Search, Status};
use petgraph::graph::{DiGraph, EdgeIndex, UnGraph};
use petgraph::stable_graph::StableDiGraph;

fn pairs(vertices: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..vertices).flat_map(move |a| (0..vertices).map(move |b| (a, b))).filter(|(a, b)| a != b)
}

fn complete(vertices: u32) -> DiGraph<(), ()> {
    DiGraph::from_edges(pairs(vertices))
}

fn both_ways(edges: impl Iterator<Item = (u32, u32)>) -> DiGraph<(), ()> {
    DiGraph::from_edges(edges.flat_map(|(a, b)| [(a, b), (b, a)]))
}

/// Diamonds joined in a ring. Their sides come first, so the lowest vertices make the worst roots.
fn diamonds(count: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..count).flat_map(move |at| {
        let [from, to] = [at, (at + 1) % count].map(|joint| 2 * count + joint);
        [(from, at), (at, to), (from, count + at), (count + at, to)]
    })
}

fn grid(side: u32) -> impl Iterator<Item = (u32, u32)> {
    let across = (0..side * side).filter(move |at| (at + 1) % side != 0).map(|at| (at, at + 1));
    across.chain((side..side * side).map(move |at| (at - side, at)))
}

#[test]
fn threads_find_the_same_circuits() {
    let (dense, sparse) = (complete(9), UnGraph::<(), ()>::from_edges(grid(5)));
    let mut search = Search::new(&dense);
    let load = search.resource().on_vertices(|vertex| vertex.index() as i64).id();
    search.through(0.into()).each_step(load.at_most(30));
    let expected = common::visited(search.method(Method::Paper), 1);
    for method in [Method::Auto, Method::Johnson] {
        assert!(common::visited(search.method(method), 3) == expected);
    }
    let two_way = UnGraph::<(), ()>::from_edges(pairs(9).filter(|(a, b)| a < b));
    // The counts of cycles in a grid and in a complete graph: OEIS A140517 and A002807.
    for (graph, count) in [(&sparse, 9349), (&two_way, 62814)] {
        let alone = common::visited(&Search::new(graph), 1);
        assert!(alone.len() == count && common::visited(&Search::new(graph), 3) == alone);
    }
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let ring = || (0..100_000).map(|at| (at, (at + 1) % 100_000));
    let lengths: Vec<_> = circuits::all(&DiGraph::<(), ()>::from_edges(ring()))
        .unwrap()
        .map(|it| it.edges.len())
        .collect();
    assert_eq!(lengths, [100_000]);
    assert_eq!(Search::new(&UnGraph::<(), ()>::from_edges(ring())).count().unwrap().count, 1);
    assert_eq!(Search::new(&both_ways(ring())).count().unwrap().count, 100_002);
}

#[test]
fn a_length_limit_sees_through_a_chain_of_diamonds() {
    let graph = DiGraph::<(), ()>::from_edges(diamonds(20_000));
    for limit in [10, 20_000, 39_999] {
        let tally = Search::new(&graph).require(Resource::LENGTH.at_most(limit)).count().unwrap();
        assert_eq!((tally.count, tally.complete), (0, true));
    }
}

#[test]
fn a_short_way_back_that_the_path_has_taken_is_no_lure() {
    let limit = || Resource::LENGTH.at_most(399);
    let graph = UnGraph::<(), ()>::from_edges(diamonds(200));
    assert_eq!(Search::new(&graph).require(limit()).count().unwrap().count, 200);
    // Each edge there and back, and each diamond both ways round.
    let graph = both_ways(diamonds(200));
    assert_eq!(Search::new(&graph).require(limit()).count().unwrap().count, 800 + 400);
}

#[test]
fn backing_out_of_dead_ends_loses_nothing() {
    let graph = UnGraph::<(), ()>::from_edges(diamonds(14).chain([(28, 41)]));
    for limit in 24..29 {
        let mut search = Search::new(&graph);
        let gain = search.resource().on_vertices(|it| if it.index() == 3 { -1 } else { 1 }).id();
        let found = common::visited(search.require(gain.at_most(limit)), 1);
        assert!(found == common::visited(search.method(Method::Paper), 1), "{limit}");
    }
}

#[test]
fn counting_matches_the_papers_table_3_without_listing() {
    let demands = [0, 19, 30, 16, 23, 11, 31, 15, 28, 14, 8, 7, 14, 19, 11, 26, 17, 6, 15];
    let graph = complete(19);
    let mut search = Search::new(&graph);
    let load = search.resource().on_vertices(|vertex| demands[vertex.index()]).id();
    let tally = search.through(0.into()).each_step(load.at_most(130)).count().unwrap();
    assert_eq!((tally.count, tally.enumerated), (2_533_068_060, 0));
    // A rule that may depend on the order needs the table over subsets.
    let tally = search.each_step(load.other_than(-1)).count().unwrap();
    assert_eq!((tally.count, tally.enumerated), (2_533_068_060, 0));
}

#[test]
fn counts_pass_64_bits_and_never_wrap() {
    // The sum over k of C(n, k) (k - 1)!, by its recurrence on the circuits through a new vertex.
    let through = (1..30u128).scan(0, |paths, others| {
        *paths = others * (*paths + 1);
        Some(*paths)
    });
    assert_eq!(Search::new(&complete(30)).count().unwrap().count, through.sum());
    assert_eq!(Search::new(&complete(40)).count(), Err(Error::CountOverflow));
    let bundles = DiGraph::<(), ()>::from_edges((0..400).map(|at| (at % 40, (at + 1) % 40)));
    assert_eq!(Search::new(&bundles).count(), Err(Error::CountOverflow));
}

#[test]
fn a_cancelled_run_is_partial_and_counts_what_was_seen() {
    let graph = complete(30);
    for (method, threads) in
        [(Method::Auto, 1), (Method::Auto, 2), (Method::Johnson, 2), (Method::Paper, 1)]
    {
        let cancel = Cancel::new();
        let mut search = Search::new(&graph);
        search
            .method(method)
            .limits(Limits::new().with_cancel(cancel.clone()).with_threads(threads));
        let outcome = search.par_for_each(
            || 0,
            |seen, _| {
                *seen += 1;
                if *seen == 5000 {
                    cancel.cancel();
                }
                ControlFlow::Continue(())
            },
        );
        let (tally, seen) = outcome.unwrap();
        assert_eq!((tally.status(), tally.count), (Status::Feasible, seen.iter().sum()));
    }
}

#[test]
fn the_iterator_reports_progress_and_obeys_the_flag() {
    let (graph, cancel, reported) = (complete(30), Cancel::new(), Arc::new(AtomicU64::new(0)));
    let (flag, steps) = (cancel.clone(), Arc::clone(&reported));
    let limits = Limits::new().with_cancel(cancel).with_progress(move |progress| {
        steps.store(progress.steps, Ordering::Relaxed);
        flag.cancel();
    });
    let mut circuits = Search::new(&graph).limits(limits).iter().unwrap();
    assert_eq!(circuits.by_ref().count() as u64, reported.load(Ordering::Relaxed));
    assert_eq!(circuits.tally().status(), Status::Feasible);
}

#[test]
fn holes_in_a_stable_graph_keep_the_callers_ids() {
    let mut graph = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 0), (2, 1), (1, 2)]);
    graph.remove_node(0.into());
    let found: Vec<_> = circuits::all(&graph).unwrap().map(|it| (it.vertices, it.edges)).collect();
    assert_eq!(found, [(vec![1.into(), 2.into()], vec![3.into(), 2.into()])]);
}

#[test]
fn faults_are_errors() {
    let (graph, other) = (complete(3), complete(4));
    let outcome = |rule: Rule| Search::new(&graph).require(rule).count().map(|tally| tally.count);
    let negated = |times| (0..times).fold(Resource::LENGTH.at_most(2), |rule, _| !rule);
    assert_eq!(outcome(negated(Rule::MAX_DEPTH)), Ok(3));
    assert_eq!(outcome(negated(1_000_000)), Err(Error::TooDeep));
    let long =
        (0..10_000).fold(Rule::default(), |rule, at| rule & Resource::LENGTH.other_than(3 + at));
    assert_eq!(outcome(long), Ok(3));
    assert_eq!(outcome(!Rule::default()), Ok(0));
    assert_eq!(outcome(Resource::LENGTH.at_most(9) & !Rule::default()), Ok(0));
    assert_eq!(outcome(Resource::LENGTH.less_than(i64::MIN)), Ok(0));
    assert_eq!(outcome(Resource::LENGTH.at_most(i64::MAX)), Ok(5));

    let mut foreign = Search::new(&other);
    assert_eq!(
        outcome(Resource::LENGTH.at_most(foreign.local_limit(|_| None))),
        Err(Error::ForeignRule)
    );
    assert_eq!(
        outcome(foreign.resource().on_edges(|_| i64::MIN).id().at_most(1)),
        Err(Error::ForeignRule)
    );
    assert_eq!(foreign.count(), Err(Error::Overflow));
}

#[test]
fn the_checker_names_each_violation() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0), (1, 1), (0, 1)]);
    let check = |search: &Search<'_, &UnGraph<(), ()>>, start: u32, edges: &[u32]| {
        search.check(start.into(), &edges.iter().map(|&it| EdgeIndex::from(it)).collect::<Vec<_>>())
    };
    let mut search = Search::new(&graph);
    assert_eq!(check(&search, 0, &[2, 1, 0]), Ok(()));
    assert_eq!(check(&search, 1, &[1, 2, 0]), Err(CheckError::WrongStart));
    assert_eq!(check(&search, 0, &[1]), Err(CheckError::Broken(0)));
    assert_eq!(check(&search, 0, &[0, 0]), Err(CheckError::Repeats(1)));
    assert_eq!(check(&search, 0, &[0, 3, 4]), Err(CheckError::Repeats(1)));
    assert_eq!(check(&search, 0, &[]), Err(CheckError::WrongEnd));
    search.each_step(Resource::LENGTH.at_most(2)).require(Resource::LENGTH.at_most(1));
    assert_eq!(check(&search, 0, &[2, 1, 0]), Err(CheckError::StepRule(2)));
    assert_eq!(check(&search, 0, &[0, 4]), Err(CheckError::FinishedRule));
}
