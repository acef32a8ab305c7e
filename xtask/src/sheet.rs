//! A table of results, and its CSV and Markdown forms.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::provenance::Provenance;
use crate::workspace;

/// Makes a row of a [`Sheet`] from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

/// A table with the words that explain it.
#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) title: String,
    /// Markdown above the table: what the instances and columns are.
    pub(crate) introduction: String,
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// Lines below the table: means and counts.
    pub(crate) summary: Vec<String>,
    /// The time limit in words, if there is one.
    pub(crate) limit: Option<String>,
    /// A plot as SVG, shown above the table.
    pub(crate) figure: Option<String>,
    /// Why the table could not be made. Such a sheet is not saved, so an older one stays.
    pub(crate) skipped: Option<String>,
    /// Figures that contradict published ones. The sheet is saved to show them, and the run fails.
    pub(crate) faults: Vec<String>,
}

impl Sheet {
    pub(crate) fn new(title: &str, introduction: &str, columns: &[&str]) -> Self {
        let columns = columns.iter().map(|&column| column.to_owned()).collect();
        Self { title: title.into(), introduction: introduction.into(), columns, ..Self::default() }
    }

    pub(crate) fn skipped(reason: String) -> Self {
        Self { skipped: Some(reason), ..Self::default() }
    }

    /// Writes `NAME.csv` and `NAME.md` into `folder`, and `NAME.svg` if there is a plot.
    pub(crate) fn save(&self, folder: &Path, name: &str, provenance: &Provenance) -> Result<()> {
        ensure!(
            self.rows.iter().all(|row| row.len() == self.columns.len()),
            "{name} has a ragged row"
        );
        let mut csv = csv::Writer::from_writer(Vec::new());
        std::iter::once(&self.columns)
            .chain(&self.rows)
            .try_for_each(|row| csv.write_record(row))?;
        workspace::write(&folder.join(format!("{name}.csv")), csv.into_inner()?)?;

        let mut page = format!("# {}\n\n{}\n\n", self.title, self.introduction);
        if let Some(figure) = &self.figure {
            workspace::write(&folder.join(format!("{name}.svg")), figure)?;
            writeln!(page, "![{}]({name}.svg)\n", self.title)?;
        }
        page += &self.markdown();
        let Provenance { command, commit, hardware } = provenance;
        let limit = self.limit.as_deref().unwrap_or("none");
        writeln!(
            page,
            "\n## How it was made\n\n- Command: `{command}`\n- Seed: {}",
            crate::generate::SEED
        )?;
        writeln!(page, "- Time limit: {limit}\n- Commit: {commit}\n- Hardware: {hardware}")?;
        writeln!(page, "- Data: [{name}.csv]({name}.csv)")?;
        workspace::write(&folder.join(format!("{name}.md")), page)
    }

    /// The table, aligned to be read as text too, and its summary.
    pub(crate) fn markdown(&self) -> String {
        let cells = |column: usize| {
            self.rows.iter().chain([&self.columns]).map(move |row| row[column].chars().count())
        };
        let widths: Vec<usize> =
            (0..self.columns.len()).map(|column| cells(column).fold(3, usize::max)).collect();
        let line = |row: &[String]| {
            let padded = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                if column == 0 { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
            });
            format!("| {} |\n", padded.collect::<Vec<_>>().join(" | "))
        };
        let rule = widths
            .iter()
            .enumerate()
            .map(|(column, width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
        let mut text = line(&self.columns) + &line(&rule.collect::<Vec<_>>());
        text.extend(self.rows.iter().map(|row| line(row)));
        if !self.summary.is_empty() {
            text.push('\n');
            text.extend(self.summary.iter().map(|line| format!("- {line}\n")));
        }
        text
    }
}

/// Seconds to three significant digits.
pub(crate) fn seconds(value: f64) -> String {
    let decimals = (2.0 - value.max(1e-6).log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

/// A cell that is empty when there is no value.
pub(crate) fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sheet_is_saved_with_its_provenance() {
        let mut sheet = Sheet::new("Title", "About.", &["name", "value"]);
        sheet.rows.push(row!["a,b", seconds(0.012345)]);
        let folder = tempfile::tempdir().unwrap();
        sheet.save(folder.path(), "t", &Provenance::new("cargo xtask t".into(), &[])).unwrap();
        let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!(read("t.csv"), "name,value\n\"a,b\",0.0123\n");
        assert!(
            read("t.md").contains("| a,b  | 0.0123 |\n")
                && read("t.md").contains("`cargo xtask t`")
        );
    }
}
