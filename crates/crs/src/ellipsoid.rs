//! The figure of the Earth.

use std::fmt;

use crate::error::Error;

/// The semi-axes, in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipsoid {
    pub(crate) a: f64,
    pub(crate) b: f64,
}

impl Ellipsoid {
    /// GRS 80 is 0.1 mm from it, and so [matches](Self::matches).
    pub(crate) const WGS84: Self = Self { a: 6_378_137.0, b: 6_356_752.314_245_179 };

    pub(crate) fn new(a: f64, b: f64) -> Result<Self, Error> {
        if (6.3e6..6.5e6).contains(&a) && (6.3e6..=a).contains(&b) {
            Ok(Self { a, b })
        } else {
            Err(Error::Unsupported("an ellipsoid that is not the size of the Earth".into()))
        }
    }

    /// The sphere on this ellipsoid's equator.
    pub(crate) fn sphere(self) -> Self {
        Self { a: self.a, b: self.a }
    }

    pub(crate) fn is_sphere(self) -> bool {
        self.matches(self.sphere())
    }

    /// Whether the two differ by no more than the rounding of their definitions.
    pub(crate) fn matches(self, other: Self) -> bool {
        (self.a - other.a).abs() < 0.01 && (self.b - other.b).abs() < 0.01
    }

    /// The geocentric position of a point on the surface, given in degrees.
    pub(crate) fn cartesian(self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let (sin, cos) = latitude.to_radians().sin_cos();
        let norm = (self.a * cos).hypot(self.b * sin);
        let radius = self.a * self.a * cos / norm;
        let (east, greenwich) = longitude.to_radians().sin_cos();
        [radius * greenwich, radius * east, self.b * self.b * sin / norm]
    }
}

/// As part of a PROJ string.
impl fmt::Display for Ellipsoid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.a == self.b {
            write!(f, "+R={}", self.a)
        } else {
            write!(f, "+a={} +b={}", self.a, self.b)
        }
    }
}
