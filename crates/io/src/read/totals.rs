//! Finds a spreadsheet's row of sums among places. It is kept, since Total also sells petrol.

use crate::error::{Place, Quoted};
use crate::sheet::Record;
use crate::{Warning, WarningKind};

const WORDS: [&str; 9] =
    ["total", "totals", "subtotal", "grand total", "sum", "average", "summe", "gesamt", "totale"];

#[derive(Default)]
pub(super) struct Totals {
    first: Option<(u64, String)>,
}

impl Totals {
    /// Looks at the first cell, and at those in `columns`.
    pub(super) fn note(&mut self, record: &Record, columns: [Option<usize>; 2]) {
        let is_total = |cell: &&str| {
            WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
        };
        if self.first.is_none() {
            let mut cells = columns.into_iter().flatten().chain([0]).map(|at| record.cell(at));
            self.first = cells.find(is_total).map(|cell| (record.line, cell.into()));
        }
    }

    pub(super) fn warning(self, place: &Place) -> Option<Warning> {
        let (line, word) = self.first?;
        let message =
            format!("took {} for a place; if it is a row of sums, remove it", Quoted(&word));
        Some(Warning::new(place.at(line), WarningKind::Suspect, message))
    }
}
