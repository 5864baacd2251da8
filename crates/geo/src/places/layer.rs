//! Places from GeoJSON (RFC 7946), with the `crs` member that GIS programs still write.

use std::{collections::BTreeSet, slice};

use knear_graph::CoordinateSystem;
use knear_io::geometry::{Geometry, Line};
use knear_io::roles::Attributes;
use serde_json::Value;

use crate::space::Space;
use crate::{Error, Places, PlacesBuilder, Warning};

impl Places {
    /// Reads a feature collection, a feature or a geometry. Each feature is a place, entered at any
    /// of its points, along its lines, and all over its polygons.
    ///
    /// Its id is its `id` member, else a property such as `id`, `osm_id` or `fid`, else its position
    /// in the file, from 1. Its name is a property such as `name`.
    pub fn from_geojson(json: &str) -> Result<Self, Error> {
        let document: Value = serde_json::from_str(json.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::GeoJson(error.to_string()))?;
        let features = features(&document)?;
        let [id_keys, name_keys] = keys(features);
        let id = |feature: &Value| text(&feature["id"]).or_else(|| property(feature, &id_keys));
        let any_has_id = features.iter().any(|feature| id(feature).is_some());
        let mut builder = PlacesBuilder::new();
        let (mut without_geometry, mut on_globe) = (0, true);
        for (number, feature) in (1..).zip(features) {
            let mut geometry = Geometry::default();
            collect(feature, &mut geometry)
                .map_err(|problem| Error::Feature { number, problem })?;
            let mut lines =
                geometry.lines.iter().chain(geometry.polygons.iter().flatten()).peekable();
            if lines.peek().is_none() {
                without_geometry += 1;
                continue;
            }
            on_globe &= lines.flatten().all(|&position| Space::Globe.holds(position));
            // A bare number could be another feature's own id.
            let prefix = if any_has_id { "feature/" } else { "" };
            let id = id(feature).unwrap_or_else(|| format!("{prefix}{number}"));
            builder.add_geometry(
                (&*id).into(),
                property(feature, &name_keys).as_deref(),
                geometry,
            )?;
        }
        builder.warn(Warning::NoGeometry, without_geometry);
        match document.get("crs").map(crs_name) {
            Some(Some(crs)) => builder = builder.crs(&crs),
            None if on_globe => builder = builder.system(CoordinateSystem::Degrees),
            _ => {}
        }
        builder.build()
    }
}

fn features(document: &Value) -> Result<&[Value], Error> {
    match (document["type"].as_str(), &document["features"]) {
        (Some("FeatureCollection"), Value::Array(features)) => Ok(features),
        (Some("FeatureCollection"), _) => Err(Error::GeoJson("it has no list of features".into())),
        (Some(_), _) => Ok(slice::from_ref(document)),
        (None, _) => Err(Error::GeoJson("it has no type".into())),
    }
}

/// The system that a `crs` member names. A local one says only that these are not degrees.
fn crs_name(crs: &Value) -> Option<String> {
    let code = || text(&crs["properties"]["code"]).map(|code| format!("EPSG:{code}"));
    text(&crs["properties"]["name"]).or_else(code).filter(|name| !name.starts_with("LOCAL_CS"))
}

/// The properties that may hold an id, and those that may hold a name, the likeliest first.
fn keys(features: &[Value]) -> [Vec<String>; 2] {
    let properties = features.iter().filter_map(|feature| feature["properties"].as_object());
    let all: BTreeSet<_> = properties.flat_map(|properties| properties.keys()).collect();
    let all: Vec<_> = all.into_iter().cloned().collect();
    let attributes = Attributes::new(all.clone());
    [attributes.ids(), attributes.names()]
        .map(|keys| keys.into_iter().map(|at| all[at].clone()).collect())
}

fn property(feature: &Value, keys: &[String]) -> Option<String> {
    keys.iter().find_map(|key| text(&feature["properties"][key]))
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
