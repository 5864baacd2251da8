//! Tells a header from a title, and from a row.

use super::heading::{Layout, Lines};
use super::{Columns, Delimiter, Record, is_number};
use crate::text::trim;

/// How far down a header is looked for.
const MAX_TITLE_LINES: usize = 30;

/// Whether these names hold the columns that a reader needs.
pub(crate) type IsHeader<'a> = &'a dyn Fn(&Columns) -> bool;

/// A line that may be the header, over the lines below it.
pub(super) struct Candidate {
    delimiter: Delimiter,
    names: Record,
    rows: Vec<Record>,
}

impl Candidate {
    pub(super) fn new(names: Record, below: &Lines<'_>, delimiter: Delimiter) -> Self {
        // What follows a line that ends inside quotes is no row.
        let rows = below.iter().map_while(|(_, line)| {
            let mut row = Record::default();
            row.split(line, delimiter).then_some(row)
        });
        Self { delimiter, names, rows: rows.collect() }
    }

    /// Of the ways to split `line` into known names, the one that most rows agree with.
    fn known(
        line: &str,
        below: &Lines<'_>,
        delimiters: &[Delimiter],
        is_header: IsHeader<'_>,
    ) -> Option<Self> {
        let candidates = delimiters.iter().filter_map(|&delimiter| {
            let names = Record::of(line, delimiter);
            is_header(&Columns::of_header(&names)).then(|| Self::new(names, below, delimiter))
        });
        let candidates = candidates.filter(|candidate| !candidate.is_missplit());
        candidates.min_by_key(|candidate| (candidate.len() == 1, candidate.misfits()))
    }

    fn len(&self) -> usize {
        self.names.cells().len()
    }

    fn misfits(&self) -> usize {
        self.rows.iter().filter(|row| row.cells().len() != self.len()).count()
    }

    /// As spaces leave `id, lon, lat`, and the title `Trips from A to B`.
    fn is_missplit(&self) -> bool {
        let has_spaces = self.delimiter == Delimiter::Spaces;
        let is_unsplit = self.names.cells().any(|name| name.contains([',', ';', '|', '\t']));
        let is_wider =
            !self.rows.is_empty() && self.rows.iter().all(|row| row.width() < self.len());
        (is_unsplit && (has_spaces || self.len() == 1)) || (has_spaces && is_wider)
    }

    fn is_word_over_numbers(&self, column: usize) -> bool {
        let name = self.names.cell(column);
        let mut cells =
            self.rows.iter().map(|row| row.cell(column)).filter(|&cell| cell != name).peekable();
        !is_number(name) && cells.peek().is_some() && cells.all(is_number)
    }

    fn has_word_over_numbers(&self) -> bool {
        (0..self.len()).any(|column| self.is_word_over_numbers(column))
    }

    /// Whether a name turns up again as a value.
    fn recurs(&self) -> bool {
        let rows = self.rows.iter().filter(|row| !row.cells().eq(self.names.cells()));
        let names =
            || self.names.cells().filter(|name| !name.is_empty() && !is_number(name)).take(8);
        rows.flat_map(Record::cells).any(|cell| names().any(|name| name == cell))
    }

    fn has_number(&self) -> bool {
        self.names.cells().any(is_number)
    }

    /// Whether this line, or one of those above it, is a row after all. Known names can be there by
    /// chance, as in a list whose vertices are letters or `node1`, `node2`.
    fn is_among_rows(&self, above: &Lines<'_>) -> bool {
        let above = above.iter().map(|(_, line)| Record::of(line, self.delimiter));
        let as_wide: Vec<_> = above.filter(|line| line.width() == self.names.width()).collect();
        let are_letters = self.names.cells().all(|name| name.len() == 1 || is_number(name));
        let signs_needed = if are_letters || self.delimiter == Delimiter::Spaces { 1 } else { 2 };
        let signs = [!as_wide.is_empty(), self.recurs(), self.has_number()];
        as_wide.iter().any(|line| is_number(line.cell(0)))
            || !self.has_word_over_numbers()
                && signs.into_iter().filter(|&sign| sign).count() >= signs_needed
    }

    /// Whether a header of known names has a sign of being a row, and none against.
    fn could_be_row(&self) -> bool {
        !self.has_word_over_numbers() && (self.recurs() || self.has_number())
    }

    /// Whether a first row has known names, or those that pandas gives to columns that have none.
    pub(super) fn could_be_header(&self, is_header: IsHeader<'_>) -> bool {
        let counts_up = self.names.cells().zip(0..).all(|(name, n)| name == u32::to_string(&n));
        let is_over_text = self.rows.first().is_some_and(|row| !is_number(row.cell(0)));
        counts_up && is_over_text
            || !self.has_number() && is_header(&Columns::of_header(&self.names))
    }

    /// Whether names that are not known are a header: words over numbers are, and in a CSV so are
    /// words over other words.
    pub(super) fn is_unusual_header(&self) -> bool {
        let is_value = |name: &str| is_number(name) || name.starts_with('{');
        let are_words = !self.names.cells().any(is_value);
        let stands_out = self.has_word_over_numbers() || self.delimiter != Delimiter::Spaces;
        (0..2).all(|end| self.is_word_over_numbers(end))
            || (are_words && stands_out && !self.recurs())
    }

    fn layout(&self, preamble: usize, title: Option<usize>) -> Layout {
        Layout {
            delimiter: self.delimiter,
            columns: Columns::of_header(&self.names),
            preamble,
            title,
            is_doubtful: self.could_be_row(),
            could_be_csv: false,
        }
    }
}

/// The first line with known names. If the user gave them, it is never taken for a row.
pub(super) fn find(
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: IsHeader<'_>,
    are_given: bool,
) -> Option<Layout> {
    (0..lines.len().min(MAX_TITLE_LINES)).find_map(|at| {
        let (above, (index, line), below) = (&lines[..at], lines[at], &lines[at + 1..]);
        let header = Candidate::known(line, below, delimiters, is_header)?;
        let mut layout = header.layout(index + 1, above.first().map(|&(index, _)| index));
        // R quotes its header and its row names, and gives their column no name.
        let has_row_names = !header.rows.is_empty()
            && lines[at..].iter().all(|(_, line)| line.starts_with('"'))
            && header.rows.iter().all(|row| row.width() == header.len() + 1);
        if has_row_names {
            layout.columns.names.insert(0, String::new());
        }
        layout.is_doubtful &= !are_given;
        (are_given || !header.is_among_rows(above)).then_some(layout)
    })
}

/// A header such as NumPy and SNAP write: `# source target weight`.
pub(super) fn in_comment(
    comment: &str,
    lines: &Lines<'_>,
    delimiters: &[Delimiter],
    is_header: IsHeader<'_>,
) -> Option<Layout> {
    let line = trim(comment).trim_start_matches(['#', '%']);
    let header = Candidate::known(line, lines, delimiters, is_header)?;
    let fits = header.misfits() < header.rows.len().max(1);
    lines
        .first()
        .filter(|_| fits)
        .map(|&(first, _)| Layout { is_doubtful: false, ..header.layout(first, None) })
}
