//! CSV lists of arcs and of nodes, with any numeric columns.
#![no_main]

use formats::ResourceNetwork;
use giro_fuzz::{accepted, two_tables};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(([links, nodes], options)) = two_tables(data) else { return };
    let notes = &mut Vec::new();
    let Some(mut network) = accepted(ResourceNetwork::read(&links, &options, notes)) else {
        return;
    };
    accepted(network.read_nodes(&nodes, &options, notes));
    for name in network.link_column_names() {
        let column = accepted(network.link_column(name, notes)).flatten();
        assert!(column.is_none_or(|column| column.len() == network.links.len()));
    }
    for name in network.vertex_column_names() {
        let column = accepted(network.vertex_column(name, notes)).flatten();
        assert!(column.is_none_or(|column| column.len() == network.ids.len()));
    }
});
