//! TSPLIB, CVRPLIB and Solomon files.
#![no_main]

use formats::{Format, RoutingInstance};
use giro_fuzz::{accepted, check_distances, decode, split_options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (bytes, mut options) = split_options(data);
    let Some(text) = decode(bytes, &options) else { return };
    for format in [Format::Tsplib, Format::Solomon] {
        options.format = Some(format);
        if let Some(it) = accepted(RoutingInstance::read(&text, &options, &mut Vec::new())) {
            let count = it.ids.len();
            check_distances(&it.distances, count);
            let lists =
                [it.points.len(), it.demands.len(), it.service_times.len(), it.time_windows.len()];
            assert!(lists.iter().all(|&length| length == 0 || length == count));
            assert!(it.depot.map_or(it.demands.is_empty(), |depot| depot.index() < count));
        }
    }
});
