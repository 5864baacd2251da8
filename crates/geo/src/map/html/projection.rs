//! The one way from the graph's coordinates to the page's.

use std::f64::consts::FRAC_PI_4;

use knear_graph::Coordinates;

use crate::ground::Ground;
use crate::space::{EARTH_RADIUS, Space};

/// Mercator has no room for the poles.
const HIGHEST_LATITUDE: f64 = 89.9;
/// Squared distances stay finite in 32 bits.
const FARTHEST: f64 = 1e18;

/// Metres east and north of the map's centre.
pub(super) type Point = [f32; 2];

/// Flattens positions to metres east and north of a centre, small enough for 32-bit floats. On the
/// globe this is Mercator, true to scale at the centre.
pub(super) struct Projection {
    ground: Ground,
    space: Space,
    centre: [f64; 2],
    /// On the globe, the centre's height on a Mercator map of radius 1.
    height: f64,
    /// On the globe, the radius of the centre's parallel.
    radius: f64,
}

impl Projection {
    pub(super) fn of(coordinates: &Coordinates) -> Self {
        let ground = Ground::of(coordinates);
        let space = ground.space();
        let positions = coordinates.positions().iter().map(|&at| ground.position(at));
        let centre = space.centre(positions.filter(|&at| space.holds(at)));
        let height = stretched(centre[1]);
        Self { ground, space, centre, height, radius: EARTH_RADIUS / height.cosh() }
    }

    /// A position in the graph's coordinates, as degrees or true metres. What has none is drawn in
    /// the middle.
    fn on_ground(&self, position: [f64; 2]) -> [f64; 2] {
        Some(self.ground.position(position))
            .filter(|&at| self.space.holds(at))
            .unwrap_or(self.centre)
    }

    /// The metres along a line of positions.
    pub(super) fn length(&self, line: &[[f64; 2]]) -> f64 {
        let point = |position| self.space.point(self.on_ground(position));
        line.windows(2).map(|piece| self.space.distance(point(piece[0]), point(piece[1]))).sum()
    }

    pub(super) fn project(&self, position: [f64; 2]) -> Point {
        let [x, y] = self.on_ground(position);
        let [centre_x, centre_y] = self.centre;
        let flat = match self.space {
            Space::Plane => [x - centre_x, y - centre_y],
            Space::Globe => {
                let east = ((x - centre_x + 180.0).rem_euclid(360.0) - 180.0).to_radians();
                [east, stretched(y) - self.height].map(|angle| angle * self.radius)
            }
        };
        flat.map(|metres| metres.clamp(-FARTHEST, FARTHEST) as f32)
    }

    /// On the globe, what the page needs to know the scale at any latitude.
    pub(super) fn mercator(&self) -> Option<[f64; 2]> {
        (self.space == Space::Globe).then_some([self.radius, self.height])
    }
}

fn stretched(latitude: f64) -> f64 {
    let latitude = latitude.clamp(-HIGHEST_LATITUDE, HIGHEST_LATITUDE).to_radians();
    (FRAC_PI_4 + latitude / 2.0).tan().ln()
}

pub(super) fn distance(a: Point, b: Point) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}
