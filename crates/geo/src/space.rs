//! Real distances. Degrees become points on a sphere in three dimensions, where neither the poles
//! nor the antimeridian are special; projected positions lie on the plane z = 0.

use std::{array, f64::consts::FRAC_PI_2};

use knear_graph::CoordinateSystem;

/// The Earth's mean radius, in metres.
pub(crate) const EARTH_RADIUS: f64 = 6_371_008.8;
/// Positions nearer than this many metres differ only by rounding.
pub(crate) const SAME_SPOT: f64 = 1e-6;
/// Projected coordinates are clamped to this, so that squared distances stay finite.
pub(crate) const FARTHEST: f64 = 1e100;
/// The position of what a reprojection has no place for.
pub(crate) const NOWHERE: [f64; 2] = [f64::NAN; 2];

/// A position in metres.
pub(crate) type Point = [f64; 3];

/// A box of positions. An empty one has its low corner beyond its high one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

impl Bounds {
    pub(crate) fn around(positions: impl IntoIterator<Item = [f64; 2]>) -> Self {
        positions.into_iter().map(|at| Self { low: at, high: at }).collect()
    }
}

impl FromIterator<Self> for Bounds {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Self>>(boxes: I) -> Self {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for inner in boxes {
            low = array::from_fn(|i| if inner.low[i] < low[i] { inner.low[i] } else { low[i] });
            high =
                array::from_fn(|i| if inner.high[i] > high[i] { inner.high[i] } else { high[i] });
        }
        Self { low, high }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    Globe,
    Plane,
}

impl From<CoordinateSystem> for Space {
    fn from(system: CoordinateSystem) -> Self {
        if system == CoordinateSystem::Degrees { Self::Globe } else { Self::Plane }
    }
}

impl Space {
    /// Whether `position` is a position at all. Longitudes may also run from 0 to 360.
    pub(crate) fn holds(self, [x, y]: [f64; 2]) -> bool {
        match self {
            Self::Plane => !x.is_nan() && !y.is_nan(),
            Self::Globe => (-180.0..=360.0).contains(&x) && y.abs() <= 90.0,
        }
    }

    pub(crate) fn point(self, [x, y]: [f64; 2]) -> Point {
        match self {
            Self::Plane => [x, y, 0.0].map(|value| value.clamp(-FARTHEST, FARTHEST)),
            Self::Globe => {
                let (sin_lon, cos_lon) = x.to_radians().sin_cos();
                let (sin_lat, cos_lat) = y.to_radians().sin_cos();
                scaled([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat], EARTH_RADIUS)
            }
        }
    }

    /// The position of `point`, or of the spot above it if it is inside the globe.
    pub(crate) fn position(self, [x, y, z]: Point) -> [f64; 2] {
        match self {
            Self::Plane => [x, y],
            Self::Globe => [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()],
        }
    }

    /// The distance along the surface.
    pub(crate) fn distance(self, a: Point, b: Point) -> f64 {
        self.over_chord(chord_squared(a, b).sqrt())
    }

    /// The distance along the surface between two points that are `chord` apart.
    fn over_chord(self, chord: f64) -> f64 {
        match self {
            Self::Plane => chord,
            Self::Globe => 2.0 * EARTH_RADIUS * (chord / (2.0 * EARTH_RADIUS)).min(1.0).asin(),
        }
    }

    /// The chord between two points that are so many metres apart along the surface.
    pub(crate) fn chord_under(self, metres: f64) -> f64 {
        match self {
            // Within a kilometre the two differ by less than a micrometre.
            Self::Globe if metres > 1000.0 => {
                2.0 * EARTH_RADIUS * (metres / (2.0 * EARTH_RADIUS)).min(FRAC_PI_2).sin()
            }
            _ => metres,
        }
    }

    /// The metres between two positions.
    pub(crate) fn length(self, [from, to]: [[f64; 2]; 2]) -> f64 {
        self.distance(self.point(from), self.point(to))
    }

