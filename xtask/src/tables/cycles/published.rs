//! The thesis's figures.

use anyhow::{Context, Result};
use serde::Deserialize;

/// One cell of tables 3.1 to 3.4. Shares are in per cent. `warm` is also its ILP heuristic's mean,
/// and its best.
#[derive(Deserialize)]
pub(super) struct Cell {
    n: usize,
    density: usize,
    pub(super) greedy_mean: f64,
    pub(super) greedy_best: f64,
    pub(super) cold: Option<f64>,
    pub(super) cold_proved: Option<f64>,
    pub(super) warm: f64,
    pub(super) warm_proved: f64,
    pub(super) greedy_seconds: f64,
    pub(super) heuristic_seconds: f64,
    pub(super) cold_seconds: f64,
    pub(super) warm_seconds: f64,
    pub(super) triangles: f64,
}

pub(super) fn cell(n: usize, density: usize) -> Result<Cell> {
    let reader = csv::Reader::from_reader(&include_bytes!("published-eulerian.csv")[..]);
    let cells: Vec<Cell> = reader.into_deserialize().collect::<Result<_, _>>()?;
    let cell = cells.into_iter().find(|cell| (cell.n, cell.density) == (n, density));
    cell.context("the thesis has no such cell")
}

/// The means in one row of a table of chapter 4.
pub(super) fn means(table: &str, n: usize) -> Result<Vec<f64>> {
    let start = format!("{table},{n},");
    let row =
        include_str!("published-alternating.csv").lines().find_map(|it| it.strip_prefix(&start));
    row.context("the thesis has no such row")?.split(',').map(|mean| Ok(mean.parse()?)).collect()
}

/// How far our means for the thesis's methods are from its own.
#[derive(Default)]
pub(super) struct Fidelity {
    /// Where, and by how many per cent.
    differences: Vec<(String, f64)>,
}

impl Fidelity {
    /// Records a pair, and gives it as a cell.
    pub(super) fn pair(&mut self, place: String, ours: f64, published: f64) -> String {
        self.differences.push((place, 100.0 * (ours / published - 1.0)));
        pair(ours, published)
    }

    pub(super) fn summary(&self, what: &str) -> String {
        let far = self.differences.iter().filter(|difference| difference.1.abs() > 3.0);
        let far: Vec<_> = far.map(|(place, percent)| format!("{place} ({percent:+.1}%)")).collect();
        let (all, others) =
            (self.differences.len(), if far.is_empty() { "none".into() } else { far.join(", ") });
        format!(
            "{what} within 3% of the thesis's: {} of {all}. The others: {others}.",
            all - far.len()
        )
    }
}

/// Our figure, with the thesis's in brackets.
pub(super) fn pair(ours: f64, published: f64) -> String {
    format!("{ours:.2} ({published:.2})")
}

/// Compares a mean with a published one, which has two decimals.
pub(super) fn hundredths(ours: f64, published: f64) -> i64 {
    (100.0 * (ours - published)).round() as i64
}
