//! An exact solver for the travelling salesman: `cargo run --release --example tsp`.
#![allow(clippy::print_stdout)]

use flow::cuts::{GlobalMinCut, Pipe};
use ilp_kit::{Column, Cost, Limits, Model, Outcome, Point, Problem, Row, Settings, search};

/// Column `i` says whether the tour uses `edges[i]`.
struct Tsp {
    cities: usize,
    edges: Vec<(usize, usize, Cost)>,
}

impl Tsp {
    /// The edges that leave a set of cities.
    fn boundary(&self, side: &[usize]) -> Vec<(usize, f64)> {
        let crossing = self
            .edges
            .iter()
            .enumerate()
            .filter(|(_, (u, v, _))| side.contains(u) != side.contains(v));
        crossing.map(|(column, _)| (column, 1.0)).collect()
    }
}

impl Problem for Tsp {
    type Solution = Vec<usize>;
    type Tag = ();

    /// A tour leaves every set of cities, and comes back.
    fn separate(&mut self, point: &Point<()>) -> Vec<(Row, ())> {
        let support = self.edges.iter().zip(point.values).filter(|(_, value)| **value > 1e-9);
        let pipes: Vec<_> = support.map(|(&(u, v, _), &value)| Pipe::edge(u, v, value)).collect();
        let cuts = GlobalMinCut::new()
            .cuts_below(self.cities, &pipes, 1.999, point.clock)
            .unwrap_or_default();
        cuts.iter().map(|cut| (Row::at_least(self.boundary(&cut.side), 2.0), ())).collect()
    }

    fn accept(&mut self, point: &Point<()>) -> Option<(Cost, Vec<usize>)> {
        let tour: Vec<usize> =
            (0..self.edges.len()).filter(|&edge| point.values[edge] > 0.5).collect();
        Some((tour.iter().map(|&edge| self.edges[edge].2).sum(), tour))
    }
}

fn solve(points: &[(f64, f64)]) -> Outcome<Vec<usize>> {
    let distance = |u: usize, v: usize| {
        (points[u].0 - points[v].0).hypot(points[u].1 - points[v].1).round() as Cost
    };
    let edges =
        (0..points.len()).flat_map(|v| (0..v).map(move |u| (u, v, distance(u, v)))).collect();
    let mut tsp = Tsp { cities: points.len(), edges };
    let mut model = Model::new();
    for edge in &tsp.edges {
        model.add_column(Column::integer(edge.2 as f64, 0.0, 1.0));
    }
    for city in 0..tsp.cities {
        model.add_row(Row::equal(tsp.boundary(&[city]), 2.0));
    }
    search(model, &mut tsp, None, &Settings::default(), &Limits::new())
}

fn main() {
    // Squares and cubes modulo a prime scatter the cities.
    let points: Vec<_> = (100..200)
        .map(|city: u32| (f64::from(city.pow(2) % 997), f64::from(city.pow(3) % 991)))
        .collect();
    let outcome = solve(&points);
    println!("{}: length {:?} after {} nodes", outcome.status, outcome.bound, outcome.nodes);
}

#[test]
fn two_far_triangles_are_joined() {
    let outcome =
        solve(&[(0.0, 0.0), (0.0, 3.0), (-4.0, 0.0), (100.0, 0.0), (100.0, 3.0), (104.0, 0.0)]);
    assert_eq!((outcome.status, outcome.bound), (ilp_kit::Status::Optimal, Some(218)));
}
