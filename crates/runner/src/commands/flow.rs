//! `runner flow`

use std::path::Path;

use anyhow::Result;
use flow::{Arc, Error};
use formats::report::{FlowSolution, NamedLink, Options, Witness, WitnessKind};
use formats::{FlowProblem, Text, write_flows_csv};
use graph_core::Status;

use crate::args::Common;
use crate::run::{Run, Writer};
use crate::summary::{Summary, count};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a DIMACS file (p min), or a CSV list of arcs with the columns from, to and cost, and
perhaps lower and capacity. -o writes .json or .csv (the flow on each arc).

Examples:
  runner flow network.min
  runner flow arcs.csv --nodes supplies.csv -o flows.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A node list with the columns id and supply; a demand is negative
    #[arg(long, value_name = "FILE")]
    nodes: Option<String>,
    #[command(flatten)]
    common: Common,
}

/// The problem that a file and a report's options pose, and its arcs as the solver takes them.
pub(crate) fn read(file: &Path, asked: &Options) -> Result<(FlowProblem, Vec<Arc>)> {
    let problem = console::with_notes(|notes| {
        let text = Text::read(file, &asked.input, notes)?;
        let mut problem = FlowProblem::read(&text, &asked.input, notes)?;
        if let Some(nodes) = &asked.nodes {
            let text = Text::read(Path::new(nodes), &asked.input, notes)?;
            problem.read_nodes(&text, &asked.input, notes)?;
        }
        Ok(problem)
    })?;
    let arcs = problem.arcs.iter().map(|arc| {
        Arc::new(arc.from.index(), arc.to.index(), arc.cost).with_bounds(arc.lower, arc.capacity)
    });
    let arcs = arcs.collect();
    Ok((problem, arcs))
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let mut asked = args.common.options();
    asked.nodes = args.nodes.clone();
    let run = Run::new(&args.common, &asked, &["json", "csv"])?;
    let (problem, arcs) = read(&args.common.file, &asked)?;
    let (names, scale) = (problem.ids.keys(), problem.scale);
    if problem.supplies.iter().all(|&supply| supply == 0) {
        console::say(
            "note: no vertex has a supply, so this is a circulation; --nodes gives supplies",
        );
    }
    let mut report = run.report::<FlowSolution>("flow", asked, scale);
    let (outcome, seconds) =
        run.solve(scale, |limits| flow::solve(&problem.supplies, &arcs, &limits));
    (report.seconds, report.method) = (seconds, "auto".to_owned());

    let mut summary = Summary::new("cost", names.len(), arcs.len());
    let named = |at: usize| NamedLink::new(at, &names[arcs[at].from], &names[arcs[at].to]);
    let describe = |it: &NamedLink| format!("link {}: {} -> {}", it.link, it.from, it.to);
    match outcome {
        Ok(found) => {
            report.status = found.status;
            report.set_values(scale, Some(found.objective), found.bound);
            let used: Vec<_> = found.flows.iter().enumerate().filter(|it| *it.1 != 0).collect();
            let rows = used.iter().map(|&(at, flow)| format!("{flow} on {}", describe(&named(at))));
            summary.list("flows", rows);
            let potentials = found.potentials.iter().map(|&potential| scale.amount(potential));
            let solution = report.solution.insert(FlowSolution::default());
            solution.potentials = names.iter().cloned().zip(potentials).collect();
            solution.flows = found.flows;
        }
        Err(Error::Infeasible(cut)) => {
            let size = count(cut.len(), "vertex");
            let message = format!("more must leave a set of {size} than its arcs can carry");
            let witness = report.witness.insert(Witness::new(WitnessKind::Cut, message));
            witness.vertices = cut.iter().map(|&vertex| names[vertex].clone()).collect();
            summary.list("vertices", witness.vertices.iter().cloned());
            report.status = Status::Infeasible;
        }
        Err(error @ Error::Unbalanced { .. }) => {
            report.witness = Some(Witness::new(WitnessKind::Unbalanced, error.to_string()));
            report.status = Status::Infeasible;
        }
        Err(ref error @ Error::Unbounded(ref cycle)) => {
            let witness = Witness::new(WitnessKind::Unbounded, error.to_string());
            let witness = report.witness.insert(witness);
            witness.links = cycle.iter().map(|&arc| named(arc)).collect();
            summary.list("cycle", witness.links.iter().map(describe));
        }
        Err(Error::Stopped { bound }) => report.set_values(scale, None, bound),
        Err(error) => return Err(error.into()),
    }
    let flows = report.solution.as_ref().map(|solution| &solution.flows[..]);
    let csv: Writer<'_> = &|out| write_flows_csv(out, &problem, flows.unwrap_or_default());
    run.finish(&report, &summary, &[("csv", flows.and(Some(csv)))])
}
