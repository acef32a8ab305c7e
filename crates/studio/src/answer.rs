//! What a solve or a check tells the page. Costs are text, since a browser would round them.

use std::time::Duration;

use formats::Network;
use graph_core::{Cost, Graph, LinkId, Step};
use postman::{Solution, Stranded};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub(crate) enum Answer {
    Connected,
    Tour(Box<Tour>),
    Obstacle(Obstacle),
}

/// A step of a walk: a link's position, and whether it is travelled from its tail to its head.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Pass(usize, bool);

#[derive(Serialize)]
pub(crate) struct Tour {
    status: &'static str,
    method: &'static str,
    objective: String,
    bound: String,
    gap: Option<f64>,
    deadhead: String,
    seconds: f64,
    walk: Vec<Pass>,
    dropped: Vec<usize>,
    triangular_flows: Option<usize>,
    first_bound: Option<String>,
    grasp_objective: Option<String>,
}

/// Why no walk exists.
#[derive(Serialize)]
pub(crate) struct Obstacle {
    start: Option<String>,
    end: Option<String>,
    unreachable: Vec<usize>,
    dead_ends: Vec<usize>,
    exclusive: Vec<usize>,
    end_unreachable: bool,
}

impl Pass {
    fn of(graph: &Graph, step: Step) -> Self {
        let link = graph.link(step.link);
        // A step round a loop has no direction, and is charged the cheaper one.
        let is_forward =
            if link.is_loop() { link.cost == link.least_cost() } else { step.from == link.from };
        Self(step.link.index(), is_forward)
    }

    /// The step, if the graph has such a link.
    pub(crate) fn step(self, graph: &Graph) -> Option<Step> {
        let Self(position, is_forward) = self;
        let link = graph.links().get(position)?;
        let (from, to) = if is_forward { (link.from, link.to) } else { (link.to, link.from) };
        Some(Step { link: LinkId::new(position), from, to })
    }
}

impl Tour {
    pub(crate) fn new(network: &Network, solution: &Solution, time: Duration) -> Self {
        let text = |cost: Cost| network.scale.amount(cost).to_string();
        let figures = solution.figures.as_ref();
        Self {
            status: solution.status.as_str(),
            method: solution.method,
            objective: text(solution.objective),
            bound: text(solution.bound),
            gap: graph_core::gap(solution.objective, solution.bound),
            deadhead: text(solution.deadhead),
            seconds: time.as_secs_f64(),
            walk: solution.walk.iter().map(|&step| Pass::of(&network.graph, step)).collect(),
            dropped: positions(&solution.dropped),
            triangular_flows: figures.and_then(|it| it.triangular_flows),
            first_bound: figures.and_then(|it| it.first_bound).map(text),
            grasp_objective: figures.and_then(|it| it.grasp_objective).map(text),
        }
    }
}

impl Obstacle {
    pub(crate) fn new(network: &Network, found: &Stranded) -> Self {
        let name = |vertex| network.ids.key(vertex).clone();
        Self {
            start: found.start.map(name),
            end: found.end.map(name),
            unreachable: positions(&found.unreachable),
            dead_ends: positions(&found.dead_ends),
            exclusive: positions(found.exclusive.as_slice().as_flattened()),
            end_unreachable: found.end_unreachable,
        }
    }
}

fn positions(links: &[LinkId]) -> Vec<usize> {
    links.iter().map(|link| link.index()).collect()
}
