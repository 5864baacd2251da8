//! Working out the rows of one cell, in a buffer that stays in the cache.

use std::sync::{Mutex, PoisonError};

use knear_graph::{Vertex, Weight};

use super::hierarchy::{Cell, Hierarchy, Link, LocalId};
use super::keys::infinite;
use super::merge::{Merger, Source};
use super::row_list::RowList;
use crate::problem::Problem;
use crate::rows::{Block, Rows, Slots};
use crate::{Direction, Error};

/// Cells write to the table side by side, each locking this many rows at a time.
pub(super) const ROWS_PER_LOCK: usize = 1 << 12;

const NO_ROW: Slots = Slots { neighbors: &[], distances: &[] };

/// One thread's room for the rows of one cell, by local id.
pub(super) struct CellRows<W> {
    rows: Rows,
    /// Other rows are empty, whatever their slots hold.
    is_written: Vec<bool>,
    merger: Merger<W>,
    is_inbound: bool,
}

impl<W: Weight> CellRows<W> {
    pub(super) fn new(problem: &Problem<W>, hierarchy: &Hierarchy<W>) -> Result<Self, Error> {
        let cells = hierarchy.levels.iter().flat_map(|level| &level.cells);
        let locals = cells.map(Cell::vertex_count).max().unwrap_or(0);
        Ok(Self {
            rows: Rows::unwritten(locals, problem.k)?,
            is_written: vec![false; locals],
            merger: Merger::for_problem(problem)?,
            is_inbound: problem.direction == Direction::Inbound,
        })
    }

    /// Moves entrances up the order of elimination. Returns those that each eliminated vertex has
    /// when it goes, and those that reach the next level's vertices.
    pub(super) fn ascend(
        &mut self,
        cell: &Cell,
        entrances: &[(LocalId, Slots)],
    ) -> (RowList, RowList) {
        let (mut kept, mut passed_on) = (RowList::default(), RowList::default());
        if entrances.is_empty() {
            return (kept, passed_on);
        }
        self.is_written.fill(false);
        for &(local, row) in entrances {
            self.absorb(local, (row, 0));
        }
        let mut end = 0;
        for &(local, link_count) in &cell.order {
            end += usize::from(link_count);
            if !self.is_written[usize::from(local)] {
                continue;
            }
            kept.push(local.into(), self.rows.row(local.into()).trimmed());
            let row = kept.newest_first().next().map_or(NO_ROW, |(_, row)| row);
            for link in &cell.links[end - usize::from(link_count)..end] {
                let weight = link.weight(!self.is_inbound);
                if weight < infinite::<W>() {
                    self.absorb(link.local, (row, weight));
                }
            }
        }
        for &(local, vertex) in &cell.survivors {
            if self.is_written[usize::from(local)] {
                passed_on.push(vertex, self.rows.row(local.into()).trimmed());
            }
        }
        (kept, passed_on)
    }

    /// Merges one more row into that of `local`.
    #[inline(always)]
    fn absorb(&mut self, local: LocalId, source: Source) {
        let merged = if std::mem::replace(&mut self.is_written[usize::from(local)], true) {
            self.merger.merge((self.rows.row(local.into()), 0), std::iter::once(source))
        } else {
            self.merger.merge(source, std::iter::empty())
        };
        self.rows.row_mut(local.into()).assign(merged);
    }

    /// Works out every row of the cell, from the entrances that it kept and the rows above.
    pub(super) fn descend(&mut self, cell: &Cell, kept: &RowList, above: &Rows) {
        for &(local, vertex) in &cell.survivors {
            self.rows.row_mut(local.into()).assign(above.row(vertex));
        }
        let (mut kept, mut start) = (kept.newest_first().peekable(), cell.links.len());
        for &(local, link_count) in cell.order.iter().rev() {
            start -= usize::from(link_count);
            let source =
                |link: &Link| (self.rows.row(link.local.into()), link.weight(self.is_inbound));
            let mut sources = cell.links[start..start + usize::from(link_count)].iter().map(source);
            let first = sources.next().unwrap_or((NO_ROW, 0));
            let merged = match kept.next_if(|&(owner, _)| owner == local.into()) {
                Some((_, own)) => self.merger.merge(first, sources.chain([(own, 0)])),
                None => self.merger.merge(first, sources),
            };
            self.rows.row_mut(local.into()).assign(merged);
        }
    }

    /// Copies the members' rows to the table.
    pub(super) fn copy_out(&self, members: &[Vertex], blocks: &[Mutex<Block>]) {
        let block_of = |vertex: &Vertex| *vertex as usize / ROWS_PER_LOCK;
        let mut locals = 0..;
        for run in members.chunk_by(|a, b| block_of(a) == block_of(b)) {
            let mut block =
                blocks[block_of(&run[0])].lock().unwrap_or_else(PoisonError::into_inner);
            for (&vertex, local) in run.iter().zip(&mut locals) {
                block.row_mut(vertex).assign(self.rows.row(local));
            }
        }
    }
}
