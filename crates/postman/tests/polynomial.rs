//! The undirected and directed solvers.

mod common;

use std::time::Duration;

use common::{brute_force, cases, solve_checked, v};
use graph_core::{Graph, Limits, Link, LinkId, MAX_TOTAL_COST, Status, Step};
use postman::{CheckError, End, Error, Options, Stranded, check, check_infeasible, solve};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::{Rng, SeedableRng};

fn agrees_with_brute_force(graph: &Graph, options: Options) {
    let optimum = brute_force(graph, &options);
    assert_eq!(
        solve_checked(graph, &options, optimum)
            .map(|solution| (solution.objective, solution.bound)),
        optimum.zip(optimum)
    );
    solve_checked(graph, &options.with_limits(Limits::new().with_time(Duration::ZERO)), optimum);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(3000) })]

    #[test]
    fn undirected_agrees_with_brute_force((graph, options) in cases(|a, b, cost, _, _| Link::edge(a, b, cost))) {
        agrees_with_brute_force(&graph, options);
    }

    #[test]
    fn directed_agrees_with_brute_force((graph, options) in cases(|a, b, cost, _, _| Link::arc(a, b, cost))) {
        agrees_with_brute_force(&graph, options);
    }
}

#[test]
fn a_stopped_solve_of_a_large_graph_still_gives_a_walk_and_a_bound() {
    let n = 1500;
    for link in [Link::edge, Link::arc] {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut graph: Graph = (0..n).map(|i| link(v(i), v((i + 1) % n), 50)).collect();
        graph.extend((0..n).map(|_| {
            link(v(rng.random_range(0..n)), v(rng.random_range(0..n)), rng.random_range(1..100))
        }));
        for end in [End::Closed, End::Free, End::At(v(7))] {
            let options = Options::new().with_end(end);
            let optimum = solve(&graph, &options).unwrap().objective;
            let hurried = options.with_limits(Limits::new().with_time(Duration::ZERO));
            assert_eq!(
                solve_checked(&graph, &hurried, Some(optimum)).unwrap().status,
                Status::Feasible
            );
        }
    }
}

#[test]
fn stranded_links_are_named_or_dropped() {
    let arcs = [(0, 1), (1, 0), (1, 2), (3, 0)];
    let graph: Graph = arcs.into_iter().map(|(a, b)| Link::arc(v(a), v(b), 1)).collect();
    let Err(Error::Infeasible(witness)) = solve(&graph, &Options::new()) else {
        panic!("no closed walk exists")
    };
    assert_eq!(
        (&witness.dead_ends, &witness.unreachable),
        (&vec![LinkId::new(2)], &vec![LinkId::new(3)])
    );
    assert_eq!(
        check_infeasible(&graph, &Options::new().with_end(End::Free), &witness),
        Err(CheckError::NoProof)
    );
    assert_eq!(
        check_infeasible(&graph, &Options::new(), &Stranded::default()),
        Err(CheckError::NoProof)
    );

    let rest = solve(&graph, &Options::new().with_largest_component()).unwrap();
    assert_eq!((rest.objective, rest.dropped), (2, vec![LinkId::new(2), LinkId::new(3)]));
}

#[test]
fn bad_input_is_refused() {
    let one = |cost| [Link::edge(v(0), v(1), cost)].into_iter().collect::<Graph>();
    assert_eq!(solve(&one(-1), &Options::new()), Err(Error::NegativeCost(LinkId::new(0))));
    assert_eq!(solve(&one(MAX_TOTAL_COST + 1), &Options::new()), Err(Error::Overflow));
    assert_eq!(solve(&one(1), &Options::new().with_start(v(2))), Err(Error::UnknownVertex(v(2))));
    assert_eq!(solve(&one(MAX_TOTAL_COST), &Options::new()).unwrap().deadhead, MAX_TOTAL_COST);
}

#[test]
fn the_checker_rejects_each_kind_of_false_walk() {
    let graph: Graph = [Link::arc(v(0), v(1), 1), Link::edge(v(1), v(0), 2)].into_iter().collect();
    let verdict = |steps: &[(usize, usize, usize)]| {
        let walk: Vec<Step> = steps
            .iter()
            .map(|&(link, a, b)| Step { link: LinkId::new(link), from: v(a), to: v(b) })
            .collect();
        check(&graph, &Options::new().with_start(v(0)), &walk)
    };
    assert_eq!(verdict(&[(0, 0, 1), (1, 1, 0)]), Ok(3));
    assert_eq!(verdict(&[(2, 0, 1)]), Err(CheckError::UnknownLink(0)));
    assert_eq!(verdict(&[(0, 0, 0)]), Err(CheckError::WrongEnds(0)));
    assert_eq!(verdict(&[(1, 0, 1), (0, 1, 0)]), Err(CheckError::WrongWay(1)));
    assert_eq!(verdict(&[(0, 0, 1), (1, 0, 1)]), Err(CheckError::Jump(1)));
    assert_eq!(verdict(&[(1, 1, 0), (0, 0, 1)]), Err(CheckError::WrongStart));
    assert_eq!(verdict(&[(0, 0, 1)]), Err(CheckError::WrongEnd));
    assert_eq!(verdict(&[(1, 0, 1), (1, 1, 0)]), Err(CheckError::Unserved(LinkId::new(0))));
}
