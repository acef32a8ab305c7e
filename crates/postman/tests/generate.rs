//! Generated networks have the shape that was asked for.

use graph_core::Components;
use postman::generate::{Layout, Recipe};

#[test]
fn counts_are_exact_and_the_network_is_strongly_connected() {
    for layout in [Layout::Planar, Layout::Grid] {
        for (vertices, edges, arcs) in [(2, 1, 0), (50, 14, 54), (100, 112, 100), (64, 0, 110)] {
            let graph = Recipe::new(layout, vertices, edges, arcs).generate(3).unwrap().graph;
            let one_way = graph.links().iter().filter(|link| link.is_one_way()).count();
            assert_eq!(
                (graph.vertex_count(), graph.link_count(), one_way),
                (vertices, edges + arcs, arcs)
            );
            assert_eq!(Components::strong(&graph).count(), 1);
        }
    }
}

#[test]
fn planar_streets_never_cross_and_odd_vertices_are_as_asked() {
    let town = Recipe::new(Layout::Planar, 140, 300, 0).with_odd_vertices(30).generate(1).unwrap();
    let segments: Vec<_> = town
        .graph
        .links()
        .iter()
        .map(|link| [link.from, link.to].map(|end| town.points[end.index()]))
        .collect();
    let side = |[a, b]: [[i64; 2]; 2], p: [i64; 2]| {
        ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])).signum()
    };
    let splits = |s, t: [[i64; 2]; 2]| side(s, t[0]) * side(s, t[1]) < 0;
    assert!(segments.iter().all(|&s| segments.iter().all(|&t| !(splits(s, t) && splits(t, s)))));
    let degree = |point| segments.iter().flatten().filter(|&end| end == point).count();
    assert_eq!(town.points.iter().filter(|point| degree(*point) % 2 == 1).count(), 30);
}

#[test]
fn impossible_counts_are_refused() {
    for (vertices, edges, arcs) in
        [(0, 0, 0), (10, 8, 0), (10, 0, 9), (10, 30, 0), (usize::MAX, usize::MAX, 1)]
    {
        assert!(Recipe::new(Layout::Planar, vertices, edges, arcs).generate(0).is_err());
    }
}
