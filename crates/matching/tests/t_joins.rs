//! T-joins against brute force, and against matching on shortest-path distances.

use std::time::Duration;

use graph_core::{Adjacency, Cost, Graph, Limits, Link, ShortestPaths, Status, VertexId};
use matching::{Edge, Error, Goal, Join, min_t_join, min_t_join_with_free_ends, solve};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn mask(vertices: impl IntoIterator<Item = usize>) -> u128 {
    vertices.into_iter().fold(0, |mask, vertex| mask ^ 1 << vertex)
}

fn odd_vertices(edges: &[Edge], join: &Join) -> u128 {
    assert_eq!(join.objective, join.edges.iter().map(|&id| edges[id].2).sum::<Cost>());
    mask(join.edges.iter().flat_map(|&id| [edges[id].0, edges[id].1]))
}

/// The lightest set of edges for each set of odd vertices.
fn brute_force(n: usize, edges: &[Edge]) -> Vec<Option<Cost>> {
    let mut best = vec![None; 1 << n];
    best[0] = Some(0);
    for &(u, v, weight) in edges {
        let with_edge =
            |set: usize| best[set ^ mask([u, v]) as usize].map(|cost: Cost| cost + weight);
        best = (0..1 << n).map(|set| best[set].into_iter().chain(with_edge(set)).min()).collect();
    }
    best
}

fn case() -> impl Strategy<Value = (usize, Vec<Edge>, [Vec<usize>; 3])> {
    (1..=8usize).prop_flat_map(|n| {
        let pairs = prop::collection::vec([0..n, 0..n], 0..4).prop_map(|pairs| pairs.concat());
        let some = || prop::collection::vec(0..n, 0..4);
        (
            Just(n),
            prop::collection::vec((0..n, 0..n, -2..9i64), 0..22),
            (pairs, some(), some()).prop_map(Into::into),
        )
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(3000) })]

    #[test]
    fn small_graphs_agree_with_brute_force((n, edges, [terminals, starts, ends]) in case()) {
        let best = brute_force(n, &edges);
        let wanted = mask(terminals.iter().copied());
        let Some(optimum) = best[wanted as usize] else {
            let refused = matches!(min_t_join(n, &edges, &terminals, &Limits::new()), Err(Error::OddComponent(_)));
            prop_assert!(refused);
            return Ok(());
        };
        let flips = starts.iter().flat_map(|&s| ends.iter().map(move |&t| mask([s, t])));
        let allowed: Vec<u128> = flips.chain([0]).map(|flip| wanted ^ flip).collect();
        let free_optimum = allowed.iter().filter_map(|&set| best[set as usize]).min().unwrap();
        for limits in [Limits::new(), Limits::new().with_time(Duration::ZERO)] {
            let fixed = min_t_join(n, &edges, &terminals, &limits).unwrap();
            let free = min_t_join_with_free_ends(n, &edges, &terminals, [&starts, &ends], &limits).unwrap();
            prop_assert_eq!(odd_vertices(&edges, &fixed), wanted);
            prop_assert!(allowed.contains(&odd_vertices(&edges, &free)));
            for (join, optimum) in [(fixed, optimum), (free, free_optimum)] {
                prop_assert!(join.bound <= optimum && optimum <= join.objective);
                prop_assert!(limits.time().is_some() || join.status == Status::Optimal);
            }
        }
    }
}

#[test]
fn sparse_graphs_agree_with_matching_on_distances() {
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (n, range) = (rng.random_range(20..128), [1, 4, 300][seed as usize % 3]);
        let extra = rng.random_range(0..3 * n);
        let mut edge = |v: usize| (rng.random_range(0..v), v, rng.random_range(0..=range));
        let edges: Vec<Edge> =
            (1..n).chain((0..extra).map(|i| 1 + i % (n - 1))).map(&mut edge).collect();
        let terminals: Vec<usize> = (0..2 * rng.random_range(1..=n / 2)).collect();

        let graph: Graph = edges
            .iter()
            .map(|&(u, v, w)| Link::edge(VertexId::new(u), VertexId::new(v), w))
            .collect();
        let adjacency = Adjacency::outgoing(&graph);
        let mut distances = Vec::new();
        for &u in &terminals {
            let paths = ShortestPaths::new(&graph, &adjacency, [VertexId::new(u)]);
            distances.extend((0..u).map(|v| (u, v, paths.distance(VertexId::new(v)).unwrap())));
        }
        let expected = solve(terminals.len(), &distances, Goal::MinCostPerfect, &Limits::new())
            .unwrap()
            .objective;
        let join = min_t_join(n, &edges, &terminals, &Limits::new()).unwrap();
        assert_eq!((join.objective, join.bound), (expected, expected), "seed {seed}");
        assert_eq!(odd_vertices(&edges, &join), mask(terminals));
    }
}
