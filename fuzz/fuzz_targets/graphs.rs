//! DIMACS graphs and flows, and Corberán's postman files.
#![no_main]

use formats::{FlowProblem, Format, Network};
use giro_fuzz::{accepted, check_network, decode, read_network, split_options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    read_network(data, Format::Corberan);
    let (bytes, mut options) = split_options(data);
    options.format = Some(Format::Dimacs);
    let Some(text) = decode(bytes, &options) else { return };
    if let Some(network) = accepted(Network::read_signed(&text, &options, &mut Vec::new())) {
        check_network(&network);
    }
    if let Some(flow) = accepted(FlowProblem::read(&text, &options, &mut Vec::new())) {
        assert_eq!(flow.supplies.len(), flow.ids.len());
        assert!(flow.arcs.iter().all(|arc| arc.from.max(arc.to).index() < flow.ids.len()));
    }
});
