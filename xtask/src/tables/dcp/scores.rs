//! The paper's rows on the scoreboard.

use anyhow::Result;

use crate::saved::Saved;
use crate::scoreboard::{Figure, Instances, Score, Scorer};
use crate::tables::mean;

pub(super) const ALL: &[Scorer] = &[proofs, mean_gap, each_gap, covering_salesman];

/// The paper's best method is that of its table 2.
const TABLES: &[&str] = &["table-2", "default"];

/// The gaps in each cell: the paper's, those of our code of its method, and the default's.
fn gaps(saved: &Saved) -> Result<[Vec<f64>; 3]> {
    let (table, default) = (saved.table("table-2")?, saved.table("default")?);
    let gap = |cell: &str| if cell == "proved" { Some(0.0) } else { cell.parse().ok() };
    Ok([
        table.numbers("paper's gap % LP2")?,
        table.numbers("gap % LP2")?,
        default.parsed("gap %", gap)?,
    ])
}

fn score(measure: &str, claim: String, [faithful, best]: [Figure; 2]) -> Score {
    let (measure, faithful) = (measure.into(), Some(faithful));
    Score { measure, claim, faithful, best, instances: Instances::StandIns, tables: TABLES }
}

fn proofs(saved: &Saved) -> Result<Score> {
    let [theirs, faithful, best] = gaps(saved)?;
    let closed = |gaps: &[f64]| gaps.iter().filter(|&&gap| gap == 0.0).count();
    let words = |gaps: &[f64]| format!("{} of {}", closed(gaps), gaps.len());
    let figures =
        [faithful, best].map(|it| Figure::higher_wins(words(&it), closed(&it), closed(&theirs)));
    Ok(score("Instances with no gap left", words(&theirs) + ", in 3,600 s of Gurobi", figures))
}

fn mean_gap(saved: &Saved) -> Result<Score> {
    let [theirs, faithful, best] = gaps(saved)?.map(mean);
    let figures =
        [faithful, best].map(|ours| Figure::lower_wins(format!("{ours:.2}%"), ours, theirs));
    Ok(score("Mean gap", format!("{theirs:.2}%, with multiple neighbourhoods"), figures))
}

fn each_gap(saved: &Saved) -> Result<Score> {
    let [theirs, faithful, best] = gaps(saved)?;
    let figures = [faithful, best].map(|ours| Figure::one_by_one(&ours, &theirs));
    Ok(score("The gaps one by one", format!("{} gaps", theirs.len()), figures))
}

fn covering_salesman(saved: &Saved) -> Result<Score> {
    let table = saved.table("covering-salesman")?;
    let (ours, theirs) = (table.numbers("tour")?, table.numbers("reference")?);
    Ok(Score {
        measure: "Covering salesman tours".into(),
        claim: format!("{} best known tours", theirs.len()),
        faithful: None,
        best: Figure::against_best_known(&ours, &theirs, table.count("status", "optimal")?),
        instances: Instances::Public,
        tables: &["covering-salesman"],
    })
}
