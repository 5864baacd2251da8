//! From a graph's own coordinates to positions between which lengths are metres on the ground.

use knear_crs::{Crs, Transform};
use knear_graph::{CoordinateSystem, Coordinates};

use crate::space::{Bounds, NOWHERE, Space};

/// Degrees, and projections in true metres, are measured as they are. Feet, Web Mercator and the
/// like are measured on the globe.
#[derive(Clone, Debug)]
pub(crate) struct Ground {
    space: Space,
    /// To degrees and back, unless positions stay as they are.
    transforms: Option<[Transform; 2]>,
}

impl Ground {
    pub(crate) fn of(coordinates: &Coordinates) -> Self {
        let Some(crs) = coordinates.crs().and_then(|text| Crs::parse(text).ok()) else {
            return Self { space: coordinates.system().into(), transforms: None };
        };
        if !crs.is_geographic() && is_true_to_scale(&crs, coordinates) {
            return Self { space: Space::Plane, transforms: None };
        }
        let transforms = [crs.to_degrees(), crs.from_degrees()];
        Self {
            space: Space::Globe,
            transforms: Some(transforms).filter(|[to, _]| !to.is_identity()),
        }
    }

    pub(crate) fn space(&self) -> Space {
        self.space
    }

    pub(crate) fn is_as_given(&self) -> bool {
        self.transforms.is_none()
    }

    /// Where a position in the graph's coordinates is on the ground.
    pub(crate) fn position(&self, position: [f64; 2]) -> [f64; 2] {
        self.transforms.as_ref().map_or(position, |[to, _]| to.apply(position).unwrap_or(NOWHERE))
    }

    /// A position on the ground in the graph's coordinates.
    pub(crate) fn as_given(&self, position: [f64; 2]) -> [f64; 2] {
        self.transforms
            .as_ref()
            .map_or(position, |[_, back]| back.apply(position).unwrap_or(NOWHERE))
    }
}

/// Whether a unit of `crs` is a metre wherever the vertices are.
pub(crate) fn is_true_to_scale(crs: &Crs, coordinates: &Coordinates) -> bool {
    let Bounds { low, high } = Bounds::around(coordinates.positions().iter().copied());
    crs.is_true_to_scale(low, high)
}

/// The metres on the ground in a unit of each axis, in the middle of `coordinates`.
pub fn metres_per_unit(coordinates: &Coordinates) -> [f64; 2] {
    let ground = Ground::of(coordinates);
    let Bounds { low, high } = Bounds::around(coordinates.positions().iter().copied());
    let middle = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
    let step = if coordinates.system() == CoordinateSystem::Degrees { 1e-3 } else { 1.0 };
    [[step, 0.0], [0.0, step]].map(|[east, north]| {
        let ends = [middle, [middle[0] + east, middle[1] + north]];
        let metres = ground.space().length(ends.map(|end| ground.position(end))) / step;
        // The middle may lie outside what the projection covers.
        if metres > 0.0 { metres } else { 1.0 }
    })
}
