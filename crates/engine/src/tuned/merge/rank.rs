//! Sorting a few entries with AVX2: each lane counts the entries that come before its own.
//!
//! Entry j comes before i when `distance[j] < distance[i] + (terminal[j] < terminal[i])`, which
//! needs no branch and holds for float keys too. The portable twin is `sort_unstable`.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice};

use super::kernel::{Instructions, Kernel};

/// The entries that one pass ranks: two vectors' worth.
const PASS: usize = 8;
/// The work is quadratic, so more than this are better sorted by comparison.
const MOST_ENTRIES: usize = 32;

/// Sorts distinct entries whose distances are below 2^63, if they are few and the kernel has AVX2.
#[allow(unsafe_code)]
pub(super) fn try_sort(kernel: Kernel, entries: &mut [u128]) -> bool {
    let applies = kernel.instructions() != Instructions::Portable && entries.len() <= MOST_ENTRIES;
    if applies {
        // SAFETY: a kernel other than the portable one proves AVX2, which AVX-512 includes.
        unsafe { sort_by_rank(entries) };
    }
    applies
}

#[target_feature(enable = "avx2")]
fn sort_by_rank(entries: &mut [u128]) {
    // The comparisons are signed.
    debug_assert!(entries.iter().all(|entry| entry >> 127 == 0));
    let mut unsorted = [0; MOST_ENTRIES];
    unsorted[..entries.len()].copy_from_slice(entries);
    let all = &unsorted[..entries.len()];
    for (own, real) in unsorted.as_chunks::<PASS>().0.iter().zip(all.chunks(PASS)) {
        for (&entry, rank) in real.iter().zip(ranks(own, all)) {
            entries[rank as usize] = entry;
        }
    }
    debug_assert!(entries.is_sorted_by(|a, b| a < b), "equal entries share a rank");
}

/// How many of `all` come before each of `own`.
#[target_feature(enable = "avx2")]
fn ranks(own: &[u128; PASS], all: &[u128]) -> [u64; PASS] {
    // Unpacking leaves each four entries in the order 0, 2, 1, 3.
    let own: [[__m256i; 2]; 2] = cast(*own);
    let terminals = own.map(|[first, second]| _mm256_unpacklo_epi64(first, second));
    let distances = own.map(|[first, second]| _mm256_unpackhi_epi64(first, second));
    let mut ranks = [_mm256_setzero_si256(); 2];
    for &[terminal, distance] in cast_slice::<u128, [i64; 2]>(all) {
        let (distance, terminal) = (_mm256_set1_epi64x(distance), _mm256_set1_epi64x(terminal));
        for (part, rank) in ranks.iter_mut().enumerate() {
            // A true comparison is -1 in its lane.
            let loses_ties = _mm256_cmpgt_epi64(terminals[part], terminal);
            let threshold = _mm256_sub_epi64(distances[part], loses_ties);
            *rank = _mm256_sub_epi64(*rank, _mm256_cmpgt_epi64(threshold, distance));
        }
    }
    cast(ranks.map(|ranks| _mm256_permute4x64_epi64::<0b11_01_10_00>(ranks)))
}
