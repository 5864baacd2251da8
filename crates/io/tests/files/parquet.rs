use std::sync::Arc;

use knear_engine::Table;
use knear_graph::Ids;
use knear_io::{Format, GraphReader, TableWriter};
use parquet::basic::Compression;
use parquet::data_type::Int32Type;
use parquet::file::properties::WriterProperties;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::writer::SerializedFileWriter;

use crate::{arcs, input, read, written};

/// A file of optional 32-bit columns, each given by its name and annotation.
pub(crate) fn file(columns: &[(&str, Vec<Option<i32>>)], groups: usize) -> Vec<u8> {
    file_with(columns, groups, WriterProperties::default())
}

pub(crate) fn file_with(
    columns: &[(&str, Vec<Option<i32>>)],
    groups: usize,
    properties: WriterProperties,
) -> Vec<u8> {
    let fields: String =
        columns.iter().map(|(field, _)| format!("optional int32 {field};")).collect();
    let schema = parquet::schema::parser::parse_message_type(&format!("message m {{{fields}}}"));
    let mut file =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema.unwrap()), properties.into())
            .unwrap();
    for _ in 0..groups {
        let mut group = file.next_row_group().unwrap();
        for (_, cells) in columns {
            let values: Vec<_> = cells.iter().flatten().copied().collect();
            let levels: Vec<_> = cells.iter().map(|cell| cell.is_some().into()).collect();
            let mut column = group.next_column().unwrap().unwrap();
            column.typed::<Int32Type>().write_batch(&values, Some(&levels), None).unwrap();
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
fn annotations_give_numbers_their_meaning() {
    let bytes = file(
        &[
            ("u (UINT_32)", vec![Some(-1), Some(1)]),
            ("v", vec![Some(-1), Some(2)]),
            ("opened (DATE)", vec![Some(9), None]),
            ("km (DECIMAL(9,2))", vec![Some(125), Some(300)]),
        ],
        2,
    );
    assert_eq!(arcs(&read("g", &bytes).unwrap().0), "1>2:3 4294967295>-1:1.25");
    let dated = GraphReader::new().weight("opened").read(input("g", bytes).unwrap());
    assert!(dated.unwrap_err().to_string().contains("\"opened\" holds neither"));
}

#[test]
fn a_null_is_named_with_its_row_in_any_batch() {
    let numbers: Vec<_> = (0..5000).map(Some).collect();
    let mut gappy = numbers.clone();
    gappy[4500] = None;
    let bytes = file(&[("u", numbers.clone()), ("v", numbers), ("weight", gappy)], 1);
    let error = read("g", bytes).unwrap_err().to_string();
    assert!(error.starts_with("g, row 4501: weight is empty"), "{error}");
}

#[test]
fn a_table_keeps_its_ids_and_every_digit() {
    let (vertices, shops) = (Ids::consecutive(1 << 60, 1), Ids::from_sorted_texts(["=a"]).unwrap());
    let table = Table::from_rows(1, [[(0, 0.1 + 0.2)]]).unwrap();
    let writer = TableWriter::new(&table, &vertices, &shops);
    let (bytes, _) = written("t", |output| writer.write(Format::Parquet, output));
    let file = SerializedFileReader::new(bytes::Bytes::from(bytes)).unwrap();
    let rows = file.get_row_iter(None).unwrap();
    assert_eq!(
        rows.map(|row| row.unwrap().to_string()).collect::<Vec<_>>(),
        ["{vertex: 1152921504606846976, rank: 1, neighbor: \"=a\", distance: 0.30000000000000004}"]
    );
}

#[test]
fn a_deep_schema_meets_a_limit_and_not_the_end_of_the_stack() {
    for depth in [9_000, 16_000] {
        let (group, leaf) = (b"\x35\0\x18\x01a\x15\x02\0", b"\x15\x02\x25\0\x18\x01a\0");
        let start = [0x15, 2, 0x19, 0xfc, (depth % 128) as u8 | 0x80, (depth / 128) as u8];
        let footer = [&start[..], &group.repeat(depth - 1), leaf, b"\x16\0\x19\x0c\0"].concat();
        let bytes = [b"PAR1", &footer[..], &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat();
        let error = read("g", bytes).unwrap_err();
        assert!(matches!(error.kind(), knear_io::ErrorKind::Limit(_)), "{error}");
    }
}

#[test]
fn brotli_is_read() {
    let brotli =
        WriterProperties::builder().set_compression(Compression::BROTLI(Default::default()));
    let bytes = file_with(&[("u", vec![Some(1)]), ("v", vec![Some(2)])], 1, brotli.build());
    assert_eq!(arcs(&read("g", bytes).unwrap().0), "1>2:1");
}
