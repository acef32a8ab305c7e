//! `runner postman`

mod figures;
mod instance;

use anyhow::{Result, bail};
use formats::report::{self, NamedLink, Options, PostmanSolution, Witness, WitnessKind};
use formats::{Network, RouteDrawing, write_walk_csv};
use graph_core::{LinkId, Status, Step};
use postman::{Error, Solution, Stranded};

pub(crate) use self::instance::Instance;
use crate::args::Common;
use crate::run::{Run, Writer};
use crate::summary::{Summary, count, describe_link};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a CSV edge list with the columns from, to and cost, and perhaps oneway, reverse_cost,
required and name; a DIMACS graph; or one of Corberán's instances. -o writes .json, .csv (the
walk) or .svg (a picture).

Examples:
  runner postman streets.csv
  runner postman streets.csv --start depot --end school -o walk.csv
  runner postman streets.csv --nodes corners.csv --largest-component -o route.svg
  runner postman export.txt --column from=A --column to=B --column cost=Minutes --json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The best one for the kind of graph
    Auto,
    /// Sherafat's branch and bound, for mixed graphs
    Sherafat,
    /// The GRASP heuristic of Negreiros Gomes et al., for mixed graphs
    Grasp,
    /// That GRASP, then Sherafat's branch and bound
    Hybrid,
    /// Branch and cut, even where a polynomial method applies
    BranchAndCut,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Begin the walk at this vertex
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    start: Option<String>,
    /// End the walk at this vertex [default: where it began]
    #[arg(long, value_name = "V", allow_negative_numbers = true, conflicts_with = "open")]
    end: Option<String>,
    /// End the walk wherever is cheapest
    #[arg(long)]
    open: bool,
    /// Serve the optional links too
    #[arg(long, conflicts_with = "required_only")]
    all_required: bool,
    /// Leave the optional links out altogether
    #[arg(long)]
    required_only: bool,
    /// Serve only the largest connected part, and report what is dropped
    #[arg(long)]
    largest_component: bool,
    /// Take links as one-way unless their row says otherwise
    #[arg(long)]
    directed: bool,
    /// A node list with the columns id, x and y, for the picture
    #[arg(long, value_name = "FILE")]
    nodes: Option<String>,
    /// The algorithm
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    #[command(flatten)]
    common: Common,
}

