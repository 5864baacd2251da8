//! The front door as a Rust or Python caller uses it. The command's tests cover files and flags.

#[cfg(all(feature = "flatgeobuf", feature = "geopackage", feature = "parquet", feature = "xlsx"))]
mod layers;
#[cfg(feature = "geo")]
mod lines;
mod oracle;
#[cfg(feature = "geo")]
mod points;
mod requests;
mod storing;
#[cfg(feature = "geo")]
mod studies;

use knear::{Answer, Network};

/// 1 → 2 → 3, at 4 and 5.
fn path() -> Network {
    Network::from_arcs([(1, 2, 4u64), (2, 3, 5)]).unwrap()
}

/// A row as `neighbor:distance ...`.
fn row(answer: &Answer, id: &str) -> String {
    let entries =
        answer.row(id).unwrap().map(|(neighbor, distance)| format!("{neighbor}:{distance}"));
    entries.collect::<Vec<_>>().join(" ")
}
