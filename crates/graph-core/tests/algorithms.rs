//! The basic algorithms against their definitions, on seeded random mixed multigraphs.

use graph_core::petgraph::stable_graph::StableUnGraph;
use graph_core::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn v(index: usize) -> VertexId {
    VertexId::new(index)
}

fn mixed_graph() -> impl Strategy<Value = Graph> {
    let link = (0..7usize, 0..7usize, 0..9i64, prop::option::weighted(0.3, 0..9i64));
    prop::collection::vec(link, 0..14).prop_map(|links| {
        let mut graph = Graph::new(7);
        graph.extend(links.into_iter().map(|(a, b, cost, reverse)| match reverse {
            Some(reverse) => Link::windy(v(a), v(b), cost, reverse),
            None => Link::arc(v(a), v(b), cost),
        }));
        graph
    })
}

fn floyd_warshall(graph: &Graph) -> Vec<Vec<Option<Cost>>> {
    let n = graph.vertex_count();
    let mut table: Vec<Vec<_>> =
        (0..n).map(|a| (0..n).map(|b| (a == b).then_some(0)).collect()).collect();
    let lower =
        |cell: &mut Option<Cost>, cost: Cost| *cell = Some(cell.map_or(cost, |old| old.min(cost)));
    for edge in graph.to_petgraph().raw_edges() {
        lower(&mut table[edge.source().index()][edge.target().index()], edge.weight.1);
    }
    for (k, a, b) in (0..n * n * n).map(|i| (i / n / n, i / n % n, i % n)) {
        if let (Some(first), Some(second)) = (table[a][k], table[k][b]) {
            lower(&mut table[a][b], first + second);
        }
    }
    table
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(500) })]

    #[test]
    fn dijkstra_agrees_with_floyd_warshall(graph in mixed_graph()) {
        let table = floyd_warshall(&graph);
        let away = ShortestPaths::new(&graph, &Adjacency::outgoing(&graph), [v(0)]);
        let toward = ShortestPaths::new(&graph, &Adjacency::incoming(&graph), [v(0)]);
        for vertex in graph.vertices() {
            prop_assert_eq!(away.distance(vertex), table[0][vertex.index()]);
            prop_assert_eq!(toward.distance(vertex), table[vertex.index()][0]);
            if let Some(link) = away.parent(vertex).map(|id| graph.link(id)) {
                let before = link.opposite(vertex);
                let through = away.distance(before).unwrap() + link.cost_from(before).unwrap();
                prop_assert_eq!(away.distance(vertex), Some(through));
            }
        }
    }

    #[test]
    fn strong_components_are_mutual_reach_in_reverse_topological_order(graph in mixed_graph()) {
        let table = floyd_warshall(&graph);
        let components = Components::strong(&graph);
        for (a, b) in (0..49).map(|i| (i / 7, i % 7)) {
            let mutual = table[a][b].is_some() && table[b][a].is_some();
            prop_assert_eq!(components.of(v(a)) == components.of(v(b)), mutual);
            prop_assert!(table[a][b].is_none() || components.of(v(a)) >= components.of(v(b)));
        }
    }

    #[test]
    fn the_links_of_any_walk_are_oriented_and_walked_again(stops in prop::collection::vec(0..5usize, 2..20)) {
        let graph: Graph = stops.windows(2).map(|pair| Link::edge(v(pair[0].min(pair[1])), v(pair[0].max(pair[1])), 1)).collect();
        let copies: Vec<u32> = (0..graph.link_count() as u32).map(|i| 1 + i % 2 * 2).collect();
        let start = v(stops[0]);
        let walk = euler_walk(&graph, &Repeats::orient(&graph, &copies, start), start).unwrap();
        prop_assert_eq!(walk[0].from, start);
        prop_assert_eq!(walk[walk.len() - 1].to, v(stops[stops.len() - 1]));
        prop_assert!(walk.windows(2).all(|pair| pair[0].to == pair[1].from));
        for (id, _) in graph.links_with_ids() {
            prop_assert_eq!(walk.iter().filter(|step| step.link == id).count() as u32, copies[id.index()]);
        }
    }
}

#[test]
fn a_missing_euler_walk_is_explained() {
    let once = [Repeats { forward: 1, backward: 0 }; 2];
    let fork: Graph = [Link::arc(v(0), v(1), 1), Link::arc(v(0), v(2), 1)].into_iter().collect();
    assert_eq!(euler_walk(&fork, &once, v(0)), Err(EulerError::Unbalanced(v(2))));
    let apart: Graph = [Link::arc(v(0), v(0), 1), Link::arc(v(1), v(1), 1)].into_iter().collect();
    assert_eq!(euler_walk(&apart, &once, v(0)), Err(EulerError::Unreachable(LinkId::new(1))));
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let n = 300_000;
    let ring: Graph = (0..n).map(|i| Link::arc(v(i), v((i + 1) % n), 1)).collect();
    assert_eq!(Components::strong(&ring).count(), 1);
    let once = vec![Repeats { forward: 1, backward: 0 }; n];
    assert_eq!(euler_walk(&ring, &once, v(0)).unwrap().len(), n);
}

#[test]
fn an_import_closes_holes_and_keeps_the_callers_ids() {
    let mut source = StableUnGraph::<(), Cost>::default();
    let [gone, a, b] = [(); 3].map(|()| source.add_node(()));
    source.add_edge(gone, a, 1);
    let kept = source.add_edge(a, b, 5);
    source.remove_node(gone);
    let imported = Imported::new(&source, |edge| *edge.weight());
    assert_eq!(imported.graph().links(), [Link::edge(v(0), v(1), 5)]);
    assert_eq!((imported.edge(LinkId::new(0)), imported.node(v(1))), (kept, b));
    assert_eq!(imported.vertex(gone), None);
}

#[test]
fn a_nested_solve_shares_the_flag_and_hides_its_values() {
    let (cancel, (sender, reports)) = (Cancel::new(), std::sync::mpsc::channel());
    let limits =
        Limits::new().with_cancel(cancel.clone()).with_progress(move |p| sender.send(*p).unwrap());
    let inner = limits.start().nested().start();
    inner.report(Progress::new("inner", 3).with_values(Some(1), Some(0)));
    assert_eq!(reports.recv().unwrap(), Progress::new("inner", 3));
    assert!(!inner.should_stop());
    cancel.cancel();
    assert!(inner.should_stop());
}
