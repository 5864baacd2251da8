//! What a click shows: a spot's name and its row. `page/records.js` reads these.

use super::column::Column;
use super::directory::Directory;
use super::rows::{Entry, Precision};
use super::source::Spots;

/// A record is written as changes from the one before, afresh after this many, so that the page
/// decodes no more than these for a click.
const BLOCK: usize = 64;

#[derive(Default)]
pub(super) struct Records {
    /// For each record the change in its spot's number; before each block also where that starts.
    pub(super) index: Column,
    pub(super) bodies: Column,
    pub(super) len: usize,
    last_spot: u32,
    last_name: String,
    last_row: Vec<Entry>,
    row: Vec<Entry>,
}

impl Records {
    pub(super) fn size(&self) -> usize {
        self.index.size() + self.bodies.size()
    }

    /// Adds the row `number` of `spots` for the page's `spot`, and its neighbors to the directory.
    pub(super) fn push(
        &mut self,
        spot: u32,
        (spots, number): (Spots, u32),
        precision: Precision,
        directory: &mut Directory,
    ) {
        if self.len.is_multiple_of(BLOCK) {
            self.index.number(self.bodies.bytes().len() as u32);
            self.last_name.clear();
            self.last_row.clear();
        }
        self.len += 1;
        self.index.change(&mut self.last_spot, spot);

        let (id, name) = spots.labels.id_and_name(number);
        self.bodies.text(&mut self.last_name, name.map_or_else(|| id.to_string(), String::from));
        spots.rows.read(number, spots.k, precision, &mut self.row);
        self.bodies.number(self.row.len() as u32);
        self.last_row.resize(self.row.len(), [0; 2]);
        for (last, &entry) in self.last_row.iter_mut().zip(&self.row) {
            self.bodies.changes(last, entry);
            directory.add(entry[0]);
        }
    }
}
