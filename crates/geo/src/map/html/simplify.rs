//! Douglas and Peucker's simplification of a line.

use super::projection::{Point, distance};

/// Holds its buffers from one line to the next.
#[derive(Default)]
pub(super) struct Simplifier {
    spans: Vec<[usize; 2]>,
    kept: Vec<Point>,
}

impl Simplifier {
    /// The points after the first that keep `path` within `tolerance` of its course.
    pub(super) fn after_first(&mut self, path: &[Point], tolerance: f32) -> &[Point] {
        self.kept.clear();
        self.spans.push([0, path.len() - 1]);
        while let Some([first, last]) = self.spans.pop() {
            let strays = (first + 1..last).map(|at| (stray(path[at], path[first], path[last]), at));
            match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((most, at)) if most > tolerance => {
                    self.spans.extend([[at, last], [first, at]])
                }
                _ => self.kept.push(path[last]),
            }
        }
        &self.kept
    }
}

/// How far `point` is from the straight piece between `a` and `b`.
fn stray(point: Point, a: Point, b: Point) -> f32 {
    let [east, north] = [b[0] - a[0], b[1] - a[1]];
    let along =
        ((point[0] - a[0]) * east + (point[1] - a[1]) * north) / (east * east + north * north);
    let along = if along.is_nan() { 0.0 } else { along.clamp(0.0, 1.0) };
    distance(point, [a[0] + along * east, a[1] + along * north])
}
