//! Files of every kind, through the public interface.

mod damage;
mod directions;
mod doubts;
mod encodings;
mod foreign;
#[cfg(feature = "graphml")]
mod graphml;
mod locations;
mod numbered;
mod output;
mod packings;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "parquet")]
mod parquet_durations;
#[cfg(feature = "parquet")]
mod parquet_folders;
mod round_trips;
mod shapes;
mod tables;
mod writing;

use std::io::{Cursor, Write};

use knear_graph::{AnyGraph, Graph, Ids, LabeledGraph, Weight};
use knear_io::{Error, GraphReader, Input, Output, Report, Warning};

fn input(name: &str, bytes: impl AsRef<[u8]>) -> Result<Input, Error> {
    Input::from_reader(name, Cursor::new(bytes.as_ref().to_vec()))
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<(LabeledGraph, Report), Error> {
    GraphReader::new().read(input(name, bytes)?)
}

/// Every arc, as `tail>head:weight`.
fn arcs(graph: &LabeledGraph) -> String {
    fn spell<W: Weight>(graph: &Graph<W>, ids: &Ids) -> Vec<String> {
        graph.arcs().map(|(a, b, weight)| format!("{}>{}:{weight}", ids.id(a), ids.id(b))).collect()
    }
    let spelled = match graph.graph() {
        AnyGraph::Whole(whole) => spell(whole, graph.ids()),
        AnyGraph::Float(float) => spell(float, graph.ids()),
    };
    spelled.join(" ")
}

/// Checks that each text has the arcs beside it.
#[track_caller]
fn check_arcs(reader: &GraphReader, cases: &[(&str, &str)]) {
    let found = |text| match input("g", text).and_then(|input| reader.read(input)) {
        Ok((graph, _)) => arcs(&graph),
        Err(error) => error.to_string(),
    };
    let wrong = cases.iter().map(|&(text, expected)| (text, expected, found(text)));
    let wrong: Vec<_> = wrong.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Checks that each text is refused with a message that holds all the words beside it.
#[track_caller]
fn check_errors<T>(read: impl Fn(&str) -> Result<T, Error>, cases: &[(&str, &[&str])]) {
    let found = |text| read(text).err().map_or("no error".into(), |error| error.to_string());
    let wrong = cases.iter().map(|&(text, words)| (text, words, found(text)));
    let wrong = wrong.filter(|(_, words, found)| !words.iter().all(|word| found.contains(word)));
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn check_warns(warnings: &[Warning], words: &str) {
    assert!(warnings.iter().any(|warning| warning.to_string().contains(words)), "{warnings:#?}");
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// What `write` leaves in a file of this name, and its warnings.
fn written(
    name: &str,
    write: impl FnOnce(Output) -> Result<Vec<Warning>, Error>,
) -> (Vec<u8>, Vec<Warning>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let warnings = write(Output::create(&path).unwrap()).unwrap();
    (std::fs::read(path).unwrap(), warnings)
}
