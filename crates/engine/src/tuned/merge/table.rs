//! Merging rows of any width. A table of each terminal's least distance sifts out the few entries
//! that improve on the first row, with no branch that depends on the data. Only those are sorted.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use knear_graph::{Weight, memory};

use super::source::debug_assert_valid;
use super::{Kernel, Source};
use crate::Error;
use crate::rows::{Rows, Slots, SlotsMut};
use crate::tuned::keys::{add, pack, unpack};

/// Sorts after every entry.
const END: u128 = u128::MAX;

pub(in crate::tuned) struct TableMerger<W> {
    limit: u64,
    /// The complement of each terminal's least distance, so that zero means unseen.
    nearness: Vec<u64>,
    /// The entries of the first row, and those of other rows that were the best when they came.
    old: Vec<u128>,
    new: Vec<u128>,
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
            old: vec![END; k + 1],
            new: vec![END; 4 * k + 1],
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
        debug_assert_valid::<W>(first, self.result.width);
        let len = self.start(first.0.trimmed(), first.1);
        let mut rest = rest.peekable();
        if rest.peek().is_some() {
            let (k, result) = (self.result.width, self.result.row(0));
            for (terminal, distance) in result.first(len).iter() {
                debug_assert_eq!(
                    self.nearness[terminal as usize], 0,
                    "a terminal is stale or repeated"
                );
                self.nearness[terminal as usize] = !distance;
            }
            // No entry beyond the bound can be among the k best.
            let (mut bound, mut count) = (self.limit.min(result.distances[k - 1]), 0);
            for (row, shift) in rest {
                debug_assert_valid::<W>((row, shift), k);
                let row = row.trimmed();
                if let Some(&kth) = row.distances.get(k - 1) {
                    bound = bound.min(add::<W>(kth, shift));
                }
                if self.new.len() <= count + k {
                    self.new.resize(2 * self.new.len(), END);
                }
                count += sift::<W>(&mut self.nearness, &mut self.new[count..], (row, shift), bound);
            }
            self.finish(len, count);
        }
        self.result.row(0)
    }

    /// Makes the first row the result, and returns its length.
    fn start(&mut self, row: Slots, shift: u64) -> usize {
        let (mut out, mut len) = (self.result.row_mut(0), row.neighbors.len());
        out.neighbors[..len].copy_from_slice(row.neighbors);
        for (shifted, &distance) in out.distances.iter_mut().zip(row.distances) {
            *shifted = add::<W>(distance, shift);
        }
        if out.distances[..len].last().is_some_and(|&last| last > self.limit) {
            len = out.distances[..len].partition_point(|&distance| distance <= self.limit);
        }
        out.clear_from(len);
        if !W::IS_WHOLE && shift != 0 {
            out.order_ties();
        }
        len
    }

    /// Brings the new entries into the result, and empties the table.
    fn finish(&mut self, old_count: usize, new_count: usize) {
        let nearness = &mut self.nearness[..];
        let first = self.result.row(0).first(old_count);
        if new_count == 0 {
            first.neighbors.iter().for_each(|&terminal| nearness[terminal as usize] = 0);
            return;
        }
        // Of a terminal's entries, the last one alone has the table's distance.
        let mut is_best = |entry: u128| {
            let (distance, terminal) = unpack(entry);
            let known = &mut nearness[terminal as usize];
            let is_best = *known == !distance;
            *known = select_unpredictable(is_best, 0, *known);
            usize::from(is_best)
        };
        let (old, new, mut old_len, mut new_len) = (&mut self.old[..], &mut self.new[..], 0, 0);
        for (terminal, distance) in first.iter() {
            old[old_len] = pack(distance, terminal);
            old_len += is_best(old[old_len]);
        }
        for index in 0..new_count {
            new[new_len] = new[index];
            new_len += is_best(new[new_len]);
        }
        sort(self.kernel, &mut new[..new_len]);
        (old[old_len], new[new_len]) = (END, END);
        interleave(&old[..=old_len], &new[..=new_len], self.result.row_mut(0));
    }
}

/// Notes the entries that are the best so far for their terminals, and counts them.
#[inline(never)]
fn sift<W: Weight>(
    nearness: &mut [u64],
    better: &mut [u128],
    (row, shift): Source,
    bound: u64,
) -> usize {
    let mut count = 0;
    for (terminal, distance) in row.iter() {
        let distance = add::<W>(distance, shift);
        if distance > bound {
            break;
        }
        let known = &mut nearness[terminal as usize];
        better[count] = pack(distance, terminal);
        count += usize::from(!distance > *known);
        *known = (*known).max(!distance);
    }
    count
}

#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn sort(kernel: Kernel, entries: &mut [u128]) {
    #[cfg(target_arch = "x86_64")]
    if super::rank::try_sort(kernel, entries) {
        return;
    }
    entries.sort_unstable();
}

/// Fills `out` from two sorted lists that each close with [`END`].
fn interleave(a: &[u128], b: &[u128], out: SlotsMut) {
    debug_assert!([a, b].iter().all(|list| list.is_sorted() && list.last() == Some(&END)));
    let (mut in_a, mut in_b) = (0, 0);
    for (distance, neighbor) in
        out.distances.iter_mut().zip(out.neighbors).take(a.len() + b.len() - 2)
    {
        let from_a = a[in_a] < b[in_b];
        (*distance, *neighbor) = unpack(*select_unpredictable(from_a, &a[in_a], &b[in_b]));
        in_a += usize::from(from_a);
        in_b += usize::from(!from_a);
    }
}