    /// The same to a thousandth, and several times faster.
    #[inline]
    pub(crate) fn rough_length(self, course @ [from, to]: [[f64; 2]; 2]) -> f64 {
        let (across, up) = (to[0] - from[0], to[1] - from[1]);
        if self == Self::Plane || across.abs() + up.abs() > 1.0 {
            return self.length(course);
        }
        let across = across * f64::from((from[1].midpoint(to[1]) as f32).to_radians().cos());
        (across * across + up * up).sqrt().to_radians() * EARTH_RADIUS
    }

    /// A box around the shortest line between two positions.
    #[inline]
    pub(crate) fn bounds(self, course: [[f64; 2]; 2]) -> Bounds {
        let Bounds { mut low, mut high } = Bounds::around(course);
        if self == Self::Globe {
            let mut across = high[0] - low[0];
            if across >= 180.0 {
                (low[0], high[0], across) = (-180.0, 180.0, 360.0 - across);
            }
            // A great circle bulges towards a pole, by less than this.
            let bulge = across * across.to_radians() / 4.0;
            (low[1], high[1]) = (low[1] - bulge, high[1] + bulge);
        }
        Bounds { low, high }
    }

    /// Whether two boxes meet. On the globe either may run on past the antimeridian.
    #[inline]
    pub(crate) fn overlap(self, a: Bounds, b: Bounds) -> bool {
        let meet = |axis: usize, shift: f64| {
            a.low[axis] + shift <= b.high[axis] && b.low[axis] <= a.high[axis] + shift
        };
        meet(1, 0.0)
            && (meet(0, 0.0) || (self == Self::Globe && (meet(0, 360.0) || meet(0, -360.0))))
    }

    /// The point of the shortest line from `a` to `b` that is nearest to `to`, and the fraction of
    /// the line that comes before it.
    pub(crate) fn foot(self, [a, b]: [Point; 2], to: Point) -> (Point, f64) {
        let (edge, reach) = (minus(b, a), minus(to, a));
        let (foot, fraction) = match self {
            Self::Plane => {
                let fraction = dot(reach, edge) / dot(edge, edge);
                (between(a, b, fraction), fraction)
            }
            Self::Globe => {
                let up = scaled(a, 1.0 / EARTH_RADIUS);
                let ahead = minus(edge, scaled(up, dot(edge, up)));
                let ahead = scaled(ahead, 1.0 / dot(ahead, ahead).sqrt());
                let angle_to = |step| dot(step, ahead).atan2(EARTH_RADIUS + dot(step, up));
                let angle = angle_to(reach);
                let (sin, cos) = angle.sin_cos();
                let foot = array::from_fn(|i| a[i] * cos + ahead[i] * sin * EARTH_RADIUS);
                (foot, angle / angle_to(edge))
            }
        };
        // An edge of no length gives NaN, which falls through to an end.
        if fraction > 0.0 && fraction < 1.0 {
            (foot, fraction)
        } else if chord_squared(a, to) <= chord_squared(b, to) {
            (a, 0.0)
        } else {
            (b, 1.0)
        }
    }

    /// The middle of the box around `positions`, of which there is at least one.
    pub(crate) fn centre(self, positions: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in positions.into_iter().map(|position| self.point(position)) {
            low = array::from_fn(|i| low[i].min(point[i]));
            high = array::from_fn(|i| high[i].max(point[i]));
        }
        self.position(between(low, high, 0.5))
    }
}

pub(crate) fn chord_squared(a: Point, b: Point) -> f64 {
    let step = minus(a, b);
    dot(step, step)
}

pub(crate) fn between(a: Point, b: Point, fraction: f64) -> Point {
    array::from_fn(|i| a[i] + (b[i] - a[i]) * fraction)
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn scaled([x, y, z]: Point, factor: f64) -> Point {
    [x * factor, y * factor, z * factor]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
