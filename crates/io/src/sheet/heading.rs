//! What the first lines of a text table are found to be.

use super::{Columns, Delimiter};

pub(super) struct Layout {
    pub(super) delimiter: Delimiter,
    pub(super) columns: Columns,
    /// How many lines stand above the first row.
    pub(super) preamble: usize,
    /// The first of those that is neither a comment nor the header.
    pub(super) title: Option<usize>,
    /// Whether the header could be a row, or else the first row a header.
    pub(super) is_doubtful: bool,
    /// Whether commas split the rows as well as the delimiter does.
    pub(super) could_be_csv: bool,
}

/// The first lines that are not blank or comments, each with its index among all.
pub(super) type Lines<'a> = [(usize, &'a str)];
