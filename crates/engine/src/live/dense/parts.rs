//! The columns of all parts, in one stretch of memory: a change reads a hundred parts or so, and
//! would otherwise wait for the page of each.

use fearless_simd::{prelude::*, u32x16};
use knear_graph::memory::{self, OutOfMemory};

use super::column::{Column, Lane, Lanes};
use super::part::Part;
use crate::rows::NO_NEIGHBOR;
use crate::tuned::prefetch::{prefetch_ends, prefetch_item};

/// How many numbers are compared at once. So many unused ones follow the last block.
const GROUP: usize = 16;

/// A part's `last` stands at `start`, and `len` columns follow it.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    len: u32,
    capacity: u32,
}

#[derive(Clone)]
pub(super) struct Parts<L> {
    blocks: Vec<Block>,
    columns: Vec<Column<L>>,
    /// The terminal of each column.
    numbers: Vec<u32>,
    column_count: usize,
    /// How many columns lie in blocks that their parts have left.
    abandoned: usize,
}

impl<L: Lane> Parts<L> {
    /// Parts that end at these `lasts`, and expect about `usual` columns each. It sets addresses aside
    /// for a mean of `most`, so that no change has to ask for memory.
    pub(super) fn new(
        lasts: impl ExactSizeIterator<Item = Column<L>>,
        usual: usize,
        most: usize,
    ) -> Result<Self, OutOfMemory> {
        let room = lasts.len() * (capacity_for(most) + 1);
        let (columns, numbers) = (memory::room(room)?, memory::room(room + GROUP)?);
        let mut parts =
            Self { blocks: Vec::new(), columns, numbers, column_count: 0, abandoned: 0 };
        for last in lasts {
            let block = parts.allot(capacity_for(usual));
            parts.columns[block.start] = last;
            parts.blocks.push(block);
        }
        Ok(parts)
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.len()
    }

    /// Of all parts together.
    pub(super) fn column_count(&self) -> usize {
        self.column_count
    }

