//! The JSON report. It is a stored format: within one [`SCHEMA`], fields are only ever added.
//!
//! A vertex is its name in the file, a link its position there from 0, and a cost an exact
//! [`Amount`] in the file's units.

use std::io::{self, Write};

use graph_core::{Cost, LinkId, Status, Step, gap};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::cycles::SortModel;
use crate::options::is_false;
use crate::{Amount, Area, Error, Network, ReadOptions, Scale, Text};

/// The version of the format that is written, and the latest that is read.
pub const SCHEMA: u32 = 1;

/// The outcome of one solve. `S` is the problem's kind of solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report<S> {
    /// The version of the format.
    pub schema: u32,
    /// The problem, named as its command is.
    pub problem: String,
    /// The input file.
    #[serde(default)]
    pub instance: String,
    /// The method that ran.
    #[serde(default)]
    pub method: String,
    /// What was asked for.
    #[serde(default)]
    pub options: Options,
    /// How the solve ended.
    #[serde(with = "status")]
    pub status: Status,
    /// The value of the solution.
    pub objective: Option<Amount>,
    /// The proved bound.
    pub bound: Option<Amount>,
    /// |objective − bound| / |objective|.
    pub gap: Option<f64>,
    /// The time of the solve, without reading or writing.
    #[serde(default)]
    pub seconds: f64,
    /// The solution, if there is one.
    pub solution: Option<S>,
    /// Why there is no solution, or no best one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
}

impl<S> Report<S> {
    /// A report with the status `unknown` and no values.
    pub fn new(problem: &str, instance: &str, options: Options) -> Self {
        Self {
            schema: SCHEMA,
            problem: problem.to_owned(),
            instance: instance.to_owned(),
            method: String::new(),
            options,
            status: Status::Unknown,
            objective: None,
            bound: None,
            gap: None,
            seconds: 0.0,
            solution: None,
            witness: None,
        }
    }

    /// Sets the objective, the bound and the gap from a solver's integers.
    pub fn set_values(&mut self, scale: Scale, objective: Option<Cost>, bound: Option<Cost>) {
        self.objective = objective.map(|cost| scale.amount(cost));
        self.bound = bound.map(|cost| scale.amount(cost));
        self.gap = objective.zip(bound).and_then(|(objective, bound)| gap(objective, bound));
    }

    /// Writes the report as one line of JSON.
    pub fn write(&self, mut out: impl Write) -> io::Result<()>
    where
        S: Serialize,
    {
        serde_json::to_writer(&mut out, self)?;
        writeln!(out)
    }

    /// Reads a report. Unknown fields are ignored, and a later schema is an error.
    pub fn read(text: &Text) -> Result<Self, Error>
    where
        S: DeserializeOwned,
    {
        problem_of(text)?;
        parse(text)
    }
}

/// The problem that a report is about, which tells its kind of solution.
pub fn problem_of(text: &Text) -> Result<String, Error> {
    #[derive(Deserialize)]
    struct Head {
        schema: u32,
        problem: Option<String>,
    }
    match parse(text)? {
        Head { schema: 1..=SCHEMA, problem: Some(problem) } => Ok(problem),
        Head { schema: 1..=SCHEMA, .. } => Err(text.error(None, "the report names no problem")),
        Head { schema, .. } => {
            let cause = format!("the report has schema {schema}, but this version reads {SCHEMA}");
            Err(text.error(None, cause))
        }
    }
}

fn parse<T: DeserializeOwned>(text: &Text) -> Result<T, Error> {
    serde_json::from_str(text.as_str())
        .map_err(|cause| text.error(None, format!("this is not a valid report: {cause}")))
}

