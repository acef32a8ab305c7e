//! `runner circuits`

mod expression;
mod find;
mod instance;
mod rules;
mod stream;

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result, bail};
use circuits::{Method, Tally};
use formats::report::{CircuitOptions, CircuitsSolution, Options, Report};
use formats::{Amount, CircuitList, ListStyle, OutputFile, Scale};
use graph_core::Status;
use petgraph::{Directed, EdgeType, Undirected};

pub(crate) use self::find::count;
pub(crate) use self::instance::Instance;
pub(crate) use self::rules::pose;
use crate::args::{Common, Usage, method_of};
use crate::run::Run;
use crate::summary::Summary;
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a CSV list of arcs with the columns from and to, a DIMACS graph, or a TSPLIB, CVRPLIB or
Solomon instance, whose feasible routes are listed. Each circuit is one line, of JSON under --json.
-o writes .json (the report), or sends the list to a .txt, .jsonl or .csv file.

An expression compares resources with numbers or with columns of the vertices, by <=, >=, <, >, =
and !=, and joins the comparisons with &, | and !. The resources are the numeric columns, and
\"arcs\" and \"stops\".

Examples:
  runner circuits arcs.csv --max-length 4
  runner circuits arcs.csv --count --where 'load <= 45 & (stops <= 5 | !(time > 1200))'
  runner circuits arcs.csv --root depot --to school --where 'cost < 12.5' --json
  runner circuits arcs.csv --nodes shops.csv --root depot --wait time=opens \\
      --each-step 'time <= closes'
  runner circuits P-n19-k2.vrp --capacity 60 -o routes.csv";

const METHODS: &[(Method, &str)] = &[
    (
        Method::Auto,
        "Johnson's search with bounds on the rest of the way; counts without listing where it can",
    ),
    (Method::Johnson, "Johnson's algorithm, with no look ahead"),
    (Method::Paper, "Algorithm 4 of Randel et al., on one thread"),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("time_limit", |arg| {
    arg.default_value(None::<&str>).help("Stop after this much wall time, with a partial count")
}))]
#[command(mut_arg("json", |arg| arg.help("Print JSON Lines or, with --count, the JSON report")))]
pub(crate) struct Args {
    /// Print how many there are, and not each one
    #[arg(long)]
    count: bool,
    /// Stop after this many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Only the circuits through this vertex [default: a routing file's depot]
    #[arg(long, visible_alias = "from", value_name = "V", allow_negative_numbers = true)]
    root: Option<String>,
    /// The paths from the root to this vertex, in place of circuits
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    to: Option<String>,
    /// Travel links both ways, and take the two directions of a circuit as one
    #[arg(long)]
    undirected: bool,
    /// A node list with the column id, and amounts or limits for the vertices
    #[arg(long, value_name = "FILE")]
    nodes: Option<String>,
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = method_of(METHODS, Method::as_str))]
    method: Method,

    /// The most arcs
    #[arg(long, value_name = "N", help_heading = "Rules")]
    max_length: Option<u32>,
    /// The most load, from a column load or demand [default: a routing file's capacity]
    #[arg(long, value_name = "Q", help_heading = "Rules")]
    capacity: Option<Amount>,
    /// A rule on the finished circuit; may be repeated
    #[arg(long = "where", value_name = "EXPR", help_heading = "Rules")]
    finished: Vec<String>,
    /// A rule that holds after every step; may be repeated
    #[arg(long, value_name = "EXPR", help_heading = "Rules")]
    each_step: Vec<String>,
    /// Wait at each vertex until the resource reaches the column, as in time=opens
    #[arg(long, value_name = "RESOURCE=COLUMN", value_parser = pair, help_heading = "Rules")]
    wait: Vec<(String, String)>,
    /// Add the column to the resource on leaving each vertex, as in time=unloading
    #[arg(long, value_name = "RESOURCE=COLUMN", value_parser = pair, help_heading = "Rules")]
    service: Vec<(String, String)>,
    /// Forbid arriving before a routing file's time window opens
    #[arg(long, help_heading = "Rules")]
    no_wait: bool,

    #[command(flatten)]
    common: Common,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (resource, column) = text.split_once('=').ok_or("expected RESOURCE=COLUMN")?;
    Ok((resource.trim().to_owned(), column.trim().to_owned()))
}

impl Args {
    fn options(&self) -> Options {
        let mut wanted = CircuitOptions::default();
        wanted.root = self.root.clone();
        wanted.to = self.to.clone();
        wanted.undirected = self.undirected;
        wanted.max_length = self.max_length;
        wanted.capacity = self.capacity;
        wanted.r#where = self.finished.clone();
        wanted.each_step = self.each_step.clone();
        wanted.wait = self.wait.clone();
        wanted.service = self.service.clone();
        wanted.no_wait = self.no_wait;
        wanted.limit = self.limit;
        let mut options = self.common.options();
        options.circuits = Some(wanted);
        options.nodes = self.nodes.clone();
        options
    }
}

