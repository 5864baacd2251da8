//! The rows of CSV, TSV and whitespace lists.

use knear_graph::{message, message::Hint};

use super::layout::{self, Expected, is_blank, is_comment};
use super::record::closing_quote;
use super::rows::{Rows, Sheet};
use super::{Columns, Delimiter, Record};
use crate::error::{Quoted, listed};
use crate::text::{MAX_LINE_BYTES, Text, too_long, trim};
use crate::{Error, Format, Input, Report, Warning, WarningKind};

struct Delimited {
    text: Text,
    delimiter: Delimiter,
    columns: Columns,
    title: Option<Warning>,
    doubtful_header: Option<Warning>,
    repeated_header: Option<Warning>,
    doubtful_delimiter: Option<Warning>,
    /// For the first line that could be either a comment or a row, of those taken for each.
    doubtful_comments: [Option<Warning>; 2],
    /// How many cells a row needs to reach the last column that has a name.
    named_width: usize,
    short_rows: usize,
    first_short_row: (u64, usize),
}

pub(super) fn open(input: Input, expected: &Expected<'_>) -> Result<Sheet, Error> {
    let named = input.extension().and_then(Format::from_extension);
    let mut text = Text::new(input)?;
    let place = text.place().clone();
    let (comment_line, comment) = skip_comments(&mut text)?;
    let layout = layout::detect(text.peek()?, &comment, expected, named)
        .map_err(|fault| place.error(fault))?;
    let mut title = None;
    for index in 0..layout.preamble {
        if let Some(line) = text.next_line()?.filter(|_| layout.title == Some(index)) {
            let message = format!("skipped {} as a title", Quoted(trim(line)));
            title = Some(Warning::new(text.here(), WarningKind::Skipped, message));
        }
    }
    let (delimiter, columns) = (layout.delimiter, layout.columns);
    let doubtful_header = (layout.is_doubtful && !expected.is_list).then(|| {
        let (line, message) = if columns.has_header {
            (text.line(), message!("took this line for a header; if it is an arc, give ", Hint::NoHeader))
        } else {
            let advice = "took this line for an arc; if it is a header, call its columns source and \
                          target, or name them with ";
            (text.line() + 1, message!(advice, Hint::Source, " and ", Hint::Target))
        };
        Warning::new(place.at(line), WarningKind::Assumed, message)
    });
    let doubtful_delimiter = layout.could_be_csv.then(|| {
        let message =
            "the rows split at commas too; if that is meant, give the name the ending .csv";
        Warning::new(place.clone(), WarningKind::Assumed, message)
    });
    let mut rows = Delimited {
        text,
        delimiter,
        columns: columns.clone(),
        title,
        doubtful_header,
        repeated_header: None,
        doubtful_delimiter,
        doubtful_comments: [None, None],
        named_width: columns.names.iter().rposition(|name| !name.is_empty()).map_or(0, |at| at + 1),
        short_rows: 0,
        first_short_row: (0, 0),
    };
    if !columns.has_header {
        let mut record = Record::of(&comment, delimiter);
        record.line = comment_line;
        rows.is_marked_row(&record);
    }
    Ok(Sheet { delimiter: Some(delimiter), ..Sheet::new(place, columns, Box::new(rows)) })
}

/// Skips the comments and blank lines that open a file, and returns the last comment.
fn skip_comments(text: &mut Text) -> Result<(u64, String), Error> {
    let mut last = (0, String::new());
    loop {
        let number = text.line() + 1;
        match text.peek()?.lines().next() {
            Some(line) if is_comment(line) => last = (number, line.into()),
            Some(line) if trim(line).is_empty() => {}
            _ => return Ok(last),
        }
        text.next_line()?;
    }
}

impl Delimited {
    /// Whether a line that starts like a comment is a row, such as one with the id `#rust`.
    fn is_marked_row(&mut self, record: &Record) -> bool {
        let word = record.cell(0).trim_start_matches(['#', '%']);
        let (found, has_separators) =
            (record.cells().len(), matches!(self.delimiter, Delimiter::Byte(_)));
        let fits = found == self.columns.names.len();
        let is_spaced = word.starts_with(' ');
        let could_be_row =
            fits && !is_spaced && (!word.is_empty() || has_separators && record.width() > 1);
        let is_row = could_be_row && self.columns.has_header;
        let looks_meant =
            could_be_row || has_separators && record.width() > 1 && (fits || !is_spaced);
        let warning = &mut self.doubtful_comments[usize::from(is_row)];
        if looks_meant && warning.is_none() {
            let reading = if is_row {
                "an id; to make it a comment, put a space after the mark"
            } else {
                "the start of a comment; to make it an id, put it in double quotes"
            };
            let message = format!("took {} for {reading}", Quoted(record.cell(0)));
            let place = self.text.place().at(record.line);
            *warning = Some(Warning::new(place, WarningKind::Assumed, message));
        }
        is_row
    }

