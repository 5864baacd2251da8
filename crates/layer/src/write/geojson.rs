//! GeoJSON, a feature to a line.

use std::io::{self, BufWriter, Write};

use knear_crs::Crs;
use knear_io::{geometry::Geometry, watcher::Watcher};
use serde_json::{json, to_writer};

use super::features::{Cell, Features, GeometryType, Schema};
use crate::Error;

/// With no `crs`, readers take coordinates for degrees. This names a plane of unknown origin.
const PLANE: &str = r#"LOCAL_CS["Projected as the graph is",UNIT["metre",1]]"#;
/// Many JSON readers round integers beyond this.
pub const LARGEST_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// Writes `features` in their own coordinates, and names the system of those.
pub fn write_geojson(
    schema: &Schema,
    features: &dyn Features,
    out: &mut dyn Write,
    watcher: &Watcher,
) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    begin_collection(schema.crs, schema.attribution, &mut out)?;
    let keys: Vec<_> = schema.columns.iter().map(|(name, _)| format!("{}:", json!(name))).collect();
    for feature in 0..features.count() {
        if feature.is_multiple_of(1024) {
            watcher.report(feature, features.count())?;
        }
        writeln!(out, "{}", if feature == 0 { "" } else { "," })?;
        write!(out, r#"{{"type":"Feature","geometry":"#)?;
        write_geometry(&mut out, schema.geometry, &features.geometry(feature))?;
        write!(out, r#","properties":{{"#)?;
        for (column, key) in keys.iter().enumerate() {
            write!(out, "{}{key}", if column == 0 { "" } else { "," })?;
            write_cell(&mut out, &features.cell(feature, column)).map_err(io::Error::from)?;
        }
        out.write_all(b"}}")?;
    }
    out.write_all(b"\n]}\n")?;
    Ok(out.flush()?)
}

/// Writes all that stands before the first feature.
pub fn begin_collection(
    crs: Option<&str>,
    attribution: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    if let Some(name) = system_name(crs) {
        write!(out, r#""crs":{{"type":"name","properties":{{"name":{}}}}},"#, json!(name))?;
    }
    if let Some(attribution) = attribution {
        write!(out, r#""attribution":{},"#, json!(attribution))?;
    }
    write!(out, r#""features":["#)
}

/// To 12 significant digits, as in CSV.
pub fn rounded(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

/// GIS programs still read the `crs` member, by a code or by any definition. WGS 84 needs none.
fn system_name(crs: Option<&str>) -> Option<String> {
    let Some(text) = crs else { return Some(PLANE.into()) };
    match Crs::parse(text).ok().and_then(|crs| crs.epsg()) {
        Some(4326) => None,
        Some(code) => Some(format!("urn:ogc:def:crs:EPSG::{code}")),
        None => Some(text.into()),
    }
}

fn write_geometry(
    mut out: impl Write,
    kind: GeometryType,
    Geometry { lines, polygons, .. }: &Geometry,
) -> Result<(), Error> {
    if lines.is_empty() && polygons.is_empty() {
        return Ok(out.write_all(b"null")?);
    }
    write!(out, r#"{{"type":"{}","coordinates":"#, kind.standard().0)?;
    let written = match (kind, &lines[..], &polygons[..]) {
        (GeometryType::Point, [line], []) if line.len() == 1 => to_writer(&mut out, &line[0]),
        (GeometryType::LineString, [line], []) => to_writer(&mut out, line),
        (GeometryType::MultiLineString, _, []) => to_writer(&mut out, lines),
        (GeometryType::MultiPolygon, [], _) => to_writer(&mut out, polygons),
        _ => return Err(GeometryType::misfit()),
    };
    written.map_err(io::Error::from)?;
    Ok(out.write_all(b"}")?)
}

fn write_cell(out: impl Write, cell: &Cell) -> serde_json::Result<()> {
    match cell {
        Cell::Null => to_writer(out, &()),
        Cell::Integer(number) if number.unsigned_abs() > LARGEST_SAFE_INTEGER => {
            to_writer(out, &number.to_string())
        }
        Cell::Integer(number) => to_writer(out, number),
        Cell::Real(number) => to_writer(out, &rounded(*number)),
        Cell::Text(text) => to_writer(out, &**text),
    }
}
