//! What lies inside an outline, by the even-odd rule: holes and parts need no order or winding.

type Position = [f64; 2];

/// An outline whose sides are filed in bands from south to north, so that a test looks at few.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    /// The least and the greatest `[x, y]`. Longitudes run on past the antimeridian.
    bounds: [Position; 2],
    is_on_globe: bool,
    bands: Vec<Vec<[Position; 2]>>,
}

impl Area {
    /// The area within `lines`, which together form closed rings. None if they have no extent.
    pub(crate) fn new(lines: &[Vec<Position>], is_on_globe: bool) -> Option<Self> {
        let &start = lines.iter().flatten().next()?;
        let mut area = Self { bounds: [start; 2], is_on_globe, bands: Vec::new() };
        let pieces = lines.iter().flat_map(|line| line.windows(2));
        let sides: Vec<_> = pieces.map(|side| [side[0], side[1]].map(|at| area.near(at))).collect();
        for corner in sides.iter().flatten() {
            let [low, high] = area.bounds;
            area.bounds =
                [[0, 1].map(|i| low[i].min(corner[i])), [0, 1].map(|i| high[i].max(corner[i]))];
        }
        let [low, high] = area.bounds;
        if !(low[0] < high[0] && low[1] < high[1]) {
            return None;
        }
        area.bands = vec![Vec::new(); sides.len().isqrt()];
        for side in sides {
            let span = area.band_span(side);
            area.bands[span].iter_mut().for_each(|band| band.push(side));
        }
        Some(area)
    }

    pub(crate) fn bounds(&self) -> [Position; 2] {
        self.bounds
    }

    /// Whether `position` is inside, or exactly on the outline.
    pub(crate) fn contains(&self, position: Position) -> bool {
        let (at @ [x, y], [low, high]) = (self.near(position), self.bounds);
        if !((low[0]..=high[0]).contains(&x) && (low[1]..=high[1]).contains(&y)) {
            return false;
        }
        let mut is_inside = false;
        for &[a, b] in &self.bands[self.band(y)] {
            let turn = cross(step(a, b), step(a, at));
            let is_between = |i: usize| a[i].min(b[i]) <= at[i] && at[i] <= a[i].max(b[i]);
            if turn == 0.0 && is_between(0) && is_between(1) {
                return true;
            }
            is_inside ^= (a[1] > y) != (b[1] > y) && (turn > 0.0) == (b[1] > a[1]);
        }
        is_inside
    }

    /// The stretches of a straight piece that lie inside, as fractions of it, in order.
    pub(crate) fn stretches_inside(&self, piece: [Position; 2]) -> Vec<[f64; 2]> {
        let [from, to] = piece.map(|end| self.near(end));
        let ahead = step(from, to);
        let mut cuts = vec![0.0, 1.0];
        for &[a, b] in self.bands[self.band_span([from, to])].iter().flatten() {
            let (side, reach) = (step(a, b), step(from, a));
            let [cut, on_side] =
                [side, ahead].map(|other| cross(reach, other) / cross(ahead, side));
            // Parallel lines give NaN or infinity, and no cut.
            if cut > 0.0 && cut < 1.0 && (0.0..=1.0).contains(&on_side) {
                cuts.push(cut);
            }
        }
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for pair in cuts.windows(2) {
            let middle = pair[0].midpoint(pair[1]);
            if self.contains([0, 1].map(|i| from[i] + ahead[i] * middle)) {
                match stretches.last_mut() {
                    Some([_, end]) if *end == pair[0] => *end = pair[1],
                    _ => stretches.push([pair[0], pair[1]]),
                }
            }
        }
        stretches
    }

    /// The position under the longitude that is nearest to this area's.
    fn near(&self, [x, y]: Position) -> Position {
        let turns = if self.is_on_globe { ((x - self.bounds[0][0]) / 360.0).round() } else { 0.0 };
        [x - 360.0 * turns, y]
    }

    fn band(&self, y: f64) -> usize {
        let [[_, south], [_, north]] = self.bounds;
        (((y - south) / (north - south) * self.bands.len() as f64) as usize)
            .min(self.bands.len() - 1)
    }

    fn band_span(&self, [a, b]: [Position; 2]) -> std::ops::RangeInclusive<usize> {
        self.band(a[1].min(b[1]))..=self.band(a[1].max(b[1]))
    }
}

fn step(from: Position, to: Position) -> Position {
    [to[0] - from[0], to[1] - from[1]]
}

fn cross(a: Position, b: Position) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(low: f64, high: f64) -> Vec<Position> {
        vec![[low, low], [high, low], [high, high], [low, high], [low, low]]
    }

    #[test]
    fn a_hole_is_outside_and_the_outline_inside() {
        let yard = Area::new(&[square(0.0, 8.0), square(2.0, 4.0)], false).unwrap();
        let points = [[1.0, 2.0], [3.0, 3.0], [8.0, 5.0], [2.0, 2.0], [9.0, 8.0], [5.0, 4.0]];
        assert_eq!(points.map(|at| yard.contains(at)), [true, false, true, true, false, true]);
        let across = yard.stretches_inside([[-4.0, 3.0], [12.0, 3.0]]);
        assert_eq!(across, [[0.25, 0.375], [0.5, 0.75]]);
    }

    #[test]
    fn an_area_may_span_the_antimeridian() {
        let ring = vec![[179.0, 0.0], [-179.0, 0.0], [-179.0, 1.0], [179.0, 1.0], [179.0, 0.0]];
        let reef = Area::new(&[ring], true).unwrap();
        assert_eq!([-179.5, 179.5, 0.0].map(|x| reef.contains([x, 0.5])), [true, true, false]);
    }
}
