//! Section 3.2: a vertex's queue is a heap, and a hash table finds each source's entry in it.
//!
//! On Fibonacci heaps a relaxation takes O(1) and an extraction O(log n), which gives the main
//! theorem's O(k(n log n + m)).
//!
//! In the note a queue may grow to k entries for each arc into its vertex. Here one that knows of
//! 2k sources is cut back to the best k. That takes O(k) once in k insertions, so the time bound
//! stands, and memory is O(nk + m).

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use knear_heap::Heap;

use super::headroom::BYTES_PER_EVENT;
use super::{Event, counts::Meter, two_level::LocalQueue};

pub(super) struct HashedQueue<H: Heap<Event>> {
    heap: H,
    /// Each source's entry in the heap, or `None` once it is settled.
    sources: HashMap<u32, Option<H::Handle>>,
}

impl<H: Heap<Event>> Default for HashedQueue<H> {
    fn default() -> Self {
        Self { heap: H::default(), sources: HashMap::default() }
    }
}

impl<H: Heap<Event>> LocalQueue for HashedQueue<H> {
    fn offer(&mut self, event: Event, k: usize, meter: &mut impl Meter) -> bool {
        match self.sources.entry(event.source) {
            Entry::Occupied(entry) => {
                let decrease = |handle| self.heap.decrease_key(handle, event) == Ok(true);
                let is_lowered = entry.get().is_some_and(decrease);
                meter.count(|counts| counts.local.decreases += u64::from(is_lowered));
                is_lowered
            }
            Entry::Vacant(entry) => {
                entry.insert(Some(self.heap.insert(event)));
                meter.count(|counts| counts.local.inserted(self.heap.len()));
                if self.sources.len() == 2 * k {
                    self.evict(k);
                    meter.count(|counts| counts.local.evictions += k as u64);
                }
                true
            }
        }
    }

    fn settle_min(&mut self) -> Option<Event> {
        let event = self.heap.extract_min()?;
        self.sources.insert(event.source, None);
        self.heap.peek_min().copied()
    }

    fn bytes(&self) -> usize {
        // Heaps and hash tables start with room for four.
        self.sources.len().next_multiple_of(4) * BYTES_PER_EVENT
    }
}

impl<H: Heap<Event>> HashedQueue<H> {
    /// Forgets the `count` greatest events, which must not be all of them.
    fn evict(&mut self, count: usize) {
        let heap = std::mem::take(&mut self.heap);
        let handles = self.sources.values().flatten();
        let mut events: Vec<_> = handles.filter_map(|&handle| heap.get(handle).copied()).collect();
        let kept = events.len() - count;
        let (best, ..) = events.select_nth_unstable(kept);
        self.sources.retain(|_, handle| handle.is_none());
        self.sources
            .extend(best.iter().map(|&event| (event.source, Some(self.heap.insert(event)))));
    }
}
