//! DXF drawings.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| giro_fuzz::read_network(data, formats::Format::Dxf));
