//! The paper's rows on the scoreboard.

use anyhow::Result;

use super::runs::percent_above;
use crate::saved::{Saved, number_or_blank};
use crate::scoreboard::{Figure, Instances, Score, Scorer};
use crate::sheet::seconds;
use crate::tables::mean;

pub(super) const ALL: &[Scorer] = &[
    undirected,
    mixed_proofs,
    mixed_gaps,
    |saved| public(saved, &["mcpp-corberan"], "Corberán's mixed walks"),
    |saved| public(saved, &["wrpp-corberan"], "Corberán's windy rural walks"),
];

const MIXED: &[&str] = &["table-4-1a", "table-4-1b", "table-5-1a", "table-5-1b"];

fn undirected(saved: &Saved) -> Result<Score> {
    let tables = &["table-2", "table-3"];
    let times = |column| saved.column(tables, column, |cell| cell.parse::<f64>().ok());
    let (count, theirs, ours): (_, f64, f64) =
        (times("s")?.len(), times("paper s")?.iter().sum(), times("s")?.iter().sum());
    Ok(Score {
        measure: format!("Time to solve {count} undirected graphs"),
        claim: format!("{} s, with reading and writing", seconds(theirs)),
        faithful: Some(Figure::plain("as the best: both are by matching".into())),
        best: Figure::lower_wins(format!("{} s, without", seconds(ours)), ours, theirs),
        instances: Instances::StandIns,
        tables,
    })
}

fn mixed_proofs(saved: &Saved) -> Result<Score> {
    let tables = &["table-4-2a", "table-4-2b", "table-5-2"];
    let count = |column, holds: fn(&str) -> bool| -> Result<(usize, String)> {
        let cells = saved.column(tables, column, |cell| Some(holds(cell)))?;
        let count = cells.iter().filter(|&&it| it).count();
        Ok((count, format!("{count} of {}", cells.len())))
    };
    let (theirs, claim) = count("paper Tpo", |time| !time.is_empty())?;
    let figure = |(ours, words)| Figure::higher_wins(words, ours, theirs);
    Ok(Score {
        measure: "Mixed graphs proved optimal".into(),
        claim: claim + ", in an hour or more",
        faithful: Some(figure(count("Tpo", |time| !time.is_empty())?)),
        best: figure(count("default status", |status| status == "optimal")?),
        instances: Instances::StandIns,
        tables,
    })
}

fn mixed_gaps(saved: &Saved) -> Result<Score> {
    let gaps = |column| saved.column(MIXED, column, number_or_blank);
    let costs = |column| saved.column(MIXED, column, |cell| cell.parse().ok());
    let default = costs("default cost")?.into_iter().zip(costs("default bound")?);
    let theirs = mean(gaps("paper LS-LI %")?.into_iter().flatten());
    let figure =
        |ours: f64, over| Figure::lower_wins(format!("{ours:.2}% above {over}"), ours, theirs);
    Ok(Score {
        measure: "Mean gap of a mixed walk".into(),
        claim: format!("{theirs:.2}% above its first relaxation"),
        faithful: Some(figure(
            mean(gaps("LS-LI %")?.into_iter().flatten()),
            "the first relaxation",
        )),
        best: Figure::plain(format!(
            "{:.2}% above its final bound, which is another measure",
            mean(default.map(|(cost, bound)| percent_above(cost, bound)))
        )),
        instances: Instances::StandIns,
        tables: MIXED,
    })
}

fn public(saved: &Saved, tables: &'static [&'static str], what: &str) -> Result<Score> {
    let table = saved.table(tables[0])?;
    let (ours, theirs) = (table.numbers("objective")?, table.numbers("reference")?);
    Ok(Score {
        measure: what.into(),
        claim: format!("{} walks, {} proved", theirs.len(), table.count("published", "optimal")?),
        faithful: None,
        best: Figure::against_best_known(&ours, &theirs, table.count("status", "optimal")?),
        instances: Instances::Public,
        tables,
    })
}
