//! A row of up to 16 slots in three AVX-512 registers. Wider rows gain nothing from more registers.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_ref};
use knear_graph::Weight;

use super::kernel::{Instructions, Kernel};
use crate::rows::Slots;

pub(super) const SLOTS: usize = 16;

/// Sorted entries, then unused slots, whose bits are all ones.
#[derive(Clone, Copy)]
pub(in crate::tuned) struct RegisterRow {
    neighbors: __m512i,
    distances: [__m512i; 2],
}

impl RegisterRow {
    /// A row with no entries, if the kernel has AVX-512 and `k` slots fit.
    pub(in crate::tuned) fn empty(k: usize, kernel: Kernel) -> Option<Self> {
        let ones: __m512i = cast([u64::MAX; 8]);
        let fits = kernel.instructions() == Instructions::Avx512 && k <= SLOTS;
        fits.then_some(Self { neighbors: ones, distances: [ones; 2] })
    }

    #[inline(always)]
    pub(in crate::tuned) fn slots(&self) -> Slots<'_> {
        Slots {
            neighbors: cast_ref::<_, [u32; SLOTS]>(&self.neighbors),
            distances: cast_ref::<_, [u64; SLOTS]>(&self.distances),
        }
    }

    /// The entries of `row`, `shift` farther away, that are within `limit`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    #[allow(unsafe_code)]
    pub(super) fn load<W: Weight>(row: Slots, shift: u64, limit: u64) -> Self {
        let len = row.neighbors.len().min(row.distances.len()).min(SLOTS);
        let (in_row, ones) = (((1u32 << len) - 1) as u16, _mm512_set1_epi32(-1));
        let [in_low, in_high] = in_row.to_le_bytes();
        // SAFETY: the masks cover only slots below `len`, and other lanes are not read.
        let (neighbors, mut distances) = unsafe {
            let start = row.distances.as_ptr().cast::<i64>();
            let low = _mm512_mask_loadu_epi64(ones, in_low, start);
            let high = _mm512_mask_loadu_epi64(ones, in_high, start.wrapping_add(8));
            (_mm512_mask_loadu_epi32(ones, in_row, row.neighbors.as_ptr().cast()), [low, high])
        };
        let mut kept = [0; 2];
        for (half, kept) in distances.iter_mut().zip(&mut kept) {
            let sums = if W::IS_WHOLE {
                _mm512_add_epi64(*half, splat(shift))
            } else {
                cast(_mm512_add_pd(cast(*half), cast(splat(shift))))
            };
            // An unused slot's sum may wrap around.
            *kept = _mm512_cmple_epu64_mask(_mm512_max_epu64(*half, sums), splat(limit));
            *half = _mm512_mask_mov_epi64(ones, *kept, sums);
        }
        Self { neighbors: _mm512_mask_mov_epi32(ones, join(kept), neighbors), distances }
    }

    /// Puts an entry in its place, unless the row has that neighbor at least as near.
    /// What it pushes out is the neighbor's old entry, or else the last slot.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    pub(in crate::tuned) fn insert(&mut self, distance: u64, neighbor: u32) {
        let entry =
            Self { neighbors: _mm512_set1_epi32(neighbor as i32), distances: [splat(distance); 2] };
        let same = u32::from(_mm512_cmpeq_epi32_mask(self.neighbors, entry.neighbors));
        let moving = u32::from(self.is_after(&entry)) & _blsmsk_u32(same);
        let moved = self.moved_right();
        self.neighbors = _mm512_mask_mov_epi32(self.neighbors, moving as u16, moved.neighbors);
        self.neighbors =
            _mm512_mask_mov_epi32(self.neighbors, _blsi_u32(moving) as u16, entry.neighbors);
        for (half, slots) in self.distances.iter_mut().enumerate() {
            let moving = (moving >> (8 * half)) as u8;
            *slots = _mm512_mask_max_epu64(*slots, moving, moved.distances[half], splat(distance));
        }
    }

    /// The slots of `other` that beat their neighbor's entry here, or else the k-th. `neighbors`
    /// is this row's first k or more, in memory, from where they broadcast for free.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    pub(super) fn improved_by(&self, other: &Self, neighbors: &[[u32; 4]], k: usize) -> u16 {
        debug_assert!((1..=SLOTS).contains(&k) && 4 * neighbors.len() >= k);
        const RANKS: [[i32; 4]; 4] = [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11], [12, 13, 14, 15]];
        let mut ranks = _mm512_set1_epi32(k as i32 - 1);
        for (neighbors, numbers) in neighbors.iter().zip(&RANKS) {
            for (&neighbor, &rank) in neighbors.iter().zip(numbers) {
                let same =
                    _mm512_cmpeq_epi32_mask(other.neighbors, _mm512_set1_epi32(neighbor as i32));
                ranks = _mm512_mask_set1_epi32(ranks, same, rank);
            }
        }
        let [low, high] = self.distances;
        let pick = |ranks| _mm512_permutex2var_epi64(low, _mm512_cvtepu32_epi64(ranks), high);
        let distances =
            [pick(_mm512_castsi512_si256(ranks)), pick(_mm512_extracti64x4_epi64::<1>(ranks))];
        Self { neighbors: _mm512_permutexvar_epi32(ranks, self.neighbors), distances }
            .is_after(other)
    }

    /// Copies the chosen slots to the start of `neighbors` and `distances`, and counts them.
    /// Both need room for a whole row, and what follows the copies is overwritten.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    pub(super) fn copy_chosen(
        &self,
        chosen: u16,
        neighbors: &mut [u32],
        distances: &mut [u64],
    ) -> usize {
        let packed: [u32; SLOTS] = cast(_mm512_maskz_compress_epi32(chosen, self.neighbors));
        neighbors[..SLOTS].copy_from_slice(&packed);
        let mut count = 0;
        for (chosen, slots) in chosen.to_le_bytes().into_iter().zip(self.distances) {
            let packed: [u64; 8] = cast(_mm512_maskz_compress_epi64(chosen, slots));
            distances[count..][..8].copy_from_slice(&packed);
            count += chosen.count_ones() as usize;
        }
        count
    }

    /// Whether rounding has made distances tie whose neighbors are in the wrong order.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    pub(super) fn is_disordered(&self) -> bool {
        self.moved_right().is_after(self) != 0
    }

    /// Every slot one to the right, with zeros in the first.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    fn moved_right(&self) -> Self {
        let (zeros, [low, high]) = (_mm512_setzero_si512(), self.distances);
        let distances = [_mm512_alignr_epi64::<7>(low, zeros), _mm512_alignr_epi64::<7>(high, low)];
        Self { neighbors: _mm512_alignr_epi32::<15>(self.neighbors, zeros), distances }
    }

    /// The slots that sort after the same slot of `other`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    fn is_after(&self, other: &Self) -> u16 {
        let ([low, high], [other_low, other_high]) = (self.distances, other.distances);
        let farther = join([
            _mm512_cmpgt_epu64_mask(low, other_low),
            _mm512_cmpgt_epu64_mask(high, other_high),
        ]);
        let tied = join([
            _mm512_cmpeq_epu64_mask(low, other_low),
            _mm512_cmpeq_epu64_mask(high, other_high),
        ]);
        farther | _mm512_mask_cmpgt_epu32_mask(tied, self.neighbors, other.neighbors)
    }
}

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
