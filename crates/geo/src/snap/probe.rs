//! How near a position can be to anything in a box, without trigonometry for each box.

use crate::space::{Bounds, EARTH_RADIUS, FARTHEST, Point, SAME_SPOT, Space};

/// A position that is looking for what is nearest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    space: Space,
    position: [f64; 2],
    /// The radius of its parallel, as a share of the Earth's.
    parallel: f64,
    pub(super) point: Point,
}

impl Probe {
    pub(super) fn new(space: Space, [x, y]: [f64; 2]) -> Self {
        let point = space.point([x, y]);
        match space {
            Space::Plane => Self { space, position: [point[0], point[1]], parallel: 1.0, point },
            Space::Globe => {
                let position = [if x > 180.0 { x - 360.0 } else { x }, y];
                Self { space, position, parallel: y.to_radians().cos(), point }
            }
        }
    }

    /// At most the square of the chord to anything in `bounds`.
    ///
    /// On the globe this is the haversine formula with each term at its least in the box.
    #[inline]
    pub(super) fn least(&self, Bounds { low, high }: Bounds) -> f64 {
        let outside = |axis: usize| {
            greater(greater(low[axis] - self.position[axis], self.position[axis] - high[axis]), 0.0)
        };
        let [across, up] = [outside(0), outside(1)].map(|gap| lesser(gap, FARTHEST));
        if self.space == Space::Plane {
            return across * across + up * up;
        }
        let other_way_round = greater(360.0 - (high[0] - low[0]) - across, 0.0);
        let [across, up] = [lesser(across, other_way_round), lesser(up, 180.0)]
            .map(|degrees| sine_at_least(degrees.to_radians() / 2.0));
        let narrowest = sine_at_least(greater(90.0 - greater(high[1], -low[1]), 0.0).to_radians());
        (up * up + self.parallel * narrowest * across * across) * (4.0 * EARTH_RADIUS * EARTH_RADIUS)
    }

    /// What [`Probe::least`] can be for something that is within so many metres.
    pub(super) fn limit(&self, metres: f64) -> f64 {
        let chord = self.space.chord_under(metres) * (1.0 + 1e-12) + SAME_SPOT;
        chord * chord
    }
}

/// The sine's series, cut where it is too small, for angles up to a right one.
#[inline]
fn sine_at_least(angle: f64) -> f64 {
    let square = angle * angle;
    angle * (1.0 + square * (-1.0 / 6.0 + square * (1.0 / 120.0 + square * (-1.0 / 5040.0))))
}

// `f64::max` and `min` spend instructions on NaN.
#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
