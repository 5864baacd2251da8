//! From rows of lanes to sorted rows, sixteen vertices at a time.
//!
//! The sort keys are transposed, so that a vector holds one lane of many vertices. A comparator is
//! then a minimum and a maximum of two vectors, which every instruction set has.

use fearless_simd::{mask32x16, prelude::*, u32x16};
use smallvec::SmallVec;

use super::lane::{Block, Lane, UNUSED};
use super::matrix::Matrix;
use super::network::{self, RUN};
use crate::rows::SlotsMut;
use crate::tuned::keys::{pack, unpack};
use crate::tuned::local::LocalId;

pub(super) const BATCH: usize = 16;

/// A sort key of each vertex of the batch, for sixteen lanes or sixteen ranks.
type Run = [Block; RUN];
const UNUSED_RUN: Run = [Block([UNUSED; BATCH]); RUN];

pub(super) struct Sorter {
    k: usize,
    /// The greatest key that is listed.
    pub(super) limit: u64,
    /// The neighbor that a row lists for each lane, and then padding up to a power of two.
    pub(super) names: Vec<u32>,
    lane_count: usize,
    /// The least keys in order: one more than k, which tells whether the k-th is doubtful.
    best: Vec<Run>,
    /// A bit for each vertex of the batch whose sort keys may be in the wrong order.
    doubtful: u64,
    pub(super) doubtful_count: usize,
}

impl Sorter {
    pub(super) fn new(k: usize) -> Self {
        let (names, best) = Default::default();
        Self { k, limit: 0, names, lane_count: 0, best, doubtful: 0, doubtful_count: 0 }
    }

    /// The low bits of a sort key, which number so many lanes.
    pub(super) fn bits(lane_count: usize) -> u32 {
        lane_count.next_power_of_two().max(RUN).ilog2()
    }

    pub(super) fn start(&mut self, names: impl Iterator<Item = u32>, limit: u64) {
        self.names.splice(.., names);
        (self.lane_count, self.limit) = (self.names.len(), limit);
        self.names.resize(1 << Self::bits(self.lane_count), 0);
        self.best.resize(self.ranks() / RUN + 1, UNUSED_RUN);
        self.best[self.lane_count.min(self.k) / RUN] = UNUSED_RUN;
    }

    #[inline(always)]
    fn ranks(&self) -> usize {
        self.k.min(self.lane_count)
    }

    /// Sorts the keys of the first sixteen vertices of `batch`.
    #[inline(always)]
    pub(super) fn sort<S: Simd, L: Lane>(
        &mut self,
        simd: S,
        matrix: &Matrix<L>,
        batch: &[LocalId],
    ) {
        let (limit, bits) = (matrix.lane(self.limit), self.names.len().ilog2());
        let rows: [_; BATCH] = std::array::from_fn(|at| matrix.row(batch[at.min(batch.len() - 1)]));
        let mut keys = UNUSED_RUN;
        for group in 0..self.lane_count.div_ceil(RUN) {
            let lanes = u32x16::from_fn(simd, |lane| lane as u32) + (group * RUN) as u32;
            for column in 0..BATCH {
                keys[column].store(lanes | L::sort_keys(simd, rows[column], group, limit, bits));
            }
            for column in (0..BATCH).step_by(S::u32s::LEN) {
                insert(simd, &mut self.best, group, transposed(simd, &keys, column), column);
            }
        }
        let mut doubtful = mask32x16::splat(simd, false);
        for [key, next] in self.best.as_flattened()[..=self.ranks()].array_windows() {
            doubtful |= L::is_doubtful(key.load(simd), next.load(simd), bits);
        }
        self.doubtful = doubtful.to_bitmask();
    }

    /// Writes the row of the batch's vertex at `column`, whose lanes are `row`.
    #[inline(always)]
    pub(super) fn write<L: Lane>(
        &mut self,
        row: &[L],
        is_whole: bool,
        column: usize,
        mut out: SlotsMut,
    ) {
        let column = column % BATCH;
        if self.doubtful >> column & 1 == 1 {
            return self.write_exactly(row, is_whole, column, out);
        }
        let mut keys = &self.best.as_flattened()[..self.ranks()];
        if keys.last().is_some_and(|last| last.0[column] == UNUSED) {
            keys = &keys[..keys.partition_point(|keys| keys.0[column] != UNUSED)];
        }
        let (names, bits) = (&self.names[..], self.names.len().ilog2());
        let slots = out.neighbors.iter_mut().zip(out.distances.iter_mut());
        for ((neighbor, distance), keys) in slots.zip(keys) {
            let key = keys.0[column];
            let lane = key as usize & (names.len() - 1);
            (*neighbor, *distance) =
                (names[lane], L::behind(key >> bits, lane, row).to_key(is_whole));
        }
        out.clear_from(keys.len());
    }

