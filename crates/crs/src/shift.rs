//! Moves longitude and latitude from one datum to another, by way of WGS 84.

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::datum::{Accuracy, Datum};
use crate::error::Error;

#[derive(Debug)]
pub(crate) struct Shift {
    from: Proj,
    to: Proj,
}

impl Shift {
    /// `None` where nothing moves.
    pub(crate) fn new(from: &Datum, to: &Datum) -> Result<Option<Self>, Error> {
        if from.matches(to) || (from.helmert.is_none() && to.helmert.is_none()) {
            return Ok(None);
        }
        Ok(Some(Self { from: globe(from)?, to: globe(to)? }))
    }

    pub(crate) fn apply(&self, degrees: [f64; 2]) -> Option<[f64; 2]> {
        let [longitude, latitude] = degrees.map(f64::to_radians);
        let (longitude, latitude) = transform_xy(&self.from, &self.to, longitude, latitude).ok()?;
        (longitude.is_finite() && latitude.is_finite())
            .then(|| [longitude, latitude].map(f64::to_degrees))
    }
}

fn globe(datum: &Datum) -> Result<Proj, Error> {
    let text = match datum.helmert {
        Some(helmert) => {
            let helmert = helmert.map(|value| value.to_string()).join(",");
            format!("+proj=longlat {} +towgs84={helmert}", datum.ellipsoid)
        }
        None => "+proj=longlat +datum=WGS84".into(),
    };
    Proj::from_proj_string(&text).map_err(Error::parameters)
}

/// A warning about the worse of two datums, each given with the name of its system.
pub(crate) fn caveat(from: (&str, &Datum), to: (&str, &Datum)) -> Option<String> {
    if from.1.matches(to.1) {
        return None;
    }
    let is_worse = to.1.accuracy == Accuracy::Unknown || from.1.accuracy == Accuracy::Good;
    let (system, datum) = if is_worse { to } else { from };
    let (reason, error) = match (datum.accuracy, datum.helmert) {
        (Accuracy::Good, _) => return None,
        (Accuracy::NeedsGrid, Some(_)) => ("needs a grid that is not built in", "metres or more"),
        (Accuracy::NeedsGrid, None) => ("needs a grid that is not built in", "hundreds of metres"),
        (Accuracy::Rough, _) => ("is known only roughly", "metres or more"),
        (Accuracy::Unknown, _) => ("is not known", "hundreds of metres"),
    };
    let name = if datum.name.is_empty() { String::new() } else { format!(" ({})", datum.name) };
    Some(format!(
        "the datum shift of {system}{name} {reason}, so positions may be off by {error}; \
         reproject the data to one coordinate system first, with PROJ and its grids"
    ))
}
