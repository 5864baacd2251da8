//! The row kernels, for the workspace's benchmarks. Not a public interface.

pub use super::merge::Kernel;
use super::merge::Merger;
use crate::rows::Slots;
use crate::{Error, Row};

/// Merges rows with one kernel.
pub struct RowMerger(Merger<u64>);

impl RowMerger {
    /// A merger of rows of up to `k` entries, whose neighbors are below `terminal_count`.
    pub fn new(k: usize, terminal_count: usize, kernel: Kernel) -> Result<Self, Error> {
        Merger::new(k, terminal_count, u64::MAX, kernel).map(Self)
    }

    /// The distances of the k best entries of the rows, each moved out by its weight.
    pub fn merge<'a>(&mut self, rows: impl Iterator<Item = (Row<'a, u64>, u64)>) -> &[u64] {
        let slots =
            |row: Row<'a, u64>| Slots { neighbors: row.neighbors(), distances: row.distances() };
        let mut sources = rows.map(|(row, weight)| (slots(row), weight));
        sources.next().map_or(&[], |first| self.0.merge(first, sources).distances)
    }
}
