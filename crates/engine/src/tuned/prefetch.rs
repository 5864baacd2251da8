//! Hints that let memory reads overlap.

use knear_graph::Vertex;

use crate::rows::{Rows, Slots};

const CACHE_LINE: usize = 64;

/// Asks for the start of a row. The processor follows a longer one by itself.
#[inline(always)]
pub(crate) fn prefetch_row(row: Slots) {
    prefetch(row.neighbors, 0);
    prefetch(row.neighbors, row.neighbors.len().min(16) - 1);
    prefetch(row.distances, 0);
    prefetch(row.distances, row.distances.len().min(16) / 2);
    prefetch(row.distances, row.distances.len().min(16) - 1);
}

/// Asks for both ends of the `len` items from `start` on.
#[inline(always)]
pub(crate) fn prefetch_ends<T>(slice: &[T], start: usize, len: usize) {
    prefetch(slice, start);
    prefetch(slice, (start + len).wrapping_sub(1));
}

/// Asks for all of a short list, which the processor would follow too late.
#[inline(always)]
pub(crate) fn prefetch_all<T>(slice: &[T]) {
    (0..slice.len()).step_by(CACHE_LINE / size_of::<T>()).for_each(|index| prefetch(slice, index));
}

/// Asks for all of `slice[index]`, which starts a cache line if it fills more than one.
#[inline(always)]
pub(crate) fn prefetch_item<T>(slice: &[T], index: usize) {
    let start = slice.as_ptr().wrapping_add(index).cast::<i8>();
    (0..size_of::<T>()).step_by(CACHE_LINE).for_each(|at| prefetch_address(start.wrapping_add(at)));
}

/// Where a table's rows lie, to ask for them while others hold it.
pub(super) struct RowAddresses {
    /// Of the neighbors and of the distances: the first address, and the bytes of a row.
    arrays: [(usize, usize); 2],
}

impl RowAddresses {
    pub(super) fn of(rows: &Rows) -> Self {
        let neighbors = (rows.neighbors.as_ptr().addr(), rows.width * size_of::<u32>());
        Self {
            arrays: [neighbors, (rows.distances.as_ptr().addr(), rows.width * size_of::<u64>())],
        }
    }

    /// Asks for both ends of a row.
    #[inline(always)]
    pub(super) fn prefetch(&self, vertex: Vertex) {
        for (start, size) in self.arrays {
            let first = start + vertex as usize * size;
            prefetch_address(std::ptr::without_provenance(first));
            prefetch_address(std::ptr::without_provenance(first + size - 1));
        }
    }
}

/// Asks for `slice[index]` to be brought into the cache.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    prefetch_address(slice.as_ptr().wrapping_add(index).cast());
}

/// This changes no result, and on other processors it does nothing at all.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn prefetch_address(address: *const i8) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has the instruction, and it never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address);
    }
}
