//! The plane that catchments are drawn on. Its lengths are fixed parts of the margin.

use knear_graph::{CoordinateSystem, Coordinates};

/// How far from the streets a catchment ends, in units of the plane.
pub(super) const MARGIN: i32 = 2048;
/// Positions stay well inside 32 bits.
const FARTHEST: f64 = (1 << 30) as f64;

pub(super) type Point = [f64; 2];

/// The graph's coordinates, shifted and scaled. That keeps lines straight, and so polygons valid.
pub(super) struct Plane {
    origin: [f64; 2],
    scale: [f64; 2],
    is_on_globe: bool,
}

impl Plane {
    pub(super) fn new(coordinates: &Coordinates, metres_per_unit: [f64; 2], margin: f64) -> Self {
        Self {
            origin: coordinates.positions().first().copied().unwrap_or_default(),
            scale: metres_per_unit.map(|metres| metres / margin * f64::from(MARGIN)),
            is_on_globe: coordinates.system() == CoordinateSystem::Degrees,
        }
    }

    /// Longitudes run on past the antimeridian.
    pub(super) fn point(&self, [x, y]: [f64; 2]) -> Point {
        let mut east = x - self.origin[0];
        if self.is_on_globe && east.abs() > 180.0 {
            east -= 360.0 * (east / 360.0).round();
        }
        [east * self.scale[0], (y - self.origin[1]) * self.scale[1]]
    }

    pub(super) fn holds(&self, position: [f64; 2]) -> bool {
        self.point(position).iter().all(|value| value.abs() < FARTHEST)
    }

    /// Where `point` is in the graph's coordinates.
    pub(super) fn position(&self, point: Point) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + point[axis] / self.scale[axis])
    }
}

pub(super) fn length(from: Point, to: Point) -> f64 {
    ((to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2)).sqrt()
}

pub(super) fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * fraction)
}
