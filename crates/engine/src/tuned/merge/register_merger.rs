//! Merging rows in AVX-512 registers: one pass over another row finds its few entries that improve
//! the result, and those are inserted. The portable twin is the table merger.

use std::marker::PhantomData;

use knear_graph::Weight;

use super::register_row::{RegisterRow, SLOTS};
use super::source::debug_assert_valid;
use super::{Kernel, Source};
use crate::rows::Slots;

/// Rows sifted against the same result. They overlap in the processor, at the price of a few
/// insertions that change nothing.
const BATCH: usize = 3;
const ROOM: usize = BATCH * SLOTS;

pub(in crate::tuned) struct RegisterMerger<W> {
    k: usize,
    limit: u64,
    empty: RegisterRow,
    result: RegisterRow,
    /// The entries of a batch that improve the result.
    neighbors: [u32; ROOM],
    distances: [u64; ROOM],
    weight: PhantomData<W>,
}

impl<W: Weight> RegisterMerger<W> {
    /// A merger, if the kernel has AVX-512 and `k` slots fit.
    pub(super) fn new(k: usize, limit: u64, kernel: Kernel) -> Option<Self> {
        let empty = RegisterRow::empty(k, kernel)?;
        Some(Self {
            k,
            limit,
            empty,
            result: empty,
            neighbors: [0; _],
            distances: [0; _],
            weight: PhantomData,
        })
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn merge<'a>(
        &mut self,
        first: Source<'a>,
        rest: impl Iterator<Item = Source<'a>>,
    ) -> Slots<'_> {
        let k = self.k;
        debug_assert_valid::<W>(first, k);
        let rest = rest.inspect(|&source| debug_assert_valid::<W>(source, k));
        // SAFETY: a `RegisterRow` is only made with a kernel that proves these instructions.
        unsafe { self.merge_in_registers(first, rest) };
        self.result.slots().first(self.k)
    }

    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    fn merge_in_registers<'a>(
        &mut self,
        first: Source<'a>,
        mut rest: impl Iterator<Item = Source<'a>>,
    ) {
        let mut merged = RegisterRow::load::<W>(first.0, first.1, self.limit);
        let mut count = 0;
        if !W::IS_WHOLE && merged.is_disordered() {
            count = merged.copy_chosen(u16::MAX, &mut self.neighbors, &mut self.distances);
            merged = self.empty;
        }
        // The first batch is one row, in case the result has far to go.
        let mut batch = 1;
        loop {
            for (&distance, &neighbor) in self.distances[..count].iter().zip(&self.neighbors) {
                merged.insert(distance, neighbor);
            }
            self.result = merged;
            let known = &self.result.slots().neighbors.as_chunks().0[..self.k.div_ceil(4)];
            let mut taken = 0;
            count = 0;
            while taken < batch
                && let Some((row, shift)) = rest.next()
            {
                let other = RegisterRow::load::<W>(row, shift, self.limit);
                let better = merged.improved_by(&other, known, self.k);
                count += other.copy_chosen(
                    better,
                    &mut self.neighbors[count..],
                    &mut self.distances[count..],
                );
                taken += 1;
            }
            if taken == 0 {
                return;
            }
            batch = BATCH;
        }
    }
}
