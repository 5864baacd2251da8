use knear_graph::{Ids, LabeledGraph, LabeledGraphBuilder, Number, Unit};
use knear_io::{Format, GraphWriter, Warning};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64;

use crate::{check_warns, read, written};

const NUMBERS: &[&str] = &["-9223372036854775808", "-1", "0", "7", "9007199254740993"];
const UNSIGNED: &[&str] = &["0", "5", "18446744073709551615"];
const BOTH_ENDS: &[&str] = &["-1", "5", "18446744073709551615"];
const TEXTS: &[&str] = &[
    "007",
    "7",
    "NA",
    "a b",
    "a,b",
    "a;b",
    "a\tb",
    "a|b",
    "\"",
    "say \"x\"",
    "two\nlines",
    "#tag",
    "# note",
    "%",
    "{}",
    "=1",
    "Zürich",
    "東京",
    "source",
    "target",
];

pub(crate) fn random_graph(seed: u64) -> LabeledGraph {
    let mut random = Pcg64::seed_from_u64(seed);
    let ids = *[NUMBERS, UNSIGNED, BOTH_ENDS, TEXTS, TEXTS].choose(&mut random).unwrap();
    let (mut builder, has_floats) = (LabeledGraphBuilder::new(), random.random());
    builder.add_vertex(*ids.choose(&mut random).unwrap()).unwrap();
    if has_floats {
        builder.add_arc(ids[0], ids[1], Number::try_from(1e-300).unwrap()).unwrap();
    }
    for _ in 0..random.random_range(0..12) {
        let bits = random.random::<u64>() >> random.random_range(0..64);
        let float = random.random::<f64>() * 10f64.powi(random.random_range(-30..30));
        let weight = if has_floats { Number::try_from(float).unwrap() } else { bits.into() };
        let [tail, head] = [(); 2].map(|()| *ids.choose(&mut random).unwrap());
        builder.add_arc(tail, head, weight).unwrap();
    }
    builder.build().unwrap()
}

pub(crate) fn saved(graph: &LabeledGraph, format: Format) -> (Vec<u8>, Vec<Warning>) {
    written("g", |output| GraphWriter::new(graph).formula_guard(false).write(format, output))
}

#[test]
fn every_format_reads_back_exactly_without_being_named() {
    for seed in 0..150 {
        let graph = random_graph(seed);
        for &format in Format::ALL.iter().filter(|format| format.writes_graphs()) {
            let bytes = saved(&graph, format).0;
            let context = format!("seed {seed}:\n{}", String::from_utf8_lossy(&bytes));
            let (again, report) =
                read("g", &bytes).unwrap_or_else(|error| panic!("{error}, {context}"));
            let ids = match format {
                Format::Dimacs | Format::MatrixMarket => &Ids::consecutive(1, graph.ids().len()),
                _ => graph.ids(),
            };
            assert_eq!((again.graph(), again.ids()), (graph.graph(), ids), "{context}");
            assert_eq!((report.format(), report.warnings()), (format, &[][..]), "{context}");
        }
    }
}

#[test]
fn what_a_format_loses_is_said() {
    let mut builder = LabeledGraphBuilder::new();
    builder.add_arc("12.0", "b", "0.5".parse().unwrap()).unwrap();
    builder.add_vertex("alone").unwrap();
    let graph = builder.build().unwrap().with_unit(Unit::Metres);
    for (format, words) in [
        (Format::Csv, "without arcs (1)"),
        (Format::Csv, "\"12.0\" will not read back"),
        (Format::Csv, "unit"),
        (Format::Dimacs, "whole-number weights"),
        (Format::MatrixMarket, "ids are kept only in its comments"),
    ] {
        check_warns(&saved(&graph, format).1, words);
    }
}
