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
    /// For the first line that could be either a comment or a row.
    doubtful_comment: Option<Warning>,
}

pub(super) fn open(input: Input, expected: &Expected<'_>) -> Result<Sheet, Error> {
    let mut text = Text::new(input)?;
    let place = text.place().clone();
    let (comment_line, comment) = skip_comments(&mut text)?;
    let layout =
        layout::detect(text.peek()?, &comment, expected).map_err(|fault| place.error(fault))?;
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
    let mut rows = Delimited {
        text,
        delimiter,
        columns: columns.clone(),
        title,
        doubtful_header,
        repeated_header: None,
        doubtful_comment: None,
    };
    if !columns.has_header {
        let mut record = Record::of(&comment, delimiter);
        record.line = comment_line;
        rows.is_marked_row(&record);
    }
    Ok(Sheet {
        place,
        columns,
        sample: Vec::new(),
        delimiter: Some(delimiter),
        rows: Box::new(rows),
    })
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
        let could_be_row = record.cells().len() == self.columns.names.len()
            && (!word.is_empty() || self.delimiter != Delimiter::Spaces && record.width() > 1)
            && !word.starts_with(' ');
        if could_be_row && self.doubtful_comment.is_none() {
            let reading = if self.columns.has_header {
                "an id; to make it a comment, put a space after the mark"
            } else {
                "the start of a comment; to make it an id, put it in double quotes"
            };
            let message = format!("took {} for {reading}", Quoted(record.cell(0)));
            let place = self.text.place().at(record.line);
            self.doubtful_comment = Some(Warning::new(place, WarningKind::Assumed, message));
        }
        could_be_row && self.columns.has_header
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
    fn check_width(&self, record: &Record) -> Result<(), Error> {
        let (found, expected) = (record.cells().len(), self.columns.names.len());
        let must_be_full = !self.columns.has_header || self.delimiter == Delimiter::Spaces;
        let advice = if record.width() > expected {
            "put double quotes around a value that holds the separator"
        } else if found < expected && self.text.is_unterminated() {
            "the file looks cut off"
        } else if found < expected && must_be_full {
            "complete the row or remove it"
        } else {
            return Ok(());
        };
        let cells = listed(record.cells());
        let message = format!("expected {expected} values, found {found} ({cells}); {advice}");
        Err(self.text.place().at(record.line).malformed(message))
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
            [&self.title, &self.doubtful_header, &self.repeated_header, &self.doubtful_comment];
        report.warnings.extend(warnings.into_iter().flatten().cloned());
        report
    }
}
