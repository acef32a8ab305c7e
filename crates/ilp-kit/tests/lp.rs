//! The persistent LP against fresh solves and its own optimality conditions.

use std::time::Duration;

use graph_core::Limits;
use ilp_kit::{Column, Lp, LpStatus, Row, Simplex};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A dense copy of an LP: cost and upper bound by column, coefficients and lower bound by row.
#[derive(Default)]
struct Mirror {
    columns: Vec<(f64, f64)>,
    rows: Vec<(Vec<f64>, f64)>,
}

impl Mirror {
    fn fresh(&self) -> Lp {
        let mut lp = Lp::new();
        lp.add_columns(
            &self
                .columns
                .iter()
                .map(|&(cost, upper)| Column::continuous(cost, 0.0, upper))
                .collect::<Vec<_>>(),
        );
        lp.add_rows(
            &self
                .rows
                .iter()
                .map(|(terms, lower)| Row::at_least(terms.iter().copied().enumerate(), *lower))
                .collect::<Vec<_>>(),
        );
        lp
    }

    fn change(&mut self, lp: &mut Lp, rng: &mut ChaCha8Rng) {
        let (choice, place) = (rng.random_range(0..9), rng.random_range(0..1000usize));
        let mut number = |low: i32, high: i32| f64::from(rng.random_range(low..=high));
        match (choice, place.checked_rem(self.columns.len()), place.checked_rem(self.rows.len())) {
            (0 | 1, ..) => {
                let (cost, upper) = (number(-3, 9), number(1, 4));
                let entries: Vec<f64> = self.rows.iter().map(|_| number(-1, 3)).collect();
                lp.add_columns(&[Column::continuous(cost, 0.0, upper)
                    .with_entries(entries.iter().copied().enumerate())]);
                self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.0.push(entry));
                self.columns.push((cost, upper));
            }
            (2 | 3, ..) => {
                let row: (Vec<f64>, f64) =
                    (self.columns.iter().map(|_| number(-1, 3)).collect(), number(-2, 5));
                lp.add_rows(&[Row::at_least(row.0.iter().copied().enumerate(), row.1)]);
                self.rows.push(row);
            }
            (4, Some(column), _) => {
                lp.delete_columns(|other| other == column);
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.0.remove(column));
            }
            (5, _, Some(row)) => {
                lp.delete_rows(|other| other == row);
                self.rows.remove(row);
            }
            (6, _, Some(row)) => {
                self.rows[row].1 = number(-2, 5);
                lp.set_row_bounds(row, self.rows[row].1, f64::INFINITY);
            }
            (_, Some(column), _) => {
                self.columns[column].1 = number(0, 4);
                lp.set_column_bounds(column, 0.0, self.columns[column].1);
            }
            _ => {}
        }
    }
}

#[test]
fn warm_solves_agree_with_fresh_ones_and_their_duals_close_the_gap() {
    let clock = Limits::new().start();
    let mut optima = 0;
    for seed in 0..60 {
        let (rng, mut mirror, mut lp) =
            (&mut ChaCha8Rng::seed_from_u64(seed), Mirror::default(), Lp::new());
        for _ in 0..60 {
            mirror.change(&mut lp, rng);
            let status = lp.solve(
                [Simplex::Dual, Simplex::Dual, Simplex::Primal, Simplex::Cold]
                    [rng.random_range(0..4)],
                &clock,
            );
            assert_eq!(status, mirror.fresh().solve(Simplex::Dual, &clock), "seed {seed}");
            if status == LpStatus::Optimal {
                let from_rows: f64 =
                    mirror.rows.iter().zip(lp.duals()).map(|(row, dual)| row.1 * dual).sum();
                let from_bounds: f64 = mirror
                    .columns
                    .iter()
                    .zip(lp.reduced_costs())
                    .map(|(column, cost)| column.1 * cost.min(0.0))
                    .sum();
                let primal: f64 = mirror
                    .columns
                    .iter()
                    .zip(lp.values())
                    .map(|(column, value)| column.0 * value)
                    .sum();
                assert!(
                    mirror
                        .rows
                        .iter()
                        .zip(lp.activities())
                        .all(|(row, activity)| *activity > row.1 - 1e-6)
                );
                assert!(
                    (from_rows + from_bounds - primal).abs() < 1e-5
                        && (primal - lp.objective()).abs() < 1e-5,
                    "seed {seed}"
                );
                optima += 1;
            }
        }
    }
    assert!(optima > 1000);
}

fn covering() -> Mirror {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let rows = (0..40)
        .map(|_| ((0..60).map(|_| f64::from(rng.random_ratio(1, 6))).collect(), 1.0))
        .collect();
    Mirror { columns: (0..60).map(|_| (rng.random_range(1.0..9.0), 1.0)).collect(), rows }
}

#[test]
fn a_saved_basis_needs_no_iterations() {
    let (clock, mut first, mut second) =
        (Limits::new().start(), covering().fresh(), covering().fresh());
    first.solve(Simplex::Dual, &clock);
    second.set_basis(&first.basis());
    assert_eq!(second.solve(Simplex::Dual, &clock), LpStatus::Optimal);
    assert!(first.iterations() > 0 && second.iterations() == 0);
}

#[test]
fn a_stopped_solve_can_go_on() {
    let mut lp = covering().fresh();
    assert_eq!(
        lp.solve(Simplex::Dual, &Limits::new().with_time(Duration::ZERO).start()),
        LpStatus::Stopped
    );
    assert_eq!(lp.solve(Simplex::Dual, &Limits::new().start()), LpStatus::Optimal);
}

#[test]
#[should_panic = "outside the LP"]
fn an_unknown_column_never_reaches_clp() {
    Lp::new().add_rows(&[Row::at_least([(0, 1.0)], 1.0)]);
}