    /// Adds lines to `joined`, which ends inside quotes, until they close.
    fn join_lines(&mut self, mut joined: String, record: &mut Record) -> Result<(), Error> {
        let place = self.text.here();
        // Each attempt splits the whole record again.
        let mut attempts = self.columns.names.len().min(100);
        while attempts > 0
            && let Some(line) = self.text.next_line()?
        {
            joined.extend(["\n", line]);
            if joined.len() > MAX_LINE_BYTES {
                return Err(place.error(too_long()));
            }
            if closing_quote(line).is_some() {
                if record.split(&joined, self.delimiter) {
                    return Ok(());
                }
                attempts -= 1;
            }
        }
        Err(place.malformed("a double quote opens here and is not closed; close or remove it"))
    }

    /// A row may leave off empty cells at its end, unless that is a sign of damage.
    fn check_width(&mut self, record: &Record) -> Result<(), Error> {
        let (found, expected) = (record.cells().len(), self.columns.names.len());
        let must_be_full = !self.columns.has_header || self.delimiter == Delimiter::Spaces;
        let advice = if record.width() > expected {
            "put double quotes around a value that holds the separator"
        } else if found < expected && self.text.is_unterminated() {
            "the file looks cut off"
        } else if found < expected && must_be_full {
            "complete the row or remove it"
        } else {
            if found < self.named_width {
                if self.short_rows == 0 {
                    self.first_short_row = (record.line, found);
                }
                self.short_rows += 1;
            }
            return Ok(());
        };
        let cells = listed(record.cells());
        let message = format!("expected {expected} values, found {found} ({cells}); {advice}");
        Err(self.text.place().at(record.line).malformed(message))
    }

    /// A cell that is missing in the middle shifts the rest into the wrong columns.
    fn short_rows_warning(&self) -> Option<Warning> {
        let ((line, found), expected) = (self.first_short_row, self.named_width);
        let others = match self.short_rows.checked_sub(1)? {
            0 => String::new(),
            count => format!(", here and in {count} more"),
        };
        let message = format!(
            "the row has {found} of {expected} values; took the last for the missing ones{others}"
        );
        Some(Warning::new(self.text.place().at(line), WarningKind::Assumed, message))
    }

    /// Files that were joined repeat their header.
    fn is_header_again(&mut self, record: &Record) -> bool {
        let names = self.columns.names.iter().map(String::as_str);
        let is_header = self.columns.has_header && record.cells().eq(names);
        if is_header && self.repeated_header.is_none() {
            let message = "skipped a repeat of the header";
            self.repeated_header =
                Some(Warning::new(self.text.here(), WarningKind::Skipped, message));
        }
        is_header
    }
}

impl Rows for Delimited {
    fn next(&mut self, record: &mut Record) -> Result<bool, Error> {
        loop {
            record.line = self.text.line() + 1;
            let Some(line) = self.text.next_line()? else { return Ok(false) };
            if self.delimiter == Delimiter::None && is_blank(line) {
                continue;
            }
            let is_marked = is_comment(line);
            if !record.split(line, self.delimiter) && !is_marked {
                let line = line.to_owned();
                self.join_lines(line, record)?;
            }
            let is_skipped = record.width() == 0
                || (is_marked && !self.is_marked_row(record))
                || self.is_header_again(record);
            if !is_skipped {
                return self.check_width(record).map(|()| true);
            }
        }
    }

    fn report(&self) -> Report {
        let mut report = self.text.report(match self.delimiter {
            Delimiter::Byte(b'\t') => Format::Tsv,
            Delimiter::Byte(_) => Format::Csv,
            Delimiter::Spaces | Delimiter::None => Format::EdgeList,
        });
        report.delimiter = Some(self.delimiter);
        let warnings =
            [&self.title, &self.doubtful_delimiter, &self.doubtful_header, &self.repeated_header];
        report
            .warnings
            .extend(warnings.into_iter().chain(&self.doubtful_comments).flatten().cloned());
        report.warnings.extend(self.short_rows_warning());
        report
    }
}
