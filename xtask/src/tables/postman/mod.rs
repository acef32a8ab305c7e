//! Negreiros Gomes et al., "O problema do carteiro chinês, algoritmos exatos e um ambiente MVI para
//! análise de suas instâncias: sistema XNÊS" (2009).

mod contest;
mod grids;
mod mixed;
mod public;
mod runs;
mod scores;
mod undirected;

use std::fmt::Write;

use anyhow::Result;
use postman::generate::Generated;

use super::{InstanceFile, Paper};

pub(super) const PAPER: Paper = Paper {
    name: "postman",
    crates: &["graph-core", "flow", "matching", "ilp-kit", "postman"],
    tables: &[
        ("table-2", undirected::table_2),
        ("table-3", undirected::table_3),
        ("table-4-1a", mixed::table_4_1a),
        ("table-4-1b", mixed::table_4_1b),
        ("table-4-2a", mixed::table_4_2a),
        ("table-4-2b", mixed::table_4_2b),
        ("table-5-1a", mixed::table_5_1a),
        ("table-5-1b", mixed::table_5_1b),
        ("table-5-2", mixed::table_5_2),
        ("figure-15", grids::figure_15),
        ("figure-16", grids::figure_16),
        ("figure-17", grids::figure_17),
        ("mcpp-corberan", public::mixed),
        ("wrpp-corberan", public::windy_rural),
    ],
    title: "The Chinese postman (Negreiros Gomes et al., 2009)",
    scores: scores::ALL,
    instances,
};

fn instances() -> Result<Vec<InstanceFile>> {
    [undirected::stand_ins()?, mixed::stand_ins()?, grids::stand_ins()?]
        .iter()
        .flatten()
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
