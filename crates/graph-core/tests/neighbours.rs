//! The k-d tree against a scan of all points.

use graph_core::{Distances, Metric, Neighbours, VertexId};

#[test]
fn neighbours_agree_with_a_scan_even_among_ties() {
    // A small lattice, so that many points coincide or are equally far.
    let points: Vec<[f64; 2]> =
        (0..300u64).map(|at| [at * at % 23, at * at * at % 19].map(|it| 1.5 * it as f64)).collect();
    let square = |a: usize, b: usize| {
        ((points[a][0] - points[b][0]).powi(2) + (points[a][1] - points[b][1]).powi(2)).to_bits()
    };
    for metric in [Metric::Rounded, Metric::Floor, Metric::Ceiling, Metric::Att] {
        let distances = Distances::from_points(points.clone(), metric);
        let neighbours = Neighbours::new(&distances);
        for centre in (0..300).map(VertexId::new) {
            let mut all: Vec<VertexId> = (0..300).map(VertexId::new).collect();
            let radius = centre.index() as i64 % 9;
            let within: Vec<_> = all
                .iter()
                .copied()
                .filter(|&other| distances.between(centre, other) <= radius)
                .collect();
            assert_eq!(neighbours.within(centre, radius), within);
            all.retain(|&other| other != centre);
            all.sort_by_key(|other| {
                (square(centre.index(), other.index()), std::cmp::Reverse(*other))
            });
            all.truncate(centre.index() % 40);
            assert_eq!(neighbours.nearest(centre, centre.index() % 40), all);
        }
    }
}
