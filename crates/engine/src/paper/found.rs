//! The note's D′(v) and c_v: the neighbors that each vertex has so far, and their number.

use knear_graph::{Vertex, Weight, memory};

use super::Event;
use crate::{Error, problem::Problem, progress::Stage, rows::Rows};

/// How many steps of an engine lie between two looks at the progress handle.
pub(super) const STEPS_PER_REPORT: usize = 1024;

pub(super) struct Found<'a> {
    rows: Rows,
    counts: Vec<u32>,
    total: usize,
    steps: usize,
    stage: Stage<'a>,
}

impl<'a> Found<'a> {
    pub(super) fn new<W: Weight>(problem: &Problem<'a, W>) -> Result<Self, Error> {
        let rows = Rows::empty(problem.vertex_count(), problem.k)?;
        let counts = memory::zeroed(problem.vertex_count())?;
        Ok(Self { rows, counts, total: 0, steps: 0, stage: problem.stage })
    }

    /// Whether c_v = k.
    #[inline]
    pub(super) fn is_full(&self, vertex: Vertex) -> bool {
        self.counts[vertex as usize] as usize == self.rows.width
    }

    /// Makes the event's source the next neighbor of its vertex.
    #[inline]
    pub(super) fn add(&mut self, event: Event) {
        let count = &mut self.counts[event.vertex as usize];
        self.rows.set(event.vertex, *count as usize, event.source, event.distance);
        *count += 1;
        self.total += 1;
    }

    /// Now and then reports how full the table is, and fails if the solve is cancelled.
    #[inline]
    pub(super) fn step(&mut self) -> Result<(), Error> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_REPORT) {
            self.stage.report(self.total, self.rows.count * self.rows.width)?;
        }
        Ok(())
    }

    pub(super) fn into_rows(self) -> Rows {
        self.rows
    }
}
