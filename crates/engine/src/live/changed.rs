//! The rows that a change has touched, kept so that listing them in order skips all others.

use fixedbitset::{Block, FixedBitSet};
use knear_graph::Vertex;

const BITS: usize = Block::BITS as usize;

#[derive(Clone)]
pub(super) struct Changed {
    rows: FixedBitSet,
    /// The blocks of `rows` that have any.
    blocks: FixedBitSet,
}

impl Changed {
    pub(super) fn new(row_count: usize) -> Self {
        let [rows, blocks] = [row_count, row_count.div_ceil(BITS)].map(FixedBitSet::with_capacity);
        Self { rows, blocks }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, row: Vertex) {
        self.rows.insert(row as usize);
        self.blocks.insert(row as usize / BITS);
    }

    /// All rows in order, after which it has none.
    pub(super) fn take(&mut self) -> Vec<Vertex> {
        let mut rows = Vec::new();
        for block in self.blocks.ones() {
            let mut bits = std::mem::take(&mut self.rows.as_mut_slice()[block]);
            rows.extend((0..bits.count_ones()).map(|_| {
                let bit = bits.trailing_zeros();
                bits &= bits - 1;
                (block * BITS) as Vertex + bit
            }));
        }
        self.blocks.clear();
        rows
    }
}
