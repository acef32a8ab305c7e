//! Lists the links of the file that is named as an argument, or else of a small spreadsheet export.
#![allow(clippy::print_stdout)]

use std::path::Path;

use formats::{Network, ReadOptions};

const EXPORT: &[u8] = b"From;To;Length (km)\r\nmill;ford;1,25\r\nford;school;2\r\n";

fn main() -> Result<(), formats::Error> {
    let (options, mut notes) = (ReadOptions::default(), Vec::new());
    let network = match std::env::args_os().nth(1) {
        Some(path) => Network::open(Path::new(&path), &options, &mut notes)?,
        None => Network::from_bytes("lanes.csv", EXPORT, &options, &mut notes)?,
    };
    notes.iter().for_each(|note| println!("{note}"));
    for link in network.graph.links() {
        let [from, to] = [link.from, link.to].map(|end| network.ids.key(end));
        println!("{from} to {to}: {}", network.scale.amount(link.cost));
    }
    Ok(())
}
