//! Reads WKT1, ESRI's WKT and WKT2. An unknown method, parameter or axis is refused, as passing
//! over it would move every point.

mod geodetic;
mod method;
mod tree;
mod unit;

use self::method::Units;
use self::tree::{Node, broken};
use crate::error::Error;
use crate::frame::{Axes, Frame};
use crate::name::{excerpt, simplify};
use crate::proj_string;
use crate::statement::Statement;

const GEOGRAPHIC: [&str; 5] = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];
const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];

pub(crate) fn read(text: &str) -> Result<Statement, Error> {
    system(&Node::parse(text)?)
}

fn system(node: &Node) -> Result<Statement, Error> {
    if node.is(&["COMPD_CS", "COMPOUNDCRS"]) {
        return first_part(node);
    }
    if node.is(&["BOUNDCRS"]) {
        let mut statement = first_part(node.require(&["SOURCECRS"])?)?;
        statement.datum.helmert = geodetic::bound_shift(node)?;
        statement.datum.has_grid = statement.datum.helmert.is_none();
        return Ok(statement);
    }
    let name = excerpt(node.name());
    let is_angular = node.find(&["CS"]).is_none_or(|cs| simplify(cs.name()) == "ellipsoidal");
    // A rotated pole is a geographic system derived by a conversion.
    if node.is(&GEOGRAPHIC) && is_angular && node.find(&["DERIVINGCONVERSION"]).is_none() {
        let datum = geodetic::datum(node)?;
        let unit = unit::degrees(node)?.unwrap_or(1.0);
        let frame = Frame::new(None, geodetic::meridian(node)?, unit, axes(node)?)?;
        return Ok(Statement { name, epsg: node.epsg(), datum, frame });
    }
    if node.is(&PROJECTED) {
        return projected(node, name);
    }
    Err(Error::Unsupported(format!("`{name}`, which is neither geographic nor projected,")))
}

fn first_part(node: &Node) -> Result<Statement, Error> {
    system(node.children.first().ok_or_else(|| broken("has no horizontal part"))?)
}

fn projected(node: &Node, name: String) -> Result<Statement, Error> {
    let geographic = node.require(&["GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"])?;
    let datum = geodetic::datum(geographic)?;
    // GDAL adds a PROJ string where WKT1 cannot say what it means.
    let frame = if let Some(extension) = node.all(&["EXTENSION"]).find(|e| e.name() == "PROJ4") {
        proj_string::read(extension.text(1))?.frame
    } else {
        let units = Units {
            angle: unit::degrees(geographic)?.unwrap_or(1.0),
            length: unit::metres(node)?.ok_or_else(|| broken("has no unit of length"))?,
        };
        let (projection, fixed_axes) = method::read(node, &units, datum.ellipsoid)?;
        let axes = fixed_axes.unwrap_or(axes(node)?);
        Frame::new(Some(projection), geodetic::meridian(geographic)?, units.length, axes)?
    };
    Ok(Statement { name, epsg: node.epsg(), datum, frame })
}

fn axes(node: &Node) -> Result<Axes, Error> {
    let directions: Vec<_> = node.all(&["AXIS"]).map(|axis| simplify(axis.text(1))).collect();
    let [first, second, ..] = directions.as_slice() else { return Ok(Axes::EastNorth) };
    match (first.as_str(), second.as_str()) {
        ("east", "north") | ("north", "east") => Ok(Axes::EastNorth),
        // At a pole both axes run along meridians.
        ("north", "north") | ("south", "south") => Ok(Axes::EastNorth),
        ("west", "south") => Ok(Axes::WestSouth),
        ("south", "west") => Ok(Axes::SouthWest),
        _ => {
            let (first, second) = (excerpt(first), excerpt(second));
            Err(Error::Unsupported(format!("a system whose axes point {first} and {second}")))
        }
    }
}
