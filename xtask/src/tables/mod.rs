//! `reproduce tables`. A table is a function from a [`Context`] to a [`Sheet`]: give it a file in
//! its paper's folder, and a line in that paper's list.

mod circuits;
mod cycles;
mod dcp;
mod postman;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::journal::Journal;
use crate::provenance::Provenance;
use crate::sheet::Sheet;
use crate::workspace;

pub(crate) const PAPERS: &[Paper] = &[circuits::PAPER, cycles::PAPER, dcp::PAPER, postman::PAPER];

/// A file name and its bytes.
pub(crate) type InstanceFile = (String, Vec<u8>);
type Table = (&'static str, fn(&Context) -> Result<Sheet>);

/// One paper's share of the work.
pub(crate) struct Paper {
    /// Its folder under `results/` and `instances/generated/`.
    pub(crate) name: &'static str,
    /// The crates whose source decides its figures.
    crates: &'static [&'static str],
    tables: &'static [Table],
    /// The instances that `cargo xtask instances` writes.
    pub(crate) instances: fn() -> Result<Vec<InstanceFile>>,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Use the full limits, resume finished runs, and write the committed tables
    #[arg(long)]
    full: bool,
    /// Only this paper, or only this PAPER/TABLE; may be repeated
    #[arg(long, value_name = "PAPER")]
    only: Vec<String>,
    /// The folder that holds the public benchmark sets
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

/// What a table is built with.
pub(crate) struct Context<'a> {
    /// Whether this is the long run whose tables are committed.
    pub(crate) full: bool,
    data: Option<PathBuf>,
    journal: Journal,
    bar: &'a ProgressBar,
}

impl Context<'_> {
    /// The folder of a public set, if `--data` has it.
    pub(crate) fn public_set(&self, name: &str) -> Option<PathBuf> {
        Some(self.data.as_ref()?.join(name)).filter(|folder| folder.is_dir())
    }

    /// Makes one run, unless it is already in the journal. `key` names the instance, the method and
    /// the limit.
    pub(crate) fn run<T: Serialize + DeserializeOwned>(
        &self,
        key: &str,
        run: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        self.bar.set_message(key.to_owned());
        self.journal.recall(key, run).with_context(|| format!("in run {key}"))
    }
}

fn read_rows<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let rows = csv::Reader::from_path(path).and_then(|reader| reader.into_deserialize().collect());
    rows.with_context(|| format!("cannot read {}", path.display()))
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    sum / count
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { full, only, data } = arguments;
    if let Some(data) = data {
        ensure!(data.is_dir(), "--data: {} is not a folder", data.display());
    }
    let all = PAPERS.iter().flat_map(|paper| paper.tables.iter().map(move |table| (paper, table)));
    let selects = |name: &String, (paper, table): (&Paper, &Table)| {
        *name == paper.name || *name == format!("{}/{}", paper.name, table.0)
    };
    for name in only {
        let known = || {
            all.clone()
                .map(|(paper, table)| format!("{}/{}", paper.name, table.0))
                .collect::<Vec<_>>()
                .join(", ")
        };
        ensure!(
            all.clone().any(|entry| selects(name, entry)),
            "--only: there is no {name}; the tables are {}",
            known()
        );
    }
    let chosen: Vec<_> = all
        .filter(|&entry| only.is_empty() || only.iter().any(|name| selects(name, entry)))
        .collect();

    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {prefix} {wide_msg}")?;
    let bar = ProgressBar::new(chosen.len() as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_secs(1));
    // A quick run measures everything afresh, and shares runs only between its own tables.
    let fresh = tempfile::tempdir()?;
    // The sources are looked at before the first run, since they may change during a long campaign.
    let mut jobs = Vec::new();
    for (paper, table) in chosen {
        let flags = [(*full, " --full"), (data.is_some(), " --data DIR")]
            .map(|(set, flag)| if set { flag } else { "" });
        let provenance = Provenance::new(
            format!("cargo xtask reproduce tables --only {}{}", paper.name, flags.concat()),
            paper.crates,
        );
        let journal = if *full {
            Journal::of_crates(paper.crates)?
        } else {
            Journal::in_folder(fresh.path().join(paper.name))
        };
        jobs.push((paper, table, provenance, journal));
    }
    for (paper, (name, build), provenance, journal) in jobs {
        bar.set_prefix(format!("{}/{name}", paper.name));
        let sheet = build(&Context { full: *full, data: data.clone(), journal, bar: &bar });
        let sheet = sheet.with_context(|| format!("cannot make {}/{name}", paper.name))?;
        if let Some(reason) = &sheet.skipped {
            bar.suspend(|| eprintln!("note: {}/{name} is skipped: {reason}", paper.name));
        } else {
            sheet.save(&workspace::results(*full).join(paper.name), name, &provenance)?;
            bar.suspend(|| println!("{}/{name}: {}", paper.name, sheet.title));
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    println!("The tables are in {}", workspace::results(*full).display());
    Ok(())
}
