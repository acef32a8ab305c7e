//! OpenStreetMap XML and PBF, packed or not.
#![no_main]

use formats::Format;
use giro_fuzz::read_network;

/// A protobuf field that holds bytes.
fn field(number: u8, content: &[u8]) -> Vec<u8> {
    [vec![number << 3 | 2], varint(content.len()), content.to_vec()].concat()
}

fn varint(mut value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

fn uncompressed_blob(kind: &str, block: &[u8]) -> Vec<u8> {
    const SIZE_FIELD: u8 = 3 << 3;
    let blob = field(1, block);
    let header = [field(1, kind.as_bytes()), vec![SIZE_FIELD], varint(blob.len())].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| match data {
    // No mutation survives a checksum, so what begins like a bare block gets its frame here.
    [0x0A, .., options] => {
        let block = uncompressed_blob("OSMData", &data[..data.len() - 1]);
        let file = [uncompressed_blob("OSMHeader", &[]), block, vec![*options]].concat();
        read_network(&file, Format::Osm);
    }
    _ => read_network(data, Format::Osm),
});
