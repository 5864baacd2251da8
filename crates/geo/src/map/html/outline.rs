//! The streets as the page draws them, and the vertices that colour them. `page/streets.js` and
//! `page/spots.js` read these.

use knear_engine::Stage;
use knear_graph::Vertex;

use super::column::Column;
use super::grid::{Cell, Grid, Key};
use super::lines::{BATCH, Lines};
use super::rows::Precision;
use super::source::Source;
use crate::Error;

pub(super) struct Outline {
    pub(super) grid: Grid,
    /// The vertices that are kept, in the page's order.
    pub(super) vertices: Vec<(Key, Vertex)>,
    /// The cell and the shades of each.
    pub(super) spots: Column,
    pub(super) streets: Column,
    pub(super) street_count: usize,
    pub(super) bend_count: usize,
}

impl Outline {
    /// Every vertex and every street.
    pub(super) fn whole(source: &Source, stage: Stage) -> Result<Self, Error> {
        let grid = source.finest_grid();
        let vertices = grid.sorted((0..).zip(source.points.iter().copied()));
        let mut numbers = vec![0; source.points.len()];
        for (number, &(_, vertex)) in (0..).zip(&vertices) {
            numbers[vertex as usize] = number;
        }
        let order = in_order(&source.lines, &numbers);
        Self::encode(source, &source.lines, &order, (grid, Precision::Float), vertices, stage)
    }

    /// The `lines` and their ends alone. Ends in one cell of the grid become one.
    pub(super) fn reduced(
        source: &Source,
        lines: &Lines,
        (grid, precision): (Grid, Precision),
        stage: Stage,
    ) -> Result<Self, Error> {
        let mut is_end = vec![false; source.points.len()];
        for end in lines.list.iter().flat_map(|line| line.ends) {
            is_end[end as usize] = true;
        }
        let all = (0..).zip(source.points.iter().copied());
        let mut vertices = grid.sorted(all.filter(|&(vertex, _)| is_end[vertex as usize]));
        stage.report(1, 4)?;
        let mut numbers = vec![0; source.points.len()];
        for (number, cell) in (0..).zip(vertices.chunk_by(|a, b| a.0 == b.0)) {
            cell.iter().for_each(|&(_, vertex)| numbers[vertex as usize] = number);
        }
        vertices.dedup_by_key(|&mut (key, _)| key);

        let mut order = in_order(lines, &numbers);
        let is_straight = |it: &Placed| lines.bends_of(&lines.list[it.line as usize]).is_empty();
        order.retain(|it| it.ends[0] != it.ends[1] || !is_straight(it));
        order.dedup_by(|a, b| a.ends == b.ends && is_straight(a) && is_straight(b));
        Self::encode(source, lines, &order, (grid, precision), vertices, stage.part(0.5, 1.0))
    }

    pub(super) fn size(&self) -> usize {
        self.spots.size() + self.streets.size()
    }

    fn encode(
        source: &Source,
        lines: &Lines,
        order: &[Placed],
        (grid, precision): (Grid, Precision),
        vertices: Vec<(Key, Vertex)>,
        stage: Stage,
    ) -> Result<Self, Error> {
        let cell = |&(_, vertex): &(Key, Vertex)| grid.cell(source.points[vertex as usize]);
        let cells: Vec<Cell> = vertices.iter().map(cell).collect();
        let mut spots = SpotWriter::default();
        for (done, (&(_, vertex), &cell)) in vertices.iter().zip(&cells).enumerate() {
            if done % BATCH == 0 {
                stage.part(0.0, 0.5).report(done, cells.len())?;
            }
            spots.push(cell, source.vertices.rows.shades(vertex, precision));
        }

        let (mut streets, mut bend_count, mut last_start) = (Column::default(), 0, 0);
        for (done, &Placed { ends: [start, end], line, is_turned }) in order.iter().enumerate() {
            if done % BATCH == 0 {
                stage.part(0.5, 1.0).report(done, order.len())?;
            }
            let line = &lines.list[line as usize];
            let bends = lines.bends_of(line);
            streets.number(start - last_start);
            streets.number(end - start);
            streets.number((bends.len() as u32) << 1 | u32::from(line.is_dead_end));
            let mut last = cells[start as usize];
            for at in 0..bends.len() {
                let bend = bends[if is_turned { bends.len() - 1 - at } else { at }];
                streets.changes(&mut last, grid.cell(bend));
            }
            bend_count += bends.len();
            last_start = start;
        }
        let street_count = order.len();
        Ok(Self { grid, vertices, spots: spots.column, streets, street_count, bend_count })
    }
}

/// Writes where each spot is and what colours it, as changes from the spot before.
#[derive(Default)]
pub(super) struct SpotWriter {
    pub(super) column: Column,
    cell: Cell,
    shades: [u32; 3],
}

impl SpotWriter {
    pub(super) fn push(&mut self, cell: Cell, shades: [u32; 3]) {
        self.column.changes(&mut self.cell, cell);
        self.column.changes(&mut self.shades, shades);
    }
}

/// A line whose ends have the page's numbers, the lower first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placed {
    ends: [u32; 2],
    line: u32,
    is_turned: bool,
}

fn in_order(lines: &Lines, numbers: &[u32]) -> Vec<Placed> {
    let ends = lines.list.iter().map(|line| line.ends.map(|end| numbers[end as usize]));
    let place = |(line, [a, b]): (u32, [u32; 2])| Placed {
        ends: [a.min(b), a.max(b)],
        line,
        is_turned: b < a,
    };
    let mut order: Vec<_> = (0..).zip(ends).map(place).collect();
    order.sort_unstable();
    order
}
