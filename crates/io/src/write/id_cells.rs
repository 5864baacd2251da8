//! Ids as the cells of a text table.

use std::collections::BTreeSet;
use std::io::{self, Write};

use knear_graph::{Id, Ids, OutOfMemory, memory};
use knear_graph::{message, message::Hint};

use super::digits::{push_first, push_whole};
use crate::error::{Place, Quoted};
use crate::{Format, Warning, WarningKind};

/// Whether a spreadsheet would run `id`. A signed number it only reads.
fn is_formula(id: &str) -> bool {
    let start = id.trim_start_matches(' ');
    let is_signed_number = || start.parse::<f64>().is_ok_and(f64::is_finite);
    start.starts_with(['=', '@', '\t', '\r'])
        || (start.starts_with(['+', '-']) && !is_signed_number())
}

/// Cells of up to this many bytes are copied in one move.
const SHORT: usize = 16;
/// The bytes that spelling a number may take for a moment, with its sign and delimiter.
const LONGEST_NUMBER: usize = 48;

/// Each id as a cell with its delimiter, spelled once however often it is written.
pub(super) struct IdCells<'a> {
    ids: &'a Ids,
    spelled: Vec<u8>,
    starts: Vec<usize>,
    /// The positions of the ids that got an apostrophe.
    guarded: Vec<u32>,
}

impl<'a> IdCells<'a> {
    pub(super) fn new(
        ids: &'a Ids,
        delimiter: u8,
        formula_guard: bool,
    ) -> Result<Self, OutOfMemory> {
        let (mut spelled, mut guarded) = (Vec::new(), Vec::new());
        let mut starts = Vec::new();
        memory::reserve(&mut spelled, 8 * ids.len())?;
        memory::reserve(&mut starts, ids.len() + 1)?;
        starts.push(0);
        for (position, id) in (0..).zip(ids.iter()) {
            // Every letter may be a quote, which is doubled.
            let letters = if let Id::Text(text) = id { text.len() } else { 0 };
            memory::reserve(&mut spelled, 2 * letters + LONGEST_NUMBER)?;
            match id {
                Id::Number(number) => {
                    spelled.extend((number < 0).then_some(b'-'));
                    push_whole(&mut spelled, number.unsigned_abs() as u64);
                }
                Id::Text(id) if formula_guard && is_formula(id) => {
                    memory::push(&mut guarded, position)?;
                    push_text(&mut spelled, &format!("'{id}"), delimiter);
                }
                Id::Text(id) => push_text(&mut spelled, id, delimiter),
            }
            spelled.push(delimiter);
            starts.push(spelled.len());
        }
        Ok(Self { ids, spelled, starts, guarded })
    }

    /// Appends an id and the delimiter.
    #[inline(always)]
    pub(super) fn push(&self, text: &mut Vec<u8>, position: u32) {
        let (start, end) = (self.starts[position as usize], self.starts[position as usize + 1]);
        match self.spelled[start..].first_chunk::<SHORT>() {
            Some(chunk) if end - start <= SHORT => push_first(text, chunk, end - start),
            _ => text.extend_from_slice(&self.spelled[start..end]),
        }
    }

    /// The guarded ids among those at the `written` positions.
    pub(super) fn guarded(&self, written: impl Iterator<Item = u32>) -> BTreeSet<String> {
        if self.guarded.is_empty() {
            return BTreeSet::new();
        }
        let positions: BTreeSet<_> =
            written.filter(|at| self.guarded.binary_search(at).is_ok()).collect();
        positions.into_iter().map(|position| self.ids.id(position).to_string()).collect()
    }
}

pub(super) fn delimiter(format: Format) -> u8 {
    match format {
        Format::Csv => b',',
        Format::Tsv => b'\t',
        _ => b' ',
    }
}

/// Writes a line of our own names, which need no quotes.
pub(super) fn write_header<'a>(
    out: &mut impl Write,
    names: impl IntoIterator<Item = &'a str>,
    delimiter: u8,
) -> io::Result<()> {
    writeln!(out, "{}", Vec::from_iter(names).join(&char::from(delimiter).to_string()))
}

/// `text` as a cell with its delimiter. If that takes an apostrophe, it joins the `guarded`.
pub(super) fn delimited(
    text: &str,
    delimiter: u8,
    formula_guard: bool,
    guarded: &mut BTreeSet<String>,
) -> Vec<u8> {
    if formula_guard && is_formula(text) {
        guarded.insert(text.into());
    }
    let mut cell = cell(text, delimiter, formula_guard);
    cell.push(delimiter);
    cell
}

/// `text` as a cell of a CSV file, with an apostrophe before a formula if `formula_guard` is on.
pub fn csv_cell(text: &str, formula_guard: bool) -> Vec<u8> {
    cell(text, b',', formula_guard)
}

fn cell(text: &str, delimiter: u8, formula_guard: bool) -> Vec<u8> {
    let mut cell = Vec::new();
    let guard = if formula_guard && is_formula(text) { "'" } else { "" };
    push_text(&mut cell, &format!("{guard}{text}"), delimiter);
    cell
}

fn push_text(cells: &mut Vec<u8>, id: &str, delimiter: u8) {
    // A spreadsheet may split at semicolons, and a line that starts with a mark is a comment.
    let needs_quotes = id.starts_with(['#', '%', '{'])
        || id.bytes().any(|byte| byte == delimiter || b"\",;\t\r\n".contains(&byte));
    if needs_quotes {
        cells.extend(format!("\"{}\"", id.replace('"', "\"\"")).bytes());
    } else {
        cells.extend(id.bytes());
    }
}

pub(super) fn guard_warning(guarded: &BTreeSet<String>, place: &Place) -> Option<Warning> {
    let first = Quoted(guarded.first()?);
    let which = match guarded.len() {
        1 => format!("the id {first}"),
        count => format!("{count} ids such as {first}"),
    };
    let message = message!(
        format!("put an apostrophe before {which}, which a spreadsheet would run as a formula; "),
        Hint::NoFormulaGuard,
        " turns this off"
    );
    Some(Warning::new(place.clone(), WarningKind::FormulasGuarded(guarded.len()), message))
}
