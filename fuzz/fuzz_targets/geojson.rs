//! GeoJSON lines and areas.
#![no_main]

use formats::{Area, Format, Point, ReadOptions};
use giro_fuzz::{accepted, decode, read_network};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    read_network(data, Format::Geojson);
    let text = decode(data, &ReadOptions::default());
    if let Some(area) = text.and_then(|text| accepted(Area::read(&text))) {
        area.contains(Point { x: 1.0, y: 1.0 });
    }
});
