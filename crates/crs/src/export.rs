//! A system spelled out for other programs' files: WKT for GeoPackage, PROJJSON for GeoParquet.

use serde_json::{Value, json};

use crate::frame::Frame;
use crate::projection::Projection;
use crate::statement::Statement;
use crate::{catalog, projjson, spelling};

/// An EPSG parameter: its code, its name, and the name that PROJ gives it.
type Parameter = (u32, &'static str, &'static str);

const NATURAL: [Parameter; 5] = [
    (8801, "Latitude of natural origin", "lat_0"),
    (8802, "Longitude of natural origin", "lon_0"),
    (8806, "False easting", "x_0"),
    (8807, "False northing", "y_0"),
    (8805, "Scale factor at natural origin", "k_0"),
];
const CONIC: [Parameter; 6] = [
    (8821, "Latitude of false origin", "lat_0"),
    (8822, "Longitude of false origin", "lon_0"),
    (8823, "Latitude of 1st standard parallel", "first parallel"),
    (8824, "Latitude of 2nd standard parallel", "second parallel"),
    (8826, "Easting at false origin", "x_0"),
    (8827, "Northing at false origin", "y_0"),
];
const SWISS: [Parameter; 7] = [
    (8811, "Latitude of projection centre", "lat_0"),
    (8812, "Longitude of projection centre", "lon_0"),
    (8813, "Azimuth of initial line", "right angle"),
    (8814, "Angle from Rectified to Skew Grid", "right angle"),
    (8815, "Scale factor on initial line", "k_0"),
    (8816, "Easting at projection centre", "x_0"),
    (8817, "Northing at projection centre", "y_0"),
];

/// The system that `text` names as WKT, if it can be written so.
pub fn to_wkt(text: &str) -> Option<String> {
    if spelling::is_wkt(text.trim()) {
        return Some(text.trim().into());
    }
    let known = spelling::read(text).ok().and_then(|statement| catalog::text(statement.epsg?));
    known.map(Into::into).or_else(|| projjson::to_wkt(&to_projjson(text)?.to_string()).ok())
}

/// The system that `text` names as PROJJSON, if it is geographic or has a common projection.
pub fn to_projjson(text: &str) -> Option<Value> {
    if projjson::is_projjson(text) {
        return serde_json::from_str(text).ok();
    }
    let Statement { name, epsg, mut datum, frame } = spelling::read(text).ok()?;
    // Without a code to look it up by, the shift would be lost.
    let has_own_shift = datum.helmert.is_some_and(|shift| shift != [0.0; 7]) || datum.has_grid;
    if has_own_shift && epsg.or(datum.geographic_code).is_none() {
        return None;
    }
    if frame.projection.as_ref().is_some_and(Projection::is_web_mercator) {
        datum = catalog::system(4326).ok()?.datum;
    } else if datum.name.is_empty() {
        datum = catalog::datum(&datum).unwrap_or(datum);
    }
    let definition = epsg.and_then(catalog::text);
    let name = definition.and_then(|wkt| wkt.split('"').nth(1)).unwrap_or(&name);
    let (a, b) = (datum.ellipsoid.a, datum.ellipsoid.b);
    let or_unknown = |name: &str| if name.is_empty() { "unknown".into() } else { name.to_owned() };
    let mut system = json!({
        "type": "GeographicCRS",
        "name": or_unknown(&datum.geographic_name),
        "datum": {
            "type": "GeodeticReferenceFrame",
            "name": or_unknown(&datum.name.replace('_', " ")),
            "ellipsoid": {"name": "unknown", "semi_major_axis": a, "semi_minor_axis": b},
        },
        "coordinate_system": {"subtype": "ellipsoidal", "axis": [
            axis("Geodetic latitude", "Lat", "north", &"degree".into()),
            axis("Geodetic longitude", "Lon", "east", &"degree".into()),
        ]},
    });
    identify(&mut system, datum.geographic_code);
    identify(&mut system["datum"], datum.geographic_code.and_then(datum_code));
    match &frame.projection {
        Some(projection) => {
            // The built-in definitions state their axes only where easting is first.
            let is_northing_first = match definition {
                Some(wkt) => !wkt.contains(",EAST],AXIS["),
                None => text.rfind(",north").zip(text.rfind(",east")).is_some_and(|(n, e)| n < e),
            };
            system = json!({
                "type": "ProjectedCRS",
                "name": name,
                "base_crs": system,
                "conversion": conversion(projection)?,
                "coordinate_system": plane(frame.plain_unit()?, is_northing_first),
            });
        }
        None if !frame.matches(&Frame::DEGREES) => return None,
        None => {}
    }
    identify(&mut system, epsg);
    Some(system)
}