    #[inline(always)]
    pub(super) fn get(&self, part: usize) -> Part<'_, L> {
        let Block { start, len, .. } = self.blocks[part];
        let span = start + 1..start + 1 + len as usize;
        Part {
            last: &self.columns[start],
            columns: &self.columns[span.clone()],
            numbers: &self.numbers[span],
        }
    }

    #[inline(always)]
    pub(super) fn last_mut(&mut self, part: usize) -> &mut Column<L> {
        &mut self.columns[self.blocks[part].start]
    }

    #[inline(always)]
    pub(super) fn column(&self, part: usize, column: usize) -> &Column<L> {
        &self.columns[self.blocks[part].start + 1 + column]
    }

    #[inline(always)]
    pub(super) fn column_mut(&mut self, part: usize, column: usize) -> &mut Column<L> {
        &mut self.columns[self.blocks[part].start + 1 + column]
    }

    #[inline(always)]
    pub(super) fn column_of<S: Simd>(&self, simd: S, part: usize, number: u32) -> Option<usize> {
        let (Block { start, len, .. }, mut first) = (self.blocks[part], 0);
        while first < len as usize {
            let numbers = u32x16::from_slice(simd, &self.numbers[start + 1 + first..][..GROUP]);
            let found = numbers.simd_eq(number).to_bitmask();
            if found != 0 {
                let column = first + found.trailing_zeros() as usize;
                return (column < len as usize).then_some(column);
            }
            first += GROUP;
        }
        None
    }

    /// Gives a terminal a column in which it is nowhere near.
    #[inline(always)]
    pub(super) fn open(&mut self, part: usize, number: u32) -> usize {
        if self.blocks[part].len == self.blocks[part].capacity {
            self.enlarge(part);
        }
        let Block { start, len, .. } = &mut self.blocks[part];
        let column = *len as usize;
        (*len, self.column_count) = (*len + 1, self.column_count + 1);
        self.columns[*start + 1 + column] = Column::FAR;
        self.numbers[*start + 1 + column] = number;
        column
    }

    /// The part's last column takes the place of this one.
    #[inline(always)]
    pub(super) fn close(&mut self, part: usize, column: usize) {
        let Block { start, len, .. } = &mut self.blocks[part];
        let (gap, end) = (*start + 1 + column, *start + *len as usize);
        (self.columns[gap], self.numbers[gap]) = (self.columns[end], self.numbers[end]);
        (*len, self.column_count) = (*len - 1, self.column_count - 1);
    }

    /// Asks for a part's first terminals.
    #[inline(always)]
    pub(super) fn prefetch_head(&self, part: usize) {
        prefetch_ends(&self.numbers, self.blocks[part].start + 1, GROUP);
    }

    #[inline(always)]
    pub(super) fn prefetch_column(&self, part: usize, column: usize) {
        prefetch_item(&self.columns, self.blocks[part].start);
        prefetch_item(&self.columns, self.blocks[part].start + 1 + column);
    }

    /// Asks for these `lanes` of all of a part's columns.
    #[inline(always)]
    pub(super) fn prefetch(&self, part: usize, lanes: Lanes) {
        for at in Column::<L>::vectors_with(lanes) {
            self.get(part).columns.iter().for_each(|column| column.prefetch(at));
        }
    }

    /// Moves a part to a larger block at the end.
    #[cold]
    fn enlarge(&mut self, part: usize) {
        let old = self.blocks[part];
        let block = self.allot(capacity_for(old.len as usize));
        self.relocate(part, block.start, block.capacity);
        self.abandoned += old.capacity as usize + 1;
        if self.abandoned > self.columns.len() / 4 {
            self.close_up();
        }
    }

    /// Moves all blocks together, and cuts down those that are too large.
    fn close_up(&mut self) {
        let (mut order, mut end) = (Vec::from_iter(0..self.len()), 0);
        order.sort_unstable_by_key(|&part| self.blocks[part].start);
        for part in order {
            let Block { len, capacity, .. } = self.blocks[part];
            let capacity = capacity.min(capacity_for(len as usize) as u32);
            self.relocate(part, end, capacity);
            end += capacity as usize + 1;
        }
        self.columns.truncate(end);
        self.abandoned = 0;
    }

    fn relocate(&mut self, part: usize, start: usize, capacity: u32) {
        let Block { start: old, len, .. } = self.blocks[part];
        self.columns.copy_within(old..=old + len as usize, start);
        self.numbers.copy_within(old..=old + len as usize, start);
        self.blocks[part] = Block { start, len, capacity };
    }

    fn allot(&mut self, capacity: usize) -> Block {
        let start = self.columns.len();
        self.columns.resize(start + 1 + capacity, Column::FAR);
        self.numbers.resize(self.columns.len() + GROUP, NO_NEIGHBOR);
        Block { start, len: 0, capacity: capacity as u32 }
    }
}

/// How many columns a part that has `len` may come to, before it is tidied.
pub(super) fn roomy(len: usize) -> usize {
    len + (len / 4).max(4)
}

/// Tidying may drop few columns, and a part should not have to move whenever it does.
fn capacity_for(len: usize) -> usize {
    roomy(roomy(len))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::live::dense::column::LANES;

    #[test]
    fn parts_that_grow_keep_their_columns_within_the_room_set_aside() {
        let mark = |part: usize, number: u32| 1000 * part as i32 + number as i32;
        let lasts = (0..20).map(|part| Column([part; LANES]));
        let mut parts = Parts::<i32>::new(lasts, 0, 100).unwrap();
        let room = parts.columns.capacity();
        for number in 0..80 {
            for part in 0..parts.len() {
                let column = parts.open(part, number);
                *parts.column_mut(part, column) = Column([mark(part, number); LANES]);
            }
        }
        for part in 0..parts.len() {
            let Part { last, columns, numbers } = parts.get(part);
            assert_eq!((last.0[0], numbers), (part as i32, &Vec::from_iter(0..80)[..]));
            assert!(columns.iter().map(|it| it.0[0]).eq((0..80).map(|it| mark(part, it))));
        }
        assert_eq!(parts.columns.capacity(), room);
    }
}
