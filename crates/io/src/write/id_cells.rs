//! Ids as the cells of a text table.

use std::collections::BTreeSet;

use knear_graph::{Id, Ids};

use super::digits::push_whole;
use crate::error::{Place, Quoted};
use crate::{Warning, WarningKind};

/// Whether a spreadsheet would run `id`. A signed number it only reads.
fn is_formula(id: &str) -> bool {
    let start = id.trim_start_matches(' ');
    let is_signed_number = || start.parse::<f64>().is_ok_and(f64::is_finite);
    start.starts_with(['=', '@', '\t', '\r'])
        || (start.starts_with(['+', '-']) && !is_signed_number())
}

/// Text ids, escaped once each. Numbers are quicker to print than to look up.
pub(super) struct IdCells<'a> {
    ids: &'a Ids,
    escaped: Vec<u8>,
    starts: Vec<usize>,
    /// The positions of the ids that got an apostrophe.
    guarded: Vec<u32>,
}

impl<'a> IdCells<'a> {
    pub(super) fn new(ids: &'a Ids, delimiter: u8, formula_guard: bool) -> Self {
        let mut cells = Self { ids, escaped: Vec::new(), starts: vec![0], guarded: Vec::new() };
        for (position, id) in (0..).zip(ids.iter()) {
            let Id::Text(id) = id else { break };
            if formula_guard && is_formula(id) {
                cells.guarded.push(position);
                cells.add(&format!("'{id}"), delimiter);
            } else {
                cells.add(id, delimiter);
            }
        }
        cells
    }

    fn add(&mut self, id: &str, delimiter: u8) {
        // A spreadsheet may split at semicolons, and a line that starts with a mark is a comment.
        let needs_quotes = id.starts_with(['#', '%', '{'])
            || id.bytes().any(|byte| byte == delimiter || b"\",;\t\r\n".contains(&byte));
        if needs_quotes {
            self.escaped.extend(format!("\"{}\"", id.replace('"', "\"\"")).bytes());
        } else {
            self.escaped.extend(id.bytes());
        }
        self.starts.push(self.escaped.len());
    }

    #[inline]
    pub(super) fn push(&self, text: &mut Vec<u8>, position: u32) {
        if !self.ids.are_numbers() {
            let at = position as usize;
            return text.extend_from_slice(&self.escaped[self.starts[at]..self.starts[at + 1]]);
        }
        if let Id::Number(number) = self.ids.id(position) {
            if number < 0 {
                text.push(b'-');
            }
            push_whole(text, number.unsigned_abs() as u64);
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

pub(super) fn guard_warning(guarded: &BTreeSet<String>, place: &Place) -> Option<Warning> {
    let first = Quoted(guarded.first()?);
    let which = match guarded.len() {
        1 => format!("the id {first}"),
        count => format!("{count} ids such as {first}"),
    };
    let message = format!(
        "put an apostrophe before {which}, which a spreadsheet would run as a formula; \
         --no-formula-guard turns this off"
    );
    Some(Warning::new(place.clone(), WarningKind::FormulasGuarded(guarded.len()), message))
}
