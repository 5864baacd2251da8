//! Rows as dense vectors. In a small region few terminals matter, so each gets a lane, and a vertex
//! holds one distance a lane. Following an arc is then an add and a minimum, with no ids to match.
//!
//! Why it is exact: a lane only ever holds the length of a real path, and it holds the shortest
//! for each of the vertex's k best, since those are among the k best all along their paths.
//!
//! The kernels are written once for every instruction set. None is generic over the weight, so they
//! are compiled in this crate alone.

use std::marker::PhantomData;

use bytemuck::Zeroable;
use fearless_simd::{Level, dispatch};
use knear_graph::{Vertex, Weight};

use super::keys::infinite;
use super::local::{LocalArcs, LocalId};
use super::merge::Kernel;
use super::shared_rows::SharedRows;
use crate::Error;
use crate::paths::Paths;
use crate::rows::{Rows, Slots, SlotsMut};

mod lane;
mod matrix;
mod network;
mod palette;
mod sorter;
#[cfg(test)]
mod tests;

use lane::{Block, Lane, saturated};
use matrix::Matrix;
pub(super) use matrix::Settling;
use palette::Palette;
use sorter::{BATCH, Sorter};

/// Whole numbers below this are exact as floats.
const EXACT_IN_FLOATS: u64 = 1 << f64::MANTISSA_DIGITS;

/// Room for this many costs nothing until it is touched, and growing would touch each size anew.
const USUAL_BLOCKS: usize = 1 << 16;

/// One thread's room for the dense rows of one region after another.
pub(super) struct Dense {
    level: Level,
    limit: u64,
    is_whole: bool,
    palette: Palette,
    is_narrow: bool,
    vertex_count: usize,
    stride: usize,
    blocks: Vec<Block>,
    /// Not bits, since each arc would then wait for the last to write its word.
    reached: Vec<bool>,
    sorter: Sorter,
    paths: Paths,
}

/// Evaluates `$body` with `$matrix` as the rows, in their kind of lane.
macro_rules! with_matrix {
    ($dense:ident, $matrix:pat => $body:expr) => {{
        let (stride, is_whole) = ($dense.stride, $dense.is_whole);
        let blocks = &mut $dense.blocks[..$dense.vertex_count * stride];
        if $dense.is_narrow {
            let $matrix = Matrix::<u32> { blocks, stride, is_whole, lane: PhantomData };
            $body
        } else {
            let $matrix = Matrix::<f64> { blocks, stride, is_whole, lane: PhantomData };
            $body
        }
    }};
}

impl Dense {
    pub(super) fn new<W: Weight>(
        k: usize,
        terminal_count: usize,
        limit: W,
        kernel: Kernel,
    ) -> Result<Self, Error> {
        Ok(Self {
            level: kernel.level(),
            limit: limit.to_key().min(infinite::<W>() - 1),
            is_whole: W::IS_WHOLE,
            palette: Palette::new(terminal_count)?,
            is_narrow: false,
            vertex_count: 0,
            stride: 0,
            blocks: Vec::with_capacity(USUAL_BLOCKS),
            reached: Vec::new(),
            sorter: Sorter::new(k),
            paths: Paths::default(),
        })
    }

    /// Starts a region of `vertex_count` vertices from the `given` rows, which have no unused slots.
    /// No path within it is longer than `span`. Refuses where that takes more than `most_lanes`,
    /// or whole numbers beyond what a lane holds.
    pub(super) fn load(
        &mut self,
        vertex_count: usize,
        given: &[(LocalId, Slots)],
        span: u64,
        most_lanes: usize,
    ) -> bool {
        let Some(farthest) = self.palette.collect(given.iter().map(|&(_, row)| row), most_lanes)
        else {
            self.paths.crowded += 1;
            return false;
        };
        let (lane_count, longest) = (self.palette.terminals.len(), farthest.saturating_add(span));
        if self.is_whole && longest >= EXACT_IN_FLOATS {
            self.paths.too_long += 1;
            return false;
        }
        // A row whose sort keys saturate is still right, but slow.
        let fits_keys = farthest < u64::from(saturated(Sorter::bits(lane_count)) / 2);
        self.is_narrow = self.is_whole && longest < u32::FAR.into() && fits_keys;
        let (lane_size, limit, count) = if self.is_narrow {
            (size_of::<u32>(), longest, &mut self.paths.narrow)
        } else {
            (size_of::<f64>(), if self.is_whole { longest } else { u64::MAX }, &mut self.paths.wide)
        };
        *count += 1;
        self.sorter.start(self.palette.terminals.iter().copied(), limit.min(self.limit));
        self.vertex_count = vertex_count;
        self.stride = (lane_count * lane_size).div_ceil(size_of::<Block>());
        if self.blocks.len() < vertex_count * self.stride {
            self.blocks.resize(vertex_count * self.stride, Block::zeroed());
        }
        with_matrix!(self, mut matrix => {
            dispatch!(self.level, simd => matrix.load(simd, &self.palette, given))
        });
        true
    }

