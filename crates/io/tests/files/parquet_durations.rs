use base64::{Engine, prelude::BASE64_STANDARD};
use knear_graph::{LabeledGraph, Unit};
use knear_io::GraphReader;
use parquet::file::{metadata::KeyValue, properties::WriterProperties};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::{arcs, damage::mutated, input, parquet::file_with};

/// `pyarrow.schema([(u, pyarrow.duration(u)) for u in ("s", "ms", "us", "ns")]).serialize()`
const SCHEMA: &str = "\
    //////gAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAQAAACYAAAAXAAAADAAAAAE\
    AAAAiP///wAAARIQAAAAFAAAAAQAAAAAAAAAAgAAAG5zAAB6////AAADALD///8AAAESEAAAABQAAAAEAAAAAAAAAAIA\
    AAB1cwAAov///wAAAgDY////AAABEhAAAAAYAAAABAAAAAAAAAACAAAAbXMAAAQABAAEAAAAEAAUAAgABgAHAAwAAAAQ\
    ABAAAAAAAAESEAAAABgAAAAEAAAAAAAAAAEAAABzAAYACAAGAAYAAAAAAAAAAAAAAA==";

/// The graph whose one arc has 1500 in the column `weight`.
fn read(schema: &str, weight: &str) -> LabeledGraph {
    let entry = KeyValue::new("ARROW:schema".into(), schema.to_owned());
    let properties = WriterProperties::builder().set_key_value_metadata(Some(vec![entry]));
    let columns = [("u", 1), ("v", 2), (weight, 1500)].map(|(name, it)| (name, vec![Some(it)]));
    let file = file_with(&columns, 1, properties.build());
    GraphReader::new().read(input("g", file).unwrap()).unwrap().0
}

#[test]
fn a_duration_is_seconds() {
    for (unit, seconds) in [("s", "1500"), ("ms", "1.5"), ("us", "0.0015"), ("ns", "0.0000015")] {
        let graph = read(SCHEMA, unit);
        assert_eq!((arcs(&graph), graph.unit()), (format!("1>2:{seconds}"), Some(Unit::Seconds)));
    }
    assert_eq!(read(SCHEMA, "km").unit(), None);
}

#[test]
fn a_mutated_schema_leaves_other_columns_alone() {
    let (schema, mut random) = (BASE64_STANDARD.decode(SCHEMA).unwrap(), Pcg64::seed_from_u64(5));
    for _ in 0..300 {
        let mutant = BASE64_STANDARD.encode(mutated(&schema, &mut random));
        assert_eq!(arcs(&read(&mutant, "length")), "1>2:1500");
    }
}
