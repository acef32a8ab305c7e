//! Customers with demands, as CSV or CVRPLIB, each with a `.sol` file of routes that must read back.
#![no_main]

use formats::{Deliveries, RouteList};
use giro_fuzz::{accepted, check_distances, decode, two_tables};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(([customers, routes], mut options)) = two_tables(data) else { return };
    options.format = None;
    let (capacity, notes) = (options.directed.then(|| 50.into()), &mut Vec::new());
    let Some(instance) = accepted(Deliveries::read(&customers, &options, None, capacity, notes))
    else {
        return;
    };
    let count = instance.sites.ids.len();
    check_distances(&instance.sites.distances, count);
    assert_eq!((instance.demands.len(), instance.demands[instance.depot.index()]), (count, 0));
    assert!(instance.demands.iter().all(|&demand| demand >= 0));

    let Some(list) = accepted(RouteList::read(&routes, &instance, notes)) else { return };
    assert!(list.routes.iter().flatten().all(|&it| it != instance.depot && it.index() < count));
    list.agrees_with(27.into());
    let mut written = Vec::new();
    list.write(&instance, &mut written).unwrap();
    if let Some(text) = decode(&written, &options) {
        assert_eq!(RouteList::read(&text, &instance, notes), Ok(list));
    }
});
