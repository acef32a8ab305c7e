//! `runner vrp`

mod instance;

use anyhow::{Result, bail};
use clap::ValueEnum;
use formats::report::{FleetRule, FleetSolution, Options, Report};
use formats::{Amount, FleetTours, RouteList, Scale};
use graph_core::{Status, VertexId};
use lagrange_vrp::{Ascent, Error, Family, Method};

pub(crate) use self::instance::Instance;
use crate::Exit;
use crate::args::{Common, Usage, method_of};
use crate::run::{Run, Writer};
use crate::summary::{Summary, count};

const EXAMPLES: &str = "\
FILE is a CVRPLIB file, or a CSV list of points with the columns id, x, y and demand.
-o writes .json, .sol, .csv or .svg.

Examples:
  runner vrp A-n32-k5.vrp --method exact -o routes.sol
  runner vrp X-n502-k39.vrp --vehicles free -o routes.svg
  runner vrp shops.csv --capacity 120 --vehicles 4 --time-limit 10";

const METHODS: &[(Method, &str)] = &[
    (Method::Auto, "The bound and routes, then whatever fits the time limit"),
    (Method::Lagrange, "The Lagrangian bound and routes, and no more"),
    (Method::Exact, "The bound and routes, then branch and cut"),
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Cuts {
    /// Nested subtours with Fisher's lifting
    Subtour,
    /// Big and small combs
    Comb,
    /// Multistars
    Multistar,
    /// Subtours on a K-tree's components alone
    Component,
    /// Those, or else on its leaves
    Leaf,
    /// Fisher's static subtours
    Fisher,
    /// Only the degrees
    None,
}

impl Cuts {
    fn family(self) -> Option<Family> {
        Some(match self {
            Self::Subtour => Family::Subtour,
            Self::Comb => Family::Comb,
            Self::Multistar => Family::Multistar,
            Self::Component => Family::Component,
            Self::Leaf => Family::Leaf,
            Self::Fisher => Family::Fisher,
            Self::None => return None,
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Steps {
    /// Along an average of the K-trees
    Volume,
    /// Along the latest K-tree
    Subgradient,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    fleet: FleetArgs,
    /// The inequalities of the Lagrangian bound
    #[arg(long, value_enum, value_delimiter = ',', default_value = "subtour,comb,multistar")]
    cuts: Vec<Cuts>,
    /// How the multipliers move
    #[arg(long, value_enum, default_value = "volume")]
    ascent: Steps,
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = method_of(METHODS, Method::as_str))]
    method: Method,
    #[command(flatten)]
    common: Common,
}

/// What a routing file may leave open.
#[derive(clap::Args)]
pub(crate) struct FleetArgs {
    /// Exactly K routes, or "free" for any number [default: the file's VEHICLES, else the k in its name, else free]
    #[arg(long, value_name = "K", value_parser = vehicles)]
    vehicles: Option<Vehicles>,
    /// What a vehicle can carry [default: the file's]
    #[arg(long, value_name = "Q", value_parser = capacity)]
    capacity: Option<Amount>,
    /// The depot [default: the file's; in a CSV list the id "depot", else the first point]
    #[arg(long, value_name = "V")]
    depot: Option<String>,
}

/// `None` is a free fleet.
#[derive(Clone, Copy)]
struct Vehicles(Option<usize>);

fn vehicles(text: &str) -> Result<Vehicles, &'static str> {
    let count = (text != "free").then(|| text.parse()).transpose();
    count.map(Vehicles).map_err(|_| "expected a number of vehicles, or \"free\"")
}

fn capacity(text: &str) -> Result<Amount, &'static str> {
    let amount = text.parse().ok().filter(|&it| Scale::default().bracket(it)[0] >= 0);
    amount.ok_or("expected a number, 0 or more")
}

impl FleetArgs {
    pub(crate) fn apply(&self, options: &mut Options) {
        (options.capacity, options.depot) = (self.capacity, self.depot.clone());
        options.vehicles = self.vehicles.and_then(|vehicles| vehicles.0);
        options.fleet = self.vehicles.filter(|it| it.0.is_none()).map(|_| FleetRule::Free);
    }

    pub(crate) fn is_given(&self) -> bool {
        self.vehicles.is_some() || self.capacity.is_some() || self.depot.is_some()
    }
}

fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The fleet, and who chose it.
pub(crate) fn describe_fleet(options: &Options) -> String {
    let source = match options.fleet {
        Some(FleetRule::File) => "by the file's VEHICLES",
        Some(FleetRule::Name) => "by the k in the instance's name",
        _ => "by --vehicles",
    };
    let fixed = options.vehicles.map(|it| format!("exactly {}, {source}", count(it, "route")));
    fixed.unwrap_or("free".into())
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    if args.cuts.len() > 1 && args.cuts.contains(&Cuts::None) {
        bail!(Usage("--cuts none cannot stand with other cuts".into()));
    }
    let mut asked = args.common.options();
    args.fleet.apply(&mut asked);
    (asked.cuts, asked.ascent) =
        (args.cuts.iter().map(name_of).collect(), Some(name_of(&args.ascent)));
    let run = Run::new(&args.common, &asked, &["json", "sol", "csv", "svg"])?;
    let instance = Instance::read(&args.common.file, &mut asked)?;
    let Instance { file, routing, .. } = &instance;
    let (scale, capacity) = (file.sites.scale, file.stated_capacity);
    let size = format!("{}, capacity {capacity}", count(file.demands.len() - 1, "customer"));
    let mut summary = Summary::of_size("cost", size);
    let hint = if asked.fleet == Some(FleetRule::Name) {
        " (--vehicles free allows any number)"
    } else {
        ""
    };
    summary.row("fleet", describe_fleet(&asked) + hint);
    let mut report: Report<FleetSolution> = run.report("vrp", asked, scale);

    let options = instance.options.clone().with_method(args.method);
    let options = options.with_cuts(args.cuts.iter().filter_map(|cuts| cuts.family()));
    let options = options.with_ascent(match args.ascent {
        Steps::Volume => Ascent::Volume,
        Steps::Subgradient => Ascent::Subgradient,
    });
    let (outcome, seconds) =
        run.solve(scale, |limits| lagrange_vrp::solve(routing, &options.with_limits(limits)));
    (report.method, report.seconds) = (args.method.as_str().into(), seconds);
    let solution = match outcome {
        Ok(solution) => solution,
        Err(error) => {
            match error {
                Error::Infeasible(shortage) => {
                    let witness = instance.witness(&shortage);
                    summary.list("customers", witness.vertices.iter().cloned());
                    (report.status, report.witness) = (Status::Infeasible, Some(witness));
                }
                Error::Stopped { bound, .. } => report.set_values(scale, None, Some(bound)),
                other => return Err(other.into()),
            }
            return run.finish(&report, &summary, &["sol", "csv", "svg"].map(|it| (it, None)));
        }
    };

    let names = |route: &Vec<VertexId>| route.iter().map(|&it| instance.name(it).clone()).collect();
    let named = FleetSolution::new(solution.routes.iter().map(names).collect());
    let rows = named.routes.iter().zip(&solution.routes).map(|(names, route)| {
        let more = if names.len() > 12 { " > ..." } else { "" };
        format!("load {}: {}{more}", instance.load(route), names[..names.len().min(12)].join(" > "))
    });
    summary.list("routes", rows);
    (report.status, report.method, report.solution) =
        (solution.status, solution.method.into(), Some(named));
    report.set_values(scale, Some(solution.objective), Some(solution.bound));

    let list = RouteList::new(solution.routes, scale.amount(solution.objective));
    let title = args.common.file.file_name().unwrap_or_default().to_string_lossy();
    let routes = count(list.routes.len(), "route");
    let caption =
        format!("Cost {} ({}), {routes}", scale.amount(solution.objective), solution.status);
    let tours =
        FleetTours { instance: file, routes: &list.routes, title: &title, caption: &caption };
    let writers: [(_, Option<Writer<'_>>); 3] = [
        ("sol", Some(&|out| list.write(file, out))),
        ("csv", Some(&|out| tours.write_csv(out))),
        ("svg", Some(&|out| tours.write_svg(out))),
    ];
    run.finish(&report, &summary, &writers)
}
