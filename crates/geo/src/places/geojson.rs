//! Places from GeoJSON (RFC 7946), with the `crs` member that GIS programs still write.

use std::slice;

use knear_graph::CoordinateSystem;
use serde_json::Value;

use crate::space::Space;
use crate::{Error, Places, PlacesBuilder, Warning};

/// Properties that hold a feature's id where it has no `id` member, best first.
const ID_PROPERTIES: [&str; 4] = ["id", "@id", "osm_id", "fid"];

type Lines = Vec<Vec<[f64; 2]>>;

impl Places {
    /// Reads a feature collection, a feature or a geometry. Each feature is a place, entered at any
    /// of its points or anywhere along its lines or outlines.
    ///
    /// Its id is its `id` member, else its `id`, `@id`, `osm_id` or `fid` property, else its position
    /// in the file, from 1. Its name is its `name` property.
    pub fn from_geojson(text: &str) -> Result<Self, Error> {
        let document: Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::GeoJson(error.to_string()))?;
        let features = features(&document)?;
        let any_has_id = features.iter().any(|feature| id(feature).is_some());
        let mut builder = PlacesBuilder::new();
        let (mut without_geometry, mut on_globe) = (0, true);
        for (number, feature) in (1..).zip(features) {
            let mut lines = Lines::new();
            collect_lines(feature, &mut lines)
                .map_err(|problem| Error::Feature { number, problem })?;
            if lines.is_empty() {
                without_geometry += 1;
                continue;
            }
            on_globe &= lines.iter().flatten().all(|&position| Space::Globe.holds(position));
            // A bare number could be another feature's own id.
            let prefix = if any_has_id { "feature/" } else { "" };
            let id = id(feature).unwrap_or_else(|| format!("{prefix}{number}"));
            builder.add_lines((&*id).into(), property(feature, "name").as_deref(), lines, None)?;
        }
        builder.warn(Warning::NoGeometry, without_geometry);
        if on_globe && document.get("crs").is_none() {
            builder = builder.system(CoordinateSystem::Degrees);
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

fn id(feature: &Value) -> Option<String> {
    text(&feature["id"]).or_else(|| ID_PROPERTIES.iter().find_map(|key| property(feature, key)))
}

/// The property called `key`, in any case.
fn property(feature: &Value, key: &str) -> Option<String> {
    let properties = feature["properties"].as_object()?;
    let mut alike = properties.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key));
    properties.get(key).and_then(text).or_else(|| alike.find_map(|(_, value)| text(value)))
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

fn collect_lines(object: &Value, lines: &mut Lines) -> Result<(), String> {
    let coordinates = &object["coordinates"];
    match object["type"].as_str() {
        None if object.is_null() => Ok(()),
        Some("Feature") => collect_lines(&object["geometry"], lines),
        Some("GeometryCollection") => {
            list(&object["geometries"])?.iter().try_for_each(|part| collect_lines(part, lines))
        }
        Some("Point") => descend(coordinates, 0, false, lines),
        Some("MultiPoint") => descend(coordinates, 1, false, lines),
        Some("LineString") => descend(coordinates, 0, true, lines),
        Some("MultiLineString" | "Polygon") => descend(coordinates, 1, true, lines),
        Some("MultiPolygon") => descend(coordinates, 2, true, lines),
        _ => Err(format!("has the type {}; use Point or Polygon", excerpt(&object["type"]))),
    }
}

/// Collects the lines, or single positions, that lie `depth` lists down.
fn descend(value: &Value, depth: u8, is_line: bool, lines: &mut Lines) -> Result<(), String> {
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
