//! What surrounds every solve: its outputs, its limits, progress and Ctrl-C.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use formats::report::{Options, Report};
use formats::{OutputFile, Scale};
use graph_core::{Cancel, Limits, Progress, Status};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::args::{Common, Usage};
use crate::summary::Summary;
use crate::{Exit, console};

/// The shell's exit status for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Writes one kind of output file.
pub(crate) type Writer<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

pub(crate) struct Run<'a> {
    args: &'a Common,
    /// Each file with its extension.
    outputs: Vec<(OutputFile, &'static str)>,
    pub(crate) shows_progress: bool,
}

impl<'a> Run<'a> {
    /// Refuses an output that could not be written, before any work is done.
    pub(crate) fn new(
        args: &'a Common,
        options: &Options,
        extensions: &[&'static str],
    ) -> Result<Self> {
        let inputs = [Some(&*args.file), options.nodes.as_deref().map(Path::new)];
        if inputs == [Some(Path::new("-")); 2] {
            bail!(Usage("only one file can come from standard input".into()));
        }
        let inputs: Vec<_> = inputs.iter().flatten().flat_map(|it| it.canonicalize()).collect();
        let mut outputs = Vec::new();
        for path in &args.output {
            let given = path.extension().unwrap_or_default();
            let Some(&extension) = extensions.iter().find(|it| given.eq_ignore_ascii_case(it))
            else {
                let known = extensions.join(", .");
                bail!(Usage(format!("{}: -o must end in one of .{known}", path.display())));
            };
            if path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
                bail!(Usage(format!("{}: -o would overwrite the input", path.display())));
            }
            outputs.push((OutputFile::new(path).map_err(|it| Usage(it.to_string()))?, extension));
        }
        Ok(Self { args, outputs, shows_progress: true })
    }

    /// Hands over the outputs other than reports, to a command that writes them as it solves.
    pub(crate) fn take_streams(&mut self) -> Vec<(OutputFile, &'static str)> {
        self.outputs.extract_if(.., |(_, extension)| *extension != "json").collect()
    }

    /// A report with no outcome yet.
    pub(crate) fn report<S>(&self, problem: &str, mut options: Options, scale: Scale) -> Report<S> {
        options.rounded_to_decimals = scale.is_rounded().then_some(scale.decimals());
        Report::new(problem, &self.args.file.to_string_lossy(), options)
    }

    /// Runs a solver under the limits, and gives its outcome and its seconds.
    pub(crate) fn solve<T>(&self, scale: Scale, solver: impl FnOnce(Limits) -> T) -> (T, f64) {
        let cancel = Cancel::new();
        let flag = cancel.clone();
        // Without the handler, Ctrl-C merely ends the program at once.
        let _ = ctrlc::set_handler(move || {
            if flag.is_cancelled() {
                std::process::exit(INTERRUPTED);
            }
            flag.cancel();
        });
        let mut limits = Limits::new()
            .with_threads(self.args.threads)
            .with_seed(self.args.seed)
            .with_cancel(cancel.clone());
        if let Some(time) = self.args.time_limit {
            limits = limits.with_time(time);
        }
        let spinner =
            if self.shows_progress { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
        if !spinner.is_hidden() {
            if let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}") {
                spinner.set_style(style);
            }
            spinner.enable_steady_tick(Duration::from_millis(120));
            let spinner = spinner.clone();
            limits = limits.with_progress(move |now| spinner.set_message(describe(now, scale)));
        }
        let started = Instant::now();
        let outcome = solver(limits);
        let seconds = started.elapsed().as_secs_f64();
        spinner.finish_and_clear();
        if cancel.is_cancelled() {
            console::say("note: interrupted; this is the best so far");
        }
        (outcome, seconds)
    }

    /// Writes the files, then prints the result. `writers` are by extension, besides `json`.
    pub(crate) fn finish<S: Serialize>(
        &self,
        report: &Report<S>,
        summary: &Summary,
        writers: &[(&str, Option<Writer<'_>>)],
    ) -> Result<Exit> {
        let saved = self.save(report, writers);
        // The result is printed even if a file failed, since the solve may have been long.
        if self.args.json {
            console::print(|out| report.write(out))?;
        } else {
            console::print(|out| summary.write(out, report))?;
        }
        saved
    }

    /// Writes the files, and prints nothing.
    pub(crate) fn save<S: Serialize>(
        &self,
        report: &Report<S>,
        writers: &[(&str, Option<Writer<'_>>)],
    ) -> Result<Exit> {
        let json: Writer<'_> = &|out| report.write(out);
        let mut written = Ok(());
        for (file, extension) in &self.outputs {
            match writers.iter().find(|it| it.0 == *extension).map_or(Some(json), |it| it.1) {
                Some(writer) => written = written.and(file.write(writer)),
                None => console::say(format_args!(
                    "warning: there is no solution, so no .{extension} file is written"
                )),
            }
        }
        written?;
        Ok(match report.status {
            Status::Optimal | Status::Feasible => Exit::Answer,
            Status::Infeasible => Exit::Infeasible,
            _ => Exit::NoAnswer,
        })
    }
}

fn describe(progress: &Progress, scale: Scale) -> String {
    let mut text = format!("{}, {} steps", progress.phase, progress.steps);
    for (label, value) in [("best", progress.objective), ("bound", progress.bound)] {
        text.extend(value.map(|value| format!(", {label} {}", scale.amount(value))));
    }
    text
}
