//! Rows of any length for some of the vertices, end to end.

use crate::rows::Slots;

#[derive(Default)]
pub(super) struct RowList {
    /// Whose each row is, and its length.
    owners: Vec<(u32, u32)>,
    neighbors: Vec<u32>,
    distances: Vec<u64>,
}

impl RowList {
    #[inline]
    pub(super) fn push(&mut self, owner: u32, row: Slots) {
        self.owners.push((owner, row.neighbors.len() as u32));
        self.neighbors.extend_from_slice(row.neighbors);
        self.distances.extend_from_slice(row.distances);
    }

    pub(super) fn clear(&mut self) {
        self.owners.clear();
        self.neighbors.clear();
        self.distances.clear();
    }

    /// Each row with its owner, the last one first.
    #[inline]
    pub(super) fn newest_first(&self) -> impl Iterator<Item = (u32, Slots<'_>)> {
        let mut start = self.neighbors.len();
        self.owners.iter().rev().map(move |&(owner, len)| {
            let span = start - len as usize..start;
            start = span.start;
            (
                owner,
                Slots {
                    neighbors: &self.neighbors[span.clone()],
                    distances: &self.distances[span],
                },
            )
        })
    }
}

impl<'a> FromIterator<(u32, Slots<'a>)> for RowList {
    fn from_iter<I: IntoIterator<Item = (u32, Slots<'a>)>>(rows: I) -> Self {
        let mut list = Self::default();
        rows.into_iter().for_each(|(owner, row)| list.push(owner, row));
        list
    }
}
