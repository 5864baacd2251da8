//! Splits a line into cells.
//!
//! The `csv` crate takes a quote that never closes to run to the end of the file, which loses rows
//! in silence, and it sees no quote after a stray space. Hence this.

use std::ops::Range;

use crate::error::Fault;
use crate::text::{is_space, trim};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Each line is one cell.
    None,
}

impl Delimiter {
    #[inline]
    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Spaces => byte == b' ' || byte == b'\t',
            Self::None => false,
        }
    }

    fn find(self, text: &str) -> usize {
        text.bytes().position(|byte| self.matches(byte)).unwrap_or(text.len())
    }

    /// Drops the spaces that stand before a cell.
    #[inline]
    fn skip_padding(self, text: &str) -> &str {
        match text.as_bytes() {
            [b'!'..=b'~', ..] => text,
            _ => {
                text.trim_start_matches(|c| is_space(c) && (c != '\t' || self != Self::Byte(b'\t')))
            }
        }
    }
}

/// A row's cells, trimmed and unquoted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) line: u64,
    text: String,
    cells: Vec<Range<usize>>,
}

impl Record {
    pub(super) fn of(line: &str, delimiter: Delimiter) -> Self {
        let mut record = Self::default();
        record.split(line, delimiter);
        record
    }

    /// The cell in `column`, which is empty beyond the end of the row.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |span| &self.text[span.clone()])
    }

    /// The cell in `column`, which must hold the id of `what`.
    #[inline]
    pub(crate) fn id(&self, column: usize, what: &str) -> Result<&str, Fault> {
        match self.cell(column) {
            "" => {
                Err(Fault::malformed(format!("the {what} is empty; fill it in or remove the row")))
            }
            id => Ok(id),
        }
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.cells.iter().map(|span| &self.text[span.clone()])
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.cells.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, cell: &str) {
        let start = self.text.len();
        self.text.push_str(cell);
        self.cells.push(start..self.text.len());
    }

    /// Takes the cells of `line`. Returns false if the line ends inside quotes.
    pub(super) fn split(&mut self, line: &str, delimiter: Delimiter) -> bool {
        self.clear();
        let mut rest = line;
        loop {
            rest = delimiter.skip_padding(rest);
            let end = match (rest.as_bytes(), delimiter) {
                ([] | [b'#' | b'%', b' ', ..], Delimiter::Spaces) => return true,
                // NetworkX ends a line with a dictionary.
                ([b'{', b'\'' | b'}', ..], Delimiter::Spaces) => self.push_plain(rest, rest.len()),
                ([b'"', ..], _) => match self.push_quoted(rest, delimiter) {
                    Some(end) => end,
                    None => return false,
                },
                _ => self.push_plain(rest, delimiter.find(rest)),
            };
            match rest.get(end + 1..) {
                Some(after) => rest = after,
                None => return true,
            }
        }
    }

    #[inline]
    fn push_plain(&mut self, text: &str, end: usize) -> usize {
        self.push(trim(&text[..end]));
        end
    }

    /// Takes the cell that opens `text` with a quote, and says where it ends.
    fn push_quoted(&mut self, text: &str, delimiter: Delimiter) -> Option<usize> {
        let close = 1 + closing_quote(&text[1..])?;
        let end = close + delimiter.find(&text[close..]);
        let (inside, after) = (&text[1..close], trim(&text[close + 1..end]));
        if !after.is_empty() {
            // On one line the quotes are a part of the text, as in `"Old" Road`.
            return (!inside.contains('\n')).then(|| self.push_plain(text, end));
        }
        if inside.contains('"') {
            self.push(trim(&inside.replace("\"\"", "\"")));
        } else {
            self.push(trim(inside));
        }
        Some(end)
    }
}

/// The first quote that is not doubled.
pub(super) fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}
