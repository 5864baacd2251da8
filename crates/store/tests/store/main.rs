//! Round trips, damage, and the files of earlier releases.

mod damage;
mod random;
mod version_1;
mod version_2;

use std::io::Cursor;

use knear_store::{Error, Stored};

fn write(stored: &Stored) -> Vec<u8> {
    let mut bytes = Vec::new();
    match stored {
        Stored::Graph(graph) => graph.write(&mut bytes).unwrap(),
        Stored::Table(table) => table.write(&mut bytes).unwrap(),
        other => panic!("no test writes {other:?}"),
    }
    bytes
}

fn read(bytes: &[u8]) -> Result<Stored, Error> {
    Stored::read(Cursor::new(bytes))
}

/// Appends the checksum.
fn sealed(content: &[u8]) -> Vec<u8> {
    [content, &crc32fast::hash(content).to_le_bytes()].concat()
}

#[test]
fn round_trips_are_exact() {
    for seed in 0..300 {
        // The larger ones have arrays of several chunks.
        for stored in random::graph_and_table(seed, if seed < 4 { 9000 } else { 20 }) {
            assert_eq!(read(&write(&stored)).unwrap(), stored, "seed {seed}");
        }
    }
}
