//! A k-d tree that finds the points near a segment.

use crate::space::{EARTH_RADIUS, Point, Space, between, chord_squared};

const LEAF: usize = 8;

/// Each slice is split at its middle entry, along that entry's axis.
pub(super) struct PointTree {
    space: Space,
    entries: Vec<Entry>,
}

struct Entry {
    point: Point,
    label: u32,
    axis: u8,
}

impl PointTree {
    pub(super) fn new(space: Space, points: impl Iterator<Item = (u32, Point)>) -> Self {
        let mut entries: Vec<_> =
            points.map(|(label, point)| Entry { point, label, axis: 0 }).collect();
        split(&mut entries);
        Self { space, entries }
    }

    /// Visits each point within `radius` of the shortest line between `ends`, with its distance and
    /// the fraction of the line that comes before the nearest spot.
    pub(super) fn for_each_near(
        &self,
        ends: [Point; 2],
        radius: f64,
        mut visit: impl FnMut(u32, f64, f64),
    ) {
        // The surface bulges over the chord.
        let bulge = match self.space {
            Space::Globe => chord_squared(ends[0], ends[1]) / (4.0 * EARTH_RADIUS),
            Space::Plane => 0.0,
        };
        search(&self.entries, ends, radius + bulge, &mut |entry| {
            let (foot, fraction) = self.space.foot(ends, entry.point);
            let gap = chord_squared(foot, entry.point).sqrt();
            if gap <= radius {
                visit(entry.label, gap, fraction);
            }
        });
    }
}

fn split(entries: &mut [Entry]) {
    if entries.len() <= LEAF {
        return;
    }
    let extents = [0, 1, 2].map(|axis| {
        let values = entries.iter().map(|entry| entry.point[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    });
    let axis = (0..3).max_by(|&a, &b| extents[a].total_cmp(&extents[b])).unwrap_or(0);
    let by_axis = |a: &Entry, b: &Entry| a.point[axis].total_cmp(&b.point[axis]);
    let (below, middle, above) = entries.select_nth_unstable_by(entries.len() / 2, by_axis);
    middle.axis = axis as u8;
    split(below);
    split(above);
}

/// Each side gets only the part of the segment that is within `reach` of it.
fn search(entries: &[Entry], ends: [Point; 2], reach: f64, visit: &mut impl FnMut(&Entry)) {
    if entries.len() <= LEAF {
        return entries.iter().for_each(visit);
    }
    let (below, rest) = entries.split_at(entries.len() / 2);
    let (middle, above, axis) = (&rest[0], &rest[1..], usize::from(rest[0].axis));
    let parts = [1.0, -1.0].map(|sign| {
        let [a, b] = ends.map(|end| sign * (end[axis] - middle.point[axis]) - reach);
        let crossing = || between(ends[0], ends[1], a / (a - b));
        match (a <= 0.0, b <= 0.0) {
            (true, true) => Some(ends),
            (true, false) => Some([ends[0], crossing()]),
            (false, true) => Some([crossing(), ends[1]]),
            (false, false) => None,
        }
    });
    if parts.iter().all(Option::is_some) {
        visit(middle);
    }
    for (side, part) in [below, above].into_iter().zip(parts) {
        if let Some(part) = part {
            search(side, part, reach, visit);
        }
    }
}
