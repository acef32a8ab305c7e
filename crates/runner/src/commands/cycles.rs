//! `runner ecd` and `runner acd`

use std::path::Path;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use cycle_packing::{Colour, Error, Method, Solution, Unbalanced};
use formats::cycles::{BreakpointDrawing, CycleGraph, CyclesSolution, DecompositionDrawing};
use formats::report::{Options, Witness, WitnessKind};
use formats::{Scale, Text};
use graph_core::{Cost, Ids, Link, Status, Step};
use rearrange::BreakpointGraph;

use super::genes::Genes;
use crate::args::Common;
use crate::run::{Run, Writer};
use crate::summary::{Summary, count};
use crate::{Exit, console};

const EULERIAN_EXAMPLES: &str = "\
FILE has the line \"n m\" and then m lines \"u v\", or is a CSV edge list or a DIMACS graph.
-o writes .json or .svg.

Examples:
  runner ecd graph.txt -o cycles.svg
  runner ecd graph.csv --method greedy --runs 1000";

const ALTERNATING_EXAMPLES: &str = "\
FILE is a permutation or two gene orders, whose breakpoint graph is decomposed, or a CSV edge list
with the columns from, to and colour. -o writes .json or .svg.

Examples:
  runner acd permutation.txt -o breakpoints.svg
  runner acd two-colours.csv --method tabu --short-cycles-first";

/// The thesis has fewer methods for this problem, and calls `max` greedy here.
#[derive(Clone, Copy, clap::ValueEnum)]
enum EulerianMethod {
    Auto,
    Greedy,
    IlpHeuristic,
    BranchAndPrice,
    ColdBranchAndPrice,
}

#[derive(clap::Args)]
#[command(after_help = EULERIAN_EXAMPLES)]
pub(crate) struct EulerianArgs {
    /// The algorithm; all but auto are those of Pinheiro's thesis
    #[arg(long, default_value = "auto")]
    method: EulerianMethod,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
#[command(after_help = ALTERNATING_EXAMPLES)]
pub(crate) struct AlternatingArgs {
    /// The algorithm; all but auto are those of Pinheiro's thesis
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(Method::ALL.iter().map(|it| it.as_str()))
        .try_map(|name| name.parse::<Method>()))]
    method: Method,
    /// Start each of the thesis's greedy runs from a packing of cycles of up to six edges
    #[arg(long)]
    short_cycles_first: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
struct Shared {
    /// How many greedy runs the thesis's methods make, where they make several
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    runs: usize,
    #[command(flatten)]
    common: Common,
}

/// A problem, with the names of its vertices.
pub(crate) struct Instance {
    pub(crate) problem: cycle_packing::Instance,
    pub(crate) ids: Ids,
    /// The file's graph, or `None` for a breakpoint graph.
    listed: Option<CycleGraph>,
}

impl Instance {
    /// `name` is `ecd` or `acd`.
    pub(crate) fn read(name: &str, file: &Path, asked: &Options) -> Result<Self> {
        console::with_notes(|notes| {
            let text = Text::read(file, &asked.input, notes)?;
            let listed = match name {
                "ecd" => Some(CycleGraph::read(&text, &asked.input, notes)?),
                _ => CycleGraph::read_coloured(&text, &asked.input, notes)?,
            };
            listed.map_or_else(|| Self::of_genes(&text), |graph| Ok(Self::of_list(graph)))
        })
    }

    fn of_genes(text: &Text) -> Result<Self> {
        let genes = Genes::read(text, false)?;
        let (graph, mut ids) = (BreakpointGraph::new(&genes.permutation), Ids::new());
        for label in genes.labels(&graph) {
            ids.intern(label);
        }
        Ok(Self { problem: graph.instance().clone(), ids, listed: None })
    }

    fn of_list(graph: CycleGraph) -> Self {
        let links = graph.network.graph.links();
        if links.iter().any(Link::is_one_way) {
            console::say("warning: one-way links are read as undirected edges");
        }
        let edges = links.iter().map(|link| (link.from.index(), link.to.index()));
        let problem = match &graph.colours {
            None => cycle_packing::Instance::eulerian(edges),
            Some(colours) => cycle_packing::Instance::alternating(
                edges.zip(&colours.is_second).map(|((u, v), &is_second)| {
                    (u, v, if is_second { Colour::Grey } else { Colour::Black })
                }),
            ),
        };
        Self { problem, ids: graph.network.ids.clone(), listed: Some(graph) }
    }

