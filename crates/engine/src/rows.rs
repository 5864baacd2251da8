//! The table while an engine fills it.

use knear_graph::{Vertex, Weight, memory};

use crate::Error;

/// The neighbor of an unused slot.
pub(crate) const NO_NEIGHBOR: u32 = u32::MAX;

/// The distance key of an unused slot. With [`NO_NEIGHBOR`] it sorts after every entry.
pub(crate) const NO_DISTANCE: u64 = u64::MAX;

/// Rows of `width` slots: entries in order of (distance, neighbor), then unused slots.
/// Distances are held as their [`Weight::to_key`], so most code is the same for both types.
#[derive(Clone)]
pub(crate) struct Rows {
    pub(crate) count: usize,
    pub(crate) width: usize,
    pub(crate) neighbors: Vec<u32>,
    pub(crate) distances: Vec<u64>,
}

impl Rows {
    /// Rows whose every slot the caller will write.
    pub(crate) fn unwritten(count: usize, width: usize) -> Result<Self, Error> {
        Self::ensure_fits(count, width)?;
        let slots = count * width;
        Ok(Self {
            count,
            width,
            neighbors: memory::zeroed(slots)?,
            distances: memory::zeroed(slots)?,
        })
    }

    /// Rows with no entries.
    pub(crate) fn empty(count: usize, width: usize) -> Result<Self, Error> {
        let mut rows = Self::unwritten(count, width)?;
        rows.neighbors.fill(NO_NEIGHBOR);
        rows.distances.fill(NO_DISTANCE);
        Ok(rows)
    }

    /// The memory that so many rows take.
    pub(crate) fn bytes(count: usize, width: usize) -> u128 {
        count as u128 * width as u128 * (size_of::<u32>() + size_of::<u64>()) as u128
    }

    pub(crate) fn ensure_fits(count: usize, width: usize) -> Result<(), Error> {
        memory::ensure_fits(Self::bytes(count, width)).map_err(|memory| Error::TableTooLarge {
            rows: count,
            k: width,
            memory,
        })
    }

    /// Writes the entry of `vertex` at `rank`, from 0.
    #[inline]
    pub(crate) fn set<W: Weight>(
        &mut self,
        vertex: Vertex,
        rank: usize,
        neighbor: u32,
        distance: W,
    ) {
        let row = self.row_mut(vertex);
        (row.neighbors[rank], row.distances[rank]) = (neighbor, distance.to_key());
    }

    #[inline]
    pub(crate) fn row(&self, vertex: Vertex) -> Slots<'_> {
        let start = vertex as usize * self.width;
        let span = start..start + self.width;
        Slots { neighbors: &self.neighbors[span.clone()], distances: &self.distances[span] }
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, vertex: Vertex) -> SlotsMut<'_> {
        let start = vertex as usize * self.width;
        let span = start..start + self.width;
        SlotsMut {
            neighbors: &mut self.neighbors[span.clone()],
            distances: &mut self.distances[span],
        }
    }

    /// Runs of `len` rows for threads to share out, each with its first vertex.
    pub(crate) fn blocks_mut(
        &mut self,
        len: usize,
    ) -> impl ExactSizeIterator<Item = Block<'_>> + Send {
        let width = self.width;
        let slots = (len * width).max(1);
        let blocks = self.neighbors.chunks_mut(slots).zip(self.distances.chunks_mut(slots));
        blocks.enumerate().map(move |(index, (neighbors, distances))| Block {
            first: (index * len) as Vertex,
            width,
            slots: SlotsMut { neighbors, distances },
        })
    }
}

/// Consecutive rows.
pub(crate) struct Block<'a> {
    pub(crate) first: Vertex,
    width: usize,
    slots: SlotsMut<'a>,
}

impl<'a> Block<'a> {
    #[inline]
    pub(crate) fn vertices(&self) -> std::ops::Range<Vertex> {
        self.first..self.first + (self.slots.neighbors.len() / self.width) as Vertex
    }

