use std::ops::Range;

use crate::{OutOfMemory, Vertex, memory};

/// How readily a place joins a street, from the most readily to the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Joining {
    /// An ordinary street.
    #[default]
    Freely,
    /// As [`Joining::LastResort`], but its tags may hold for only a part of it. So it is ordinary
    /// to a place that lies on its very line.
    OnItsLine,
    /// A tunnel, a bridge or a motorway: joined by its own nodes, or where nothing else is in reach.
    LastResort,
    /// A ferry: joined by its own nodes alone.
    AtItsNodes,
}

/// A line on the ground between two vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Street<'a> {
    /// The vertices at its ends. A dead end has its one vertex twice.
    pub ends: [Vertex; 2],
    /// The weights from the first end to the second and back; infinite where that way is closed.
    pub weights: [f64; 2],
    /// How readily places join it.
    pub joining: Joining,
    /// Whether its line ends at no vertex, as before a closed barrier.
    pub is_dead_end: bool,
    /// Its positions from end to end, both included; none if it is straight between its vertices.
    pub line: &'a [[f64; 2]],
}

impl Street<'_> {
    /// A straight and ordinary street.
    pub fn plain(ends: [Vertex; 2], weights: [f64; 2]) -> Self {
        Self { ends, weights, joining: Joining::Freely, is_dead_end: false, line: &[] }
    }

    pub(crate) fn is_valid(&self, vertex_count: usize) -> bool {
        self.ends.iter().all(|&end| (end as usize) < vertex_count)
            && self.weights.iter().all(|&weight| weight >= 0.0)
            && self.line.len() != 1
            && self.line.as_flattened().iter().all(|value| value.is_finite())
            && (!self.is_dead_end || self.ends[0] == self.ends[1])
    }
}

/// Streets in flat arrays. Those of a graph are sorted by their ends, the lower first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StreetList {
    records: Vec<Record>,
    /// All lines, end to end.
    points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
struct Record {
    ends: [Vertex; 2],
    weights: [f64; 2],
    joining: Joining,
    is_dead_end: bool,
    line_end: usize,
}

impl StreetList {
    /// Makes room for this many more streets, and positions of their lines.
    pub fn reserve(&mut self, streets: usize, points: usize) -> Result<(), OutOfMemory> {
        memory::reserve(&mut self.records, streets)?;
        memory::reserve(&mut self.points, points)
    }

    /// An empty list with room for all of this one.
    pub fn with_same_room(&self) -> Result<Self, OutOfMemory> {
        let mut empty = Self::default();
        empty.reserve(self.len(), self.points.len()).map(|()| empty)
    }

    /// Adds a street at the end.
    pub fn push(&mut self, Street { ends, weights, joining, is_dead_end, line }: Street) {
        self.points.extend_from_slice(line);
        let line_end = self.points.len();
        self.records.push(Record { ends, weights, joining, is_dead_end, line_end });
    }

    /// The number of streets.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The street at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Street<'_> {
        let Record { ends, weights, joining, is_dead_end, .. } = self.records[index];
        Street { ends, weights, joining, is_dead_end, line: &self.points[self.line_span(index)] }
    }

    /// All streets, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Street<'_>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The positions of all lines, end to end.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// Where the line of the street at `index` stands among [`StreetList::points`].
    #[inline]
    pub fn line_span(&self, index: usize) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.records[before].line_end);
        start..self.records[index].line_end
    }

    /// The same streets, with each vertex `v` called `numbers[v]`.
    #[must_use]
    pub fn renumbered(mut self, numbers: &[Vertex]) -> Self {
        for record in &mut self.records {
            record.ends = record.ends.map(|end| numbers[end as usize]);
        }
        self
    }

    /// The streets of a sorted list whose lower end is `vertex` or beyond.
    pub(crate) fn ends_from(&self, vertex: Vertex) -> impl Iterator<Item = [Vertex; 2]> + Clone {
        let start = self.records.partition_point(|record| record.ends[0] < vertex);
        self.records[start..].iter().map(|record| record.ends)
    }

    /// The streets of a sorted list that have these ends, the lower first.
    pub fn between(&self, ends: [Vertex; 2]) -> impl Iterator<Item = Street<'_>> {
        let start = self.records.partition_point(|record| record.ends < ends);
        (start..self.len()).map(|index| self.get(index)).take_while(move |it| it.ends == ends)
    }

    /// Whether a street of a sorted list has these ends.
    pub(crate) fn joins(&self, ends: [Vertex; 2]) -> bool {
        self.records.binary_search_by_key(&ends, |record| record.ends).is_ok()
    }
}

impl<'a> FromIterator<Street<'a>> for StreetList {
    fn from_iter<I: IntoIterator<Item = Street<'a>>>(streets: I) -> Self {
        let mut list = Self::default();
        streets.into_iter().for_each(|street| list.push(street));
        list
    }
}
