use std::cmp::Reverse;

use foldhash::fast::FixedState;
use priority_queue::PriorityQueue;

use crate::{Handle, Heap, StaleHandle};

/// The binary heap of the `priority-queue` crate, which finds its items by hashing.
#[derive(Clone, Debug)]
pub struct PriorityQueueHeap<T: Ord> {
    queue: PriorityQueue<Handle, Reverse<T>, FixedState>,
    /// Numbers the handles, so that none is given out twice.
    insertions: u64,
}

impl<T: Ord> PriorityQueueHeap<T> {
    /// An empty heap, which allocates nothing.
    pub fn new() -> Self {
        Self { queue: PriorityQueue::with_default_hasher(), insertions: 0 }
    }
}

impl<T: Ord> Default for PriorityQueueHeap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> Heap<T> for PriorityQueueHeap<T> {
    type Handle = Handle;

    fn insert(&mut self, item: T) -> Handle {
        let serial = self.insertions;
        let handle = Handle { index: serial as u32, generation: (serial >> 32) as u32 };
        self.insertions += 1;
        self.queue.push(handle, Reverse(item));
        handle
    }

    fn get(&self, handle: Handle) -> Option<&T> {
        self.queue.get_priority(&handle).map(|Reverse(item)| item)
    }

    fn decrease_key(&mut self, handle: Handle, item: T) -> Result<bool, StaleHandle> {
        let is_less = item < *self.get(handle).ok_or(StaleHandle)?;
        if is_less {
            self.queue.change_priority(&handle, Reverse(item));
        }
        Ok(is_less)
    }

    fn peek_min(&self) -> Option<&T> {
        self.queue.peek().map(|(_, Reverse(item))| item)
    }

    fn extract_min(&mut self) -> Option<T> {
        self.queue.pop().map(|(_, Reverse(item))| item)
    }

    fn len(&self) -> usize {
        self.queue.len()
    }
}

#[cfg(test)]
impl<T: Ord> crate::model_tests::Invariants for PriorityQueueHeap<T> {
    fn assert_invariants(&self) {
        assert!(self.peek_min() == self.queue.iter().map(|(_, Reverse(item))| item).min());
    }
}
