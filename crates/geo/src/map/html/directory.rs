//! The neighbors that the page can name: those with a dot, and those in a row that it keeps.
//! `page/neighbors.js` reads these.

use serde_json::{Value, json};

use super::accesses::AccessWriter;
use super::column::Column;
use super::source::Source;

/// At most, in base64: a neighbor's number, its cell and whether it has a dot.
const BYTES_OF_NUMBERS: usize = 22;

pub(super) struct Directory<'a> {
    source: &'a Source<'a>,
    is_listed: Vec<bool>,
    /// In the order of adding, each with the size up to and including it. Markers come first.
    added: Vec<(u32, usize)>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, is_listed: vec![false; source.neighbors.ids().len()], added: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.added.len()
    }

    /// No less than the bytes that it takes in the page.
    pub(super) fn size(&self) -> usize {
        self.added.last().map_or(0, |&(_, size)| size)
    }

    pub(super) fn add(&mut self, neighbor: u32) {
        if !std::mem::replace(&mut self.is_listed[neighbor as usize], true) {
            let label = embedded(&self.label(neighbor)).len() + ",".len();
            let accesses = self.source.neighbor_accesses.size_of(neighbor);
            self.added.push((neighbor, self.size() + label + BYTES_OF_NUMBERS + accesses));
        }
    }

    /// Forgets all but the first `len` neighbors.
    pub(super) fn truncate(&mut self, len: usize) {
        for (neighbor, _) in self.added.drain(len..) {
            self.is_listed[neighbor as usize] = false;
        }
    }

    /// The neighbors' labels, numbers and accesses, in order. The first `marker_count` added have
    /// a dot.
    pub(super) fn encode(&self, marker_count: usize) -> (Vec<Value>, Column, Column) {
        let added = self.added.iter().enumerate();
        let mut sorted: Vec<_> = added.map(|(at, &(it, _))| (it, at < marker_count)).collect();
        sorted.sort_unstable();
        let (mut column, mut last) = (Column::default(), [0; 3]);
        let mut accesses = AccessWriter::default();
        for &(neighbor, is_marker) in &sorted {
            accesses.push(&self.source.neighbor_accesses, neighbor);
            let [x, y] = self.source.outline.grid.cell(self.source.neighbor_point(neighbor));
            column.changes(&mut last, [neighbor, x, y]);
            column.number(is_marker.into());
        }
        (
            sorted.iter().map(|&(neighbor, _)| self.label(neighbor)).collect(),
            column,
            accesses.column,
        )
    }

    fn label(&self, neighbor: u32) -> Value {
        match self.source.neighbors.id_and_name(neighbor) {
            (id, Some(name)) => json!([id.to_string(), name]),
            (id, None) => json!([id.to_string()]),
        }
    }
}

/// JSON that cannot end the element it stands in.
pub(super) fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
