//! Serves the studio with a network of our own in it, until Enter is pressed.
#![allow(clippy::print_stdout)]

use studio::formats::{Document, ReadOptions};
use studio::{Options, Server};

const LANES: &[u8] = b"from,to,cost\nmill,ford,3\nford,school,4\nschool,mill,5\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lanes = Document::from_bytes("lanes.csv", LANES, &ReadOptions::default(), &mut Vec::new())?;
    let server = Server::bind(Options::new().with_port(0).with_document(lanes))?;
    println!("Open {}, and press Enter to stop.", server.url());
    std::thread::spawn(|| server.run());
    std::io::stdin().read_line(&mut String::new())?;
    Ok(())
}
