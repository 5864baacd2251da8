//! Version 1.3 of GeoPackage, with one layer and no spatial index.

use std::io::{self, Write};

use knear_crs::Crs;
use knear_io::watcher::Watcher;
use rusqlite::types::Null;
use rusqlite::{Connection, ErrorCode, params};

use super::features::{Cell, CellType, Features, Schema};
use super::shapes::{Shapes, WGS_84};
use crate::Error;

/// SQLite's limit, less the row number and the geometry.
const MAX_COLUMNS: usize = 1998;
const NO_SYSTEM: i32 = -1;
const OWN_SYSTEM: i32 = 100_000;

/// The tables that the standard asks for. The time is fixed, so that one answer gives one file.
const TABLES: &str = "
    PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10300;
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
    BEGIN;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));";
const LAST_CHANGE: &str = "1970-01-01T00:00:00.000Z";

struct System {
    name: String,
    epsg: Option<i32>,
    definition: String,
}

impl System {
    fn of(text: &str) -> Option<Self> {
        let crs = Crs::parse(text).ok();
        let name = crs.as_ref().map_or("unknown".into(), Crs::to_string);
        let epsg = crs.and_then(|crs| crs.epsg()?.try_into().ok());
        match text.strip_prefix("EPSG:").and_then(|code| code.parse().ok()) {
            // A GIS can look up a code that is too new to be known here.
            Some(code) if epsg.is_none() => {
                Some(Self { name: text.into(), epsg: Some(code), definition: "undefined".into() })
            }
            _ => Some(Self { name, epsg, definition: knear_crs::to_wkt(text)? }),
        }
    }

    fn id(&self) -> i32 {
        self.epsg.unwrap_or(OWN_SYSTEM)
    }
}

/// Writes `features`, and returns what a user should hear of it.
pub fn write_geopackage(
    schema: &Schema,
    features: &dyn Features,
    out: &mut dyn Write,
    watcher: &Watcher,
) -> Result<Option<String>, Error> {
    if schema.columns.len() > MAX_COLUMNS {
        return Err(Error::input(format!(
            "a GeoPackage holds {MAX_COLUMNS} columns, and this needs {}; ask for fewer neighbors, \
             or write GeoParquet",
            schema.columns.len()
        )));
    }
    // SQLite writes only files.
    let scratch =
        |error: io::Error| io::Error::new(error.kind(), format!("temporary file: {error}"));
    let mut file = tempfile::NamedTempFile::new().map_err(scratch)?;
    let database = Connection::open(file.path()).map_err(failed)?;
    let (mut shapes, system) = Shapes::new(schema, System::of);
    let system_id = system.as_ref().map_or(NO_SYSTEM, System::id);
    create(&database, schema, System::of(WGS_84).into_iter().chain(system)).map_err(failed)?;

    let marks = ", ?".repeat(schema.columns.len());
    let insert = format!("INSERT INTO {} VALUES (NULL, ?{marks})", identifier(schema.name));
    let (mut insert, mut blob) = (database.prepare(&insert).map_err(failed)?, Vec::new());
    for feature in 0..features.count() {
        if feature.is_multiple_of(1024) {
            watcher.report(feature, features.count())?;
        }
        // Version 0, little-endian, with no bounding box.
        blob.clear();
        blob.extend(b"GP\0\x01".iter().chain(&system_id.to_le_bytes()));
        let is_placed = shapes.encode(features.geometry(feature), &mut blob)?;
        insert.raw_bind_parameter(1, is_placed.then_some(&blob)).map_err(failed)?;
        for column in 0..schema.columns.len() {
            let bound = match features.cell(feature, column) {
                Cell::Null => insert.raw_bind_parameter(column + 2, Null),
                Cell::Integer(number) => insert.raw_bind_parameter(column + 2, number),
                Cell::Real(number) => insert.raw_bind_parameter(column + 2, number),
                Cell::Text(text) => insert.raw_bind_parameter(column + 2, &*text),
            };
            bound.map_err(failed)?;
        }
        insert.raw_execute().map_err(failed)?;
    }
    drop(insert);
    register(&database, schema, system_id, shapes.bounds).map_err(failed)?;
    database.close().map_err(|(_, error)| failed(error))?;
    io::copy(&mut file, out)?;
    Ok(shapes.warning)
}

fn failed(error: rusqlite::Error) -> Error {
    let kind = match error.sqlite_error_code() {
        Some(ErrorCode::OutOfMemory) => io::ErrorKind::OutOfMemory,
        Some(ErrorCode::DiskFull) => io::ErrorKind::StorageFull,
        _ => io::ErrorKind::Other,
    };
    Error::Io(io::Error::new(kind, format!("temporary file: {error}")))
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn create(
    database: &Connection,
    schema: &Schema,
    systems: impl Iterator<Item = System>,
) -> rusqlite::Result<()> {
    database.execute_batch(TABLES)?;
    for system in systems {
        let authority = if system.epsg.is_some() { "EPSG" } else { "NONE" };
        database.execute(
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
            params![system.name, system.id(), authority, system.definition],
        )?;
    }
    let columns = schema.columns.iter().map(|(name, kind)| {
        let kind = match kind {
            CellType::Integer => "INTEGER",
            CellType::Real => "REAL",
            CellType::Text => "TEXT",
        };
        format!(", {} {kind}", identifier(name))
    });
    database.execute_batch(&format!(
        "CREATE TABLE {} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {}{})",
        identifier(schema.name),
        schema.geometry.standard().0.to_uppercase(),
        columns.collect::<String>()
    ))
}

fn register(
    database: &Connection,
    schema: &Schema,
    system: i32,
    bounds: Option<[f64; 4]>,
) -> rusqlite::Result<()> {
    let [west, south, east, north] = [0, 1, 2, 3].map(|side| bounds.map(|bounds| bounds[side]));
    let description = schema.attribution.unwrap_or_default();
    database.execute(
        "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
        params![schema.name, description, LAST_CHANGE, west, south, east, north, system],
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)",
        params![schema.name, schema.geometry.standard().0.to_uppercase(), system],
    )?;
    database.execute_batch("COMMIT")
}
