//! The default method: a choice of algorithm by the shape of the network.

use graph_core::{Clock, Limits};

use crate::compact::{Compact, Ranges, Word};
use crate::problem::validate;
use crate::{Arc, Error, Solution, primal_dual, scaling, simplex};

/// The simplex is fastest on networks with fewer vertices than this, if they are shallow.
const LARGE_IF_SHALLOW: usize = 20_000;
/// The same for the others.
const LARGE_IF_DEEP: usize = 150_000;
/// It is also fastest with more arcs than this for each vertex.
const DENSE: usize = 64;

/// Finds a flow of least cost that meets `supplies`, one for each vertex, with the potentials that
/// prove it optimal. The [crate's page](crate) has the problem and an example.
///
/// Small or dense networks go to the primal network simplex. Large sparse ones go to cost scaling,
/// which takes O(n²m log nC) time for costs up to C, after a limited try of a primal-dual method if
/// their diameter is small. Memory is linear, and the same input always gives the same answer.
///
/// Stopped by `limits`, it returns the flow that it holds as [`Feasible`](graph_core::Status::Feasible)
/// if that meets the supplies.
///
/// # Errors
/// [`Error::Infeasible`] and [`Error::Unbounded`] with their witnesses, [`Error::Unbalanced`],
/// [`Error::Overflow`], [`Error::Stopped`], or an error that names what is wrong with the input.
pub fn solve(supplies: &[i64], arcs: &[Arc], limits: &Limits) -> Result<Solution, Error> {
    let clock = limits.start();
    validate(supplies, arcs)?;
    let is_large = supplies.len() >= LARGE_IF_SHALLOW && arcs.len() / supplies.len() < DENSE;
    let answer = match is_large.then(|| Ranges::of(supplies, arcs)).flatten() {
        Some(ranges) if ranges.fit_32_bits() => solve_large::<i32>(supplies, arcs, ranges, &clock),
        Some(ranges) => solve_large::<i64>(supplies, arcs, ranges, &clock),
        None => None,
    };
    answer.unwrap_or_else(|| simplex::solve(supplies, arcs, &clock))
}

/// `None` leaves the problem to the simplex.
fn solve_large<W: Word>(
    supplies: &[i64],
    arcs: &[Arc],
    ranges: Ranges,
    clock: &Clock,
) -> Option<Result<Solution, Error>> {
    let mut network = Compact::<W>::new(arcs, ranges);
    if network.is_shallow()
        && let Some(answer) = primal_dual::solve(&mut network, supplies, arcs, clock)
    {
        return Some(answer);
    }
    if supplies.len() < LARGE_IF_DEEP {
        None
    } else {
        scaling::solve(network, supplies, arcs, clock)
    }
}

/// The methods for large networks, on small ones.
#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use graph_core::{Cancel, Status};
    use proptest::prelude::*;

    use super::*;
    use crate::test_networks::{check_witness, config, network};
    use crate::{check, check_optimal};

    fn answers<W: Word>(
        supplies: &[i64],
        arcs: &[Arc],
        limits: impl Fn() -> Limits,
    ) -> Vec<Result<Solution, Error>> {
        let fresh = || Ranges::of(supplies, arcs).map(|ranges| Compact::<W>::new(arcs, ranges));
        let (Some(mut first), Some(second)) = (fresh(), fresh()) else { return Vec::new() };
        let primal_dual = primal_dual::solve(&mut first, supplies, arcs, &limits().start());
        // Scaling must also take over whatever flow the other method leaves.
        let scaled = [first, second]
            .map(|network| scaling::solve(network, supplies, arcs, &limits().start()));
        scaled.into_iter().chain([primal_dual]).map(Option::unwrap).collect()
    }

    fn stopping_at_report(count: usize) -> Limits {
        let (cancel, reports) = (Cancel::new(), AtomicUsize::new(0));
        Limits::new().with_cancel(cancel.clone()).with_progress(move |_| {
            if reports.fetch_add(1, Ordering::Relaxed) == count {
                cancel.cancel();
            }
        })
    }

    proptest! {
        #![proptest_config(config(3000))]

        #[test]
        fn every_answer_has_its_proof((supplies, mut arcs) in network(25), factor in prop_oneof![Just(1), Just(1 << 33)]) {
            arcs.iter_mut().for_each(|arc| arc.cost *= factor);
            let solve = if factor == 1 { answers::<i32> } else { answers::<i64> };
            for answer in solve(&supplies, &arcs, Limits::new) {
                match answer {
                    Ok(found) => prop_assert_eq!(check_optimal(&supplies, &arcs, &found.flows, &found.potentials)?, found.objective),
                    Err(error) => check_witness(&supplies, &arcs, &error),
                }
            }
        }

        #[test]
        fn stopped_answers_hold((supplies, arcs) in network(12), reports in 0..8usize) {
            let Ok(best) = solve(&supplies, &arcs, &Limits::new()) else { return Ok(()) };
            for answer in answers::<i32>(&supplies, &arcs, || stopping_at_report(reports)) {
                let bound = match answer {
                    Ok(found) => {
                        prop_assert_eq!(check(&supplies, &arcs, &found.flows)?, found.objective);
                        prop_assert!(found.status == Status::Feasible || found.objective == best.objective);
                        found.bound
                    }
                    Err(Error::Stopped { bound }) => bound,
                    Err(error) => return Err(error.into()),
                };
                prop_assert!(bound.is_some_and(|bound| bound <= best.objective));
            }
        }
    }
}
