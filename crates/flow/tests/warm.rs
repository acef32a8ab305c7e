//! The persistent solvers against fresh solves, through long runs of changes.

mod common;

use std::mem::discriminant;
use std::time::Duration;

use common::{bounds, check_witness, config, network};
use flow::*;
use proptest::prelude::*;

/// An arc, its new bounds, and what follows: 0 nothing, 1 a solve with no time, else a full solve.
type Change = (usize, (i64, Option<i64>), u8);

fn changes() -> impl Strategy<Value = Vec<Change>> {
    prop::collection::vec((0..1000usize, bounds(), 0..5u8), 1..30)
}

fn follow(mut solver: impl WarmSolver, supplies: &[i64], changes: &[Change]) {
    let clock = Limits::new().start();
    let no_time = Limits::new().with_time(Duration::ZERO).start();
    let mut mirror = vec![i64::MIN; solver.arcs().len()];
    for &(arc, (lower, upper), then) in changes {
        solver.set_bounds(arc % mirror.len(), lower, upper).unwrap();
        if then == 0 {
            continue;
        }
        let fresh = solve(supplies, solver.arcs(), &Limits::new());
        match (solver.solve(if then == 1 { &no_time } else { &clock }), fresh) {
            (Ok(cost), Ok(fresh)) => {
                assert_eq!(cost, fresh.objective);
                let proved =
                    check_optimal(supplies, solver.arcs(), solver.flows(), solver.potentials());
                assert_eq!(proved, Ok(cost));
                solver.changed_arcs().iter().for_each(|&arc| mirror[arc] = solver.flows()[arc]);
                assert_eq!(mirror, solver.flows());
            }
            (Err(Error::Stopped { bound }), fresh) if then == 1 => match fresh {
                Ok(fresh) => assert!(bound <= Some(fresh.objective)),
                Err(Error::Unbounded(_)) => assert_eq!(bound, None),
                Err(_) => {}
            },
            (Err(error), Err(fresh)) => {
                assert_eq!(discriminant(&error), discriminant(&fresh));
                if error != Error::Overflow {
                    check_witness(supplies, solver.arcs(), &error);
                }
            }
            (warm, fresh) => panic!("{warm:?} against {fresh:?}"),
        }
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn network_simplex_follows_changes((supplies, arcs) in network(9), changes in changes()) {
        follow(NetworkSimplex::new(&supplies, &arcs).unwrap(), &supplies, &changes);
    }

    #[test]
    fn out_of_kilter_follows_changes((supplies, arcs) in network(9), changes in changes()) {
        follow(OutOfKilter::new(&supplies, &arcs).unwrap(), &supplies, &changes);
    }
}

/// Swapping between two dear arcs lowers the potentials a little each time, without end.
#[test]
fn potentials_do_not_drift_out_of_range() {
    let dear = MAX_COST_SUM / 2;
    let arcs = [Arc::new(0, 1, dear), Arc::new(1, 0, dear)];
    let swaps = [(0, (1, None), 2), (0, (0, None), 2), (1, (1, None), 2), (1, (0, None), 2)];
    follow(NetworkSimplex::new(&[0, 0], &arcs).unwrap(), &[0, 0], &swaps.repeat(300));
    follow(OutOfKilter::new(&[0, 0], &arcs).unwrap(), &[0, 0], &swaps.repeat(300));
}

#[test]
fn bad_changes_are_refused_and_leave_no_trace() {
    let arcs = [Arc::new(0, 1, 3)];
    let solvers: [Box<dyn WarmSolver>; 2] = [
        Box::new(NetworkSimplex::new(&[1, -1], &arcs).unwrap()),
        Box::new(OutOfKilter::new(&[1, -1], &arcs).unwrap()),
    ];
    for mut solver in solvers {
        assert_eq!(solver.set_bounds(1, 0, None), Err(Error::UnknownArc(1)));
        assert_eq!(solver.set_bounds(0, 2, Some(1)), Err(Error::CrossedBounds(0)));
        assert_eq!(solver.set_bounds(0, i64::MIN, Some(i64::MAX)), Err(Error::Overflow));
        assert_eq!(solver.solve(&Limits::new().start()), Ok(3));
    }
}