mod status {
    use graph_core::Status::{self, Feasible, Infeasible, Optimal, Unknown};
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(status: &Status, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(status.as_str())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Status, D::Error> {
        let name = String::deserialize(input)?;
        let known =
            [Optimal, Feasible, Infeasible, Unknown].into_iter().find(|s| s.as_str() == name);
        known.ok_or_else(|| de::Error::custom(format!("unknown status {name:?}")))
    }
}

/// All that is needed to pose the same problem again. Defaults are left out of the JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Where the walk begins.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// Where the walk ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<String>,
    /// The walk may end anywhere.
    #[serde(skip_serializing_if = "is_false")]
    pub open: bool,
    /// Optional links are served too.
    #[serde(skip_serializing_if = "is_false")]
    pub all_required: bool,
    /// Optional links are left out.
    #[serde(skip_serializing_if = "is_false")]
    pub required_only: bool,
    /// Only the largest strong component is served.
    #[serde(skip_serializing_if = "is_false")]
    pub largest_component: bool,
    /// Each required two-way link is served in both directions.
    #[serde(skip_serializing_if = "is_false")]
    pub both_sides: bool,
    /// Only the links whose middles lie here are required.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<Area>,
    /// The heaviest matching is wanted, not the lightest perfect one.
    #[serde(skip_serializing_if = "is_false")]
    pub max_weight: bool,
    /// Which circuits are wanted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub circuits: Option<CircuitOptions>,
    /// How many greedy runs a cycle decomposition's method may make.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<usize>,
    /// Each of those runs starts from short cycles.
    #[serde(skip_serializing_if = "is_false")]
    pub short_cycles_first: bool,
    /// The operations that a sorting may use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ops: Option<SortModel>,
    /// Genes are signed, even if none has a sign.
    #[serde(skip_serializing_if = "is_false")]
    pub signed: bool,
    /// Who covers whom in a dominating cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covering: Option<CoveringOptions>,
    /// The node list's path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<String>,
    /// How the input was read.
    #[serde(skip_serializing_if = "is_default")]
    pub input: ReadOptions,
    /// The decimals to which costs were rounded, if they were.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounded_to_decimals: Option<u32>,
    /// The limit on wall time, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
    /// The most threads allowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threads: Option<usize>,
    /// The seed of random choices.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
}

/// Which circuits or paths are wanted. Each field is the command-line flag of its name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CircuitOptions {
    /// The vertex at which each starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<String>,
    /// The vertex at which each path ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// Links may be travelled both ways.
    #[serde(skip_serializing_if = "is_false")]
    pub undirected: bool,
    /// The most arcs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_length: Option<u32>,
    /// The most load.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Amount>,
    /// Expressions that hold at the end.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub r#where: Vec<String>,
    /// Expressions that hold after each step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub each_step: Vec<String>,
    /// Resources, each with the vertex column that it waits for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wait: Vec<(String, String)>,
    /// Resources, each with the vertex column that is added to it on departure.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub service: Vec<(String, String)>,
    /// Arriving before a routing file's time window is forbidden.
    #[serde(skip_serializing_if = "is_false")]
    pub no_wait: bool,
    /// The number of circuits at which to stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
}

/// What a dominating cycle must cover. Each field is the command-line flag of its name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CoveringOptions {
    /// The distance within which a vertex covers.
    pub radius: Option<Amount>,
    /// How many of its nearest a vertex covers.
    pub nearest: Option<usize>,
    /// The path of a list of covers.
    pub covers: Option<String>,
    /// The vertex that the tour starts from; the first if none is given.
    pub root: Option<String>,
    /// The tour has no root.
    pub no_root: bool,
}

fn is_default(options: &ReadOptions) -> bool {
    *options == ReadOptions::default()
}

/// What a [`Witness`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WitnessKind {
    /// Postman: the links cannot be reached, or cannot be left.
    Stranded,
    /// Flow: the vertices must send out more than their arcs allow.
    Cut,
    /// Flow: the supplies do not add up to zero. Cycles: the edges at the vertices cannot be paired.
    Unbalanced,
    /// Flow: the links form a cycle of negative cost with no capacity, so no flow is best.
    Unbounded,
    /// Matching: removing the vertices leaves more odd components than their number.
    Barrier,
    /// Dominating cycle: no tour can cover the customers named as vertices.
    Uncovered,
}

/// The evidence that a problem has no solution, or no best one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Witness {
    /// What it shows.
    pub kind: WitnessKind,
    /// The same in words.
    #[serde(default)]
    pub message: String,
    /// The vertices concerned.
    #[serde(default)]
    pub vertices: Vec<String>,
    /// The links concerned.
    #[serde(default)]
    pub links: Vec<NamedLink>,
    /// For [`WitnessKind::Stranded`], what holds of each link.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stranded: Option<Stranded>,
}