/// PROJ finds a datum's shifts by this where it spells the name otherwise.
fn datum_code(geographic: u32) -> Option<u32> {
    let (datum, _) = catalog::text(geographic)?.split_once("\"]],PRIMEM")?;
    datum.rsplit('"').next()?.parse().ok()
}

fn identify(object: &mut Value, code: Option<u32>) {
    if let Some(code) = code {
        object["id"] = json!({"authority": "EPSG", "code": code});
    }
}

fn axis(name: &str, abbreviation: &str, direction: &str, unit: &Value) -> Value {
    json!({"name": name, "abbreviation": abbreviation, "direction": direction, "unit": unit})
}

fn plane(metres: f64, is_northing_first: bool) -> Value {
    let named = |name| json!({"type": "LinearUnit", "name": name, "conversion_factor": metres});
    let unit = match metres {
        1.0 => "metre".into(),
        0.3048 => named("foot"),
        _ if (metres - 1200.0 / 3937.0).abs() < 1e-12 => named("US survey foot"),
        _ => named("unknown"),
    };
    let mut axes = [axis("Easting", "E", "east", &unit), axis("Northing", "N", "north", &unit)];
    axes.rotate_left(is_northing_first.into());
    json!({"subtype": "Cartesian", "axis": axes})
}

fn conversion(projection: &Projection) -> Option<Value> {
    // Either order is the same projection. EPSG's is mostly this one.
    let [first, second] =
        if projection.method == "aea" { ["lat_1", "lat_2"] } else { ["lat_2", "lat_1"] };
    let stated = |key| projection.parameters.get(key).copied();
    let value = |key| match key {
        "first parallel" => stated(first).unwrap_or(0.0),
        "second parallel" => stated(second).unwrap_or(0.0),
        "right angle" => 90.0,
        "k_0" => stated(key).unwrap_or(1.0),
        _ => stated(key).unwrap_or(0.0),
    };
    let is_tangent = value("lat_1") == value("lat_2") && value("lat_1") == value("lat_0");
    let unscaled = &NATURAL[..4];
    let (code, name, parameters): (_, _, &[Parameter]) = match projection.method {
        "tmerc" => (9807, "Transverse Mercator", &NATURAL),
        "sterea" => (9809, "Oblique Stereographic", &NATURAL),
        "somerc" => (9815, "Hotine Oblique Mercator (variant B)", &SWISS),
        "lcc" if is_tangent => (9801, "Lambert Conic Conformal (1SP)", &NATURAL),
        _ if value("k_0") != 1.0 || value("lat_ts") != 0.0 => return None,
        "lcc" => (9802, "Lambert Conic Conformal (2SP)", &CONIC),
        "aea" => (9822, "Albers Equal Area", &CONIC),
        "laea" => (9820, "Lambert Azimuthal Equal Area", unscaled),
        "cass" => (9806, "Cassini-Soldner", unscaled),
        "poly" => (9818, "American Polyconic", unscaled),
        _ if projection.is_web_mercator() => {
            (1024, "Popular Visualisation Pseudo Mercator", unscaled)
        }
        _ => return None,
    };
    let parameters = parameters.iter().map(|&(code, name, key)| {
        let unit = match key {
            "x_0" | "y_0" => "metre",
            "k_0" => "unity",
            _ => "degree",
        };
        let id = json!({"authority": "EPSG", "code": code});
        json!({"name": name, "value": value(key), "unit": unit, "id": id})
    });
    let method = json!({"name": name, "id": {"authority": "EPSG", "code": code}});
    Some(json!({"name": name, "method": method, "parameters": parameters.collect::<Vec<_>>()}))
}
