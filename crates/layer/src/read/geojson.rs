//! GeoJSON (RFC 7946), with the `crs` member that GIS programs still write, and sequences of it.

use std::collections::BTreeMap;

use foldhash::HashMap;
use knear_graph::memory;
use knear_io::geometry::{Geometry, Line};
use serde_json::{Deserializer, Value, value::RawValue};

use super::format::RECORD_SEPARATOR;
use super::request::{Purpose, Request};
use crate::layer::Identity;
use crate::{Error, Layer};

/// The column of the `id` members. It has no name, so that a property can have any.
const MEMBER: usize = 0;
/// About what text takes once it is parsed.
const TREE_BYTES_PER_BYTE: usize = 12;

/// Reads feature collections, features and geometries, one after another. Only one feature at a
/// time is held as a tree.
pub fn read_geojson(json: &str, request: &Request) -> Result<Layer, Error> {
    let is_separated = json.contains(RECORD_SEPARATOR);
    memory::ensure_room(if is_separated { json.len() } else { 0 })?;
    let spaced = is_separated.then(|| json.replace(RECORD_SEPARATOR, " "));
    let json = spaced.as_deref().unwrap_or(json).trim_start_matches('\u{feff}');
    let mut layer = Layer::new("GeoJSON", vec![String::new()]);
    (layer.identity, layer.is_in_degrees_if_possible) = (Identity::Member(MEMBER), true);
    let mut reader = Reader { layer, columns: HashMap::default(), request };
    if json.trim().is_empty() {
        return Err(Error::GeoJson("it is empty".into()));
    }
    for document in Deserializer::from_str(json).into_iter::<&RawValue>() {
        reader.read_document(document.map_err(not_json)?)?;
    }
    Ok(reader.layer)
}

fn not_json(error: serde_json::Error) -> Error {
    Error::GeoJson(error.to_string())
}

struct Reader<'a> {
    layer: Layer,
    /// The column of each property, if its cells are needed.
    columns: HashMap<String, Option<usize>>,
    request: &'a Request<'a>,
}

impl Reader<'_> {
    fn read_document(&mut self, document: &RawValue) -> Result<(), Error> {
        let members: BTreeMap<String, &RawValue> =
            serde_json::from_str(document.get()).unwrap_or_default();
        let member = |name| members.get(name).map(|raw| serde_json::from_str::<Value>(raw.get()));
        if let Some(crs) = member("crs") {
            self.set_crs(crs_name(&crs.map_err(not_json)?))?;
        }
        match member("type").transpose().map_err(not_json)?.as_ref().and_then(Value::as_str) {
            Some("FeatureCollection") => {
                // The list of features, which grows by doubling.
                let braces = document.get().bytes().filter(|&byte| byte == b'{').count();
                memory::ensure_room(braces * size_of::<&RawValue>())?;
                let features = members.get("features").map(|raw| serde_json::from_str(raw.get()));
                let features: Vec<&RawValue> = features
                    .and_then(Result::ok)
                    .ok_or_else(|| Error::GeoJson("it has no list of features".into()))?;
                features.iter().try_for_each(|feature| self.read_feature(feature, features.len()))
            }
            Some(_) => self.read_feature(document, usize::MAX),
            None => Err(Error::GeoJson("it has no type".into())),
        }
    }

    fn set_crs(&mut self, crs: Option<String>) -> Result<(), Error> {
        if !self.layer.is_in_degrees_if_possible && self.layer.crs != crs {
            return Err(self.layer.refuse_next("has another CRS than those before it".into()));
        }
        (self.layer.crs, self.layer.is_in_degrees_if_possible) = (crs, false);
        Ok(())
    }

    fn read_feature(&mut self, feature: &RawValue, count: usize) -> Result<(), Error> {
        let Self { layer, columns, request } = self;
        request.report(layer.len(), count)?;
        memory::ensure_room(feature.get().len().saturating_mul(TREE_BYTES_PER_BYTE))?;
        let feature: Value = serde_json::from_str(feature.get())
            .map_err(|error| layer.refuse_next(format!("cannot be read: {error}")))?;
        layer.push_cell(MEMBER, &text(&feature["id"]).unwrap_or_default())?;
        for (name, value) in feature["properties"].as_object().into_iter().flatten() {
            if !columns.contains_key(name) {
                columns.insert(name.clone(), request.needs(name).then_some(layer.names.len()));
                layer.names.push(name.clone());
            }
            let Some(column) = columns[name] else { continue };
            match (text(value), request.purpose) {
                (Some(cell), _) => layer.push_cell(column, &cell)?,
                // A flag or a list is no id or name, but it can say which way a street runs.
                (None, Purpose::Streets(_)) if !(value.is_null() || value.is_string()) => {
                    layer.push_cell(column, &value.to_string())?;
                }
                _ => {}
            }
        }
        let mut geometry = Geometry::default();
        collect(&feature, &mut geometry).map_err(|problem| layer.refuse_next(problem))?;
        layer.push_feature(geometry)
    }
}

