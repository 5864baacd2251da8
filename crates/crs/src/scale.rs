//! Whether distances on a map are distances on the ground.

use crate::crs::Crs;

const TOLERANCE: f64 = 0.002;

/// Scale varies smoothly, so a grid of this many cells a side, corners included, finds its range.
const CELLS: u8 = 8;

/// Half the span, in units, over which scale is measured: far above the formulas' rounding.
const STEP: f64 = 50.0;

impl Crs {
    /// Whether this system is projected and, all over the box from `low` to `high`, one unit is
    /// within 0.2% of a metre on the ellipsoid, in every direction.
    pub fn is_true_to_scale(&self, low: [f64; 2], high: [f64; 2]) -> bool {
        let along = |axis: usize, cell: u8| {
            low[axis] + (high[axis] - low[axis]) * f64::from(cell) / f64::from(CELLS)
        };
        let is_true = |position| match self.scales(position) {
            Some(scales) => scales.iter().all(|scale| (scale - 1.0).abs() <= TOLERANCE),
            None => false,
        };
        !self.is_geographic()
            && (0..=CELLS).all(|i| (0..=CELLS).all(|j| is_true([along(0, i), along(1, j)])))
    }

    /// The fewest and the most metres in a unit, over all directions: the singular values of the
    /// map from the plane to space.
    fn scales(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        if !x.is_finite() || !y.is_finite() {
            return None;
        }
        let ground = |at| Some(self.0.datum.ellipsoid.cartesian(self.0.frame.read(at)?));
        let slope = |dx: f64, dy: f64| {
            let (ahead, behind) = (ground([x + dx, y + dy])?, ground([x - dx, y - dy])?);
            Some([0, 1, 2].map(|axis| (ahead[axis] - behind[axis]) / (2.0 * STEP)))
        };
        let (u, v) = (slope(STEP, 0.0)?, slope(0.0, STEP)?);
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let mean = (dot(u, u) + dot(v, v)) / 2.0;
        let spread = ((dot(u, u) - dot(v, v)) / 2.0).hypot(dot(u, v));
        Some([(mean - spread).sqrt(), (mean + spread).sqrt()])
    }
}
