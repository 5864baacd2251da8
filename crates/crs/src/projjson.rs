//! Reads PROJJSON, which is WKT2 in another syntax, by putting it back into that of WKT2.

use serde_json::Value;

use crate::error::Error;

pub(crate) fn is_projjson(text: &str) -> bool {
    text.starts_with('{') && text.contains("\"type\"") && text.contains("CRS\"")
}

pub(crate) fn to_wkt(text: &str) -> Result<String, Error> {
    let system = serde_json::from_str(text).map_err(|error| broken(&error.to_string()))?;
    crs(&system)
}

fn broken(how: &str) -> Error {
    Error::NotUnderstood(format!("its PROJJSON is broken: {how}"))
}

fn crs(system: &Value) -> Result<String, Error> {
    let name = quoted(&system["name"]);
    Ok(match system["type"].as_str() {
        Some("GeographicCRS" | "GeodeticCRS") => {
            format!("GEOGCRS[{name},{},{}{}]", datum(system)?, axes(system)?, id(system))
        }
        Some("ProjectedCRS") => {
            let (base, conversion) = (&system["base_crs"], &system["conversion"]);
            format!(
                "PROJCRS[{name},BASEGEOGCRS[{},{}{}],CONVERSION[{},METHOD[{}{}]{}],{}{}]",
                quoted(&base["name"]),
                datum(base)?,
                id(base),
                quoted(&conversion["name"]),
                quoted(&conversion["method"]["name"]),
                id(&conversion["method"]),
                list(&conversion["parameters"]).map(parameter).collect::<Result<String, _>>()?,
                axes(system)?,
                id(system)
            )
        }
        Some("CompoundCRS") => crs(&system["components"][0])?,
        Some("BoundCRS") => {
            let shift = &system["transformation"];
            format!(
                "BOUNDCRS[SOURCECRS[{}],TARGETCRS[{}],ABRIDGEDTRANSFORMATION[{},METHOD[{}]{}]]",
                crs(&system["source_crs"])?,
                crs(&system["target_crs"])?,
                quoted(&shift["name"]),
                quoted(&shift["method"]["name"]),
                list(&shift["parameters"]).map(abridged).collect::<Result<String, _>>()?,
            )
        }
        _ => {
            let name = crate::name::excerpt(system["name"].as_str().unwrap_or_default());
            let what = format!("`{name}`, which is neither geographic nor projected,");
            return Err(Error::Unsupported(what));
        }
    })
}

fn datum(system: &Value) -> Result<String, Error> {
    let datum = system.get("datum").unwrap_or(&system["datum_ensemble"]);
    let figure = &datum["ellipsoid"];
    let a = in_base_unit(figure.get("radius").unwrap_or(&figure["semi_major_axis"]), "metre")?;
    let inverse_flattening = match figure.get("semi_minor_axis") {
        Some(b) => Some(a / (a - in_base_unit(b, "metre")?)).filter(|it| it.is_finite()),
        None => figure["inverse_flattening"].as_f64(),
    };
    let meridian = &datum["prime_meridian"];
    let longitude = meridian.get("longitude").map_or(Ok(0.0), |it| in_base_unit(it, "degree"))?;
    // WKT2 calls a datum with members an ensemble, and EPSG ends its name with that word.
    let name = datum["name"].as_str().unwrap_or_default().trim_end_matches(" ensemble");
    Ok(format!(
        "DATUM[{},ELLIPSOID[{},{a},{}]],PRIMEM[{},{longitude},ANGLEUNIT[\"radian\",1]]",
        quoted(&name.into()),
        quoted(&figure["name"]),
        inverse_flattening.unwrap_or(0.0),
        quoted(meridian.get("name").unwrap_or(&"Greenwich".into())),
    ))
}

fn axes(system: &Value) -> Result<String, Error> {
    let axes = &system["coordinate_system"];
    let word = |value: &Value| {
        value.as_str().unwrap_or_default().replace(|c: char| !c.is_ascii_alphabetic(), "")
    };
    let mut text = format!("CS[{},{}]", word(&axes["subtype"]), list(&axes["axis"]).count());
    for axis in list(&axes["axis"]) {
        let (name, direction) = (quoted(&axis["name"]), word(&axis["direction"]));
        text += &format!(",AXIS[{name},{direction},{}]", unit(&axis["unit"])?.0);
    }
    Ok(text)
}

fn parameter(parameter: &Value) -> Result<String, Error> {
    let (name, value) = (quoted(&parameter["name"]), number(&parameter["value"])?);
    Ok(format!(",PARAMETER[{name},{value},{}{}]", unit(&parameter["unit"])?.0, id(parameter)))
}

/// A shift's parameter in the fixed units of WKT2: metres, arc seconds and a ratio.
fn abridged(parameter: &Value) -> Result<String, Error> {
    let name = quoted(&parameter["name"]);
    if parameter["value"].is_string() {
        return Ok(format!(",PARAMETERFILE[{name},{}]", quoted(&parameter["value"])));
    }
    let value = in_base_unit(parameter, "unity")?;
    let value = match name.to_lowercase() {
        name if name.contains("rotation") => value.to_degrees() * 3600.0,
        name if name.contains("scale") => 1.0 + value,
        _ => value,
    };
    Ok(format!(",PARAMETER[{name},{value}]"))
}

/// A number, or a value with a unit, as metres or radians.
fn in_base_unit(measure: &Value, usual: &str) -> Result<f64, Error> {
    let value = number(measure.get("value").unwrap_or(measure))?;
    Ok(value * unit(measure.get("unit").unwrap_or(&usual.into()))?.1)
}

/// The unit as WKT, and its size.
fn unit(unit: &Value) -> Result<(String, f64), Error> {
    let (keyword, factor) = match unit.as_str().or(unit["type"].as_str()) {
        Some("metre") => ("LENGTHUNIT", 1.0),
        Some("degree") => ("ANGLEUNIT", 1_f64.to_radians()),
        Some("unity") => ("SCALEUNIT", 1.0),
        Some("LinearUnit") => ("LENGTHUNIT", number(&unit["conversion_factor"])?),
        Some("AngularUnit") => ("ANGLEUNIT", number(&unit["conversion_factor"])?),
        Some("ScaleUnit") => ("SCALEUNIT", number(&unit["conversion_factor"])?),
        _ => return Err(broken("it lacks a unit")),
    };
    Ok((format!("{keyword}[{},{factor}]", quoted(unit.get("name").unwrap_or(unit))), factor))
}

fn id(object: &Value) -> String {
    match (object["id"]["authority"].as_str(), object["id"]["code"].as_u64()) {
        (Some("EPSG"), Some(code)) => format!(",ID[\"EPSG\",{code}]"),
        _ => String::new(),
    }
}

fn number(value: &Value) -> Result<f64, Error> {
    value.as_f64().ok_or_else(|| broken("it lacks a number where one belongs"))
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn quoted(text: &Value) -> String {
    format!("\"{}\"", text.as_str().unwrap_or("unknown").replace('"', "\"\""))
}
