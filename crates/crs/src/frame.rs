//! How a system writes a point of its datum: projection, prime meridian, unit and axes.

use crate::error::Error;
use crate::projection::Projection;

/// Where x and y point. Northing first is not among them, as positions are always easting first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axes {
    EastNorth,
    /// As in southern Africa.
    WestSouth,
    /// As in Krovak's own grid.
    SouthWest,
}

impl Axes {
    /// To east and north, or back: each is its own inverse.
    fn turn(self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::EastNorth => [x, y],
            Self::WestSouth => [-x, -y],
            Self::SouthWest => [-y, -x],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) projection: Option<Projection>,
    /// Degrees east of Greenwich.
    meridian: f64,
    /// Metres in a unit if projected, and degrees otherwise.
    unit: f64,
    axes: Axes,
}

impl Frame {
    /// Longitude and latitude in degrees from Greenwich.
    pub(crate) const DEGREES: Self =
        Self { projection: None, meridian: 0.0, unit: 1.0, axes: Axes::EastNorth };

    pub(crate) fn new(
        projection: Option<Projection>,
        meridian: f64,
        unit: f64,
        axes: Axes,
    ) -> Result<Self, Error> {
        if !(1e-9..=1e9).contains(&unit) {
            return Err(Error::NotUnderstood("its unit is out of range".into()));
        }
        if !(-180.0..=180.0).contains(&meridian) {
            return Err(Error::NotUnderstood("its prime meridian is out of range".into()));
        }
        Ok(Self { projection, meridian, unit, axes })
    }

    /// Its unit, if its axes point east and north and its meridian is that of Greenwich.
    pub(crate) fn plain_unit(&self) -> Option<f64> {
        (self.axes == Axes::EastNorth && self.meridian == 0.0).then_some(self.unit)
    }

    /// A position as degrees from Greenwich.
    pub(crate) fn read(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let position = self.axes.turn(position).map(|value| value * self.unit);
        let [longitude, latitude] = match &self.projection {
            Some(projection) => projection.unproject(position)?.map(f64::to_degrees),
            None => position,
        };
        // Longitudes from 0 to 360 are in use. Larger ones are metres, taken for degrees.
        let is_on_earth = longitude.abs() <= 360.0 && latitude.abs() <= 90.0;
        is_on_earth.then(|| [wrap(longitude + self.meridian), latitude])
    }

    /// Degrees from Greenwich as a position.
    pub(crate) fn write(&self, [longitude, latitude]: [f64; 2]) -> Option<[f64; 2]> {
        let degrees = [wrap(longitude - self.meridian), latitude];
        let position = match &self.projection {
            Some(projection) => projection.project(degrees.map(f64::to_radians))?,
            None => degrees,
        };
        Some(self.axes.turn(position.map(|value| value / self.unit)))
    }

    /// Whether the two differ by no more than the rounding of their definitions.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        let projections_match = match (&self.projection, &other.projection) {
            (Some(ours), Some(theirs)) => ours.matches(theirs),
            (None, None) => true,
            _ => false,
        };
        projections_match
            && self.axes == other.axes
            && (self.meridian - other.meridian).abs() < 1e-8
            && (self.unit / other.unit - 1.0).abs() < 1e-11
    }
}

fn wrap(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 + 1e-9 {
        longitude
    } else {
        (longitude + 180.0).rem_euclid(360.0) - 180.0
    }
}
