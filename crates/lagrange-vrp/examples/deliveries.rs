//! What each extra van costs or saves on a day's deliveries, from plain slices.
#![allow(clippy::print_stdout)]

use lagrange_vrp::graph_core::Metric;
use lagrange_vrp::{Error, Fleet, Options};

fn main() -> Result<(), Error> {
    // The depot comes first, and the shops lie on a spiral around it.
    let spiral = |shop: i32| {
        [f64::cos, f64::sin].map(|axis| 100.0 * f64::from(shop) * axis(2.4 * f64::from(shop)))
    };
    let points: Vec<[f64; 2]> = (0..16).map(spiral).collect();
    let crates: Vec<i64> = (0..16).map(|shop| shop * 5 % 9).collect();

    for vans in 2..=5 {
        let options = Options::new().with_fleet(Fleet::Exactly(vans));
        match lagrange_vrp::solve_points(&points, Metric::Rounded, &crates, 24, &options) {
            Ok(best) => {
                println!("{vans} vans, {}: {} m, bound {}", best.status, best.objective, best.bound)
            }
            Err(Error::Infeasible(shortage)) => println!("{vans} vans: {shortage}"),
            Err(other) => return Err(other),
        }
    }
    Ok(())
}
