//! Which points of the lines count as one.
//!
//! Ends within the tolerance of one another are one, however long the chain. Any other point goes
//! to the nearest that is there already, and draws no further ones to it: a chain of those would
//! shrink a finely drawn line to nothing. Points come in the order of their positions, so the order
//! of the lines cannot matter.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use knear_engine::Stage;

use super::{grid::Grid, sets::Sets};
use crate::Error;
use crate::space::Point;

/// An end within this share of the tolerance of another is not searched from again. That bounds
/// the points in a cell.
const SAME_END: f64 = 1.0 / 16.0;

pub(super) struct Clusters {
    /// The cluster of each point.
    pub(super) of_point: Vec<u32>,
    /// The point that stands for each cluster. Some numbers are not in use.
    pub(super) leaders: Vec<u32>,
}

impl Clusters {
    pub(super) fn new(
        lines: &[Range<usize>],
        (positions, points): (&[[f64; 2]], &[Point]),
        tolerance: f64,
        stage: Stage,
    ) -> Result<Self, Error> {
        let mut ends = FixedBitSet::with_capacity(points.len());
        ends.extend(lines.iter().flat_map(|line| [line.start, line.end - 1]));
        let key = |at: usize| (!ends[at], positions[at].map(ordered), at as u32);
        let mut order: Vec<_> = (0..points.len()).map(key).collect();
        order.sort_unstable();

        let (mut grid, mut sets) = (Grid::new(tolerance), Sets::default());
        let (mut of_point, mut leaders, mut near) = (vec![0; points.len()], Vec::new(), Vec::new());
        for (done, twins) in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).enumerate() {
            if done.is_multiple_of(4096) {
                stage.report(done, points.len())?;
            }
            let (is_inner, _, first) = twins[0];
            near.clear();
            grid.for_each_near(points[first as usize], |other, gap| near.push((gap, other)));
            let nearest = near.iter().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let cluster = match nearest {
                Some(&(gap, other)) if is_inner || gap <= tolerance * SAME_END => other,
                _ => {
                    grid.add(points[first as usize]);
                    leaders.push(first);
                    sets.add()
                }
            };
            if !is_inner {
                near.iter().for_each(|&(_, other)| sets.unite(cluster, other));
            }
            twins.iter().for_each(|&(.., at)| of_point[at as usize] = cluster);
        }
        of_point.iter_mut().for_each(|cluster| *cluster = sets.find(*cluster));
        Ok(Self { of_point, leaders })
    }
}

/// An integer that orders as `value` does. The two zeros are one.
pub(super) fn ordered(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
