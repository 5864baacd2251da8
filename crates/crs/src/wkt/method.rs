//! The projection of a WKT, from the names that EPSG, GDAL and ESRI give methods and parameters.

use super::tree::Node;
use super::unit;
use crate::ellipsoid::Ellipsoid;
use crate::error::Error;
use crate::frame::Axes;
use crate::name::{excerpt, simplify};
use crate::projection::{Parameters, Projection};

/// WKT1 has no spherical methods, so only the names of these systems tell that they use one.
const SPHERICAL: [&str; 4] = ["easegridglobal", "easegridnorth", "easegridsouth", "nationalatlas"];

/// The units of parameters that state none: those of the system, in degrees and metres.
pub(super) struct Units {
    pub(super) angle: f64,
    pub(super) length: f64,
}

/// The projection, and the axes if the method fixes them.
pub(super) fn read(
    system: &Node,
    units: &Units,
    mut ellipsoid: Ellipsoid,
) -> Result<(Projection, Option<Axes>), Error> {
    let conversion = system.find(&["CONVERSION"]).unwrap_or(system);
    let title = conversion.require(&["PROJECTION", "METHOD"])?.name();
    let name = simplify(title);
    let unsupported = || Error::Unsupported(format!("the projection `{}`", excerpt(title)));
    let mut method = method(&name).ok_or_else(unsupported)?;
    let mut parameters = parameters(conversion, units)?;
    let mut axes = None;

    match method {
        "tmerc" => {
            // ESRI turns the axes with a negative scale.
            let is_negative = parameters.get("k_0").is_some_and(|&scale| scale < 0.0);
            if is_negative || name.contains("south") {
                let is_offset = |key| parameters.get(key).is_some_and(|&offset| offset != 0.0);
                if is_offset("x_0") || is_offset("y_0") {
                    return Err(unsupported());
                }
                parameters.entry("k_0").and_modify(|scale| *scale = scale.abs());
                axes = Some(Axes::WestSouth);
            }
        }
        "lcc" => {
            if let Some(&origin) = parameters.get("lat_0") {
                parameters.entry("lat_1").or_insert(origin);
            }
            if name.ends_with("2sp") {
                parameters.entry("lat_0").or_insert(0.0);
            }
        }
        "merc" | "cea" | "eqc" => {
            rename(&mut parameters, "lat_1", "lat_ts");
            // Old GDAL put Mercator's standard parallel here, where PROJ passes over it.
            if method == "merc" && parameters.get("lat_0").is_some_and(|&origin| origin != 0.0) {
                return Err(unsupported());
            }
            let sphere_type = parameters.remove("sphere_type");
            if sphere_type.is_some_and(|kind| kind != 0.0) {
                return Err(unsupported());
            }
            if method == "merc" && (is_web_mercator(&name) || is_web_mercator(system.name())) {
                ellipsoid = ellipsoid.sphere();
            }
        }
        "stere" if name != "stereographic" => polar(&mut parameters),
        "omerc" => method = oblique(&name, &mut parameters),
        "krovak" => axes = krovak(&mut parameters).ok_or_else(unsupported)?,
        _ => {}
    }
    // The grids of Austria-Hungary and its heirs point either way, and WKT1 writers leave it out.
    let system_name = simplify(system.name());
    let is_two_way = method == "krovak" || (method == "cass" && system_name.contains("ferro"));
    if is_two_way && axes.is_none() && system.find(&["AXIS"]).is_none() {
        return Err(Error::Unsupported(format!("`{}` without its axes", excerpt(system.name()))));
    }
    let is_spherical =
        name.ends_with("spherical") || SPHERICAL.iter().any(|mark| system_name.contains(mark));
    // proj4rs does not derive the sphere of equal area from an ellipsoid.
    if is_spherical && !ellipsoid.is_sphere() {
        return Err(Error::Unsupported(format!("the spherical form of `{}`", excerpt(title))));
    }
    Ok((Projection::new(method, parameters, ellipsoid)?, axes))
}

#[rustfmt::skip]
fn method(name: &str) -> Option<&'static str> {
    Some(match name {
        "albers" | "albersconicequalarea" | "albersequalarea" => "aea",
        "azimuthalequidistant" | "modifiedazimuthalequidistant" => "aeqd",
        "cassini" | "cassinisoldner" => "cass",
        "cylindricalequalarea" | "lambertcylindricalequalarea"
        | "lambertcylindricalequalareaspherical" => "cea",
        "equidistantcylindrical" | "equidistantcylindricalspherical" | "equirectangular"
        | "platecarree" => "eqc",
        "equidistantconic" => "eqdc",
        "equalearth" => "eqearth",
        "krovak" | "krovaknorthorientated" => "krovak",
        "lambertazimuthalequalarea" | "lambertazimuthalequalareaspherical" => "laea",
        "lambertconformalconic" | "lambertconformalconic1sp" | "lambertconformalconic2sp"
        | "lambertconicconformal1sp" | "lambertconicconformal2sp" => "lcc",
        "mercator" | "mercator1sp" | "mercator2sp" | "mercatorvarianta" | "mercatorvariantb"
        | "mercatorauxiliarysphere" | "popularvisualisationpseudomercator" => "merc",
        "mollweide" => "moll",
        "hotineobliquemercator" | "hotineobliquemercatorvarianta" | "hotineobliquemercatorvariantb"
        | "hotineobliquemercatorazimuthcenter" | "hotineobliquemercatorazimuthnaturalorigin"
        | "rectifiedskeworthomorphiccenter" | "rectifiedskeworthomorphicnaturalorigin" => "omerc",
        "americanpolyconic" | "polyconic" => "poly",
        "sinusoidal" => "sinu",
        "polarstereographic" | "polarstereographicvarianta" | "polarstereographicvariantb"
        | "stereographic" | "stereographicnorthpole" | "stereographicsouthpole" => "stere",
        "doublestereographic" | "obliquestereographic" => "sterea",
        "gausskruger" | "transversemercator" | "transversemercatorsouthorientated" => "tmerc",
        _ => return None,
    })
}

