//! How near a position can be to anything in a box, without trigonometry for each box.

use crate::space::{Bounds, EARTH_RADIUS, FARTHEST, Point, SAME_SPOT, Space};

/// Within so many metres, the globe is searched as a plane.
pub(super) const NEARBY: f64 = 20_000.0;
/// The metres in a degree of a great circle.
const DEGREE: f64 = EARTH_RADIUS.to_radians();

/// A position that is looking for what is nearest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    space: Space,
    position: [f64; 2],
    metric: Metric,
    pub(super) point: Point,
}

#[derive(Clone, Copy, Debug)]
enum Metric {
    /// The least metres that a unit of x and of y are anywhere within reach. No way is shorter than
    /// it is at those scales.
    Flat([f64; 2]),
    /// The haversine formula with each term at its least. This is the radius of the position's
    /// parallel, as a share of the Earth's.
    Round(f64),
}

impl Probe {
    /// A probe for what lies within `reach` metres.
    pub(super) fn new(space: Space, [x, y]: [f64; 2], reach: f64) -> Self {
        let point = space.point([x, y]);
        if space == Space::Plane {
            return Self {
                space,
                position: [point[0], point[1]],
                metric: Metric::Flat([1.0; 2]),
                point,
            };
        }
        let x = if x > 180.0 { x - 360.0 } else { x };
        let narrowest = DEGREE * (y.abs() + reach / DEGREE).min(90.0).to_radians().cos();
        let metric = match reach <= NEARBY && (180.0 - x.abs()) * narrowest > reach {
            true => Metric::Flat([narrowest, DEGREE]),
            false => Metric::Round(y.to_radians().cos()),
        };
        Self { space, position: [x, y], metric, point }
    }

    /// A lower bound on how far anything within reach in `bounds` is; see [`Probe::limit`].
    #[inline(always)]
    pub(super) fn least(&self, bounds @ Bounds { low, high }: Bounds) -> f64 {
        let outside = |axis: usize| {
            let gap = greater(low[axis] - self.position[axis], self.position[axis] - high[axis]);
            lesser(greater(gap, 0.0), FARTHEST)
        };
        match self.metric {
            Metric::Flat([across, up]) => (outside(0) * across).powi(2) + (outside(1) * up).powi(2),
            Metric::Round(parallel) => {
                chord_squared_at_least(outside(0), outside(1), parallel, bounds)
            }
        }
    }

    /// The same for the shortest line between two positions, and tighter than its box gives.
    #[inline]
    pub(super) fn least_to(&self, course: [[f64; 2]; 2]) -> f64 {
        let Metric::Flat(scales) = self.metric else { return 0.0 };
        let [from, to] = course.map(|end| [0, 1].map(|i| (end[i] - self.position[i]) * scales[i]));
        let ahead = [to[0] - from[0], to[1] - from[1]];
        let fraction =
            -(from[0] * ahead[0] + from[1] * ahead[1]) / (ahead[0].powi(2) + ahead[1].powi(2));
        let fraction = lesser(greater(fraction, 0.0), 1.0);
        let flat = ((from[0] + ahead[0] * fraction).powi(2)
            + (from[1] + ahead[1] * fraction).powi(2))
        .sqrt();
        // A great circle strays from the straight line in degrees by less than this.
        let span = ((course[1][0] - course[0][0]).abs() + (course[1][1] - course[0][1]).abs())
            .to_radians();
        let stray = if self.space == Space::Globe { span * span * EARTH_RADIUS } else { 0.0 };
        if flat.is_finite() { greater(flat - stray, 0.0).powi(2) } else { 0.0 }
    }

    /// The most that those bounds are for something within so many metres.
    #[inline]
    pub(super) fn limit(&self, metres: f64) -> f64 {
        let least = match self.metric {
            Metric::Flat(_) => metres,
            Metric::Round(_) => self.space.chord_under(metres),
        };
        (least * (1.0 + 1e-12) + SAME_SPOT).powi(2)
    }
}

/// For something in `bounds` that is at least so many degrees `across` and `up`.
fn chord_squared_at_least(
    across: f64,
    up: f64,
    parallel: f64,
    Bounds { low, high }: Bounds,
) -> f64 {
    let other_way_round = greater(360.0 - (high[0] - low[0]) - across, 0.0);
    let [across, up] = [lesser(across, other_way_round), lesser(up, 180.0)]
        .map(|degrees| sine_at_least(degrees.to_radians() / 2.0));
    let narrowest = sine_at_least(greater(90.0 - greater(high[1], -low[1]), 0.0).to_radians());
    (up * up + parallel * narrowest * across * across) * (4.0 * EARTH_RADIUS * EARTH_RADIUS)
}

/// The sine's series, cut where it is too small, for angles up to a right one.
fn sine_at_least(angle: f64) -> f64 {
    let square = angle * angle;
    angle * (1.0 + square * (-1.0 / 6.0 + square * (1.0 / 120.0 + square * (-1.0 / 5040.0))))
}

/// `b` where `a` is NaN. `f64::max` spends instructions on the other case.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
