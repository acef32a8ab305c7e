//! `runner postman`

mod figures;
mod instance;
mod stranded;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use formats::report::{NamedLink, Options, PostmanSolution};
use formats::{Area, Network, Point, ReadOptions, Route, Text};
use graph_core::{LinkId, Status, Step};
use postman::{Course, Error, Method, Solution};

pub(crate) use self::instance::Instance;
use crate::args::{Common, method_of};
use crate::map_args::{MapArgs, check_outputs, numbers};
use crate::run::{Run, Writer};
use crate::summary::{Summary, count, describe_link};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a CSV edge list with the columns from, to and cost, and perhaps oneway, reverse_cost,
required and name; an OpenStreetMap extract; GeoJSON lines; GraphML; a DXF drawing; a DIMACS graph;
or one of Corberán's instances. -o writes .json, .csv (the walk, turn by turn), .svg, .gpx or .geojson.

Examples:
  runner postman streets.csv --start depot --end school -o walk.csv
  runner postman streets.csv --nodes corners.csv --largest-component -o route.svg
  runner postman town.osm.pbf --largest-component --start 48.137,11.575 -o route.gpx
  runner postman part.dxf --free-moves --open -o cut.svg
  runner postman export.txt --column from=A --column to=B --column cost=Minutes --json";

const METHODS: &[(Method, &str)] = &[
    (Method::Auto, "The best one for the kind of graph"),
    (Method::Sherafat, "Sherafat's branch and bound, for mixed graphs"),
    (Method::Grasp, "The GRASP heuristic of Negreiros Gomes et al., for mixed graphs"),
    (Method::Hybrid, "That GRASP, then Sherafat's branch and bound"),
    (Method::BranchAndCut, "Branch and cut, even where a polynomial method applies"),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Begin the walk at this vertex, or at the one nearest to LAT,LON (X,Y in a drawing)
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    start: Option<String>,
    /// End the walk at this vertex or place [default: where it began]
    #[arg(long, value_name = "V", allow_hyphen_values = true, conflicts_with = "open")]
    end: Option<String>,
    /// End the walk wherever is cheapest
    #[arg(long)]
    open: bool,
    /// Serve the optional links too
    #[arg(long, conflicts_with_all = ["required_only", "free_moves"])]
    all_required: bool,
    /// Leave the optional links out altogether
    #[arg(long)]
    required_only: bool,
    /// Serve only the links whose middles lie in this box; the rest may still be used
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true, value_parser = bounding_box)]
    bbox: Option<Area>,
    /// The same for the polygons of a GeoJSON file
    #[arg(long, value_name = "FILE", visible_alias = "polygon", conflicts_with = "bbox")]
    area: Option<PathBuf>,
    /// Serve each two-way link once in each direction
    #[arg(long)]
    both_sides: bool,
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
    #[arg(long, default_value = "auto", value_parser = method_of(METHODS, Method::as_str))]
    method: Method,
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    common: Common,
}

fn bounding_box(text: &str) -> Result<Area, &'static str> {
    match numbers(text) {
        Some([west, south, east, north]) if west < east && south < north => {
            Ok(Area::rectangle(Point { x: west, y: south }, Point { x: east, y: north }))
        }
        _ => Err("expected four numbers, with WEST below EAST and SOUTH below NORTH"),
    }
}

impl Args {
    fn options(&self) -> Result<Options> {
        let mut options = self.common.options();
        options.start = self.start.clone();
        options.end = self.end.clone();
        options.open = self.open;
        options.all_required = self.all_required;
        options.required_only = self.required_only;
        options.largest_component = self.largest_component;
        options.both_sides = self.both_sides;
        options.area =
            self.area.as_deref().map(read_area).transpose()?.or_else(|| self.bbox.clone());
        options.nodes = self.nodes.clone();
        options.input.directed = self.directed;
        self.map.apply(&mut options.input);
        Ok(options)
    }
}

