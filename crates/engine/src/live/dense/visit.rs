//! What a change keeps track of, part by part.

use super::column::Lanes;

/// What one change has done in a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    /// Where a listed distance came down.
    pub(super) lowered: Lanes,
    /// The same, since the part was last tightened.
    pub(super) loose: Lanes,
    /// The rows that have lost the terminal that is removed.
    pub(super) vacated: Lanes,
    /// Its latest news, if that is still there and is its own.
    pub(super) news: u32,
    /// The number of columns beyond which it is tidied.
    pub(super) tidy_len: u32,
    pub(super) is_touched: bool,
}

/// The outlets of a column whose distances the next parts have not heard.
#[derive(Clone, Copy)]
pub(super) struct News {
    pub(super) part: u32,
    pub(super) column: u32,
    pub(super) lanes: Lanes,
    /// Where it stands in the frontier.
    pub(super) key: u64,
}
