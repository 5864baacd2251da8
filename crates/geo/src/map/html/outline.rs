//! The streets as the page draws them, and the vertices that colour them. `page/streets.js` and
//! `page/spots.js` read these.

use knear_engine::Stage;
use knear_graph::Vertex;

use super::base::Base;
use super::column::Column;
use super::grid::{Cell, Grid, Key};
use super::lines::{BATCH, Lines};
use super::numbers::{Numbers, Placed};
use super::weights;
use crate::Error;

pub(super) struct Outline {
    pub(super) grid: Grid,
    /// The vertices that are kept, in the page's order.
    pub(super) vertices: Vec<(Key, Vertex)>,
    /// The cell of each.
    pub(super) cells: Column,
    pub(super) streets: Column,
    pub(super) street_count: usize,
    pub(super) bend_count: usize,
    /// Only an outline of every street has these two, and so only that has routes.
    pub(super) weights: Column,
    pub(super) numbers: Option<Numbers>,
}

impl Outline {
    /// Every vertex and every street.
    pub(super) fn whole(base: &Base, stage: Stage) -> Result<Self, Error> {
        let grid = base.finest_grid;
        let vertices = grid.sorted((0..).zip(base.points.iter().copied()));
        let mut numbers = vec![0; base.points.len()];
        for (number, &(_, vertex)) in (0..).zip(&vertices) {
            numbers[vertex as usize] = number;
        }
        let numbers = Numbers::new(base.lines.list.iter().map(|line| line.ends), numbers);
        let outline = Self::encode(base, &base.lines, &numbers.order, grid, vertices, stage)?;
        let weights = weights::encode(&base.lines.weights, &numbers.order);
        Ok(Self { weights, numbers: Some(numbers), ..outline })
    }

    /// The `lines` and their ends alone. Ends in one cell of the grid become one.
    pub(super) fn reduced(
        base: &Base,
        lines: &Lines,
        grid: Grid,
        stage: Stage,
    ) -> Result<Self, Error> {
        let mut is_end = vec![false; base.points.len()];
        for end in lines.list.iter().flat_map(|line| line.ends) {
            is_end[end as usize] = true;
        }
        let all = (0..).zip(base.points.iter().copied());
        let mut vertices = grid.sorted(all.filter(|&(vertex, _)| is_end[vertex as usize]));
        stage.report(1, 4)?;
        let mut numbers = vec![0; base.points.len()];
        for (number, cell) in (0..).zip(vertices.chunk_by(|a, b| a.0 == b.0)) {
            cell.iter().for_each(|&(_, vertex)| numbers[vertex as usize] = number);
        }
        vertices.dedup_by_key(|&mut (key, _)| key);

        let mut order = Numbers::new(lines.list.iter().map(|line| line.ends), numbers).order;
        let is_straight = |it: &Placed| lines.bends_of(&lines.list[it.line as usize]).is_empty();
        order.retain(|it| it.ends[0] != it.ends[1] || !is_straight(it));
        order.dedup_by(|a, b| a.ends == b.ends && is_straight(a) && is_straight(b));
        Self::encode(base, lines, &order, grid, vertices, stage.part(0.5, 1.0))
    }

    pub(super) fn is_whole(&self) -> bool {
        self.numbers.is_some()
    }

    pub(super) fn size(&self) -> usize {
        self.cells.size() + self.streets.size() + self.weights.size()
    }

    fn encode(
        base: &Base,
        lines: &Lines,
        order: &[Placed],
        grid: Grid,
        vertices: Vec<(Key, Vertex)>,
        stage: Stage,
    ) -> Result<Self, Error> {
        let cell = |&(_, vertex): &(Key, Vertex)| grid.cell(base.points[vertex as usize]);
        let cells: Vec<Cell> = vertices.iter().map(cell).collect();
        let (mut column, mut last) = (Column::default(), Cell::default());
        cells.iter().for_each(|&cell| column.changes(&mut last, cell));

        let (mut streets, mut bend_count, mut last_start) = (Column::default(), 0, 0);
        for (done, &Placed { ends: [start, end], line, is_turned }) in order.iter().enumerate() {
            if done % BATCH == 0 {
                stage.part(0.3, 1.0).report(done, order.len())?;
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
        Ok(Self {
            grid,
            vertices,
            cells: column,
            streets,
            street_count: order.len(),
            bend_count,
            weights: Column::default(),
            numbers: None,
        })
    }
}
