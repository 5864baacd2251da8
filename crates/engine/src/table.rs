use std::{fmt, marker::PhantomData, sync::Arc};

use knear_graph::{Vertex, Weight};

use crate::paths::Paths;
use crate::rows::{NO_NEIGHBOR, Rows};
use crate::{Engine, Error};

/// The answer to a [`Query`](crate::Query): one [`Row`] for each vertex, or for each of its
/// [`Origins`](crate::Origins).
///
/// Tables are equal when their rows are, whichever engine made them. Clones share their memory.
#[derive(Clone)]
pub struct Table<W> {
    /// May be a slot wider than `k`, where each vertex was taken out of its own row, and
    /// narrower, where no origin has so many in reach.
    rows: Arc<Rows>,
    k: usize,
    engine: Option<Engine>,
    paths: Paths,
    weight: PhantomData<W>,
}

impl<W: Weight> Table<W> {
    pub(crate) fn new(rows: Rows, k: usize, engine: Option<Engine>) -> Self {
        Self { rows: rows.into(), k, engine, paths: Paths::default(), weight: PhantomData }
    }

    pub(crate) fn with_paths(self, paths: Paths) -> Self {
        Self { paths, ..self }
    }

    /// The ways that elimination took to these rows.
    #[doc(hidden)]
    pub fn paths(&self) -> Paths {
        self.paths
    }

    pub(crate) fn slots(&self) -> &Rows {
        &self.rows
    }

    /// The first row that has fewer entries here than in `other`.
    pub(crate) fn first_shorter_row(&self, other: &Self) -> Option<u32> {
        (0..self.rows.count as u32).find(|&row| self.row(row).len() < other.row(row).len())
    }

    /// Builds a table from rows of `(neighbor, distance)`, checking that each has at most `k`
    /// entries, with valid distances and distinct neighbors below `u32::MAX`, in order.
    pub fn from_rows<R: IntoIterator<Item = (u32, W)>>(
        k: usize,
        rows: impl IntoIterator<Item = R, IntoIter: ExactSizeIterator>,
    ) -> Result<Self, Error> {
        let given = rows.into_iter();
        let count =
            u32::try_from(given.len()).map_err(|_| Error::Malformed("table: too many rows"))?;
        let mut rows = Rows::empty(count as usize, k)?;
        let mut neighbors = Vec::new();
        for (vertex, entries) in (0..count).zip(given) {
            neighbors.clear();
            let mut previous = None;
            for (rank, (neighbor, distance)) in entries.into_iter().enumerate() {
                let distance =
                    distance.validated().map_err(|_| Error::Malformed("table: bad distance"))?;
                let entry = Some((distance.to_key(), neighbor));
                if rank >= k || entry <= previous || neighbor == NO_NEIGHBOR {
                    return Err(Error::Malformed("table: a row is too long or out of order"));
                }
                rows.set(vertex, rank, neighbor, distance);
                neighbors.push(neighbor);
                previous = entry;
            }
            neighbors.sort_unstable();
            if !neighbors.is_sorted_by(|a, b| a < b) {
                return Err(Error::Malformed("table: a row repeats a neighbor"));
            }
        }
        Ok(Self::new(rows, k, None))
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows.count
    }

    /// The most entries a row can have: the query's k, capped at the number of terminals.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The engine that did the work, never [`Engine::Auto`]; none after [`Table::from_rows`].
    pub fn engine(&self) -> Option<Engine> {
        self.engine
    }

    /// The row of `vertex`, or of the origin with that number.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, vertex: Vertex) -> Row<'_, W> {
        assert!((vertex as usize) < self.rows.count, "row {vertex} of {}", self.rows.count);
        let slots = self.rows.row(vertex);
        let len = slots.used();
        Row {
            neighbors: &slots.neighbors[..len],
            distances: bytemuck::cast_slice(&slots.distances[..len]),
        }
    }

    /// All rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_, W>> + Clone {
        (0..self.rows.count as Vertex).map(|vertex| self.row(vertex))
    }
}

impl Table<u64> {
    /// The same table with each distance as the nearest float.
    #[doc(hidden)]
    pub fn to_float(&self) -> Result<Table<f64>, Error> {
        let mut rows = Rows::empty(self.rows.count, self.rows.width)?;
        for (vertex, row) in (0..).zip(self.rows()) {
            for (rank, (neighbor, distance)) in row.iter().enumerate() {
                rows.set(vertex, rank, neighbor, distance.to_f64());
            }
            rows.row_mut(vertex).order_ties();
        }
        Ok(Table::new(rows, self.k, self.engine))
    }
}

impl<W: Weight> PartialEq for Table<W> {
    fn eq(&self, other: &Self) -> bool {
        self.rows().eq(other.rows())
    }
}

impl<W: Weight> fmt::Debug for Table<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.rows().enumerate()).finish()
    }
}

/// A vertex's nearest neighbors, in order of (distance, id). It is shorter than k where fewer are
/// in reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a, W> {
    neighbors: &'a [u32],
    distances: &'a [W],
}

impl<'a, W: Weight> Row<'a, W> {
    /// The neighbors: vertex numbers, or the ids given to
    /// [`Terminals::entrances`](crate::Terminals::entrances).
    pub fn neighbors(&self) -> &'a [u32] {
        self.neighbors
    }

    /// Their distances.
    pub fn distances(&self) -> &'a [W] {
        self.distances
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.neighbors.len()
    }

    /// Whether nothing is in reach.
    pub fn is_empty(&self) -> bool {
        self.neighbors.is_empty()
    }

    /// Each `(neighbor, distance)`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, W)> + Clone + use<'a, W> {
        self.neighbors.iter().copied().zip(self.distances.iter().copied())
    }
}

#[cfg(feature = "serde")]
mod serde_impls {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

    use super::{Table, Weight};

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Table")]
    struct Parts<W> {
        k: usize,
        rows: Vec<Vec<(u32, W)>>,
    }

    impl<W: Weight + Serialize> Serialize for Table<W> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let rows = self.rows().map(|row| row.iter().collect()).collect();
            Parts { k: self.k, rows }.serialize(serializer)
        }
    }

    impl<'de, W: Weight + Deserialize<'de>> Deserialize<'de> for Table<W> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Parts { k, rows } = Deserialize::deserialize(deserializer)?;
            Self::from_rows(k, rows).map_err(D::Error::custom)
        }
    }
}