/// Why no walk serves every required link.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stranded {
    /// A vertex that any walk would start from, or could, being closed.
    pub start: Option<String>,
    /// A vertex that any walk would end at, or could, being closed.
    pub end: Option<String>,
    /// The required links that cannot be reached from the start.
    pub unreachable: Vec<usize>,
    /// The other required links that cannot be left for the end.
    pub dead_ends: Vec<usize>,
    /// Whether the end cannot be reached from the start.
    pub end_unreachable: bool,
    /// Two required links, neither of which can be reached once the other is served.
    pub exclusive: Option<[usize; 2]>,
}

impl Witness {
    /// A witness with no vertices and no links.
    pub fn new(kind: WitnessKind, message: String) -> Self {
        Self { kind, message, vertices: Vec::new(), links: Vec::new(), stranded: None }
    }
}

/// A link with its ends: in a walk in the order travelled, elsewhere from tail to head.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NamedLink {
    /// The link.
    pub link: usize,
    /// The first end.
    pub from: String,
    /// The second end.
    pub to: String,
}

impl NamedLink {
    /// A link from its parts.
    pub fn new(link: usize, from: &str, to: &str) -> Self {
        Self { link, from: from.to_owned(), to: to.to_owned() }
    }

    /// One of a network's links.
    ///
    /// # Panics
    /// If the network has no such link.
    pub fn of_link(network: &Network, id: LinkId) -> Self {
        let link = network.graph.link(id);
        Self::of_step(network, Step { link: id, from: link.from, to: link.to })
    }

    /// A step on a network.
    ///
    /// # Panics
    /// If the network has no such vertices.
    pub fn of_step(network: &Network, step: Step) -> Self {
        Self::new(step.link.index(), network.ids.key(step.from), network.ids.key(step.to))
    }
}

/// A postman's walk.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PostmanSolution {
    /// The steps, in order.
    pub walk: Vec<NamedLink>,
    /// The passes along each of the file's links, in either direction.
    pub repeats: Option<Vec<u64>>,
    /// The cost of the passes that serve nothing.
    pub deadhead: Option<Amount>,
    /// The links left out for being outside the largest component.
    pub dropped: Option<Vec<NamedLink>>,
    /// How often the walk goes back along the link that it came by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub u_turns: Option<usize>,
    /// The figures of the methods `sherafat`, `grasp` and `hybrid`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub figures: Option<PostmanFigures>,
}

/// The columns of the tables of Negreiros Gomes et al. Their LS is the report's objective.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PostmanFigures {
    /// FT: the edges with a triangular flow in the first relaxation.
    pub triangular_flows: Option<usize>,
    /// LI: the value of the first relaxation.
    pub first_bound: Option<Amount>,
    /// LH: the cost of the GRASP's best walk.
    pub grasp_objective: Option<Amount>,
    /// Th: when the GRASP ended.
    pub grasp_seconds: Option<f64>,
    /// T*: when the best walk was found.
    pub seconds_to_best: f64,
    /// Tpo: when it was proved optimal.
    pub seconds_to_proof: Option<f64>,
    /// Tout: the time in the out-of-kilter method.
    pub flow_seconds: f64,
    /// Tmediaout: the mean time of a call of that method.
    pub mean_flow_seconds: f64,
    /// The number of those calls.
    pub flow_solves: u64,
    /// The nodes of the branch and bound, without its root.
    pub nodes: u64,
}

/// How a count of circuits was made. The count itself is the report's objective.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CircuitsSolution {
    /// Whether the count is of all circuits, and not only of those found before a stop.
    pub complete: bool,
    /// How many were met one by one. The others were counted without listing.
    #[serde(default)]
    pub enumerated: u64,
}

/// A flow, with the potentials that prove it optimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FlowSolution {
    /// The flow on each arc.
    pub flows: Vec<i64>,
    /// Each vertex with its potential. An arc's reduced cost is its cost plus its tail's potential
    /// minus its head's.
    #[serde(default)]
    pub potentials: Vec<(String, Amount)>,
}

/// A matching, with the duals that bound it. Duals are **doubled**, to need no further decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MatchingSolution {
    /// The matched links.
    pub links: Vec<usize>,
    /// Each vertex with its doubled dual, and the smallest blossom that holds it.
    #[serde(default)]
    pub vertex_duals: Vec<(String, Amount, Option<usize>)>,
    /// Each blossom's doubled dual, and the smallest blossom around it, which comes earlier.
    #[serde(default)]
    pub blossom_duals: Vec<(Amount, Option<usize>)>,
}