/// The system that a `crs` member names. A local one says only that these are not degrees.
fn crs_name(crs: &Value) -> Option<String> {
    let code = || text(&crs["properties"]["code"]).map(|code| format!("EPSG:{code}"));
    text(&crs["properties"]["name"]).or_else(code).filter(|name| !name.starts_with("LOCAL_CS"))
}

fn text(value: &Value) -> Option<String> {
    let text = match value {
        Value::String(text) => text.trim().to_owned(),
        // A column with gaps comes out of pandas as floats.
        Value::Number(number) => number.to_string().trim_end_matches(".0").to_owned(),
        _ => return None,
    };
    (!text.is_empty()).then_some(text)
}

fn collect(object: &Value, geometry: &mut Geometry) -> Result<(), String> {
    let (coordinates, lines) = (&object["coordinates"], &mut geometry.lines);
    let mut polygon = |coordinates| {
        let mut rings = Vec::new();
        descend(coordinates, 1, true, &mut rings)?;
        geometry.polygons.extend(Some(rings).filter(|rings| !rings.is_empty()));
        Ok(())
    };
    match object["type"].as_str() {
        None if object.is_null() => Ok(()),
        Some("Feature") => collect(&object["geometry"], geometry),
        Some("GeometryCollection") => {
            list(&object["geometries"])?.iter().try_for_each(|part| collect(part, geometry))
        }
        Some("Point") => descend(coordinates, 0, false, lines),
        Some("MultiPoint") => descend(coordinates, 1, false, lines),
        Some("LineString") => descend(coordinates, 0, true, lines),
        Some("MultiLineString") => descend(coordinates, 1, true, lines),
        Some("Polygon") => polygon(coordinates),
        Some("MultiPolygon") => list(coordinates)?.iter().try_for_each(polygon),
        _ => Err(format!("has the type {}; use Point or Polygon", excerpt(&object["type"]))),
    }
}

/// Collects the lines, or single positions, that lie `depth` lists down.
fn descend(value: &Value, depth: u8, is_line: bool, lines: &mut Vec<Line>) -> Result<(), String> {
    match list(value)? {
        [] => {}
        parts if depth > 0 => {
            parts.iter().try_for_each(|part| descend(part, depth - 1, is_line, lines))?;
        }
        parts if is_line => lines.push(parts.iter().map(position).collect::<Result<_, _>>()?),
        _ => lines.push(vec![position(value)?]),
    }
    Ok(())
}

fn list(value: &Value) -> Result<&[Value], String> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| not_coordinates(value))
}

fn position(value: &Value) -> Result<[f64; 2], String> {
    value[0].as_f64().zip(value[1].as_f64()).map(Into::into).ok_or_else(|| not_coordinates(value))
}

fn not_coordinates(value: &Value) -> String {
    format!("has {} for coordinates; write each position as [longitude, latitude]", excerpt(value))
}

fn excerpt(value: &Value) -> String {
    value.to_string().chars().take(60).collect()
}
