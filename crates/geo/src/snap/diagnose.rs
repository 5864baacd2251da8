//! The likely reason why no point snaps.

use knear_graph::CoordinateSystem::{Degrees, Projected};

use super::index::StreetIndex;
use crate::reproject::Reprojection;
use crate::space::Space;
use crate::{Mismatch, Places};

/// How far a point may be from a street, in metres, unless the user says otherwise.
pub(super) const DEFAULT_MAX_SNAP: f64 = 500.0;
/// About so many places tell as much as all would.
const SAMPLE: usize = 10_000;

impl StreetIndex {
    pub(super) fn diagnose(
        &self,
        places: &Places,
        reprojection: &Reprojection,
        max_snap: f64,
    ) -> Mismatch {
        let sample = places.numbers().step_by(places.len().div_ceil(SAMPLE));
        let mut corners = sample.flat_map(|place| places.corners(place));
        let least_gap = |turn: fn([f64; 2]) -> [f64; 2]| {
            let on_ground =
                |corner| self.pieces.ground.position(reprojection.position(turn(corner)));
            corners.clone().map(|corner| self.gap(on_ground(corner))).fold(f64::INFINITY, f64::min)
        };
        let (nearest, swapped) = (least_gap(|corner| corner), least_gap(|[x, y]| [y, x]));
        // All must hold, or a tight limit near the diagonal x = y would pass for a swap.
        let near = max_snap.max(DEFAULT_MAX_SNAP);
        if swapped <= near && nearest > near && swapped * 10.0 < nearest {
            return Mismatch::Swapped;
        }
        let is_degrees =
            |[x, y]: [f64; 2]| Space::Globe.holds([x, y]) || Space::Globe.holds([y, x]);
        match places.system().unwrap_or(self.pieces.coordinates.system()) {
            Degrees if !corners.clone().any(is_degrees) => Mismatch::PointsProjected,
            Degrees if nearest.is_infinite() => Mismatch::Swapped,
            Projected if nearest > 10_000.0 && corners.all(is_degrees) => Mismatch::PointsInDegrees,
            _ => Mismatch::TooFar { nearest, max_snap },
        }
    }
}
