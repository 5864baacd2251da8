//! The graph, flattened: what all categories of a page share.

use knear_engine::Stage;
use knear_graph::{Coordinates, LabeledGraph};

use super::grid::Grid;
use super::lines::{BATCH, Lines};
use super::projection::{Point, Projection};
use super::unit::unit;
use crate::Error;

pub(super) struct Base {
    pub(super) projection: Projection,
    pub(super) unit: Option<&'static str>,
    /// Of each vertex.
    pub(super) points: Vec<Point>,
    pub(super) lines: Lines,
    /// A grid as fine as the floats at the edge of the map.
    pub(super) finest_grid: Grid,
}

impl Base {
    pub(super) fn of(
        graph: &LabeledGraph,
        coordinates: &Coordinates,
        stage: Stage,
    ) -> Result<Self, Error> {
        let projection = Projection::of(coordinates);
        let positions = coordinates.positions();
        let mut points = Vec::with_capacity(positions.len());
        for batch in positions.chunks(BATCH) {
            stage.part(0.2, 0.6).report(points.len(), positions.len())?;
            points.extend(batch.iter().map(|&position| projection.project(position)));
        }
        let unit = unit(graph, coordinates, &projection);
        let lines = Lines::of(graph, &projection, &points, stage.part(0.6, 1.0))?;
        let all = points.iter().chain(&lines.bends).flatten();
        let reach = all.fold(0.0, |reach: f32, metres| reach.max(metres.abs()));
        let finest_grid = Grid::within(if reach > 0.0 { reach } else { 1000.0 } * f32::EPSILON);
        Ok(Self { projection, unit, points, lines, finest_grid })
    }

    /// A grid with about this many steps to a straight piece of street.
    pub(super) fn grid_of(&self, steps_a_piece: f32) -> Grid {
        let step = self.lines.usual_piece(&self.points) / steps_a_piece;
        Grid::within(step.max(self.finest_grid.step))
    }
}
