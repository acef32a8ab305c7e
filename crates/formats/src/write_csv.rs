//! Solutions as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use graph_core::{Cost, LinkId, Step};

use crate::{Amount, FlowProblem, Network};

/// A name that a spreadsheet will not run as a formula.
pub(crate) fn inert(name: &str) -> Cow<'_, str> {
    let is_risky = name.starts_with(['=', '+', '-', '@', '\t', '\r']);
    if is_risky && Amount::parse(name).is_none() { format!("'{name}").into() } else { name.into() }
}

/// Writes a walk, one step a row: `step,link,from,to,name,cost,total,deadhead`. A step is deadhead
/// unless it is the first cheapest pass along a required link.
///
/// # Panics
/// If the walk is not in the network's ids.
pub fn write_walk_csv(out: impl Write, network: &Network, walk: &[Step]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["step", "link", "from", "to", "name", "cost", "total", "deadhead"])?;
    let serving = network.serving(walk);
    let mut total: Cost = 0;
    for (index, step) in walk.iter().enumerate() {
        let link = network.graph.link(step.link);
        let cost = link.cost_from(step.from).unwrap_or(link.cost);
        total = total.saturating_add(cost);
        writer.write_record([
            &*(index + 1).to_string(),
            &step.link.to_string(),
            &inert(network.ids.key(step.from)),
            &inert(network.ids.key(step.to)),
            &inert(network.link_name(step.link).unwrap_or_default()),
            &network.scale.amount(cost).to_string(),
            &network.scale.amount(total).to_string(),
            if serving[index] { "no" } else { "yes" },
        ])?;
    }
    writer.flush()
}

/// Writes some of a network's links, such as a matching: `link,from,to,name,cost`.
///
/// # Panics
/// If a link is not the network's.
pub fn write_links_csv(out: impl Write, network: &Network, links: &[LinkId]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["link", "from", "to", "name", "cost"])?;
    for &id in links {
        let link = network.graph.link(id);
        writer.write_record([
            &*id.to_string(),
            &inert(network.ids.key(link.from)),
            &inert(network.ids.key(link.to)),
            &inert(network.link_name(id).unwrap_or_default()),
            &network.scale.amount(link.cost).to_string(),
        ])?;
    }
    writer.flush()
}

/// Writes a flow, one arc a row: `link,from,to,cost,flow`. The cost is that of one unit.
pub fn write_flows_csv(out: impl Write, problem: &FlowProblem, flows: &[i64]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["link", "from", "to", "cost", "flow"])?;
    for (index, (arc, flow)) in problem.arcs.iter().zip(flows).enumerate() {
        writer.write_record([
            &*index.to_string(),
            &inert(problem.ids.key(arc.from)),
            &inert(problem.ids.key(arc.to)),
            &problem.scale.amount(arc.cost).to_string(),
            &flow.to_string(),
        ])?;
    }
    writer.flush()
}