impl Args {
    fn options(&self) -> Options {
        let mut options = self.common.options();
        options.start = self.start.clone();
        options.end = self.end.clone();
        options.open = self.open;
        options.all_required = self.all_required;
        options.required_only = self.required_only;
        options.largest_component = self.largest_component;
        options.nodes = self.nodes.clone();
        options.input.directed = self.directed;
        options
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let asked = args.options();
    let run = Run::new(&args.common, &asked, &["json", "csv", "svg"])?;
    let instance = Instance::read(&args.common.file, &asked)?;
    let Instance { network, graph, .. } = &instance;
    let method = match args.method {
        Method::Auto => postman::Method::Auto,
        Method::Sherafat => postman::Method::Sherafat,
        Method::Grasp => postman::Method::Grasp,
        Method::Hybrid => postman::Method::Hybrid,
        Method::BranchAndCut => postman::Method::BranchAndCut,
    };
    let options = instance.options.clone().with_method(method);
    let mut report = run.report("postman", asked, network.scale);
    let (outcome, seconds) =
        run.solve(network.scale, |limits| postman::solve(graph, &options.with_limits(limits)));
    report.seconds = seconds;

    let mut summary = Summary::new("cost", network.ids.len(), network.graph.link_count());
    let (walk, stranded, caption) = match outcome {
        Ok(solution) => {
            let solution = in_file_links(&instance, solution);
            (report.status, report.method) = (solution.status, solution.method.to_owned());
            report.set_values(network.scale, Some(solution.objective), Some(solution.bound));
            report.solution = Some(named_solution(network, &solution));
            summarise(&mut summary, network, &solution);
            let [cost, deadhead] =
                [solution.objective, solution.deadhead].map(|it| network.scale.amount(it));
            let steps = count(solution.walk.len(), "step");
            let caption = format!("Cost {cost} ({}), deadhead {deadhead}, {steps}", report.status);
            (solution.walk, solution.dropped, caption)
        }
        Err(Error::Infeasible(stranded)) => {
            let witness = explain(&mut summary, &instance, &stranded);
            let links = witness.links.iter().map(|it| LinkId::new(it.link)).collect();
            let caption = format!("Infeasible: {}", witness.message);
            (report.status, report.method) = (Status::Infeasible, "reachability".to_owned());
            report.witness = Some(witness);
            (Vec::new(), links, caption)
        }
        Err(Error::Unsupported(reason)) if !matches!(args.method, Method::Auto) => {
            bail!("{reason}; --method auto takes every kind of graph")
        }
        Err(error) => return Err(error.into()),
    };
    if report.solution.is_some() && !stranded.is_empty() {
        let dropped = count(stranded.len(), "link");
        console::say(format_args!("warning: the walk leaves out {dropped} of other components"));
    }

    let title = args.common.file.file_name().unwrap_or_default().to_string_lossy();
    let mut drawing = RouteDrawing::new(network, &walk);
    (drawing.stranded, drawing.title, drawing.caption) = (&stranded, &title, &caption);
    let csv: Writer<'_> = &|out| write_walk_csv(out, network, &walk);
    let svg: Writer<'_> = &|out| drawing.write_svg(out);
    let writers = [("csv", report.solution.is_some().then_some(csv)), ("svg", Some(svg))];
    run.finish(&report, &summary, &writers)
}

fn in_file_links(instance: &Instance, mut solution: Solution) -> Solution {
    solution.walk.iter_mut().for_each(|step| step.link = instance.in_file(step.link));
    solution.dropped.iter_mut().for_each(|link| *link = instance.in_file(*link));
    let mut repeats = vec![Default::default(); instance.network.graph.link_count()];
    for (link, &passes) in solution.repeats.iter().enumerate() {
        repeats[instance.in_file(LinkId::new(link)).index()] = passes;
    }
    solution.repeats = repeats;
    solution
}

fn named_solution(network: &Network, solution: &Solution) -> PostmanSolution {
    let mut named = PostmanSolution::default();
    named.walk = solution.walk.iter().map(|&step| NamedLink::of_step(network, step)).collect();
    named.repeats = Some(solution.repeats.iter().map(|passes| passes.total()).collect());
    named.deadhead = Some(network.scale.amount(solution.deadhead));
    named.dropped =
        Some(solution.dropped.iter().map(|&it| NamedLink::of_link(network, it)).collect());
    named.figures = solution.figures.map(|it| figures::for_report(&it, network.scale));
    named
}

fn summarise(summary: &mut Summary, network: &Network, solution: &Solution) {
    let repeated = solution.repeats.iter().filter(|passes| passes.total() > 1).count();
    summary.row("deadhead", network.scale.amount(solution.deadhead));
    summary.row(
        "steps",
        format_args!("{}, {} repeated", solution.walk.len(), count(repeated, "link")),
    );
    summary.row("walk", outline(network, &solution.walk));
    summary.list("dropped", solution.dropped.iter().map(|&link| describe_link(network, link)));
    if let Some(figures) = &solution.figures {
        figures::summarise(summary, figures, solution.objective, network.scale);
    }
}

/// The vertices of a short walk, or the two ends of a long one.
fn outline(network: &Network, walk: &[Step]) -> String {
    const MOST: usize = 12;
    let Some(first) = walk.first() else { return "empty: there is nothing to serve".into() };
    let name = |vertex| network.ids.key(vertex).as_str();
    let mut stops = vec![name(first.from)];
    if walk.len() <= MOST {
        stops.extend(walk.iter().map(|step| name(step.to)));
        return stops.join(" > ");
    }
    stops.extend(walk[..3].iter().map(|step| name(step.to)).chain(["..."]));
    stops.extend(walk.last().map(|step| name(step.to)));
    format!("{} (-o walk.csv writes it all)", stops.join(" > "))
}

/// The solver's witness in the user's names. Its links are added to the summary.
fn explain(summary: &mut Summary, instance: &Instance, found: &Stranded) -> Witness {
    let network = &instance.network;
    let [start, end] = [found.start, found.end].map(|it| it.map(|it| network.ids.key(it).clone()));
    let [from, to] = [&start, &end].map(|name| name.as_deref().unwrap_or_default());
    let exclusive = found.exclusive.as_ref().map_or(&[][..], |pair| pair);
    let findings = [
        ("unreachable", &found.unreachable[..], format!("cannot be reached from {from:?}")),
        ("dead ends", &found.dead_ends, format!("cannot be left for {to:?}")),
        ("exclusive", exclusive, "cannot both be on one walk".to_owned()),
    ];
    let mut witness = Witness::new(WitnessKind::Stranded, String::new());
    let mut reasons = Vec::new();
    if found.end_unreachable {
        reasons.push(format!("the end {to:?} cannot be reached from {from:?}"));
    }
    for (label, links, fault) in findings.into_iter().filter(|it| !it.1.is_empty()) {
        let links = links.iter().map(|&link| instance.in_file(link));
        reasons.push(format!("{} {fault}", count(links.len(), "required link")));
        witness.links.extend(links.clone().map(|link| NamedLink::of_link(network, link)));
        summary.list(label, links.map(|link| describe_link(network, link)));
    }
    let hint = match instance.options.largest_component {
        true => "the start and the end must lie in the largest component",
        false => "--largest-component solves the largest connected part",
    };
    summary.row("hint", hint);

    let position = |&link: &LinkId| instance.in_file(link).index();
    let mut stranded = report::Stranded::default();
    stranded.unreachable = found.unreachable.iter().map(position).collect();
    stranded.dead_ends = found.dead_ends.iter().map(position).collect();
    stranded.exclusive = found.exclusive.map(|pair| pair.each_ref().map(position));
    (stranded.start, stranded.end, stranded.end_unreachable) = (start, end, found.end_unreachable);
    (witness.message, witness.stranded) = (reasons.join("; "), Some(stranded));
    witness
}
