//! The table that baselines write: k slots a vertex, as wide as the engines' slots.

use knear_engine::{Error, Table};
use knear_graph::Vertex;

#[derive(Clone)]
pub(super) struct FlatTable {
    k: usize,
    lengths: Vec<u32>,
    neighbors: Vec<Vertex>,
    distances: Vec<u64>,
}

impl FlatTable {
    pub(super) fn new(rows: usize, k: usize) -> Self {
        let slots = rows * k;
        Self { k, lengths: vec![0; rows], neighbors: vec![0; slots], distances: vec![0; slots] }
    }

    pub(super) fn from_table(table: &Table<u64>) -> Self {
        let mut flat = Self::new(table.row_count(), table.k());
        for (vertex, row) in (0..).zip(table.rows()) {
            for (neighbor, distance) in row.iter() {
                flat.push(vertex, neighbor, distance);
            }
        }
        flat
    }

    pub(super) fn to_table(&self) -> Result<Table<u64>, Error> {
        let row = |vertex| {
            self.used_slots(vertex).map(|slot| (self.neighbors[slot], self.distances[slot]))
        };
        Table::from_rows(self.k, (0..self.lengths.len() as Vertex).map(row))
    }

    /// Whether the row of `vertex` has room, and lacks `neighbor`.
    pub(super) fn accepts(&self, vertex: Vertex, neighbor: Vertex) -> bool {
        let slots = self.used_slots(vertex);
        slots.len() < self.k && !self.neighbors[slots].contains(&neighbor)
    }

    pub(super) fn push(&mut self, vertex: Vertex, neighbor: Vertex, distance: u64) {
        let slot = self.used_slots(vertex).end;
        (self.neighbors[slot], self.distances[slot]) = (neighbor, distance);
        self.lengths[vertex as usize] += 1;
    }

    fn used_slots(&self, vertex: Vertex) -> std::ops::Range<usize> {
        let start = vertex as usize * self.k;
        start..start + self.lengths[vertex as usize] as usize
    }
}
