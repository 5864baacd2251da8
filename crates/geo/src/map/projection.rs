use std::f64::consts::FRAC_PI_4;

use crate::space::{EARTH_RADIUS, Space};

/// Mercator has no room for the poles.
const HIGHEST_LATITUDE: f64 = 89.9;

/// Flattens positions to metres east and north of a centre, small enough for 32-bit floats. On the
/// globe this is Mercator, true to scale at the centre.
pub(super) struct Projection {
    space: Space,
    centre: [f64; 2],
}

impl Projection {
    pub(super) fn around(positions: &[[f64; 2]], space: Space) -> Self {
        Self { space, centre: space.centre(positions.iter().copied()) }
    }

    pub(super) fn project(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        let [centre_x, centre_y] = self.centre;
        let flat = match self.space {
            Space::Plane => [x - centre_x, y - centre_y],
            Space::Globe => {
                let east = ((x - centre_x + 180.0).rem_euclid(360.0) - 180.0).to_radians();
                [east, stretched(y) - stretched(centre_y)].map(|angle| angle * self.radius())
            }
        };
        flat.map(|metres| metres as f32)
    }

    /// On the globe, the radius of the centre's parallel and the centre's height on a Mercator map
    /// of radius 1. From these the page knows the scale at any latitude.
    pub(super) fn mercator(&self) -> Option<[f64; 2]> {
        (self.space == Space::Globe).then(|| [self.radius(), stretched(self.centre[1])])
    }

    fn radius(&self) -> f64 {
        EARTH_RADIUS / stretched(self.centre[1]).cosh()
    }
}

fn stretched(latitude: f64) -> f64 {
    let latitude = latitude.clamp(-HIGHEST_LATITUDE, HIGHEST_LATITUDE).to_radians();
    (FRAC_PI_4 + latitude / 2.0).tan().ln()
}
