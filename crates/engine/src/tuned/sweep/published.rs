use crate::rows::Rows;

/// The rows that other districts read, as of the last sweep.
pub(super) struct Published {
    pub(super) rows: Rows,
    /// For each row, the least distance that the last sweep changed, or [`UNCHANGED`].
    pub(super) changes: Vec<u64>,
}

pub(super) const UNCHANGED: u64 = u64::MAX;
