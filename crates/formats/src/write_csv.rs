//! Solutions as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use graph_core::LinkId;

use crate::{Amount, FlowProblem, Network};

/// A name that a spreadsheet will not run as a formula.
pub(crate) fn inert(name: &str) -> Cow<'_, str> {
    let is_risky = name.starts_with(['=', '+', '-', '@', '\t', '\r']);
    if is_risky && Amount::parse(name).is_none() { format!("'{name}").into() } else { name.into() }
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
