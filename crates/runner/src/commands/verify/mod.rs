//! `runner verify`

mod circuits;
mod claims;
mod cycles;
mod dcp;
mod flow;
mod fresh;
mod matching;
mod postman;
mod sort;
mod vrp;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use formats::report::{Report, problem_of};
use formats::{ReadOptions, RouteList, Text};

use self::claims::Findings;
use crate::args::{Usage, seconds};
use crate::commands::vrp::FleetArgs;
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is read with the options that the report records. The exit status is 0 if the report holds,
and 1 if not. Whatever could not be checked is listed.

Examples:
  runner postman streets.csv --start depot -o report.json
  runner verify streets.csv report.json
  runner verify A-n32-k5.vrp A-n32-k5.sol
  runner flow network.min --json | runner verify network.min -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The instance, or - for standard input
    file: PathBuf,
    /// The JSON report or a .sol file of routes, or - for standard input
    report: PathBuf,
    /// The node list of a flow, of circuits or of a walk in an area [default: the one that the report names]
    #[arg(long, value_name = "FILE")]
    nodes: Option<String>,
    /// The time for the fresh solve that tests a bound or a count of circuits; 0 skips it
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten, next_help_heading = "For a .sol file")]
    fleet: FleetArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    if args.file == Path::new("-") && args.report == args.file {
        bail!(Usage("only one file can come from standard input".into()));
    }
    let read = |notes: &mut _| Ok(Text::read(&args.report, &ReadOptions::default(), notes)?);
    let text = console::with_notes(read)?;
    let problem = if RouteList::is_in(&text) { "sol".into() } else { problem_of(&text)? };
    let mut findings = Findings::default();
    // The outer error is an unreadable file, and the inner one a false report.
    let verdict = match &*problem {
        "sol" => vrp::verify_list(args, &text, &mut findings)?,
        _ if args.fleet.is_given() => {
            bail!(Usage(
                "--vehicles, --capacity and --depot are for a .sol file: a report has its own"
                    .into()
            ))
        }
        "vrp" => vrp::verify(args, Report::read(&text)?, &mut findings)?,
        "postman" => postman::verify(args, Report::read(&text)?, &mut findings)?,
        "circuits" => circuits::verify(args, Report::read(&text)?, &mut findings)?,
        "ecd" | "acd" => cycles::verify(args, &Report::read(&text)?, &mut findings)?,
        "sort" => sort::verify(args, &Report::read(&text)?, &mut findings)?,
        "dcp" => dcp::verify(args, Report::read(&text)?, &mut findings)?,
        "flow" => flow::verify(args, Report::read(&text)?, &mut findings)?,
        "matching" => matching::verify(args, &Report::read(&text)?, &mut findings)?,
        other => bail!("{}: there is no checker for the problem {other:?}", text.name()),
    };
    console::print(|out| findings.write(out, &verdict))?;
    Ok(if verdict.is_ok() { Exit::Answer } else { Exit::Failure })
}
