//! Negreiros Gomes et al., "O problema do carteiro chinês, algoritmos exatos e um ambiente MVI para
//! análise de suas instâncias: sistema XNÊS" (2009).

mod undirected;

use std::fmt::Write;

use anyhow::Result;
use postman::generate::Generated;

use super::{InstanceFile, Paper};

pub(super) const PAPER: Paper = Paper {
    name: "postman",
    crates: &["graph-core", "flow", "matching", "postman"],
    tables: &[("table-2", undirected::table_2), ("table-3", undirected::table_3)],
    instances,
};

fn instances() -> Result<Vec<InstanceFile>> {
    undirected::stand_ins()?
        .iter()
        .map(|(name, network)| Ok((format!("{name}.csv"), edge_list(network)?)))
        .collect()
}

fn edge_list(network: &Generated) -> Result<Vec<u8>> {
    let mut text = String::from("from,to,cost,oneway,from_x,from_y,to_x,to_y\n");
    for link in network.graph.links() {
        let [[x1, y1], [x2, y2]] = [link.from, link.to].map(|end| network.points[end.index()]);
        let one_way = u8::from(link.is_one_way());
        writeln!(text, "{},{},{},{one_way},{x1},{y1},{x2},{y2}", link.from, link.to, link.cost)?;
    }
    Ok(text.into_bytes())
}
