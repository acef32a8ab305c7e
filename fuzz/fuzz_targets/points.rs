//! CSV lists of points, each with a list of covers.
#![no_main]

use formats::{Covers, Sites};
use giro_fuzz::{accepted, check_distances, two_tables};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(([points, covers], options)) = two_tables(data) else { return };
    let notes = &mut Vec::new();
    let Some(sites) = accepted(Sites::read(&points, &options, notes)) else { return };
    check_distances(&sites.distances, sites.ids.len());
    if let Some(covers) = accepted(Covers::read(&covers, &sites.ids, notes)) {
        assert_eq!(covers.sites.len(), covers.customers.len());
        assert!(covers.sites.iter().flatten().all(|site| site.index() < sites.ids.len()));
    }
});
