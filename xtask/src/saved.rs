//! Tables read back from `results`, for what is derived from them.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

/// One folder of saved tables.
pub(crate) struct Saved {
    folder: PathBuf,
}

/// A table that has not been made, as happens without the public sets or under `--only`.
#[derive(Debug)]
pub(crate) struct Absent(String);

impl fmt::Display for Absent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} has not been made", self.0)
    }
}

impl std::error::Error for Absent {}

impl Saved {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// The names of its tables, in order.
    pub(crate) fn names(&self) -> Vec<String> {
        let files = self.folder.read_dir().into_iter().flatten().flatten();
        let name = |file: std::fs::DirEntry| {
            Some(file.file_name().to_str()?.strip_suffix(".csv")?.to_owned())
        };
        let mut names: Vec<String> = files.filter_map(name).collect();
        names.retain(|name| self.has(name, "md"));
        names.sort();
        names
    }

    pub(crate) fn has(&self, name: &str, extension: &str) -> bool {
        self.folder.join(format!("{name}.{extension}")).is_file()
    }

    /// A table, or the error [`Absent`].
    pub(crate) fn table(&self, name: &str) -> Result<SavedTable> {
        if !(self.has(name, "csv") && self.has(name, "md")) {
            bail!(Absent(name.to_owned()));
        }
        let [path, page] = ["csv", "md"].map(|it| self.folder.join(format!("{name}.{it}")));
        let read = || -> Result<_> {
            let mut reader = csv::Reader::from_path(&path)?;
            Ok((
                reader.headers()?.deserialize(None)?,
                reader.deserialize().collect::<Result<_, _>>()?,
            ))
        };
        let (columns, rows) = read().with_context(|| format!("cannot read {}", path.display()))?;
        let page = std::fs::read_to_string(&page)
            .with_context(|| format!("cannot read {}", page.display()))?;
        Ok(SavedTable { path, page, columns, rows })
    }

    /// One column of several tables, end to end.
    pub(crate) fn column<T>(
        &self,
        tables: &[&str],
        column: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>> {
        let parts = tables.iter().map(|name| self.table(name)?.parsed(column, &parse));
        Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

pub(crate) struct SavedTable {
    path: PathBuf,
    /// Its Markdown.
    pub(crate) page: String,
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl SavedTable {
    pub(crate) fn title(&self) -> &str {
        self.page.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    pub(crate) fn cells(&self, column: &str) -> Result<Vec<&str>> {
        let at = self.columns.iter().position(|heading| heading == column);
        let at = at.with_context(|| format!("{} has no column {column:?}", self.path.display()))?;
        Ok(self.rows.iter().map(|row| row[at].as_str()).collect())
    }

    /// How many cells of a column are this word.
    pub(crate) fn count(&self, column: &str, word: &str) -> Result<usize> {
        Ok(self.cells(column)?.into_iter().filter(|cell| *cell == word).count())
    }

    /// A column in which each cell is a number.
    pub(crate) fn numbers(&self, column: &str) -> Result<Vec<f64>> {
        self.parsed(column, |cell| cell.parse().ok())
    }

    /// A column, each cell of which `parse` must understand.
    pub(crate) fn parsed<T>(
        &self,
        column: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>> {
        let parsed = self.cells(column)?.into_iter().zip(2..).map(|(cell, line)| {
            let place = || format!("{}, line {line}", self.path.display());
            parse(cell)
                .with_context(|| format!("{}: {cell:?} is no figure for {column:?}", place()))
        });
        parsed.collect()
    }
}

/// Reads a cell that holds a number, or is empty where a run gave none.
pub(crate) fn number_or_blank(cell: &str) -> Option<Option<f64>> {
    if cell.is_empty() { Some(None) } else { cell.parse().ok().map(Some) }
}
