//! Vehicle routing instances, with their `.sol` files.
#![no_main]

use formats::{Deliveries, RouteList};
use giro_fuzz::{accepted, check_distances, decode, split_options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (bytes, options) = split_options(data);
    let mut files = bytes.splitn(2, |&byte| byte == 0x0c).map(|file| decode(file, &options));
    let Some(Some(text)) = files.next() else { return };
    let capacity = (data.len() % 2 == 0).then(|| 50.into());
    let Some(it) = accepted(Deliveries::read(&text, &options, None, capacity, &mut Vec::new()))
    else {
        return;
    };
    check_distances(&it.sites.distances, it.demands.len());
    assert!(it.demands[it.depot.index()] == 0 && it.demands.iter().all(|&demand| demand >= 0));
    let Some(Some(text)) = files.next() else { return };
    if let Some(list) = accepted(RouteList::read(&text, &it, &mut Vec::new())) {
        let mut written = Vec::new();
        list.write(&it, &mut written).unwrap();
        if let Some(text) = decode(&written, &Default::default()) {
            assert_eq!(RouteList::read(&text, &it, &mut Vec::new()).unwrap().routes, list.routes);
        }
        list.agrees_with(40.into());
    }
});
