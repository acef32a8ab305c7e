//! Random networks, and the check that every answer must pass.

use flow::{Arc, Error, check_infeasible, check_unbounded};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn config(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(cases) }
}

pub(crate) fn bounds() -> impl Strategy<Value = (i64, Option<i64>)> {
    let lower = prop_oneof![3 => Just(0), 1 => -2..3i64];
    (lower, prop::option::weighted(0.6, 0..7i64)).prop_map(|(l, span)| (l, span.map(|s| l + s)))
}

/// Balanced networks with loops and parallel arcs; many are infeasible or unbounded.
pub(crate) fn network(most_vertices: usize) -> impl Strategy<Value = (Vec<i64>, Vec<Arc>)> {
    (1..=most_vertices, -3..1i64).prop_flat_map(|(n, cheapest)| {
        let arc = (0..n, 0..n, cheapest..12, bounds()).prop_map(|(a, b, cost, (lower, upper))| {
            Arc::new(a, b, cost).with_bounds(lower, upper)
        });
        let supplies =
            prop::collection::vec(prop_oneof![Just(0), -2..3i64], n).prop_map(|mut all| {
                all[0] -= all.iter().sum::<i64>();
                all
            });
        (supplies, prop::collection::vec(arc, 1..8 * n))
    })
}

/// Panics unless `error` carries a witness that holds.
pub(crate) fn check_witness(supplies: &[i64], arcs: &[Arc], error: &Error) {
    match error {
        Error::Infeasible(cut) => check_infeasible(supplies, arcs, cut).unwrap(),
        Error::Unbounded(cycle) => check_unbounded(arcs, cycle).unwrap(),
        other => panic!("no witness: {other}"),
    }
}