    /// Sorts by the distances themselves. A lane that the keys left out can only belong in the row
    /// if it is nearer than one that they chose.
    #[inline(never)]
    fn write_exactly<L: Lane>(
        &mut self,
        row: &[L],
        is_whole: bool,
        column: usize,
        mut out: SlotsMut,
    ) {
        self.doubtful_count += 1;
        let key = |rank: usize| self.best.as_flattened()[rank].0[column];
        let entry = |lane: usize| pack(row[lane].to_key(is_whole), lane as u32);
        let chosen = (0..self.ranks()).map(key).take_while(|&key| key != UNUSED);
        let mut entries: SmallVec<[u128; 32]> =
            chosen.map(|key| entry(key as usize % self.names.len())).collect();
        entries.sort_unstable();
        let [last, next] = [self.ranks() - 1, self.ranks()].map(|rank| key(rank) as usize);
        if entries.len() == self.k && last ^ next < self.names.len() {
            // The lanes that were left out, and that round as the last does, come after that.
            let farthest = L::from_key(unpack(entries[self.k - 1]).0, is_whole);
            let lanes = row[..self.lane_count].iter().enumerate();
            for (lane, &distance) in lanes.skip(last % self.names.len() + 1) {
                if distance < farthest && entries[..self.k].binary_search(&entry(lane)).is_err() {
                    entries.push(entry(lane));
                }
            }
            entries.sort_unstable();
            entries.truncate(self.k);
        }
        for (rank, &entry) in entries.iter().enumerate() {
            let (distance, lane) = unpack(entry);
            (out.neighbors[rank], out.distances[rank]) = (self.names[lane as usize], distance);
        }
        out.clear_from(entries.len());
    }
}

/// The sixteen `keys` of one register's vertices from `first` on, a vector for each lane. It turns
/// one square of registers at a time, so that none spills.
#[inline(always)]
fn transposed<S: Simd>(simd: S, keys: &[Block; BATCH], first: usize) -> [S::u32s; RUN] {
    let len = S::u32s::LEN;
    let mut lanes = [S::u32s::splat(simd, 0); RUN];
    for start in (0..RUN).step_by(len) {
        let mut square = lanes;
        for at in 0..len {
            square[at] = S::u32s::from_slice(simd, &keys[first + at].0[start..start + len]);
        }
        square = zipped::<S>(zipped::<S>(square));
        if len > 4 {
            square = zipped::<S>(square);
        }
        if len > 8 {
            square = zipped::<S>(square);
        }
        lanes[start..start + len].copy_from_slice(&square[..len]);
    }
    lanes
}

/// Interleaves the first half of a square with the second, which transposes one bit of the indices.
#[inline(always)]
fn zipped<S: Simd>(square: [S::u32s; RUN]) -> [S::u32s; RUN] {
    let (mut zipped, half) = (square, S::u32s::LEN / 2);
    for pair in 0..half {
        (zipped[2 * pair], zipped[2 * pair + 1]) = square[pair].interleave(square[pair + half]);
    }
    zipped
}

/// Merges `new` into `best`, which has taken `taken` runs, for one register's vertices from
/// `column` on. Each run keeps the lesser half of itself and the newcomers, and passes on the rest.
#[inline(always)]
fn insert<S: Simd>(simd: S, best: &mut [Run], taken: usize, new: [S::u32s; RUN], column: usize) {
    let columns = column..column + S::u32s::LEN;
    let mut passing = new;
    network::sort::<S>(&mut passing);
    let last = taken.min(best.len() - 1);
    for (index, run) in best[..=last].iter_mut().enumerate() {
        let mut staying = passing;
        if index < taken {
            for rank in 0..RUN {
                let own = S::u32s::from_slice(simd, &run[RUN - 1 - rank].0[columns.clone()]);
                (staying[rank], passing[rank]) = (own.min(passing[rank]), own.max(passing[rank]));
            }
            network::sort_bitonic::<S>(&mut staying);
        }
        for rank in 0..RUN {
            staying[rank].store_slice(&mut run[rank].0[columns.clone()]);
        }
        if index < last {
            network::sort_bitonic::<S>(&mut passing);
        }
    }
}
