//! Comparator networks on sixteen vectors, which sort each position across them. Their shapes are
//! constants, so that the vectors stay in registers.

use fearless_simd::prelude::*;

pub(super) const RUN: usize = 16;

#[inline(always)]
fn compare<S: Simd>(run: &mut [S::u32s; RUN], first: usize, second: usize) {
    (run[first], run[second]) = (run[first].min(run[second]), run[first].max(run[second]));
}

/// One step of Batcher's merging of sorted parts that are `PART` long.
#[inline(always)]
fn merge_step<S: Simd, const PART: usize, const GAP: usize>(run: &mut [S::u32s; RUN]) {
    for first in 0..RUN - GAP {
        let is_in_turn = (first / GAP).is_multiple_of(2) == (GAP == PART);
        if is_in_turn && first / (2 * PART) == (first + GAP) / (2 * PART) {
            compare::<S>(run, first, first + GAP);
        }
    }
}

#[inline(always)]
pub(super) fn sort<S: Simd>(run: &mut [S::u32s; RUN]) {
    merge_step::<S, 1, 1>(run);
    merge_step::<S, 2, 2>(run);
    merge_step::<S, 2, 1>(run);
    merge_step::<S, 4, 4>(run);
    merge_step::<S, 4, 2>(run);
    merge_step::<S, 4, 1>(run);
    merge_step::<S, 8, 8>(run);
    merge_step::<S, 8, 4>(run);
    merge_step::<S, 8, 2>(run);
    merge_step::<S, 8, 1>(run);
}

#[inline(always)]
fn halve<S: Simd, const GAP: usize>(run: &mut [S::u32s; RUN]) {
    for first in 0..RUN {
        if first & GAP == 0 {
            compare::<S>(run, first, first + GAP);
        }
    }
}

/// Sorts a run that rises and then falls, or falls and then rises.
#[inline(always)]
pub(super) fn sort_bitonic<S: Simd>(run: &mut [S::u32s; RUN]) {
    halve::<S, 8>(run);
    halve::<S, 4>(run);
    halve::<S, 2>(run);
    halve::<S, 1>(run);
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    fn sorts_all_bits<S: Simd>(simd: S) {
        for first in (0..1 << RUN).step_by(S::u32s::LEN) {
            let strings = S::u32s::from_fn(simd, |lane| first + lane as u32);
            let mut run: [S::u32s; RUN] = std::array::from_fn(|bit| strings >> bit as u32 & 1);
            sort::<S>(&mut run);
            for (rank, bits) in (0..).zip(run) {
                let is_one = |lane| u32::from(rank + strings[lane].count_ones() >= RUN as u32);
                assert!((0..S::u32s::LEN).all(|lane| bits[lane] == is_one(lane)));
            }
        }
    }

    /// A network that sorts all zeros and ones sorts anything.
    #[test]
    fn sorts_every_string_of_bits() {
        dispatch!(Level::new(), simd => sorts_all_bits(simd));
    }
}
