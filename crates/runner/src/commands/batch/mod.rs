//! `runner batch`

mod child;
mod interface;
mod ledger;
mod plan;
mod tools;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::{ArgMatches, Command, FromArgMatches};
use formats::campaign::{Reference, References, Results, Row, Shard, Totals, Versus};
use formats::{DecimalMark, ReadOptions, Text};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use self::child::Launcher;
pub(crate) use self::child::end_with_batch;
pub(crate) use self::interface::attach;
use self::interface::{Extras, Tool};
use self::ledger::Ledger;
use self::plan::Job;
use crate::args::Usage;
use crate::summary::count;
use crate::{Exit, console};

/// `matches` are those of the whole program.
pub(crate) fn run(program: &Command, matches: &ArgMatches) -> Result<Exit> {
    let batch = matches.subcommand_matches("batch").context("this is no batch")?;
    let solver = batch
        .subcommand()
        .and_then(|(name, matches)| Some((program.find_subcommand(name)?, matches)));
    if let Some((solver, matches)) = solver {
        return campaign(solver, matches);
    }
    match Tool::from_arg_matches(batch)? {
        Tool::Merge { parts, output } => tools::merge(&parts, &output),
        Tool::Profile { results, output } => tools::profile(&results, &output),
    }
}

fn campaign(solver: &Command, matches: &ArgMatches) -> Result<Exit> {
    let extras = Extras::from_arg_matches(matches)?;
    let mut files: Vec<PathBuf> = matches.get_many("file").into_iter().flatten().cloned().collect();
    let output: PathBuf = value(matches, "output")?;
    let time_limit: Duration = value(matches, "time_limit")?;
    let nodes = matches.try_get_raw("nodes").ok().flatten().into_iter().flatten();
    if files.iter().map(|file| file.as_os_str()).chain(nodes).any(|file| file == "-") {
        bail!(Usage("a batch cannot read standard input".into()));
    }
    if interface::has(solver, "count") && !matches.get_flag("count") {
        bail!(Usage(format!("a batch of {} needs --count", solver.get_name())));
    }
    // On the second run, a pattern such as *.csv matches the results too.
    for results in files.extract_if(.., |file| Results::is_at(file)) {
        console::say(format_args!("note: {} is left out: it holds results", results.display()));
    }
    tools::output(&output, "csv", &files)?;

    let arguments = [vec![solver.get_name().into()], interface::flags(solver, matches)].concat();
    let model =
        Row::new(spelt(&arguments), time_limit.as_secs_f64(), extras.shard.unwrap_or(Shard::WHOLE));
    let seeds = extras.seeds.map_or(vec![value(matches, "seed")?], |seeds| seeds.0);
    let files = with_references(&files, extras.reference.as_deref(), matches)?;
    let mut jobs = plan::jobs(&files, &seeds, &model);

    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let at_once = extras.jobs.map_or(cores / value::<usize>(matches, "threads")?, usize::from);
    let program = std::env::current_exe().context("cannot find this program's own file")?;
    let launcher = Launcher { program, arguments, patience: time_limit + extras.grace };
    ledger::with_ledger(&output, |mut ledger| {
        let planned = jobs.len();
        ledger.forget_refusals(&model)?;
        plan::drop_done(&mut jobs, &model, &ledger.results)?;
        if jobs.len() < planned {
            let (done, planned) = (planned - jobs.len(), count(planned, "run"));
            console::say(format_args!(
                "note: {} already has {done} of the {planned}",
                output.display()
            ));
        }
        ledger.mend()?;
        run_all(&jobs, &launcher, at_once, &mut ledger)?;
        tools::summarise(&Totals::of(ledger.results.rows.iter()), &output)
    })
}

fn value<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, id: &str) -> Result<T> {
    matches.try_get_one(id)?.cloned().with_context(|| format!("{id} has no value"))
}

/// A command line as one line of text, in which each word can be told from the next.
fn spelt(arguments: &[OsString]) -> String {
    let words = arguments.iter().map(|word| match word.to_str() {
        Some(word) if !word.contains(|it: char| it.is_whitespace() || it.is_control()) => {
            word.into()
        }
        _ => format!("{word:?}"),
    });
    words.collect::<Vec<String>>().join(" ")
}

fn with_references<'a>(
    files: &'a [PathBuf],
    table: Option<&Path>,
    matches: &ArgMatches,
) -> Result<Vec<(&'a Path, Option<Reference>)>> {
    let Some(table) = table else { return Ok(files.iter().map(|file| (&**file, None)).collect()) };
    let mut options = ReadOptions::default();
    options.decimal = value::<DecimalMark>(matches, "decimal").ok();
    let references = console::with_notes(|notes| {
        Ok(References::read(&Text::read(table, &options, notes)?, &options, notes)?)
    })?;
    // The covering salesman's instances are named FILE-NEAREST.
    let nearest =
        matches.try_get_raw("nearest").ok().flatten().and_then(|mut it| it.next()?.to_str());
    let is_bare = |file: &&PathBuf| {
        let rows = references.find(file, nearest).zip(references.find(file, None));
        rows.is_some_and(|(found, bare)| std::ptr::eq(found, bare))
    };
    if let Some((nearest, file)) = nearest.zip(files.iter().find(is_bare)) {
        console::say(format_args!(
            "warning: {} has no row ending in -{nearest} for {}, so its plain row is used",
            table.display(),
            file.display()
        ));
    }
    let files: Vec<_> =
        files.iter().map(|file| (&**file, references.find(file, nearest).copied())).collect();
    let lacking: Vec<&Path> = files.iter().filter(|it| it.1.is_none()).map(|it| it.0).collect();
    if let Some(first) = lacking.first() {
        let hint = references.similar(first).map(|name| format!("; it does have {name:?}"));
        console::say(format_args!(
            "warning: {} has no value for {}, such as {}{}",
            table.display(),
            count(lacking.len(), "file"),
            first.display(),
            hint.unwrap_or_default()
        ));
    }
    Ok(files)
}

fn run_all(
    jobs: &[Job<'_>],
    launcher: &Launcher,
    at_once: usize,
    ledger: &mut Ledger<'_>,
) -> Result<()> {
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}")?;
    let bar = ProgressBar::new(jobs.len() as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_secs(1));
    let ledger = Mutex::new(ledger);
    let run_one = |job: &Job<'_>| {
        bar.set_message(job.row.instance.clone());
        let row = launcher.run(job)?;
        let remark = match row.versus {
            Some(Versus::Conflict) => Some(format!("contradicts the reference, {}", row.reference)),
            _ => row.has_failed().then(|| format!("failed: {}", row.message)),
        };
        if let Some(remark) = remark {
            let Row { instance, seed, .. } = &row;
            bar.suspend(|| {
                console::say(format_args!("warning: {instance} with seed {seed} {remark}"))
            });
        }
        bar.inc(1);
        ledger.lock().expect("no holder of the lock panics").append(row)
    };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(at_once.min(jobs.len()).max(1)).build()?;
    // The bridge hands out one job at a time, so a long run holds up no other.
    let outcome = pool.install(|| jobs.iter().par_bridge().try_for_each(run_one));
    bar.finish_and_clear();
    outcome
}
