//! Merging rows of any width. A table keeps each terminal's least distance, with no branch that
//! depends on the data, and the few distinct candidates are sorted once, at the end.

use std::marker::PhantomData;

use knear_graph::{Weight, memory};

use super::{Kernel, Source};
use crate::Error;
use crate::rows::{Rows, Slots, SlotsMut};
use crate::tuned::keys::{add, pack, unpack};

/// The most candidates that a vector kernel ranks. Its work is quadratic in their number.
pub(super) const MOST_RANKED: usize = 64;

pub(in crate::tuned) struct TableMerger<W> {
    limit: u64,
    /// The complement of each terminal's least distance, so that zero means unseen.
    nearness: Vec<u64>,
    seen: Vec<u32>,
    candidates: Vec<u128>,
    result: Rows,
    kernel: Kernel,
    weight: PhantomData<W>,
}

impl<W: Weight> TableMerger<W> {
    pub(super) fn new(
        k: usize,
        terminal_count: usize,
        limit: u64,
        kernel: Kernel,
    ) -> Result<Self, Error> {
        Ok(Self {
            limit,
            nearness: memory::zeroed(terminal_count)?,
            seen: memory::zeroed(terminal_count + 1)?,
            candidates: Vec::new(),
            result: Rows::empty(1, k)?,
            kernel,
            weight: PhantomData,
        })
    }

    #[inline(never)]
    pub(super) fn merge<'a>(
        &mut self,
        first: Source<'a>,
        rest: impl Iterator<Item = Source<'a>>,
    ) -> Slots<'_> {
        let mut rest = rest.peekable();
        if rest.peek().is_none() {
            self.shift(first.0.trimmed(), first.1);
            return self.result.row(0);
        }
        // No entry beyond the bound can be among the k best.
        let (mut bound, mut seen_count) = (self.limit, 0);
        for (row, shift) in std::iter::once(first).chain(rest) {
            let row = row.trimmed();
            if row.distances.first().is_some_and(|&nearest| add::<W>(nearest, shift) <= bound) {
                if let Some(&kth) = row.distances.get(self.result.width - 1) {
                    bound = bound.min(add::<W>(kth, shift));
                }
                seen_count = note::<W>(&mut self.nearness, &mut self.seen, seen_count, row, shift);
            }
        }
        self.sort(seen_count, bound);
        self.result.row(0)
    }

    /// A merge of one row needs no sorting.
    fn shift(&mut self, row: Slots, shift: u64) {
        let (mut out, len) = (self.result.row_mut(0), row.neighbors.len());
        out.neighbors[..len].copy_from_slice(row.neighbors);
        for (shifted, &distance) in out.distances.iter_mut().zip(row.distances) {
            *shifted = add::<W>(distance, shift);
        }
        let within = match out.distances[..len].last() {
            Some(&last) if last > self.limit => {
                out.distances[..len].partition_point(|&d| d <= self.limit)
            }
            _ => len,
        };
        out.clear_from(within);
        if !W::IS_WHOLE {
            out.order_ties();
        }
    }

    /// Empties the table into the result.
    fn sort(&mut self, seen_count: usize, bound: u64) {
        if self.candidates.len() < seen_count {
            self.candidates.resize(seen_count, 0);
        }
        let count =
            collect(&mut self.nearness, &self.seen[..seen_count], bound, &mut self.candidates);
        let mut out = self.result.row_mut(0);
        write_best(self.kernel, &mut self.candidates[..count], &mut out);
        out.clear_from(count);
    }
}

#[inline(never)]
fn note<W: Weight>(
    nearness: &mut [u64],
    seen: &mut [u32],
    mut count: usize,
    row: Slots,
    shift: u64,
) -> usize {
    for (&terminal, &distance) in row.neighbors.iter().zip(row.distances) {
        let known = &mut nearness[terminal as usize];
        seen[count] = terminal;
        count += usize::from(*known == 0);
        *known = (*known).max(!add::<W>(distance, shift));
    }
    count
}

fn collect(nearness: &mut [u64], seen: &[u32], bound: u64, candidates: &mut [u128]) -> usize {
    let mut count = 0;
    for &terminal in seen {
        let distance = !std::mem::take(&mut nearness[terminal as usize]);
        candidates[count] = pack(distance, terminal);
        count += usize::from(distance <= bound);
    }
    count
}

/// Writes as many candidates as fit to `out`, best first.
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn write_best(kernel: Kernel, candidates: &mut [u128], out: &mut SlotsMut) {
    #[cfg(target_arch = "x86_64")]
    if candidates.len() <= MOST_RANKED && super::rank::write_best(kernel, candidates, out) {
        return;
    }
    candidates.sort_unstable();
    for ((distance, neighbor), &entry) in
        out.distances.iter_mut().zip(&mut *out.neighbors).zip(&*candidates)
    {
        (*distance, *neighbor) = unpack(entry);
    }
}
