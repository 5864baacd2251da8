//! Reads a PROJ string.

use std::collections::BTreeMap;

use proj4rs::Proj;

use crate::ellipsoid::Ellipsoid;
use crate::error::Error;
use crate::frame::{Axes, Frame};
use crate::name::excerpt;
use crate::projection::{Parameters, Projection};
use crate::statement::{StatedDatum, Statement, helmert};

/// The terms not yet used. Any left at the end would have changed the meaning, so is an error.
type Terms<'a> = BTreeMap<&'a str, &'a str>;

/// What has no bearing on a horizontal position.
const IGNORED: [&str; 7] =
    ["geoidgrids", "geoid_crs", "no_defs", "type", "vto_meter", "vunits", "wktext"];

/// PROJ's named datums, with the ellipsoid and the EPSG code of a geographic system on each.
const DATUMS: [(&str, &str, u32); 10] = [
    ("WGS84", "WGS84", 4326),
    ("NAD83", "GRS80", 4269),
    ("NAD27", "clrk66", 4267),
    ("GGRS87", "GRS80", 4121),
    ("OSGB36", "airy", 4277),
    ("carthage", "clrk80ign", 4223),
    ("hermannskogel", "bessel", 4312),
    ("ire65", "mod_airy", 4299),
    ("nzgd49", "intl", 4272),
    ("potsdam", "bessel", 4314),
];

pub(crate) fn read(text: &str) -> Result<Statement, Error> {
    if !text.is_ascii() {
        return Err(Error::NotUnderstood("a PROJ string must be ASCII".into()));
    }
    let mut terms = Terms::new();
    for term in text.split_whitespace() {
        let term = term.trim_start_matches('+');
        let (key, value) = term.split_once('=').unwrap_or((term, ""));
        // In PROJ the first of two wins.
        terms.entry(key).or_insert(value);
    }
    terms.retain(|key, _| !IGNORED.contains(key));
    let Some(method) = terms.remove("proj") else {
        return Err(Error::NotUnderstood("the PROJ string has no `+proj`".into()));
    };

    let datum = datum(&mut terms)?;
    let meridian = match terms.remove("pm") {
        Some(value) => angle("pm", value)?,
        None => 0.0,
    };
    let axes = match terms.remove("axis") {
        None if terms.remove("czech").is_some() => Axes::WestSouth,
        None | Some("enu" | "neu") => Axes::EastNorth,
        Some("wsu") => Axes::WestSouth,
        Some("swu") => Axes::SouthWest,
        Some(other) => return Err(Error::Unsupported(format!("`+axis={}`", excerpt(other)))),
    };
    let unit = unit(&mut terms)?;
    let frame = if matches!(method, "longlat" | "latlong" | "lonlat" | "latlon") {
        Frame::new(None, meridian, 1.0, axes)?
    } else {
        Frame::new(Some(projection(method, &mut terms, datum.ellipsoid)?), meridian, unit, axes)?
    };
    if let Some(key) = terms.keys().next() {
        return Err(Error::Unsupported(format!("`+{}` in a PROJ string", excerpt(key))));
    }
    Ok(Statement { name: excerpt(text), epsg: None, datum, frame })
}

fn datum(terms: &mut Terms) -> Result<StatedDatum, Error> {
    let mut geographic_code = None;
    if let Some(name) = terms.remove("datum") {
        let known = DATUMS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name));
        let Some(&(_, ellipsoid, code)) = known else {
            return Err(Error::Unsupported(format!("the datum `{}`", excerpt(name))));
        };
        terms.entry("ellps").or_insert(ellipsoid);
        geographic_code = Some(code);
    }
    let mut datum = StatedDatum { geographic_code, ..StatedDatum::unnamed(ellipsoid(terms)?) };
    if let Some(list) = terms.remove("towgs84") {
        let numbers: Result<Vec<_>, _> = list.split(',').map(|n| number("towgs84", n)).collect();
        datum.helmert = Some(helmert(&numbers?).ok_or_else(|| bad_value("towgs84", list))?);
    }
    datum.has_grid = terms.remove("nadgrids").is_some_and(|grid| grid != "@null");
    Ok(datum)
}

