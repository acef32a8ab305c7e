//! `runner matching`

use std::path::Path;

use anyhow::{Result, bail};
use formats::report::{MatchingSolution, Options, Witness, WitnessKind};
use formats::{Network, Text, write_links_csv};
use graph_core::{LinkId, Status};
use matching::{Edge, Error, Goal, Solution};

use crate::args::Common;
use crate::run::{Run, Writer};
use crate::summary::{Summary, count, describe_link};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a DIMACS graph (p edge), or a CSV edge list with the columns from, to and cost.
-o writes .json or .csv (the matched links).

Examples:
  runner matching graph.edge
  runner matching pairs.csv --max-weight -o matched.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Find the heaviest matching of any size, not the cheapest perfect one
    #[arg(long)]
    max_weight: bool,
    #[command(flatten)]
    common: Common,
}

/// The problem that a file and a report's options pose.
pub(crate) fn read(file: &Path, asked: &Options) -> Result<(Network, Vec<Edge>, Goal)> {
    let network = console::with_notes(|notes| {
        let text = Text::read(file, &asked.input, notes)?;
        Ok(Network::read_signed(&text, &asked.input, notes)?)
    })?;
    let links = network.graph.links();
    if let Some(at) =
        links.iter().position(|it| it.reverse_cost.is_some_and(|back| back != it.cost))
    {
        bail!(
            "{} has two costs, but a matching has no direction; use --column reverse_cost=none",
            describe_link(&network, LinkId::new(at))
        );
    }
    if links.iter().any(|link| link.is_one_way() || !link.required) {
        console::say("note: \"oneway\" and \"required\" have no bearing on a matching");
    }
    let edges = links.iter().map(|link| (link.from.index(), link.to.index(), link.cost)).collect();
    Ok((network, edges, if asked.max_weight { Goal::MaxWeight } else { Goal::MinCostPerfect }))
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let mut asked = args.common.options();
    asked.max_weight = args.max_weight;
    let run = Run::new(&args.common, &asked, &["json", "csv"])?;
    let (network, edges, goal) = read(&args.common.file, &asked)?;
    let (names, scale) = (network.ids.keys(), network.scale);
    let mut report = run.report("matching", asked, scale);
    let (outcome, seconds) =
        run.solve(scale, |limits| matching::solve(names.len(), &edges, goal, &limits));
    (report.seconds, report.method) = (seconds, "blossom".to_owned());

    let mut summary = Summary::new("weight", names.len(), edges.len());
    let mut matched = Vec::new();
    match outcome {
        Ok(found) => {
            report.status = found.status;
            report.set_values(scale, Some(found.objective), Some(found.bound));
            matched.extend(found.edges.iter().copied().map(LinkId::new));
            let single = count(names.len() - 2 * matched.len(), "vertex");
            summary
                .row("size", format_args!("{}, {single} unmatched", count(matched.len(), "pair")));
            summary.list("matched", matched.iter().map(|&link| describe_link(&network, link)));
            report.solution = Some(named_solution(&network, found));
        }
        Err(Error::Infeasible(barrier)) => {
            let message = match barrier.len() {
                0 => "a connected part has an odd number of vertices".to_owned(),
                size => format!(
                    "removing {} leaves more than that many parts of odd size",
                    count(size, "vertex")
                ),
            };
            let message = format!("there is no perfect matching: {message}");
            let witness = report.witness.insert(Witness::new(WitnessKind::Barrier, message));
            witness.vertices = barrier.iter().map(|&vertex| names[vertex].clone()).collect();
            summary.list("vertices", witness.vertices.iter().cloned());
            summary.row("hint", "--max-weight may leave vertices unmatched");
            report.status = Status::Infeasible;
        }
        Err(Error::Stopped { bound, .. }) => report.set_values(scale, None, Some(bound)),
        Err(error) => return Err(error.into()),
    }
    let csv: Writer<'_> = &|out| write_links_csv(out, &network, &matched);
    run.finish(&report, &summary, &[("csv", report.solution.is_some().then_some(csv))])
}

fn named_solution(network: &Network, found: Solution) -> MatchingSolution {
    let (duals, amount) = (found.duals, |cost| network.scale.amount(cost));
    let vertices = network.ids.keys().iter().zip(duals.vertices).zip(duals.innermost);
    let mut named = MatchingSolution::default();
    named.links = found.edges;
    named.vertex_duals =
        vertices.map(|((name, dual), blossom)| (name.clone(), amount(dual), blossom)).collect();
    named.blossom_duals = duals.blossoms.iter().map(|it| (amount(it.dual), it.parent)).collect();
    named
}