    #[inline]
    pub(crate) fn row(&self, vertex: Vertex) -> Slots<'_> {
        let start = (vertex - self.first) as usize * self.width;
        let span = start..start + self.width;
        Slots {
            neighbors: &self.slots.neighbors[span.clone()],
            distances: &self.slots.distances[span],
        }
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, vertex: Vertex) -> SlotsMut<'_> {
        let start = (vertex - self.first) as usize * self.width;
        let span = start..start + self.width;
        SlotsMut {
            neighbors: &mut self.slots.neighbors[span.clone()],
            distances: &mut self.slots.distances[span],
        }
    }

    #[inline]
    pub(crate) fn rows(self) -> impl Iterator<Item = (Vertex, SlotsMut<'a>)> {
        let neighbors = self.slots.neighbors.chunks_exact_mut(self.width);
        let rows = neighbors.zip(self.slots.distances.chunks_exact_mut(self.width));
        (self.first..).zip(rows.map(|(neighbors, distances)| SlotsMut { neighbors, distances }))
    }
}

/// One row, unused slots included.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Slots<'a> {
    pub(crate) neighbors: &'a [u32],
    pub(crate) distances: &'a [u64],
}

impl Slots<'_> {
    /// The first `len` slots.
    #[inline]
    pub(crate) fn first(self, len: usize) -> Self {
        Self { neighbors: &self.neighbors[..len], distances: &self.distances[..len] }
    }

    /// Each slot's neighbor and distance.
    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = (u32, u64)> {
        self.neighbors.iter().copied().zip(self.distances.iter().copied())
    }

    /// The distance in the last slot, beyond which nothing enters the row.
    #[inline(always)]
    pub(crate) fn farthest(self) -> u64 {
        self.distances[self.distances.len() - 1]
    }

    /// The row without its unused slots.
    #[inline]
    pub(crate) fn trimmed(self) -> Self {
        self.first(self.used())
    }

    /// The number of entries.
    #[inline]
    pub(crate) fn used(self) -> usize {
        match self.neighbors.last() {
            Some(&NO_NEIGHBOR) => self.neighbors.partition_point(|&id| id != NO_NEIGHBOR),
            _ => self.neighbors.len(),
        }
    }
}

/// One row to write, unused slots included.
pub(crate) struct SlotsMut<'a> {
    pub(crate) neighbors: &'a mut [u32],
    pub(crate) distances: &'a mut [u64],
}

impl SlotsMut<'_> {
    /// Copies a row that is no wider, and marks any other slots as unused.
    #[inline]
    pub(crate) fn assign(&mut self, row: Slots) {
        let len = row.neighbors.len();
        self.neighbors[..len].copy_from_slice(row.neighbors);
        self.distances[..len].copy_from_slice(row.distances);
        self.clear_from(len);
    }

    /// As [`SlotsMut::assign`], with each neighbor's entry in `ids` in its place.
    #[inline]
    pub(crate) fn assign_renamed(&mut self, row: Slots, ids: &[u32]) {
        let slots = self.neighbors.iter_mut().zip(self.distances.iter_mut());
        for ((neighbor, distance), (number, key)) in slots.zip(row.iter()) {
            (*neighbor, *distance) = (id_of(number, ids), key);
        }
        self.clear_from(row.neighbors.len());
    }

    /// Marks the slots from `rank` on as unused.
    #[inline]
    pub(crate) fn clear_from(&mut self, rank: usize) {
        if rank < self.neighbors.len() {
            self.neighbors[rank..].fill(NO_NEIGHBOR);
            self.distances[rank..].fill(NO_DISTANCE);
        }
    }

    /// Puts each neighbor's entry in `ids` in its place.
    #[inline]
    pub(crate) fn rename(&mut self, ids: &[u32]) {
        for neighbor in self.neighbors.iter_mut() {
            *neighbor = id_of(*neighbor, ids);
        }
    }

    /// Drops the entry at `rank` and closes the gap.
    pub(crate) fn remove(&mut self, rank: usize) {
        self.neighbors.copy_within(rank + 1.., rank);
        self.distances.copy_within(rank + 1.., rank);
        self.clear_from(self.neighbors.len() - 1);
    }

    /// Orders neighbors of equal distance. Rounding can make floats tie that did not a step before.
    #[inline]
    pub(crate) fn order_ties(&mut self) {
        let mut start = 0;
        for tie in self.distances.chunk_by(|a, b| a == b) {
            if tie.len() > 1 {
                self.neighbors[start..start + tie.len()].sort_unstable();
            }
            start += tie.len();
        }
    }
}

/// An unused slot stays unused.
#[inline(always)]
fn id_of(number: u32, ids: &[u32]) -> u32 {
    ids.get(number as usize).copied().unwrap_or(NO_NEIGHBOR)
}