fn ellipsoid(terms: &mut Terms) -> Result<Ellipsoid, Error> {
    let name = terms.remove("ellps");
    let named = lookup("ellps", name.unwrap_or("WGS84"))?.ellipse_parameters();
    let mut take = |key| terms.remove(key).map(|value| number(key, value)).transpose();
    let (radius, major, minor) = (take("R")?, take("a")?, take("b")?);
    let flattening = take("rf")?.map(f64::recip).or(take("f")?);
    if let Some(radius) = radius {
        return Ellipsoid::new(radius, radius);
    }
    let a = major.unwrap_or(named.0);
    let b = match (flattening, minor) {
        (Some(flattening), _) => a * (1.0 - flattening),
        (None, Some(b)) => b,
        (None, None) if major.is_some() && name.is_none() => a,
        (None, None) => a * (named.1 / named.0),
    };
    Ellipsoid::new(a, b)
}

fn unit(terms: &mut Terms) -> Result<f64, Error> {
    let name = terms.remove("units");
    match (terms.remove("to_meter"), name) {
        (Some(factor), _) => number("to_meter", factor),
        (None, Some(name)) => Ok(lookup("units", name)?.to_meter()),
        (None, None) => Ok(1.0),
    }
}

fn projection(method: &str, terms: &mut Terms, ellipsoid: Ellipsoid) -> Result<Projection, Error> {
    let mut parameters = Parameters::new();
    for key in ["alpha", "gamma", "lat_0", "lat_1", "lat_2", "lat_ts", "lon_0", "lonc"] {
        if let Some(value) = terms.remove(key) {
            parameters.insert(key, angle(key, value)?);
        }
    }
    for (spelling, key) in [("k", "k_0"), ("k_0", "k_0"), ("x_0", "x_0"), ("y_0", "y_0")] {
        if let Some(value) = terms.remove(spelling) {
            parameters.insert(key, number(spelling, value)?);
        }
    }
    if terms.remove("no_uoff").or(terms.remove("no_off")).is_some() {
        parameters.insert("no_uoff", 1.0);
    }
    match method {
        "utm" => {
            let text = terms.remove("zone").unwrap_or_default();
            let Ok(zone @ 1..=60) = text.parse::<u8>() else {
                return Err(bad_value("zone", text));
            };
            let northing = if terms.remove("south").is_some() { 1e7 } else { 0.0 };
            let meridian = 6.0 * f64::from(zone) - 183.0;
            parameters.extend([("lat_0", 0.0), ("lon_0", meridian), ("k_0", 0.9996)]);
            parameters.extend([("x_0", 5e5), ("y_0", northing)]);
            Projection::new("tmerc", parameters, ellipsoid)
        }
        "etmerc" => Projection::new("tmerc", parameters, ellipsoid),
        "webmerc" => Projection::new("merc", parameters, ellipsoid.sphere()),
        _ => Projection::new(method, parameters, ellipsoid),
    }
}

fn number(key: &str, value: &str) -> Result<f64, Error> {
    value.parse().map_err(|_| bad_value(key, value))
}

/// Degrees, from a decimal, from `2d20'14"E`, or from the name of a meridian.
fn angle(key: &str, value: &str) -> Result<f64, Error> {
    if let Ok(degrees) = value.parse() {
        return Ok(degrees);
    }
    let proj = lookup("pm", value).map_err(|_| bad_value(key, value))?;
    Ok(proj.from_greenwich().to_degrees())
}

/// proj4rs keeps its tables of names private, but applies them to a system of one term.
fn lookup(key: &str, value: &str) -> Result<Proj, Error> {
    Proj::from_proj_string(&format!("+proj=longlat +{key}={value}"))
        .map_err(|_| bad_value(key, value))
}

fn bad_value(key: &str, value: &str) -> Error {
    Error::NotUnderstood(format!("`+{key}` cannot be `{}`", excerpt(value)))
}
