//! Catchments as rings on a grid. `page/catchments.js` reads these.

use knear_engine::Stage;

use super::column::Column;
use super::grid::{Cell, Grid};
use super::projection::Point;
use super::simplify::Simplifier;
use super::source::Source;
use crate::Error;
use crate::map::study::Catchment;

/// The finest grid has about this many steps to a straight piece of street.
const STEPS_A_PIECE: f32 = 64.0;
/// How often its step may double before the catchments are left out.
const MOST_DOUBLINGS: u32 = 12;
/// The sides that are straightened at once. A jagged run takes the square of that.
const LONGEST_RUN: usize = 128;

pub(super) struct Areas {
    pub(super) grid: Grid,
    pub(super) is_coarsened: bool,
    pub(super) column: Column,
    pub(super) count: usize,
}

/// The upper limits of the bands, ascending.
pub(super) fn limits(catchments: &[Catchment]) -> Vec<f64> {
    let mut limits: Vec<_> = catchments.iter().filter_map(|it| it.within).collect();
    limits.sort_unstable_by(f64::total_cmp);
    limits.dedup();
    limits
}

impl Areas {
    /// The finest drawing that fits `room`, of which only the first is tried unless `may_coarsen`.
    pub(super) fn within(
        source: &Source,
        room: usize,
        may_coarsen: bool,
        stage: Stage,
    ) -> Result<Option<Self>, Error> {
        let project = |ring: &Vec<_>| -> Vec<Point> {
            ring.iter().map(|&position| source.base.projection.project(position)).collect()
        };
        let mut rings = Vec::with_capacity(source.catchments.len());
        for catchment in source.catchments {
            stage.check()?;
            rings.push(catchment.area.polygons.iter().flatten().map(project).collect());
        }
        let finest = source.base.grid_of(STEPS_A_PIECE);
        for doublings in 0..=if may_coarsen { MOST_DOUBLINGS } else { 0 } {
            let grid = Grid { step: finest.step * (doublings as f32).exp2() };
            if let Some((column, count)) = encode(source.catchments, &rings, grid, room, stage)? {
                return Ok(Some(Self { grid, is_coarsened: doublings > 0, column, count }));
            }
        }
        Ok(None)
    }
}

/// For each catchment that the grid leaves anything of: its neighbor, its band and its rings.
fn encode(
    catchments: &[Catchment],
    rings: &[Vec<Vec<Point>>],
    grid: Grid,
    room: usize,
    stage: Stage,
) -> Result<Option<(Column, usize)>, Error> {
    let (limits, mut simplifier) = (limits(catchments), Simplifier::default());
    let (mut column, mut count, mut last) = (Column::default(), 0, Cell::default());
    for (catchment, rings) in catchments.iter().zip(rings) {
        stage.check()?;
        let on_grid = |ring: &Vec<Point>| {
            let mut cells = Vec::new();
            for first in (0..ring.len() - 1).step_by(LONGEST_RUN) {
                let run = &ring[first..ring.len().min(first + LONGEST_RUN + 1)];
                let kept = simplifier.after_first(run, grid.step);
                cells.extend(kept.iter().map(|&point| grid.cell(point)));
            }
            cells.dedup();
            (cells.len() > 2).then_some(cells)
        };
        let rings: Vec<_> = rings.iter().filter(|it| it.len() > 2).filter_map(on_grid).collect();
        if rings.is_empty() {
            continue;
        }
        let is_nearer = |&limit: &f64| catchment.within.is_none_or(|own| limit < own);
        column.number(catchment.neighbor);
        column.number(limits.partition_point(is_nearer) as u32);
        column.number(rings.len() as u32);
        for ring in rings {
            column.number(ring.len() as u32);
            ring.into_iter().for_each(|cell| column.changes(&mut last, cell));
        }
        count += 1;
        if column.size() > room {
            return Ok(None);
        }
    }
    Ok(Some((column, count)))
}
