//! GeoPackage: tables of features in an SQLite database.

use std::fmt::Write;
use std::io;
use std::path::Path;

use knear_io::{Input, geometry::Geometry};
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension};

use super::request::{Holds, Request};
use crate::error::quoted;
use crate::layer::Identity;
use crate::{Error, Layer};

const WHAT: &str = "GeoPackage";
/// A layer may be a view, whose query need not end. It gets this many of SQLite's steps, and yields
/// this many bytes, for each byte of the file.
const WORK_PER_BYTE: u64 = 64;
const STEPS_PER_CHECK: u64 = 10_000;
/// What an empty feature counts for.
const ROW_BYTES: usize = 64;

struct Listing {
    table: String,
    geometry: String,
    holds: Holds,
    system: i64,
}

pub(super) fn read(
    mut input: Input,
    path: Option<&Path>,
    request: &Request,
) -> Result<Layer, Error> {
    if !input.head().starts_with(b"SQLite format 3\0") {
        return Err(Error::damaged(WHAT, "it does not begin as a database does"));
    }
    let copy;
    let path = match path {
        Some(path) => path,
        None => {
            // SQLite reads only files.
            let mut file = tempfile::NamedTempFile::new()?;
            io::copy(&mut input, &mut file).map_err(|error| Error::reading(WHAT, error))?;
            copy = file.into_temp_path();
            &copy
        }
    };
    let mut log = path.canonicalize()?.into_os_string();
    log.push("-wal");
    let logged = std::fs::metadata(log).map_or(0, |about| about.len());
    let size = path.metadata()?.len() + logged;
    let database = open(&uri(&path.canonicalize()?, logged > 0), size).map_err(unreadable)?;

    let listings = listings(&database).map_err(unreadable)?.ok_or_else(|| {
        Error::input("this SQLite database has no GeoPackage features; export its layer as one")
    })?;
    let layers: Vec<_> = listings.iter().map(|it| (it.table.clone(), it.holds)).collect();
    let (chosen, doubt) = request.choose(&layers)?;
    let mut layer = read_features(&database, &listings[chosen], size, request)?;
    layer.crs = crs(&database, listings[chosen].system).map_err(unreadable)?;
    layer.warnings.extend(doubt);
    Ok(layer)
}

/// Opened as immutable, a database gets no lock and no files beside it. But its log, which holds
/// the last edits of a GIS that has it open, is then not read.
fn uri(path: &Path, has_log: bool) -> String {
    let mut uri = String::from("file:");
    for &byte in path.as_os_str().as_encoded_bytes() {
        let _ = write!(uri, "%{byte:02X}");
    }
    uri + if has_log { "" } else { "?immutable=1" }
}

fn open(uri: &str, size: u64) -> rusqlite::Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let mut database = Connection::open_with_flags(uri, flags)?;
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, size.try_into().unwrap_or(i32::MAX))?;
    let mut checks_left = size * WORK_PER_BYTE / STEPS_PER_CHECK;
    let is_spent = move || {
        checks_left = checks_left.saturating_sub(1);
        checks_left == 0
    };
    database.progress_handler(STEPS_PER_CHECK as _, Some(is_spent))?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")?;
    Ok(database)
}

fn unreadable(error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::OperationInterrupted | ErrorCode::TooBig) => endless(),
        Some(ErrorCode::OutOfMemory) => Error::Io(io::ErrorKind::OutOfMemory.into()),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked | ErrorCode::CannotOpen) => {
            Error::input(format!("{error}; close the program that is writing the GeoPackage"))
        }
        _ if error.to_string().contains("no such function") => {
            Error::input(format!("the layer is a view that needs a GIS ({error}); export it"))
        }
        _ => Error::damaged(WHAT, error),
    }
}

fn endless() -> Error {
    Error::input("the layer is a view that yields far more than the file holds; export it")
}

fn listings(database: &Connection) -> rusqlite::Result<Option<Vec<Listing>>> {
    let known = "SELECT count(*) FROM sqlite_master \
                 WHERE name = 'gpkg_geometry_columns' AND type = 'table'";
    if database.query_row(known, [], |row| row.get::<_, i64>(0))? == 0 {
        return Ok(None);
    }
    let mut query = database.prepare(
        "SELECT table_name, column_name, geometry_type_name, srs_id \
         FROM gpkg_geometry_columns ORDER BY table_name",
    )?;
    let listings = query.query_map([], |row| {
        let holds = match row.get::<_, String>(2)?.to_uppercase() {
            kind if kind.starts_with("GEOM") => Holds::Anything,
            kind if kind.contains("STRING") || kind.ends_with("CURVE") => Holds::Lines,
            _ => Holds::Places,
        };
        Ok(Listing { table: row.get(0)?, geometry: row.get(1)?, holds, system: row.get(3)? })
    })?;
    listings.collect::<Result<_, _>>().map(Some)
}

