//! How the range of a radio shortens the tour of a meter reader, from plain slices.
#![allow(clippy::print_stdout)]

use dcp::Options;
use dcp::graph_core::{Metric, VertexId};

fn main() -> Result<(), dcp::Error> {
    let meters: Vec<[f64; 2]> =
        (0..25).map(|house| [house % 5 * 100, house / 5 * 80].map(f64::from)).collect();
    let options = Options::new().with_root(VertexId::new(0));

    for range in [0, 100, 200] {
        let best = dcp::solve_points(&meters, Metric::Rounded, range, &options)?;
        println!(
            "range {range} m, {}: {} m, {} stops",
            best.status,
            best.objective,
            best.tour.len()
        );
    }
    Ok(())
}
