//! The project's chores, run as `cargo xtask`.
#![allow(clippy::print_stdout, clippy::print_stderr)]

mod bench;
mod generate;
mod instances;
mod journal;
mod latex;
mod provenance;
mod saved;
mod scoreboard;
mod sheet;
mod tables;
mod workspace;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};
use formats::plot;

/// Generates instances, regenerates the papers' tables, and benchmarks Giro beside its peers.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Writes the papers' instance families, the same bytes on every platform
    Instances {
        /// Where to write them [default: instances/generated]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Regenerates results
    #[command(subcommand)]
    Reproduce(Reproduce),
    /// Times our solvers beside their peers
    Bench(bench::Arguments),
}

#[derive(Subcommand)]
enum Reproduce {
    /// Writes the papers' tables, with their figures beside ours
    Tables(tables::Arguments),
    /// Writes the tables from the files that `tables --shard` has left
    Merge(tables::MergeArguments),
    /// Rebuilds results/README.md and the LaTeX files from the committed tables
    Scoreboard,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Instances { out } => instances::run(out),
        Task::Reproduce(Reproduce::Tables(arguments)) => tables::run(&arguments),
        Task::Reproduce(Reproduce::Merge(arguments)) => tables::merge(&arguments),
        Task::Reproduce(Reproduce::Scoreboard) => scoreboard::rebuild(&workspace::results(true)),
        Task::Bench(arguments) => bench::run(&arguments),
    }
}
