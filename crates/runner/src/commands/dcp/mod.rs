//! `runner dcp`

mod instance;
mod streets;

use anyhow::{Result, ensure};
use dcp::Method;
use formats::report::{CoveringOptions, Options, Report, Witness, WitnessKind};
use formats::{Amount, Route, Scale, SiteTour, TourSolution};
use graph_core::Status;

pub(crate) use self::instance::Instance;
use crate::args::{Common, method_of};
use crate::map_args::{MapArgs, check_outputs};
use crate::run::{Run, Writer};
use crate::summary::{Summary, count};
use crate::{Exit, console};

const EXAMPLES: &str = "\
FILE is a CSV list of points with the columns id, x and y; a TSPLIB file; or any street network that
postman reads, whose junctions are then the customers. -o writes .json, .csv or .svg, and for
streets .gpx or .geojson.

Examples:
  runner dcp meters.csv --radius 0.1 --root depot -o tour.svg
  runner dcp kroA100.tsp --nearest 7 --no-root
  runner dcp town.osm.pbf --network walk --largest-component --radius 150 -o tour.gpx";

const METHODS: &[(Method, &str)] = &[
    (Method::Auto, "Local search, then branch, cut and price"),
    (Method::Heuristic, "That local search alone"),
    (Method::Grasp, "Randomised greedy tours, each improved to a local optimum"),
    (Method::Model, "The model of Maziero, Usberti and Cavellucci"),
    (Method::Multiple, "Their cuts for every effective neighbourhood of a subtour"),
    (Method::Minimum, "Their cut for the smallest one"),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    reach: Reach,
    /// The vertex that the tour starts from, or on a map LAT,LON [default: the first]
    #[arg(long, value_name = "V", allow_hyphen_values = true, conflicts_with = "no_root")]
    root: Option<String>,
    /// The tour need not visit any one vertex
    #[arg(long)]
    no_root: bool,
    /// Cover only the largest connected part of a street network
    #[arg(long)]
    largest_component: bool,
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = method_of(METHODS, Method::as_str))]
    method: Method,
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Reach {
    /// A vertex covers those within this distance
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = radius)]
    radius: Option<Amount>,
    /// A vertex covers itself and this many nearest to it
    #[arg(long, value_name = "N")]
    nearest: Option<usize>,
    /// A CSV list with the columns customer and site says who covers whom
    #[arg(long, value_name = "FILE")]
    covers: Option<String>,
}

fn radius(text: &str) -> Result<Amount, &'static str> {
    let radius: Amount = text.parse().map_err(|_| "the radius is not a number")?;
    if Scale::default().bracket(radius)[0] < 0 {
        Err("the radius cannot be negative")
    } else {
        Ok(radius)
    }
}

impl Args {
    fn options(&self) -> Options {
        let (mut options, mut covering) = (self.common.options(), CoveringOptions::default());
        (covering.radius, covering.nearest, covering.covers) =
            (self.reach.radius, self.reach.nearest, self.reach.covers.clone());
        (covering.root, covering.no_root) = (self.root.clone(), self.no_root);
        (options.covering, options.largest_component) = (Some(covering), self.largest_component);
        self.map.apply(&mut options.input);
        options
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let mut asked = args.options();
    let run = Run::new(&args.common, &asked, &["json", "csv", "svg", "gpx", "geojson"])?;
    let instance = Instance::read(&args.common.file, &mut asked)?;
    let Instance { sites, streets, covering, .. } = &instance;
    match streets {
        Some(streets) => check_outputs(&args.common, &streets.network)?,
        None => ensure!(
            !args.common.writes("gpx") && !args.common.writes("geojson"),
            "GPX and GeoJSON follow streets; for a list of points, write .csv or .svg"
        ),
    }
    let mut report: Report<TourSolution> = run.report("dcp", asked, sites.scale);
    let mut summary = Summary::of_size(
        "length",
        format!(
            "{}, {}",
            count(sites.ids.len(), "vertex"),
            count(instance.customers.len(), "customer")
        ),
    );
    if !instance.uncovered.is_empty() {
        let hint = if streets.is_some() {
            "; --largest-component leaves out those that no street leads to (the file is read as streets: a list of points needs the header id,x,y)"
        } else {
            ""
        };
        let mut witness = Witness::new(
            WitnessKind::Uncovered,
            format!("no tour can cover {}{hint}", count(instance.uncovered.len(), "customer")),
        );
        summary.list("uncovered", instance.uncovered.iter().cloned());
        witness.vertices = instance.uncovered;
        (report.status, report.method, report.witness) =
            (Status::Infeasible, "covers".into(), Some(witness));
        return run.finish(
            &report,
            &summary,
            &["csv", "svg", "gpx", "geojson"].map(|extension| (extension, None)),
        );
    }
    if let Some(streets) = streets.as_ref().filter(|streets| !streets.cut_off.is_empty()) {
        console::say(format_args!(
            "warning: the tour leaves out {} of other components",
            count(streets.cut_off.len(), "junction")
        ));
    }

    let options = instance.options.clone().with_method(args.method);
    let (solution, seconds) =
        run.solve(sites.scale, |limits| dcp::solve(covering, &options.with_limits(limits)));
    let (solution, mut named) = (solution?, TourSolution::default());
    named.tour = solution.tour.iter().map(|&vertex| sites.ids.key(vertex).clone()).collect();
    let stops = count(named.tour.len(), "stop");
    let more = if named.tour.len() > 12 { " > ... (-o tour.csv writes it all)" } else { "" };
    summary.row(
        "tour",
        format_args!("{stops}: {}{more}", named.tour[..named.tour.len().min(12)].join(" > ")),
    );
    (report.status, report.method, report.seconds, report.solution) =
        (solution.status, solution.method.into(), seconds, Some(named));
    report.set_values(sites.scale, Some(solution.objective), solution.bound);

    let title = args.common.file.file_name().unwrap_or_default().to_string_lossy();
    let caption =
        format!("Length {} ({}), {stops}", sites.scale.amount(solution.objective), solution.status);
    let Some(streets) = streets else {
        let mut tour = SiteTour::new(sites, &solution.tour);
        (tour.root, tour.radius, tour.title, tour.caption) =
            (instance.options.root, instance.radius, &title, &caption);
        return run.finish(
            &report,
            &summary,
            &[("csv", Some(&|out| tour.write_csv(out))), ("svg", Some(&|out| tour.write_svg(out)))],
        );
    };
    let walk = streets.walk(&solution.tour);
    let mut route = Route::new(&streets.network, &walk);
    let stops: Vec<_> = solution.tour.iter().map(|&stop| streets.in_network(stop)).collect();
    (route.stops, route.title, route.caption) = (&stops, &title, &caption);
    let writers: [(_, Option<Writer<'_>>); 4] = [
        ("csv", Some(&|out| route.write_csv(out))),
        ("svg", Some(&|out| route.write_svg(out))),
        ("gpx", Some(&|out| route.write_gpx(out))),
        ("geojson", Some(&|out| route.write_geojson(out))),
    ];
    run.finish(&report, &summary, &writers)
}