/// The code if that is known here, and else the definition.
fn crs(database: &Connection, system: i64) -> rusqlite::Result<Option<String>> {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?1 AND srs_id > 0";
    let spellings = database.query_row(query, [system], |row| {
        let (authority, code): (String, i64) =
            (row.get("organization")?, row.get("organization_coordsys_id")?);
        let code = (!authority.eq_ignore_ascii_case("none")).then(|| format!("{authority}:{code}"));
        Ok([code, row.get("definition_12_063").ok(), row.get("definition").ok()])
    });
    let spellings = spellings.optional()?.into_iter().flatten().flatten();
    // GDAL gives a layer with no system a local one, of no place on Earth.
    let is_stated = |text: &String| {
        !["undefined", "GDAL:", "LOCAL_CS", "ENGCRS"].iter().any(|start| text.starts_with(start))
    };
    let spellings: Vec<_> = spellings.filter(is_stated).collect();
    let understood = spellings.iter().find(|text| knear_crs::Crs::parse(text).is_ok());
    Ok(understood.or(spellings.first()).cloned())
}

/// The name of each column, and whether it is the row number.
fn columns(database: &Connection, table: &str) -> rusqlite::Result<Vec<(String, bool)>> {
    let mut query = database.prepare("SELECT name, pk = 1 FROM pragma_table_xinfo(?1)")?;
    query.query_map([table], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
}

fn read_features(
    database: &Connection,
    Listing { table, geometry, .. }: &Listing,
    size: u64,
    request: &Request,
) -> Result<Layer, Error> {
    let mut columns = columns(database, table).map_err(unreadable)?;
    let at = columns.iter().position(|(name, _)| name.eq_ignore_ascii_case(geometry));
    columns.remove(at.ok_or_else(|| Error::damaged(WHAT, "a layer has no geometry column"))?);
    let needed = (0..columns.len()).filter(|&at| columns[at].1 || request.needs(&columns[at].0));
    let needed: Vec<_> = needed.collect();
    let identifier = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let selected = needed.iter().map(|&at| format!(", {}", identifier(&columns[at].0)));
    let (selected, from) = (selected.collect::<String>(), identifier(table));
    let query = format!("SELECT {}{selected} FROM {from}", identifier(geometry));

    let key = columns.iter().position(|&(_, is_key)| is_key);
    let names = columns.into_iter().map(|(name, _)| name).collect();
    let mut layer = Layer::new(format!("{WHAT}, layer {}", quoted(table)), names);
    layer.identity = key.map_or(Identity::Position, Identity::Key);
    let mut query = database.prepare(&query).map_err(unreadable)?;
    let (mut rows, mut yielded) = (query.query([]).map_err(unreadable)?, 0);
    while let Some(row) = rows.next().map_err(unreadable)? {
        request.report(layer.len(), (layer.len() as u64 * size / (yielded + 1)) as usize)?;
        let value = |at: usize| row.get_ref(at).map_err(unreadable);
        for at in 0..=needed.len() {
            yielded += value(at)?.as_bytes().map_or(0, <[u8]>::len) as u64;
        }
        yielded += ROW_BYTES as u64;
        if yielded > size * WORK_PER_BYTE {
            return Err(endless());
        }
        for (at, &column) in (1..).zip(&needed) {
            match value(at)? {
                ValueRef::Null => {}
                ValueRef::Integer(number) => layer.push_cell(column, &number.to_string())?,
                ValueRef::Real(number) => layer.push_real(column, number)?,
                ValueRef::Text(text) => layer.push_cell(column, &String::from_utf8_lossy(text))?,
                ValueRef::Blob(bytes) => {
                    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
                    layer.push_cell(column, &digits)?;
                }
            }
        }
        let geometry = match value(0)? {
            ValueRef::Null => Ok(Geometry::default()),
            value => decode(value.as_bytes().unwrap_or_default()),
        };
        let refuse = |reason| layer.refuse_next(format!("has no usable geometry: {reason}"));
        layer.push_feature(geometry.map_err(refuse)?)?;
    }
    Ok(layer)
}

/// WKB, after a header with flags and a bounding box.
fn decode(blob: &[u8]) -> Result<Geometry, String> {
    const IS_EMPTY: u8 = 1 << 4;
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else {
        return Err("it lacks the header of a GeoPackage".into());
    };
    let box_bytes = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
    match box_bytes.and_then(|&bytes| rest.get(bytes..)) {
        _ if flags & IS_EMPTY != 0 => Ok(Geometry::default()),
        Some(binary @ [0 | 1, ..]) => Geometry::parse(binary),
        _ => Err("it is not WKB".into()),
    }
}
