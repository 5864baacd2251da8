use std::io::{self, Read};

use knear_io::{ErrorKind, GraphReader, Input};

use crate::{arcs, check_warns, gzip, input, read};

const TABLE: &str = "source,target,weight\r\nKöln,Zürich,9\r\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into()
}

#[test]
fn every_encoding_gives_the_same_names() {
    let marked = format!("\u{feff}{TABLE}");
    for (bytes, encoding) in [
        (marked.clone().into_bytes(), "UTF-8"),
        (utf16(&marked, u16::to_le_bytes), "UTF-16LE"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16BE"),
        (utf16(TABLE, u16::to_le_bytes), "UTF-16LE"),
        (gzip(windows_1252(TABLE)), "windows-1252"),
        ([gzip(&TABLE[..9]), gzip(&TABLE[9..])].concat(), "UTF-8"),
    ] {
        let (graph, report) = read("g", &bytes).unwrap();
        assert_eq!((&*arcs(&graph), report.encoding()), ("Köln>Zürich:9", Some(encoding)));
        assert_eq!(input("g", bytes).unwrap().into_text().unwrap().0, TABLE.replace('\r', ""));
    }
}

#[test]
fn block_ends_change_neither_rows_nor_line_numbers() {
    let rows: String = (0..15_000).map(|row| format!("{row},{},7\r\n", row + 1)).collect();
    // One of these puts a CRLF across the end of a block.
    for padding in 0..15 {
        let text = format!("{}u,v,weight\r\n{rows}1,2,x\r\n", " ".repeat(padding));
        assert_eq!(read("g", text).unwrap_err().line(), Some(15_002));
    }
    let text = format!("u,v,weight\n{rows}é,1,2\n");
    let (graph, report) = read("g", windows_1252(&text)).unwrap();
    check_warns(report.warnings(), "line 15002: not UTF-8");
    assert_eq!(graph, read("g", utf16(&text, u16::to_le_bytes)).unwrap().0);
    assert_eq!(graph.graph().arc_count(), 15_001);
}

#[test]
fn text_that_cannot_be_trusted_is_refused() {
    let mixed = [TABLE.as_bytes(), &windows_1252("Köln,Bonn,3\n")].concat();
    let halved = &utf16(TABLE, u16::to_le_bytes)[..51];
    for (bytes, message) in [
        (&mixed[..], "g, line 3: this is not UTF-8, but line 2 is"),
        (halved, "g, line 2: not valid UTF-16LE"),
        (b"u,v\n1,2\n\0\0\0", "g, line 3: a zero byte"),
    ] {
        let error = read("g", bytes).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn an_endless_line_meets_the_limit() {
    let endless = Input::from_reader("g", "u,v\n1,2\n".as_bytes().chain(io::repeat(b'x'))).unwrap();
    let error = GraphReader::new().read(endless).unwrap_err();
    assert!(matches!((error.kind(), error.line()), (ErrorKind::Limit(_), Some(3))), "{error}");
}

#[test]
fn a_watched_file_is_counted_before_gunzipping_and_peeking_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, bytes) = (folder.path().join("G.CSV.gz"), TABLE.repeat(5000).into_bytes());
    std::fs::write(&path, gzip(&bytes)).unwrap();
    let (sender, counts) = std::sync::mpsc::channel();
    let input =
        Input::open_watched(&path, move |read, size| sender.send((read, size)).unwrap()).unwrap();
    assert_eq!((input.extension(), input.head()), (Some("csv"), &bytes[..65_536]));
    assert_eq!(input.into_bytes().unwrap(), bytes);
    let size = gzip(&bytes).len() as u64;
    assert_eq!(counts.iter().last(), Some((size, Some(size))));
}