/// Where the circuits themselves go.
enum Listing {
    Nowhere,
    Printed(ListStyle),
    Saved(ListStyle, OutputFile),
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let asked = args.options();
    let extensions: &[_] = if args.count { &["json"] } else { &["json", "txt", "jsonl", "csv"] };
    let mut run = Run::new(&args.common, &asked, extensions)?;
    let listing = match &run.take_streams()[..] {
        [] if args.count => Listing::Nowhere,
        [] if args.common.json => Listing::Printed(ListStyle::JsonLines),
        [] => Listing::Printed(ListStyle::Text),
        [(file, "csv")] => Listing::Saved(ListStyle::Csv, file.clone()),
        [(file, "jsonl")] => Listing::Saved(ListStyle::JsonLines, file.clone()),
        [(file, _)] => Listing::Saved(ListStyle::Text, file.clone()),
        _ => bail!(Usage("-o can send the list to only one file".into())),
    };
    run.shows_progress = !(matches!(listing, Listing::Printed(_)) && io::stdout().is_terminal());
    let instance = Instance::read(&args.common.file, &asked)?;
    let solve = if instance.is_undirected() { solve::<Undirected> } else { solve::<Directed> };
    let (Some(tally), seconds) = solve(args, &run, &instance, &listing)? else {
        return Ok(Exit::Answer);
    };

    let mut report = run.report("circuits", asked, Scale::default());
    report.seconds = seconds;
    record(&mut report, tally, args.method)?;
    let (noun, network) = (instance.noun(), &instance.network);
    if !tally.complete {
        let cause = if args.limit == Some(tally.enumerated) { " by --limit" } else { "" };
        console::say(format_args!(
            "warning: stopped{cause} after {}, so the count is partial: there may be more {noun}",
            tally.count
        ));
    }
    if let Listing::Printed(_) = listing {
        if tally.complete && tally.count == 0 {
            console::say(format_args!("note: there are no such {noun}"));
        }
        return run.save(&report, &[]);
    }
    let mut summary = Summary::new(noun, network.ids.len(), network.links.len());
    let how = match tally.count - u128::from(tally.enumerated) {
        0 => "enumerated one by one".to_owned(),
        _ if tally.enumerated == 0 => "counted without listing".to_owned(),
        counted => format!("{counted} counted without listing, {} enumerated", tally.enumerated),
    };
    if tally.count > 0 {
        summary.row(if tally.complete { "complete" } else { "partial" }, how);
    }
    run.finish(&report, &summary, &[])
}

/// The tally, or `None` if the list's reader has gone away, and the seconds.
fn solve<Ty: EdgeType + Sync>(
    args: &Args,
    run: &Run<'_>,
    instance: &Instance,
    listing: &Listing,
) -> Result<(Option<Tally>, f64)> {
    let graph = instance.graph::<Ty>();
    let (mut search, totals) = pose(&graph, instance)?;
    search.method(args.method);
    let (tally, seconds) = run.solve(Scale::default(), |limits| -> Result<_> {
        search.limits(limits);
        let mut tally = None;
        let mut list = |style, out: &mut dyn Write| {
            let names = totals.iter().map(|total| total.name.as_str());
            let lines = CircuitList::new(style, &instance.network.ids, names);
            lines.write_header(&mut *out)?;
            let (outcome, written) = find::list(&search, args.limit, (&lines, &totals), out);
            written.map(|()| tally = Some(outcome))
        };
        match listing {
            Listing::Nowhere => tally = Some(count(&search, args.limit)),
            Listing::Printed(style) => console::print(|out| list(*style, out))?,
            Listing::Saved(style, file) => file.write(|out| list(*style, out))?,
        }
        Ok(tally.transpose()?)
    });
    Ok((tally?, seconds))
}

fn record(report: &mut Report<CircuitsSolution>, tally: Tally, method: Method) -> Result<()> {
    report.status = tally.status();
    report.method = match method {
        // A time for counting must not pass for one for listing.
        _ if tally.count > tally.enumerated.into() => "counting",
        Method::Auto => "pruned-johnson",
        named => named.as_str(),
    }
    .to_owned();
    if report.status != Status::Unknown {
        let count = Amount::try_from(tally.count).ok();
        let count = count.with_context(|| format!("the count {} is 2^127 or more", tally.count))?;
        report.objective = Some(count);
        (report.bound, report.gap) = tally.complete.then_some((count, 0.0)).unzip();
        let solution = report.solution.insert(CircuitsSolution::default());
        (solution.complete, solution.enumerated) = (tally.complete, tally.enumerated);
    }
    Ok(())
}
