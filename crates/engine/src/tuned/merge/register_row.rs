//! A whole row in AVX-512 registers, 16 slots to a group.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice};
use knear_graph::Weight;

use super::kernel::{Instructions, Kernel};
use crate::rows::Slots;

pub(super) const GROUP: usize = 16;

/// Sorted entries, then unused slots, whose bits are all ones.
#[derive(Clone, Copy)]
pub(in crate::tuned) struct RegisterRow<const GROUPS: usize> {
    neighbors: [__m512i; GROUPS],
    distances: [[__m512i; 2]; GROUPS],
}

impl<const GROUPS: usize> RegisterRow<GROUPS> {
    /// A row with no entries, if the kernel has AVX-512 and `k` slots fit.
    pub(in crate::tuned) fn empty(k: usize, kernel: Kernel) -> Option<Self> {
        let ones: __m512i = cast([u64::MAX; 8]);
        let fits = kernel.instructions() == Instructions::Avx512 && k <= GROUP * GROUPS;
        fits.then_some(Self { neighbors: [ones; GROUPS], distances: [[ones; 2]; GROUPS] })
    }

    #[inline(always)]
    pub(in crate::tuned) fn slots(&self) -> Slots<'_> {
        Slots {
            neighbors: cast_slice(&self.neighbors),
            distances: cast_slice(self.distances.as_flattened()),
        }
    }

    /// The entries of `row`, `shift` farther away, that are within `limit`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    #[allow(unsafe_code)]
    pub(super) fn load<W: Weight>(row: Slots, shift: u64, limit: u64) -> Self {
        let len = row.neighbors.len().min(row.distances.len()).min(GROUP * GROUPS);
        let in_row = (1u64 << len) - 1;
        let (ones, shift, limit) = (_mm512_set1_epi32(-1), splat(shift), splat(limit));
        let mut loaded = Self { neighbors: [ones; GROUPS], distances: [[ones; 2]; GROUPS] };
        for group in 0..GROUPS {
            let in_row = (in_row >> (GROUP * group)) as u16;
            let start = row.neighbors.as_ptr().wrapping_add(GROUP * group);
            // SAFETY: the mask covers only slots below `len`, and other lanes are not read.
            let neighbors = unsafe { _mm512_mask_loadu_epi32(ones, in_row, start.cast()) };
            let mut kept = [0; 2];
            for (half, kept) in kept.iter_mut().enumerate() {
                let start = row.distances.as_ptr().wrapping_add(GROUP * group + 8 * half);
                // SAFETY: as above.
                let old = unsafe {
                    _mm512_mask_loadu_epi64(ones, (in_row >> (8 * half)) as u8, start.cast())
                };
                let new = if W::IS_WHOLE {
                    _mm512_add_epi64(old, shift)
                } else {
                    _mm512_castpd_si512(_mm512_add_pd(
                        _mm512_castsi512_pd(old),
                        _mm512_castsi512_pd(shift),
                    ))
                };
                // An unused slot's sum may wrap around.
                *kept = _mm512_cmple_epu64_mask(_mm512_max_epu64(old, new), limit);
                loaded.distances[group][half] = _mm512_mask_mov_epi64(ones, *kept, new);
            }
            loaded.neighbors[group] = _mm512_mask_mov_epi32(ones, join(kept), neighbors);
        }
        loaded
    }

    /// Puts an entry in its place, unless the row has that neighbor at least as near.
    /// What it pushes out is the neighbor's old entry, or else the last slot.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    pub(in crate::tuned) fn insert(&mut self, distance: u64, neighbor: u32) {
        let (distance, neighbor) = (splat(distance), _mm512_set1_epi32(neighbor as i32));
        let same = self.lanes(|group| _mm512_cmpeq_epi32_mask(self.neighbors[group], neighbor));
        let after = self.lanes(|group| self.is_after(group, [distance; 2], neighbor));
        let moving = after & (same ^ same.wrapping_sub(1));
        let (new, old) = (moving & moving.wrapping_neg(), self.moved_right());
        for group in 0..GROUPS {
            let (moving, new) =
                ((moving >> (GROUP * group)) as u16, (new >> (GROUP * group)) as u16);
            let moved = _mm512_mask_mov_epi32(self.neighbors[group], moving, old.neighbors[group]);
            self.neighbors[group] = _mm512_mask_mov_epi32(moved, new, neighbor);
            for (half, slots) in self.distances[group].iter_mut().enumerate() {
                let moving = (moving >> (8 * half)) as u8;
                *slots =
                    _mm512_mask_max_epu64(*slots, moving, old.distances[group][half], distance);
            }
        }
    }

    /// The distance and neighbor in a slot.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    pub(in crate::tuned) fn entry(&self, slot: usize) -> (u64, u32) {
        let neighbor = _mm512_permutex2var_epi32(
            self.neighbors[0],
            _mm512_set1_epi32(slot as i32),
            self.neighbors[GROUPS - 1],
        );
        let distance = self.distances_at(splat(slot as u64));
        (cast::<_, [u64; 8]>(distance)[0], cast::<_, [u32; 16]>(neighbor)[0])
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    fn distances_at(&self, slots: __m512i) -> __m512i {
        let pick = |[low, high]: [__m512i; 2]| _mm512_permutex2var_epi64(low, slots, high);
        let in_last_group = _mm512_test_epi64_mask(slots, splat(GROUP as u64));
        _mm512_mask_mov_epi64(
            pick(self.distances[0]),
            in_last_group,
            pick(self.distances[GROUPS - 1]),
        )
    }

    /// Every slot one to the right, with zeros in the first.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    fn moved_right(&self) -> Self {
        let mut moved = *self;
        let (mut neighbors, mut distances) = (_mm512_setzero_si512(), _mm512_setzero_si512());
        for group in 0..GROUPS {
            moved.neighbors[group] = _mm512_alignr_epi32::<15>(self.neighbors[group], neighbors);
            neighbors = self.neighbors[group];
            for half in 0..2 {
                moved.distances[group][half] =
                    _mm512_alignr_epi64::<7>(self.distances[group][half], distances);
                distances = self.distances[group][half];
            }
        }
        moved
    }

    /// The slots of a group that sort after the given entries, lane by lane.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    fn is_after(&self, group: usize, distances: [__m512i; 2], neighbors: __m512i) -> u16 {
        let [low, high] = self.distances[group];
        let farther = join([
            _mm512_cmpgt_epu64_mask(low, distances[0]),
            _mm512_cmpgt_epu64_mask(high, distances[1]),
        ]);
        let tied = join([
            _mm512_cmpeq_epu64_mask(low, distances[0]),
            _mm512_cmpeq_epu64_mask(high, distances[1]),
        ]);
        farther | _mm512_mask_cmpgt_epu32_mask(tied, self.neighbors[group], neighbors)
    }

    /// One bit for each slot, from a mask for each group.
    #[inline(always)]
    fn lanes(&self, mask: impl Fn(usize) -> u16) -> u32 {
        let mut lanes = 0;
        for group in 0..GROUPS {
            lanes |= u32::from(mask(group)) << (GROUP * group);
        }
        lanes
    }

    /// Copies the chosen slots to the start of `neighbors` and `distances`, and counts them.
    /// Both need room for a whole row, and what follows the copies is overwritten.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    pub(super) fn copy_chosen(
        &self,
        chosen: u32,
        neighbors: &mut [u32],
        distances: &mut [u64],
    ) -> usize {
        let mut count = 0;
        for group in 0..GROUPS {
            let chosen = (chosen >> (GROUP * group)) as u16;
            let packed: [u32; GROUP] =
                cast(_mm512_maskz_compress_epi32(chosen, self.neighbors[group]));
            neighbors[count..][..GROUP].copy_from_slice(&packed);
            for (chosen, slots) in chosen.to_le_bytes().into_iter().zip(self.distances[group]) {
                let packed: [u64; 8] = cast(_mm512_maskz_compress_epi64(chosen, slots));
                distances[count..][..8].copy_from_slice(&packed);
                count += chosen.count_ones() as usize;
            }
        }
        count
    }

    /// Whether rounding has made distances tie whose neighbors are in the wrong order.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    pub(super) fn is_disordered(&self) -> bool {
        let before = self.moved_right();
        self.lanes(|group| before.is_after(group, self.distances[group], self.neighbors[group]))
            != 0
    }

    /// The slots of `other` that beat their neighbor's entry here, or else the k-th. `neighbors`
    /// is this row's first k or more, in memory, from where they broadcast for free.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    pub(super) fn improved_by(&self, other: &Self, neighbors: &[[u32; 4]], k: usize) -> u32 {
        let mut places = [_mm512_set1_epi32(k as i32 - 1); GROUPS];
        for (neighbors, numbers) in neighbors.iter().zip(PLACES.as_chunks::<4>().0) {
            for (&neighbor, &place) in neighbors.iter().zip(numbers) {
                for (places, &others) in places.iter_mut().zip(&other.neighbors) {
                    let same = _mm512_cmpeq_epi32_mask(others, _mm512_set1_epi32(neighbor as i32));
                    *places = _mm512_mask_set1_epi32(*places, same, place);
                }
            }
        }
        let mut rivals = *self;
        for (group, &places) in places.iter().enumerate() {
            rivals.neighbors[group] =
                _mm512_permutex2var_epi32(self.neighbors[0], places, self.neighbors[GROUPS - 1]);
            let halves = [_mm512_castsi512_si256(places), _mm512_extracti64x4_epi64::<1>(places)];
            for (half, places) in halves.into_iter().enumerate() {
                rivals.distances[group][half] = self.distances_at(_mm512_cvtepu32_epi64(places));
            }
        }
        self.lanes(|group| rivals.is_after(group, other.distances[group], other.neighbors[group]))
    }
}

const PLACES: [i32; 2 * GROUP] = {
    let (mut places, mut place) = ([0; 2 * GROUP], 0);
    while place < places.len() {
        places[place] = place as i32;
        place += 1;
    }
    places
};

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(key: u64) -> __m512i {
    _mm512_set1_epi64(key as i64)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn join([low, high]: [u8; 2]) -> u16 {
    _mm512_kunpackb(high.into(), low.into())
}
