//! A table that threads write scattered rows to, side by side.

use std::sync::{Mutex, PoisonError};

use knear_graph::Vertex;

use super::prefetch::RowAddresses;
use crate::rows::{Block, Rows, Slots, SlotsMut};

const ROWS_PER_LOCK: usize = 1 << 9;
/// How many rows ahead the table is asked for.
const LOOK_AHEAD: usize = 16;

pub(super) struct SharedRows<'a> {
    blocks: Vec<Mutex<Block<'a>>>,
    addresses: RowAddresses,
    /// What the rows list in place of each terminal's number.
    pub(super) ids: Option<&'a [u32]>,
}

impl<'a> SharedRows<'a> {
    pub(super) fn new(rows: &'a mut Rows, ids: Option<&'a [u32]>) -> Self {
        let addresses = RowAddresses::of(rows);
        Self { blocks: rows.blocks_mut(ROWS_PER_LOCK).map(Mutex::new).collect(), addresses, ids }
    }

    /// Gives `write` each position in `vertices` with that vertex's row. It is quickest where they
    /// ascend.
    #[inline(always)]
    pub(super) fn write(&self, vertices: &[Vertex], mut write: impl FnMut(usize, SlotsMut)) {
        let block_of = |vertex: Vertex| vertex as usize / ROWS_PER_LOCK;
        vertices.iter().take(LOOK_AHEAD).for_each(|&vertex| self.addresses.prefetch(vertex));
        let mut position = 0;
        while let Some(&first) = vertices.get(position) {
            let lock = self.blocks[block_of(first)].lock();
            let mut block = lock.unwrap_or_else(PoisonError::into_inner);
            while let Some(&vertex) = vertices.get(position)
                && block_of(vertex) == block_of(first)
            {
                if let Some(&ahead) = vertices.get(position + LOOK_AHEAD) {
                    self.addresses.prefetch(ahead);
                }
                write(position, block.row_mut(vertex));
                position += 1;
            }
        }
    }

    /// Copies the row for each position in `vertices`, from terminals' numbers to their ids.
    pub(super) fn copy<'b>(&self, vertices: &[Vertex], row: impl Fn(usize) -> Slots<'b>) {
        self.write(vertices, |position, mut out| match self.ids {
            Some(ids) => out.assign_renamed(row(position), ids),
            None => out.assign(row(position)),
        });
    }
}
