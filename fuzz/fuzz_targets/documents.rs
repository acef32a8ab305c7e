//! The stored formats: reports, and the studio's documents. What is read must read back.
#![no_main]

use formats::cycles::{CyclesSolution, SortSolution};
use formats::report::{self, Report};
use formats::{Document, Format, ReadOptions, Text, TourSolution};
use giro_fuzz::{accepted, check_network, decode};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn reread<S: Serialize + DeserializeOwned>(text: &Text) {
    if let Some(report) = accepted(Report::<S>::read(text)) {
        let mut written = Vec::new();
        report.write(&mut written).unwrap();
        Report::<S>::read(&decode(&written, &ReadOptions::default()).unwrap()).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = ReadOptions::default();
    let Some(text) = decode(data, &options) else { return };
    match accepted(report::problem_of(&text)).as_deref() {
        Some("postman") => reread::<report::PostmanSolution>(&text),
        Some("circuits") => reread::<report::CircuitsSolution>(&text),
        Some("flow") => reread::<report::FlowSolution>(&text),
        Some("matching") => reread::<report::MatchingSolution>(&text),
        Some("ecd" | "acd") => reread::<CyclesSolution>(&text),
        Some("sort") => reread::<SortSolution>(&text),
        Some("dcp") => reread::<TourSolution>(&text),
        Some("vrp") => reread::<report::FleetSolution>(&text),
        _ => {}
    }
    options.format = Some(Format::Studio);
    let open = |bytes: &[u8]| Document::from_bytes("fuzz", bytes, &options, &mut Vec::new());
    if let Some(document) = accepted(open(data)) {
        check_network(&document.to_network().unwrap());
        open(&serde_json::to_vec(&document).unwrap()).unwrap();
    }
});