#[rustfmt::skip]
fn key(name: &str) -> Option<&'static str> {
    Some(match name {
        "falseeasting" | "eastingatfalseorigin" | "eastingatprojectioncentre" => "x_0",
        "falsenorthing" | "northingatfalseorigin" | "northingatprojectioncentre" => "y_0",
        "scalefactor" | "scalefactoratnaturalorigin" | "scalefactoratprojectioncentre"
        | "scalefactoroninitialline" | "scalefactoronpseudostandardparallel" => "k_0",
        "latitudeoforigin" | "latitudeofcenter" | "latitudeofnaturalorigin"
        | "latitudeoffalseorigin" | "latitudeofprojectioncentre" => "lat_0",
        "centralmeridian" | "longitudeoforigin" | "longitudeofcenter" | "longitudeofnaturalorigin"
        | "longitudeoffalseorigin" | "longitudeofprojectioncentre" => "lon_0",
        "standardparallel1" | "latitudeof1ststandardparallel"
        | "latitudeofstandardparallel" => "lat_1",
        "standardparallel2" | "latitudeof2ndstandardparallel" => "lat_2",
        "azimuth" | "azimuthofinitialline" | "azimuthatprojectioncentre"
        | "colatitudeofconeaxis" => "alpha",
        "rectifiedgridangle" | "anglefromrectifiedtoskewgrid" | "xyplanerotation" => "gamma",
        "pseudostandardparallel1" | "latitudeofpseudostandardparallel" => "pseudo_parallel",
        "auxiliaryspheretype" => "sphere_type",
        "xscale" => "x_scale",
        "yscale" => "y_scale",
        _ => return None,
    })
}

fn parameters(conversion: &Node, units: &Units) -> Result<Parameters, Error> {
    let mut parameters = Parameters::new();
    for parameter in conversion.all(&["PARAMETER"]) {
        let Some(key) = key(&simplify(parameter.name())) else {
            let name = excerpt(parameter.name());
            return Err(Error::Unsupported(format!("the projection parameter `{name}`")));
        };
        let unit = match key {
            "x_0" | "y_0" => unit::metres(parameter)?.unwrap_or(units.length),
            "k_0" | "sphere_type" | "x_scale" | "y_scale" => match parameter.find(&["SCALEUNIT"]) {
                Some(unit) => unit.number(1)?,
                None => 1.0,
            },
            _ => unit::degrees(parameter)?.unwrap_or(units.angle),
        };
        parameters.insert(key, parameter.number(1)? * unit);
    }
    Ok(parameters)
}

/// WKT1 has no method for it, so GDAL writes plain Mercator, and only the name tells.
fn is_web_mercator(name: &str) -> bool {
    let name = simplify(name);
    let marks = ["auxiliarysphere", "google", "pseudomercator", "webmercator"];
    marks.iter().any(|mark| name.contains(mark))
}

/// The one latitude given is the pole, or else the parallel that is true to scale.
fn polar(parameters: &mut Parameters) {
    let latitude = parameters.remove("lat_1").or(parameters.get("lat_0").copied()).unwrap_or(90.0);
    parameters.insert("lat_0", 90_f64.copysign(latitude));
    if latitude.abs() != 90.0 {
        parameters.insert("lat_ts", latitude);
    }
}

fn oblique(name: &str, parameters: &mut Parameters) -> &'static str {
    let is_centred = name.ends_with("center") || name.ends_with("variantb");
    let azimuth = parameters.get("alpha").copied().unwrap_or(0.0);
    let rotation = *parameters.entry("gamma").or_insert(azimuth);
    // The Swiss and Hungarian grids, where Hotine's formulas are singular.
    if is_centred && (azimuth - 90.0).abs() < 1e-4 && (rotation - 90.0).abs() < 1e-4 {
        parameters.retain(|&key, _| key != "alpha" && key != "gamma");
        return "somerc";
    }
    if !is_centred {
        parameters.insert("no_uoff", 1.0);
    }
    rename(parameters, "lon_0", "lonc");
    "omerc"
}

/// The axes that ESRI's parameters give, if any. `None` for a variant that proj4rs lacks.
fn krovak(parameters: &mut Parameters) -> Option<Option<Axes>> {
    if parameters.remove("pseudo_parallel").is_some_and(|parallel| (parallel - 78.5).abs() > 1e-9) {
        return None;
    }
    match ["x_scale", "y_scale", "gamma"].map(|key| parameters.remove(key)) {
        [None, None, None] => Some(None),
        [Some(-1.0), Some(1.0), Some(90.0)] => Some(Some(Axes::EastNorth)),
        [Some(1.0), Some(1.0), Some(0.0)] => Some(Some(Axes::SouthWest)),
        _ => None,
    }
}

fn rename(parameters: &mut Parameters, from: &str, to: &'static str) {
    if let Some(value) = parameters.remove(from) {
        parameters.insert(to, value);
    }
}
