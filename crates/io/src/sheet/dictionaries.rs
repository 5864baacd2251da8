//! NetworkX's edge lists, `a b {'weight': 2.5}`, as a table with a column for each key.

use super::rows::{Rows, Sheet};
use super::{Columns, Record};
use crate::text::trim;
use crate::{Error, Report, error::Place};

struct Expanded {
    rows: Box<dyn Rows>,
    place: Place,
    keys: Vec<String>,
    raw: Record,
}

/// Expands the sheet, if it is such a list. Its columns are the keys of its first rows.
pub(super) fn expand(sheet: Sheet) -> Result<Sheet, Error> {
    let has_dictionary = |row: &Record| row.cells().len() == 3 && row.cell(2).starts_with('{');
    if sheet.columns.has_header || !sheet.sample.first().is_some_and(has_dictionary) {
        return Ok(sheet);
    }
    let keys = sheet.sample.iter().filter_map(|row| entries(row.cell(2))).flatten();
    let mut keys: Vec<_> = keys.map(|(key, _)| key.to_owned()).collect();
    keys.sort_unstable();
    keys.dedup();
    let names = ["source", "target"].map(String::from).into_iter().chain(keys.clone()).collect();
    let rows =
        Expanded { rows: sheet.rows, place: sheet.place.clone(), keys, raw: Record::default() };
    let mut sample = vec![Record::default(); sheet.sample.len()];
    sheet.sample.iter().zip(&mut sample).try_for_each(|(raw, record)| rows.fill(raw, record))?;
    Ok(Sheet { columns: Columns::named(names), sample, rows: Box::new(rows), ..sheet })
}

impl Expanded {
    fn fill(&self, raw: &Record, record: &mut Record) -> Result<(), Error> {
        let malformed = |message| self.place.at(raw.line).malformed(message);
        let entries = entries(raw.cell(2))
            .ok_or_else(|| malformed("the line does not end in a whole dictionary"))?;
        let value = |key: &str| entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1);
        if value("weight").is_some() && !self.keys.iter().any(|key| key == "weight") {
            return Err(malformed("this edge has a weight, but earlier ones do not; give all one"));
        }
        record.clear();
        record.line = raw.line;
        let values = self.keys.iter().map(|key| value(key).unwrap_or(""));
        raw.cells().take(2).chain(values).for_each(|cell| record.push(cell));
        Ok(())
    }
}

impl Rows for Expanded {
    fn next(&mut self, record: &mut Record) -> Result<bool, Error> {
        Ok(self.rows.next(&mut self.raw)? && self.fill(&self.raw, record).map(|()| true)?)
    }

    fn report(&self) -> Report {
        self.rows.report()
    }
}

/// The keys and values of a dictionary as Python prints it.
fn entries(dictionary: &str) -> Option<Vec<(&str, &str)>> {
    let mut rest = dictionary.strip_prefix('{')?.strip_suffix('}')?;
    let mut entries = Vec::new();
    while !rest.is_empty() {
        let end = entry_end(rest);
        let (key, value) = rest[..end].split_once(": ")?;
        entries.push((bare(key), bare(value)));
        rest = rest.get(end + 1..).unwrap_or("");
    }
    Some(entries)
}

/// The first comma outside all quotes and brackets.
fn entry_end(text: &str) -> usize {
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (Some(open), _) if byte == open && !is_escaped => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth -= 1,
            (None, b',') if depth == 0 => return at,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.len()
}

/// A value without its quotes, or NumPy's `np.float64(...)`.
fn bare(value: &str) -> &str {
    let value = trim(value);
    let wrapped =
        value.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    wrapped.unwrap_or(value).trim_matches(['\'', '"'])
}
