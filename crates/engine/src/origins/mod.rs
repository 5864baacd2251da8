//! Rows for places other than all the vertices.

use knear_graph::{Vertex, Weight};

mod from_table;
pub(crate) mod grouped;
pub(crate) mod merge;
mod search;
pub(crate) mod searches;

/// The things that have rows, in place of all vertices. An origin is any number of entrances
/// `(row, vertex, offset)`, and its distance to a terminal is the least of offset + path over them.
///
/// ```
/// use knear_engine::{Origins, Query, Terminals};
/// # let graph = knear_graph::Graph::<u64>::from_edges(3, [(0, 1, 10), (1, 2, 5)])?;
///
/// // A house on the street from 0 to 1, and a kiosk that is next to it.
/// const KIOSK: u32 = 7;
/// const SHOP: u32 = 8;
/// let terminals = Terminals::entrances([(KIOSK, 0, 4), (KIOSK, 1, 6), (SHOP, 2, 0)]);
/// let house = Origins::entrances(1, [(0, 0, 3), (0, 1, 7)]).with_direct([(0, KIOSK, 1)]);
/// let table = Query::new(2).terminals(terminals).origins(house).run(&graph)?;
/// assert_eq!(table.row(0).neighbors(), [KIOSK, SHOP]);
/// assert_eq!(table.row(0).distances(), [1, 12]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Origins<W> {
    row_count: usize,
    entrances: Vec<(u32, Vertex, W)>,
    are_vertices: bool,
    direct: Vec<(u32, u32, W)>,
    selves: Option<Vec<(u32, u32)>>,
}

impl<W: Weight> Origins<W> {
    /// A row for each of these vertices, in the order given and with any repeats.
    pub fn vertices(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        let entrance = |(row, vertex)| (row as u32, vertex, W::ZERO);
        let entrances: Vec<_> = vertices.into_iter().enumerate().map(entrance).collect();
        Self { are_vertices: true, ..Self::entrances(entrances.len(), entrances) }
    }

    /// `row_count` rows, from `(row, vertex, offset)` in any order. A row with none is empty.
    pub fn entrances(
        row_count: usize,
        entrances: impl IntoIterator<Item = (u32, Vertex, W)>,
    ) -> Self {
        let entrances = entrances.into_iter().collect();
        Self { row_count, entrances, are_vertices: false, direct: Vec::new(), selves: None }
    }

    /// Adds ways `(row, terminal id, distance)` that pass no vertex, as between two places on one
    /// street. An id that has no entrance counts as a terminal too.
    pub fn with_direct(mut self, ways: impl IntoIterator<Item = (u32, u32, W)>) -> Self {
        self.direct.extend(ways);
        self
    }

    /// Says which terminal a row is, as `(row, terminal id)` and at most one for each row, for
    /// [`Query::exclude_self`](crate::Query::exclude_self) to leave out.
    ///
    /// Without this, each of [`Origins::vertices`] is its own vertex where the terminals are
    /// vertices, and other origins are no terminal.
    pub fn with_selves(mut self, selves: impl IntoIterator<Item = (u32, u32)>) -> Self {
        self.selves.get_or_insert_default().extend(selves);
        self
    }

    pub(crate) fn has_selves(&self) -> bool {
        self.selves.is_some()
    }

    pub(crate) fn without_offsets(&self) -> Self {
        let zeroed =
            |list: &[(u32, u32, W)]| list.iter().map(|&(a, b, _)| (a, b, W::ZERO)).collect();
        let (entrances, direct) = (zeroed(&self.entrances), zeroed(&self.direct));
        Self { entrances, direct, selves: self.selves.clone(), ..*self }
    }
}
