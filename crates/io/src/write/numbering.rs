//! DIMACS and Matrix Market number from 1, and have no place for other ids but comments.

use std::io::{self, Write};

use knear_graph::{Id, Ids, Weight};

use super::digits::{push_exact, push_whole};
use crate::{Warning, WarningKind, error::Place};

pub(super) fn count_from_one(ids: &Ids) -> bool {
    *ids == Ids::consecutive(1, ids.len())
}

/// Writes a comment `PREFIX NUMBER ID` for each id.
pub(super) fn write_key<'a>(
    out: &mut impl Write,
    prefix: &str,
    ids: impl Iterator<Item = Id<'a>>,
) -> io::Result<()> {
    (1u64..).zip(ids).try_for_each(|(number, id)| match id {
        Id::Number(id) => writeln!(out, "{prefix} {number} {id}"),
        Id::Text(id) => writeln!(out, "{prefix} {number} {id:?}"),
    })
}

pub(super) fn renumbered_warning(place: &Place) -> Warning {
    let message = "this format numbers from 1, so the ids are kept only in its comments";
    Warning::new(place.clone(), WarningKind::Lossy, message)
}

pub(super) fn matrix_banner<W: Weight>() -> String {
    let field = if W::IS_WHOLE { "integer" } else { "real" };
    format!("%%MatrixMarket matrix coordinate {field} general")
}

/// Appends the line `ROW COLUMN VALUE`, for a row and a column that count from 0.
pub(super) fn push_entry<W: Weight>(text: &mut Vec<u8>, row: u64, column: u32, value: W) {
    for index in [row, column.into()] {
        push_whole(text, index + 1);
        text.push(b' ');
    }
    push_exact(text, value);
    text.push(b'\n');
}