    fn describe(&self, &Unbalanced { vertex, degree, black, .. }: &Unbalanced) -> String {
        let name = self.ids.key(vertex);
        let colours = self.listed.as_ref().and_then(|graph| graph.colours.as_ref());
        match black.zip(colours.and_then(|colours| colours.names.first())) {
            Some((black, colour)) => {
                format!("{name} has degree {degree}, of which {black} {colour}")
            }
            None => format!("{name} has degree {degree}"),
        }
    }

    fn vertices(&self, cycle: &[Step]) -> Vec<String> {
        cycle.iter().map(|step| self.ids.key(step.from).clone()).collect()
    }
}

pub(crate) fn run_eulerian(args: &EulerianArgs) -> Result<Exit> {
    let method = match args.method {
        EulerianMethod::Auto => Method::Auto,
        EulerianMethod::Greedy => Method::Max,
        EulerianMethod::IlpHeuristic => Method::IlpHeuristic,
        EulerianMethod::BranchAndPrice => Method::BranchAndPrice,
        EulerianMethod::ColdBranchAndPrice => Method::ColdBranchAndPrice,
    };
    run("ecd", &args.shared, cycle_packing::Options::new().with_method(method))
}

pub(crate) fn run_alternating(args: &AlternatingArgs) -> Result<Exit> {
    let mut options = cycle_packing::Options::new().with_method(args.method);
    options.short_cycles_first = args.short_cycles_first;
    run("acd", &args.shared, options)
}

fn run(name: &str, args: &Shared, options: cycle_packing::Options) -> Result<Exit> {
    let (mut asked, scale) = (args.common.options(), Scale::default());
    asked.runs = (options.method != Method::Auto).then_some(args.runs);
    asked.short_cycles_first = options.short_cycles_first;
    let run = Run::new(&args.common, &asked, &["json", "svg"])?;
    let instance = Instance::read(name, &args.common.file, &asked)?;
    let mut report = run.report(name, asked, scale);
    report.method = match options.method {
        Method::Max if name == "ecd" => "greedy",
        method => method.as_str(),
    }
    .to_owned();
    let options = options.with_runs(args.runs);
    let outcome;
    (outcome, report.seconds) = run.solve(scale, |limits| {
        cycle_packing::solve(&instance.problem, &options.with_limits(limits))
    });

    let links = instance.problem.graph().link_count();
    let mut summary = Summary::new("cycles", instance.ids.len(), links);
    let Solution { status, objective, bound, cycles, .. } = match outcome {
        Ok(found) => found,
        Err(Error::Infeasible(faults)) => {
            let rule = match instance.problem.is_alternating() {
                true => "each vertex needs as many edges of one colour as of the other",
                false => "each vertex needs an even degree",
            };
            let message = format!("{rule}, but {}", instance.describe(&faults[0]));
            let witness = report.witness.insert(Witness::new(WitnessKind::Unbalanced, message));
            witness.vertices =
                faults.iter().map(|it| instance.ids.key(it.vertex).clone()).collect();
            summary.list("vertices", faults.iter().map(|fault| instance.describe(fault)));
            report.status = Status::Infeasible;
            return run.finish(&report, &summary, &[("svg", None)]);
        }
        Err(error) => return Err(error.into()),
    };
    report.status = status;
    report.set_values(scale, Some(objective as Cost), Some(bound as Cost));
    let named: &mut CyclesSolution = report.solution.insert(CyclesSolution::default());
    named.cycles = cycles.iter().map(|cycle| instance.vertices(cycle)).collect();
    let links_of = |cycle: &Vec<Step>| cycle.iter().map(|step| step.link.index()).collect();
    named.links = Some(cycles.iter().map(links_of).collect());
    summary.list("shortest", named.cycles.iter().map(|cycle| abridged(cycle)));

    let caption = format!("{}, {status}; at most {bound}", count(objective, "cycle"));
    let (cycles, heading) = (&cycles[..], [&*report.instance, &*caption]);
    let svg: Writer<'_> = &|out| match &instance.listed {
        Some(graph) => DecompositionDrawing { graph, cycles, heading }.write_svg(out),
        None => {
            let (labels, breakpoints) = (instance.ids.keys(), links / 2);
            BreakpointDrawing { labels, breakpoints, cycles, heading }.write_svg(out)
        }
    };
    run.finish(&report, &summary, &[("svg", Some(svg))])
}

fn abridged(vertices: &[String]) -> String {
    const MOST: usize = 16;
    let rest = if vertices.len() > MOST {
        format!(" ... ({} in all)", vertices.len())
    } else {
        String::new()
    };
    vertices[..vertices.len().min(MOST)].join(" - ") + &rest
}
