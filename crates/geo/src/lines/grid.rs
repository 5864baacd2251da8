//! Finds the points within a fixed distance of another, while points are being added.

use foldhash::HashMap;

use crate::space::{Point, chord_squared};

/// A cell is this many times the radius, so that most searches stay in one or two.
const CELL_RADII: f64 = 8.0;
const NONE: u32 = u32::MAX;

pub(super) struct Grid {
    radius: f64,
    /// The last point of each cell. Cells far apart may share a key, which costs only time.
    last: HashMap<[u32; 3], u32>,
    /// Each point, and the one before it in its cell.
    points: Vec<(Point, u32)>,
}

impl Grid {
    pub(super) fn new(radius: f64) -> Self {
        Self { radius, last: HashMap::default(), points: Vec::new() }
    }

    /// Points are numbered in the order in which they are added.
    pub(super) fn add(&mut self, point: Point) {
        let key = point.map(|value| self.cell(value) as u32);
        let before = self.last.insert(key, self.points.len() as u32);
        self.points.push((point, before.unwrap_or(NONE)));
    }

    /// Visits the number of each point within the radius, with its distance.
    pub(super) fn for_each_near(&self, point: Point, mut visit: impl FnMut(u32, f64)) {
        let [xs, ys, zs] =
            point.map(|it| self.cell(it - self.radius)..=self.cell(it + self.radius));
        for x in xs {
            for y in ys.clone() {
                for z in zs.clone() {
                    let mut at = *self.last.get(&[x, y, z].map(|it| it as u32)).unwrap_or(&NONE);
                    while let Some(&(other, before)) = self.points.get(at as usize) {
                        let distance = chord_squared(point, other).sqrt();
                        if distance <= self.radius {
                            visit(at, distance);
                        }
                        at = before;
                    }
                }
            }
        }
    }

    /// Rounding puts the plane z = 0 in the middle of a cell.
    fn cell(&self, value: f64) -> i64 {
        (value / (self.radius * CELL_RADII)).round() as i64
    }
}
