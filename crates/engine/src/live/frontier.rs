//! The queue of a search that corrects its labels, and so needs no exact order.
//!
//! It hands out the nearer half of what waits. That takes no branches and lets reads of memory
//! overlap, and few vertices are scanned twice. Where it goes badly, a heap takes over.

use std::{cmp::Reverse, collections::BinaryHeap};

use knear_graph::Vertex;

/// How often each vertex may be looked at, on average, before the heap takes over.
const PATIENCE: usize = 16;

#[derive(Clone, Default)]
pub(super) struct Frontier {
    waiting: Vec<(u64, Vertex)>,
    /// By distance, and then by what breaks ties.
    heap: BinaryHeap<Reverse<(u64, u32, Vertex)>>,
    work: usize,
}

impl Frontier {
    #[inline(always)]
    pub(super) fn push_if(&mut self, is_wanted: bool, distance: u64, vertex: Vertex) {
        push_if(&mut self.waiting, is_wanted, (distance, vertex));
    }

    /// Fills `batch` with the next vertices, which may be none, or else says that the search is
    /// over. It has reached `reached` vertices, and what is not at its `label` is stale.
    #[inline(always)]
    pub(super) fn next_batch(
        &mut self,
        batch: &mut Vec<Vertex>,
        label: impl Fn(Vertex) -> u64,
        reached: usize,
        tie_breaker: impl Fn(Vertex) -> u32,
    ) -> bool {
        batch.clear();
        let count = self.waiting.len();
        if count == 0 && self.heap.is_empty() {
            self.work = 0;
            return false;
        }
        if self.heap.is_empty() && self.work <= PATIENCE * (reached + count) {
            let sum: u128 = self.waiting.iter().map(|&(distance, _)| u128::from(distance)).sum();
            let (mean, mut kept) = ((sum / count as u128) as u64, 0);
            for at in 0..count {
                let entry @ (distance, vertex) = self.waiting[at];
                let is_fresh = label(vertex) == distance;
                push_if(batch, is_fresh & (distance <= mean), vertex);
                self.waiting[kept] = entry;
                kept += usize::from(is_fresh & (distance > mean));
            }
            self.waiting.truncate(kept);
            self.work += count;
        } else {
            let entries = self.waiting.drain(..);
            self.heap
                .extend(entries.map(|(key, vertex)| Reverse((key, tie_breaker(vertex), vertex))));
            if let Some(Reverse((distance, _, vertex))) = self.heap.pop() {
                push_if(batch, label(vertex) == distance, vertex);
            }
        }
        true
    }
}

/// Takes no branch on `is_wanted`.
#[inline(always)]
pub(super) fn push_if<T: Copy>(list: &mut Vec<T>, is_wanted: bool, item: T) {
    let len = list.len();
    list.push(item);
    list.truncate(len + usize::from(is_wanted));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_beside_many_far_vertices_goes_to_the_heap() {
        let (mut frontier, mut batch, mut order) = (Frontier::default(), Vec::new(), Vec::new());
        let labels: Vec<u64> = (0..2000).map(|it| if it < 1000 { it } else { 5000 }).collect();
        (1000..2000).chain([0]).for_each(|it| frontier.push_if(true, labels[it], it as Vertex));
        let mut most_work = 0;
        while frontier.next_batch(
            &mut batch,
            |it| labels[it as usize],
            order.len(),
            |vertex| !vertex,
        ) {
            for &vertex in &batch {
                frontier.push_if(vertex < 999, u64::from(vertex) + 1, vertex + 1);
                order.push(vertex);
            }
            most_work = most_work.max(frontier.work);
        }
        assert!(order.into_iter().eq((0..1000).chain((1000..2000).rev())));
        assert!(most_work < 20_000, "{most_work}");
    }
}