fn read_area(path: &Path) -> Result<Area> {
    console::with_notes(|notes| Ok(Area::read(&Text::read(path, &ReadOptions::default(), notes)?)?))
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let mut asked = args.options()?;
    let run = Run::new(&args.common, &asked, &["json", "csv", "svg", "gpx", "geojson"])?;
    let instance = Instance::read(&args.common.file, &mut asked)?;
    let Instance { network, graph, .. } = &instance;
    check_outputs(&args.common, network)?;
    let options = instance.options.clone().with_method(args.method);
    let mut report = run.report("postman", asked, network.scale);
    let (outcome, seconds) = run.solve(network.scale, |limits| {
        postman::solve(graph, &options.with_limits(limits))
            .map(|solution| in_file_links(&instance, solution))
    });
    report.seconds = seconds;

    let mut summary = Summary::new("cost", network.ids.len(), network.graph.link_count());
    let (walk, stranded, caption) = match outcome {
        Ok(solution) => {
            (report.status, report.method) = (solution.status, solution.method.to_owned());
            report.set_values(network.scale, Some(solution.objective), Some(solution.bound));
            let mut route = Route::new(network, &solution.walk);
            route.stranded = &solution.dropped;
            let (u_turns, mut named) = (route.u_turns(), named_solution(network, &solution));
            named.u_turns = Some(u_turns.count);
            report.solution = Some(named);
            summarise(&mut summary, network, &solution, u_turns);
            let [cost, deadhead] =
                [solution.objective, solution.deadhead].map(|it| stranded::length(network, it));
            let (steps, u_turns) =
                (count(solution.walk.len(), "step"), count(u_turns.count, "U-turn"));
            let caption =
                format!("Cost {cost} ({}), deadhead {deadhead}, {steps}, {u_turns}", report.status);
            let dropped: Vec<_> = solution
                .dropped
                .into_iter()
                .filter(|&link| network.graph.link(link).required)
                .collect();
            if !dropped.is_empty() {
                console::say(format_args!(
                    "warning: the walk leaves out {} of other components",
                    stranded::describe(network, &dropped)
                ));
            }
            (solution.walk, dropped, caption)
        }
        Err(Error::Infeasible(found)) => {
            let witness = stranded::explain(&mut summary, &instance, &found);
            let links: Vec<_> = witness.links.iter().map(|it| LinkId::new(it.link)).collect();
            let caption = format!(
                "Infeasible: no one walk can serve {} with the rest",
                count(links.len(), "link")
            );
            (report.status, report.method) = (Status::Infeasible, "reachability".to_owned());
            report.witness = Some(witness);
            (Vec::new(), links, caption)
        }
        Err(Error::Unsupported(reason)) if args.method != Method::Auto => {
            bail!("{reason}; --method auto takes every kind of graph")
        }
        Err(error) => return Err(error.into()),
    };

    let title = args.common.file.file_name().unwrap_or_default().to_string_lossy();
    let mut route = Route::new(network, &walk);
    (route.stranded, route.both_sides) = (&stranded, args.both_sides);
    (route.title, route.caption) = (&title, &caption);
    let of_solution: [(_, Writer<'_>); 3] = [
        ("csv", &|out| route.write_csv(out)),
        ("gpx", &|out| route.write_gpx(out)),
        ("geojson", &|out| route.write_geojson(out)),
    ];
    let mut writers = of_solution
        .map(|(extension, writer)| (extension, report.solution.is_some().then_some(writer)))
        .to_vec();
    let svg: Writer<'_> = &|out| route.write_svg(out);
    writers.push(("svg", Some(svg)));
    run.finish(&report, &summary, &writers)
}

/// The solver's answer with fewer turns, and in the file's links.
fn in_file_links(instance: &Instance, mut solution: Solution) -> Solution {
    let Instance { network, graph, .. } = instance;
    let course = |link| {
        let street = instance.in_file(link);
        let is_turned = graph.link(link).from != network.graph.link(street).from;
        Course::new(
            street.index(),
            network
                .bearings(street)
                .map(|[tail, head]| if is_turned { [head, tail] } else { [tail, head] }),
        )
    };
    solution.walk = postman::straighten(graph, &solution.walk, course);
    solution.dropped = instance.all_in_file(&solution.dropped);
    solution.repeats = vec![Default::default(); network.graph.link_count()];
    for step in &mut solution.walk {
        step.link = instance.in_file(step.link);
        let repeats = &mut solution.repeats[step.link.index()];
        *(if step.from == network.graph.link(step.link).from {
            &mut repeats.forward
        } else {
            &mut repeats.backward
        }) += 1;
    }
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

fn summarise(
    summary: &mut Summary,
    network: &Network,
    solution: &Solution,
    u_turns: formats::UTurns,
) {
    if network.is_in_metres() {
        summary.row("length", stranded::length(network, solution.objective));
    }
    let repeated = solution.repeats.iter().filter(|passes| passes.total() > 1).count();
    summary.row("deadhead", network.scale.amount(solution.deadhead));
    summary.row(
        "steps",
        format_args!("{}, {} repeated", solution.walk.len(), count(repeated, "link")),
    );
    summary.row(
        "U-turns",
        format_args!("{}, {} of them at dead ends", u_turns.count, u_turns.at_dead_ends),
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
