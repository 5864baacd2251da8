//! One point in place of an area.

use knear_graph::CoordinateSystem;
use knear_io::geometry::Line;

use super::list::{Extent, Places};
use crate::area::Area;

impl Places {
    /// The same places, with each area as one point inside it.
    #[doc(hidden)]
    #[must_use]
    pub fn with_areas_as_points(&self) -> Self {
        let is_on_globe = self.system == Some(CoordinateSystem::Degrees);
        let mut changed = self.clone();
        for (at, place) in self.places.iter().enumerate() {
            let Extent::Shape(shape) = &place.extent else { continue };
            let widest = shape.outlines.iter().flat_map(|rings| middles(rings, is_on_globe));
            if let Some((_, point)) =
                widest.reduce(|best, it| if it.0 > best.0 { it } else { best })
            {
                std::sync::Arc::make_mut(&mut changed.places)[at].extent = Extent::Point(point);
            }
        }
        changed
    }
}

/// The width and the middle of each stretch inside `rings`, on a level line near their middle that
/// passes no corner. GEOS takes the same line, and so do frames in Python.
fn middles(rings: &[Line], is_on_globe: bool) -> Vec<(f64, [f64; 2])> {
    let Some(area) = Area::new(rings, is_on_globe) else { return Vec::new() };
    let [[west, south], [east, north]] = area.bounds();
    let (heights, centre) = (rings.iter().flatten().map(|&[_, y]| y), south.midpoint(north));
    let below = heights.clone().filter(|&y| y <= centre).fold(south, f64::max);
    let y = below.midpoint(heights.filter(|&y| y > centre).fold(north, f64::min));
    let middle = |[from, to]: [f64; 2]| {
        let x = west + (east - west) * from.midpoint(to);
        ((east - west) * (to - from), [if is_on_globe && x < -180.0 { x + 360.0 } else { x }, y])
    };
    area.stretches_inside([[west, y], [east, y]]).into_iter().map(middle).collect()
}