    /// Passes the rows of `entrances` up the links, and tells which vertices they reach.
    pub(super) fn ascend(&mut self, entrances: &[(LocalId, Slots)], links: LocalArcs) -> &[bool] {
        self.reached.clear();
        self.reached.resize(self.vertex_count, false);
        entrances.iter().for_each(|&(local, _)| self.reached[usize::from(local)] = true);
        with_matrix!(self, mut matrix => {
            dispatch!(self.level, simd => matrix.ascend(simd, links, &mut self.reached))
        });
        &self.reached
    }

    /// Passes all rows down the links.
    pub(super) fn descend(&mut self, links: LocalArcs) {
        with_matrix!(self, mut matrix => {
            dispatch!(self.level, simd => matrix.descend(simd, links))
        });
    }

    /// Relaxes `arcs` until no row improves or `budget` is spent, and returns the work.
    pub(super) fn settle(&mut self, arcs: LocalArcs, state: &mut Settling, budget: usize) -> usize {
        state.bounds.iter_mut().for_each(|bound| *bound = self.sorter.limit.min(*bound));
        with_matrix!(self, mut matrix => {
            dispatch!(self.level, simd => matrix.settle(simd, arcs, state, budget))
        })
    }

    /// Writes the k best of each of `locals` to the same row of `out`.
    pub(super) fn sort_into(&mut self, locals: &[LocalId], out: &mut Rows) {
        with_matrix!(self, matrix => {
            for (index, &local) in locals.iter().enumerate() {
                write_row(self.level, &mut self.sorter, &matrix, locals, index, out.row_mut(local.into()));
            }
        });
    }

    /// Writes the k best of each of `locals` to the row of its vertex. That ends the region.
    pub(super) fn sort_out(&mut self, locals: &[LocalId], vertices: &[Vertex], out: &SharedRows) {
        if let Some(ids) = out.ids {
            let names = self.palette.terminals.iter().map(|&terminal| ids[terminal as usize]);
            self.sorter.start(names, self.sorter.limit);
        }
        with_matrix!(self, matrix => out.write(vertices, |index, row| {
            write_row(self.level, &mut self.sorter, &matrix, locals, index, row);
        }));
    }

    pub(super) fn lane_count(&self) -> usize {
        self.palette.terminals.len()
    }

    /// What was done so far.
    pub(super) fn paths(&self) -> Paths {
        Paths { sorted_exactly: self.sorter.doubtful_count, ..self.paths }
    }
}

/// Writes the k best of `locals[index]`. Call it for each index in turn, from 0.
#[inline(always)]
fn write_row<L: Lane>(
    level: Level,
    sorter: &mut Sorter,
    matrix: &Matrix<L>,
    locals: &[LocalId],
    index: usize,
    out: SlotsMut,
) {
    if index.is_multiple_of(BATCH) {
        sort_batch(level, sorter, matrix, &locals[index..]);
    }
    sorter.write::<L>(bytemuck::cast_slice(matrix.row(locals[index])), matrix.is_whole, index, out);
}

#[inline(never)]
fn sort_batch<L: Lane>(level: Level, sorter: &mut Sorter, matrix: &Matrix<L>, batch: &[LocalId]) {
    dispatch!(level, simd => sorter.sort(simd, matrix, batch));
}
