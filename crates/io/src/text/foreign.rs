//! Binary formats that are not read, by their first bytes.

use std::io::Cursor;

use crate::error::{Fault, listed};

/// A format's first bytes, and what to tell its owner.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
    (b"\x89HDF\r\n\x1a\n", "HDF5, which is not read; export it as CSV or Parquet"),
    (b"CDF\x01", "NetCDF, which is not read; export it as CSV or Parquet"),
    (b"CDF\x02", "NetCDF, which is not read; export it as CSV or Parquet"),
    (b"MATLAB 5.0 MAT", "a MATLAB file, which is not read; save it as Matrix Market"),
    (b"MATLAB 7.3 MAT", "a MATLAB file in HDF5, which is not read; save it as Matrix Market"),
    (b"\x93NUMPY", "a NumPy array, which is not read; save it with `numpy.savetxt`"),
    (b"\x80\x04\x95", "a Python pickle, which is not read; save it as CSV or Parquet"),
    (b"\x80\x05\x95", "a Python pickle, which is not read; save it as CSV or Parquet"),
    (b"X\n\0\0\0", "R data, which is not read; save it with `write.csv`"),
    (b"RDX2\nX\n", "R data, which is not read; save it with `write.csv`"),
    (b"RDX3\nX\n", "R data, which is not read; save it with `write.csv`"),
    (b"ARROW1\0\0", "Arrow or Feather, which is not read; save it as Parquet"),
    (b"Obj\x01", "Avro, which is not read; save it as Parquet"),
    (b"PARE\x15", "encrypted Parquet, which is not read; save it without encryption"),
    (b"SQLite format 3\0", "an SQLite database; export the table as CSV"),
    (b"\xff\xe0\x04o5", "OpenStreetMap's o5m; convert it with `osmium cat` to .osm.pbf"),
    (b"\xe2\x9b\xbe gt", "graph-tool's format, which is not read; save it as GraphML"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive; unpack it first"),
    (b"\x04\x22\x4d\x18", "packed with LZ4; unpack it first"),
    (b"\x1f\x9d", "packed with `compress`; unpack it first"),
    (b"%PDF-1.", "a PDF document; export its table as CSV"),
];

/// Refuses files that people mistake for text, by name.
pub(super) fn check_is_text(head: &[u8]) -> Result<(), Fault> {
    let advice = match SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)) {
        Some(&(_, advice)) => advice.into(),
        None if head.starts_with(b"PK\x03\x04") => zip_advice(head),
        None if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
            "a tar archive; unpack it first".into()
        }
        None => return Ok(()),
    };
    Err(Fault::unsupported(format!("the file is {advice}")))
}

/// An archive of one file has been unpacked by now.
fn zip_advice(head: &[u8]) -> String {
    let Ok(archive) = zip::ZipArchive::new(Cursor::new(head)) else {
        return "a workbook, or a zip archive that has several files or is cut off; save it as CSV, \
                or unpack the file to read"
            .into();
    };
    let names: Vec<_> = archive.file_names_raw().map(String::from_utf8_lossy).collect();
    if names.iter().any(|name| matches!(&**name, "[Content_Types].xml" | "mimetype")) {
        return "a workbook; save it as CSV".into();
    }
    format!("a zip archive of {}; unpack the file to read", listed(names))
}
