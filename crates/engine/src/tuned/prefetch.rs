//! Hints that let memory reads overlap.

use crate::rows::Slots;

/// Asks for the start of a row. The processor follows a longer one by itself.
#[inline(always)]
pub(crate) fn prefetch_row(row: Slots) {
    prefetch(row.neighbors, 0);
    prefetch(row.neighbors, row.neighbors.len().min(16) - 1);
    prefetch(row.distances, 0);
    prefetch(row.distances, row.distances.len().min(16) / 2);
    prefetch(row.distances, row.distances.len().min(16) - 1);
}

/// Asks for `slice[index]` to be brought into the cache. It does nothing else, and on other
/// processors nothing at all.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(super) fn prefetch<T>(slice: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has the instruction, and it never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(slice.as_ptr().wrapping_add(index).cast());
    }
}
