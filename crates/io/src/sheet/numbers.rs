//! Reads a column of numbers, with decimal points or decimal commas.

use std::borrow::Cow;

use knear_graph::{Number, WeightError};

use super::{Delimiter, Record, Sheet};
use crate::error::{Place, Quoted};
use crate::{Error, Warning, WarningKind, error::Fault};

pub(crate) fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && cell.replace(',', ".").parse::<f64>().is_ok()
}

/// Whether a cell was likely meant as an amount, as `12 km`, `$5` and `0:05` are, but not
/// `5th Avenue` or a date.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let amount = cell.trim_start_matches(['$', '€', '£', ' ', '-', '\u{2212}']);
    let letters = amount.chars().filter(|letter| letter.is_alphabetic()).count();
    cell.parse::<f64>().is_ok()
        || (amount.starts_with(char::is_numeric) && letters <= 3 && !amount.contains(['-', '/']))
}

/// Marks that never stand before a fraction.
const ONLY_FOR_THOUSANDS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// `cell` without `mark`, if that sets off its thousands.
fn ungrouped(cell: &str, mark: char) -> Option<String> {
    let (first, rest) = cell.trim_start_matches('-').split_once(mark)?;
    let whole = rest.split(|c| c != mark && (c == '.' || c == ',')).next()?;
    let is_group =
        |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with(['0', '.', ','])
        && whole.split(mark).all(is_group)
        && !rest[whole.len()..].contains(mark);
    is_grouped.then(|| cell.replace(mark, ""))
}

/// The point or comma that `cell` shows to be for thousands, as `1,234.5` and `1.234.567` do.
fn thousands_mark(cell: &str) -> Option<char> {
    let mut marks = cell.chars().filter(|&c| c == '.' || c == ',');
    let first = marks.next()?;
    marks.next().and(ungrouped(cell, first)).map(|_| first)
}

/// What has been seen of the point, or of the comma.
#[derive(Default)]
struct Mark {
    /// Whether it stood where only a decimal mark can.
    is_decimal: bool,
    /// The first line and cell where it could as well set off thousands, as in `1,234`.
    doubt: Option<(u64, String)>,
}

impl Mark {
    fn note(&mut self, cell: &str, at: usize, line: u64) {
        let (before, after) = (cell[..at].trim_start_matches(['-', '+']), &cell[at + 1..]);
        let could_group = (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.len() == 3
            && after.bytes().all(|byte| byte.is_ascii_digit());
        if could_group {
            self.doubt.get_or_insert_with(|| (line, cell.into()));
        } else {
            self.is_decimal = true;
        }
    }

    fn open_doubt(&self) -> Option<&(u64, String)> {
        self.doubt.as_ref().filter(|_| !self.is_decimal)
    }
}

pub(crate) struct NumberColumn {
    column: usize,
    title: String,
    has_semicolons: bool,
    /// The point or comma that the first rows show to be for thousands.
    thousands: Option<char>,
    has_bare_numbers: bool,
    point: Mark,
    comma: Mark,
}

impl NumberColumn {
    pub(crate) fn new(sheet: &Sheet, column: usize) -> Self {
        Self {
            column,
            title: sheet.columns.title(column),
            has_semicolons: sheet.delimiter == Some(Delimiter::Byte(b';')),
            thousands: sheet.sample.iter().find_map(|row| thousands_mark(row.cell(column))),
            has_bare_numbers: false,
            point: Mark::default(),
            comma: Mark::default(),
        }
    }

    /// A weight or an offset.
    #[inline]
    pub(crate) fn amount(&mut self, record: &Record) -> Result<Number, Fault> {
        let cell = record.cell(self.column);
        if let Ok(whole) = cell.parse::<u64>() {
            self.has_bare_numbers = true;
            return Ok(whole.into());
        }
        self.with_point(record)?.parse().map_err(|error| match error {
            WeightError::NotANumber(_) => self.not_a_number(cell),
            error => Fault::value(&self.title, error),
        })
    }

    /// A coordinate.
    pub(crate) fn signed(&mut self, record: &Record) -> Result<f64, Fault> {
        let number = self.with_point(record)?.parse::<f64>().ok().filter(|x| x.is_finite());
        number.ok_or_else(|| self.not_a_number(record.cell(self.column)))
    }

    fn not_a_number(&self, cell: &str) -> Fault {
        Fault::value(&self.title, WeightError::NotANumber(cell.chars().take(80).collect()))
    }

    fn with_point<'a>(&mut self, record: &'a Record) -> Result<Cow<'a, str>, Fault> {
        let cell = record.cell(self.column);
        if cell.is_empty() {
            let message = format!("{} is empty; give a number or remove the row", self.title);
            return Err(Fault::malformed(message));
        }
        let mut cell = Cow::from(cell);
        if !cell.is_ascii() {
            cell = cell.replace('\u{2212}', "-").into();
        }
        let is_spaced = cell.bytes().any(|byte| !matches!(byte, b','..=b'9'));
        let spaces = ONLY_FOR_THOUSANDS.into_iter().filter(|_| is_spaced);
        if let Some(plain) = spaces.chain(self.thousands).find_map(|mark| ungrouped(&cell, mark)) {
            cell = plain.into();
        } else if let Some(mark) = self.thousands.filter(|&mark| cell.contains(mark)) {
            let (title, cell) = (&self.title, Quoted(&cell));
            return Err(Fault::ambiguous(format!(
                "{title} {cell} does not use {mark:?} for thousands as other rows do; write all alike"
            )));
        }
        match cell.bytes().position(|byte| byte == b'.' || byte == b',') {
            Some(at) if cell.as_bytes()[at] == b',' => {
                self.comma.note(&cell, at, record.line);
                cell = cell.replace(',', ".").into();
            }
            Some(at) => self.point.note(&cell, at, record.line),
            None => {}
        }
        Ok(cell)
    }

    /// Checks, once all is read, that no mark that was taken for decimal may set off thousands.
    pub(crate) fn finish(self, place: &Place) -> Result<Option<Warning>, Error> {
        if self.thousands.is_some() {
            return Ok(None);
        }
        let seen = |mark: &Mark| mark.is_decimal || mark.doubt.is_some();
        let ((line, cell), is_likely_decimal) =
            match (self.comma.open_doubt(), self.point.open_doubt()) {
                (Some(doubt), _) => (doubt, self.has_semicolons && !seen(&self.point)),
                (_, Some(doubt)) if seen(&self.comma) => (doubt, false),
                (_, Some(doubt)) if self.has_semicolons => (doubt, !self.has_bare_numbers),
                _ => return Ok(None),
            };
        let (place, value) = (place.at(*line), format!("{} {}", self.title, Quoted(cell)));
        if is_likely_decimal {
            let message = format!("{value} was read as a decimal fraction, not as thousands");
            return Ok(Some(Warning::new(place, WarningKind::Assumed, message)));
        }
        Err(place.error(Fault::ambiguous(format!(
            "{value} could be thousands or a decimal fraction; write it like 1234 or 1.2340"
        ))))
    }
}
