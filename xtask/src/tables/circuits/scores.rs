//! The paper's rows on the scoreboard.

use anyhow::Result;

use crate::saved::{Saved, number_or_blank};
use crate::scoreboard::{Figure, Instances, Score, Scorer};
use crate::sheet::seconds;

pub(super) const ALL: &[Scorer] = &[counts, time];

const TABLES: &[&str] = &["table-3", "table-4", "table-5", "table-6"];

/// A column of all four tables. A run that was not made has no figure.
fn column(saved: &Saved, name: &str) -> Result<Vec<Option<f64>>> {
    saved.column(TABLES, name, number_or_blank)
}

fn counts(saved: &Saved) -> Result<Score> {
    let (theirs, ours) = (column(saved, "paper routes")?, column(saved, "routes")?);
    let equal: Vec<bool> = theirs.iter().zip(&ours).map(|(a, b)| a == b).collect();
    let agreement = |equal: Vec<bool>| {
        let count = equal.iter().filter(|&&it| it).count();
        Figure::higher_wins(format!("{count} equal, of {} run", equal.len()), count, equal.len())
    };
    let listed = equal.iter().zip(column(saved, "Algorithm 4 s")?);
    Ok(Score {
        measure: "Counts of routes; table 4's need one demand changed".into(),
        claim: format!("{} counts", theirs.len()),
        faithful: Some(agreement(
            listed.filter_map(|(&equal, time)| time.map(|_| equal)).collect(),
        )),
        best: agreement(equal),
        instances: Instances::Same,
        tables: TABLES,
    })
}

fn time(saved: &Saved) -> Result<Score> {
    let listed = column(saved, "Algorithm 4 s")?;
    let total = |name| -> Result<f64> {
        Ok(column(saved, name)?
            .into_iter()
            .zip(&listed)
            .filter_map(|(time, run)| run.and(time))
            .sum())
    };
    let theirs = total("paper s")?;
    let figure = |ours| Figure::lower_wins(format!("{} s", seconds(ours)), ours, theirs);
    Ok(Score {
        measure: format!(
            "Time to list the {} rows that all three ran",
            listed.iter().flatten().count()
        ),
        claim: format!("{} s", seconds(theirs)),
        faithful: Some(figure(total("Algorithm 4 s")?)),
        best: figure(total("enumerating s")?),
        instances: Instances::Same,
        tables: TABLES,
    })
}
