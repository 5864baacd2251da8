//! The datum and the prime meridian of a WKT.

use super::tree::{Node, broken};
use super::unit;
use crate::ellipsoid::Ellipsoid;
use crate::error::Error;
use crate::name::simplify;
use crate::statement::{Helmert, StatedDatum, helmert};

pub(super) fn datum(geographic: &Node) -> Result<StatedDatum, Error> {
    let datum = geographic.require(&["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"])?;
    let figure = datum.require(&["SPHEROID", "ELLIPSOID"])?;
    let a = figure.number(1)? * unit::metres(figure)?.unwrap_or(1.0);
    let inverse_flattening = figure.number(2)?;
    let b = if inverse_flattening == 0.0 { a } else { a - a / inverse_flattening };

    let mut stated = StatedDatum::unnamed(Ellipsoid::new(a, b)?);
    // These are what PROJ and ESRI call a datum that came with only an ellipsoid.
    let name = simplify(datum.name());
    if !name.starts_with("unknown") && !name.starts_with("dunknown") {
        stated.name = datum.name().into();
        stated.geographic_name = geographic.name().into();
    }
    stated.geographic_code = geographic.epsg();
    stated.has_grid = datum.all(&["EXTENSION"]).any(|grids| grids.text(1) != "@null");
    if let Some(shift) = datum.find(&["TOWGS84"]) {
        let numbers: Result<Vec<_>, _> = (0..shift.values.len()).map(|i| shift.number(i)).collect();
        let shift = helmert(&numbers?);
        stated.helmert = Some(shift.ok_or_else(|| broken("has a TOWGS84 of the wrong length"))?);
    }
    Ok(stated)
}

/// Degrees east of Greenwich.
pub(super) fn meridian(geographic: &Node) -> Result<f64, Error> {
    let Some(meridian) = geographic.find(&["PRIMEM", "PRIMEMERIDIAN"]) else { return Ok(0.0) };
    let longitude = meridian.number(1)?;
    // In WKT1, GDAL and ESRI write degrees whatever the unit. Others write Paris in grads.
    if geographic.is(&["GEOGCS"]) && (longitude - 2.596_921_3).abs() > 1e-6 {
        return Ok(longitude);
    }
    Ok(longitude * unit::degrees(meridian)?.or(unit::degrees(geographic)?).unwrap_or(1.0))
}

/// The shift to WGS 84 that a `BOUNDCRS` states, if it is a Helmert shift to there.
pub(super) fn bound_shift(bound: &Node) -> Result<Option<Helmert>, Error> {
    let target = bound.require(&["TARGETCRS"])?.children.first();
    let shift = bound.require(&["ABRIDGEDTRANSFORMATION"])?;
    let method = simplify(shift.require(&["METHOD"])?.name());
    let is_frame = method.starts_with("coordinateframe");
    let is_vector = method.starts_with("positionvector") || method.starts_with("geocentrictrans");
    if !(is_frame || is_vector) || target.is_none_or(|target| simplify(target.name()) != "wgs84") {
        return Ok(None);
    }
    let sense = if is_frame { -1.0 } else { 1.0 };
    let mut helmert = [0.0; 7];
    for parameter in shift.all(&["PARAMETER"]) {
        let value = parameter.number(1)?;
        match simplify(parameter.name()).as_str() {
            "xaxistranslation" => helmert[0] = value,
            "yaxistranslation" => helmert[1] = value,
            "zaxistranslation" => helmert[2] = value,
            "xaxisrotation" => helmert[3] = sense * value,
            "yaxisrotation" => helmert[4] = sense * value,
            "zaxisrotation" => helmert[5] = sense * value,
            "scaledifference" => helmert[6] = (value - 1.0) * 1e6,
            _ => return Ok(None),
        }
    }
    Ok(Some(helmert))
}
