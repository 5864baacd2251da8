//! Sorting a few candidates with AVX2: each lane counts the candidates that come before its own.
//!
//! Candidate j comes before i when `distance[j] < distance[i] + (terminal[j] < terminal[i])`,
//! which needs no branch and holds for float keys too. The portable twin is `sort_unstable`.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::kernel::{Instructions, Kernel};
use super::table::MOST_RANKED;
use crate::rows::SlotsMut;
use crate::tuned::keys::unpack;

/// The vectors of candidates that one pass ranks, four to a vector.
const VECTORS: usize = 3;

/// Writes as many candidates as fit to `out`, best first, if the kernel has AVX2.
#[allow(unsafe_code)]
pub(super) fn write_best(kernel: Kernel, candidates: &[u128], out: &mut SlotsMut) -> bool {
    let has_avx2 = kernel.instructions() != Instructions::Portable;
    if has_avx2 {
        // SAFETY: a kernel other than the portable one proves AVX2, which AVX-512 includes.
        unsafe { write_by_rank(candidates, out) };
    }
    has_avx2
}

#[target_feature(enable = "avx2")]
fn write_by_rank(candidates: &[u128], out: &mut SlotsMut) {
    let mut order = [0u8; MOST_RANKED];
    for start in (0..candidates.len()).step_by(4 * VECTORS) {
        let ranks = ranks(candidates, start);
        for (candidate, rank) in (start..candidates.len()).zip(ranks) {
            order[rank as usize % MOST_RANKED] = candidate as u8;
        }
    }
    let slots = out.distances.iter_mut().zip(&mut *out.neighbors);
    for ((distance, neighbor), &candidate) in slots.zip(&order[..candidates.len()]) {
        (*distance, *neighbor) = unpack(candidates[usize::from(candidate)]);
    }
}

/// The ranks of the candidates from `start` on. Lanes past the end repeat the last candidate.
#[target_feature(enable = "avx2")]
fn ranks(candidates: &[u128], start: usize) -> [u64; 4 * VECTORS] {
    let own: [u128; 4 * VECTORS] =
        std::array::from_fn(|lane| candidates[(start + lane).min(candidates.len() - 1)]);
    let distances: [__m256i; VECTORS] = cast(own.map(|entry| unpack(entry).0));
    let terminals: [__m256i; VECTORS] = cast(own.map(|entry| entry as u64));
    let mut ranks = [_mm256_setzero_si256(); VECTORS];
    for &[terminal, distance] in bytemuck::cast_slice::<u128, [i64; 2]>(candidates) {
        let (distance, terminal) = (_mm256_set1_epi64x(distance), _mm256_set1_epi64x(terminal));
        for (part, rank) in ranks.iter_mut().enumerate() {
            // A true comparison is -1 in its lane.
            let loses_ties = _mm256_cmpgt_epi64(terminals[part], terminal);
            let threshold = _mm256_sub_epi64(distances[part], loses_ties);
            *rank = _mm256_sub_epi64(*rank, _mm256_cmpgt_epi64(threshold, distance));
        }
    }
    cast(ranks)
}
