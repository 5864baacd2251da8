use crate::arena::Arena;
use crate::{Handle, Heap, StaleHandle};

/// A binary heap in an array.
#[derive(Clone, Debug)]
pub struct BinaryHeap<T> {
    entries: Vec<Entry<T>>,
    /// Where each handle's entry is.
    positions: Arena<u32>,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    item: T,
    slot: u32,
}

impl<T> BinaryHeap<T> {
    /// An empty heap, which allocates nothing.
    pub const fn new() -> Self {
        Self { entries: Vec::new(), positions: Arena::new() }
    }
}

impl<T> Default for BinaryHeap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> Heap<T> for BinaryHeap<T> {
    type Handle = Handle;

    fn insert(&mut self, item: T) -> Handle {
        let end = self.entries.len();
        let handle = self.positions.insert(end as u32);
        self.entries.push(Entry { item, slot: handle.index });
        self.sift_up(end);
        handle
    }

    fn get(&self, handle: Handle) -> Option<&T> {
        self.positions.get(handle).ok().map(|&at| &self.entries[at as usize].item)
    }

    fn decrease_key(&mut self, handle: Handle, item: T) -> Result<bool, StaleHandle> {
        let at = *self.positions.get(handle)? as usize;
        let is_less = item < self.entries[at].item;
        if is_less {
            self.entries[at].item = item;
            self.sift_up(at);
        }
        Ok(is_less)
    }

    fn peek_min(&self) -> Option<&T> {
        self.entries.first().map(|entry| &entry.item)
    }

    fn extract_min(&mut self) -> Option<T> {
        self.positions.remove(self.entries.first()?.slot);
        let min = self.entries.swap_remove(0);
        if !self.entries.is_empty() {
            self.sift_down(0);
        }
        Some(min.item)
    }

    fn len(&self) -> usize {
        self.entries.len()
    }
}

impl<T: Ord> BinaryHeap<T> {
    fn sift_up(&mut self, mut at: usize) {
        while at > 0 && self.is_less(at, (at - 1) / 2) {
            at = self.step(at, (at - 1) / 2);
        }
        self.record(at);
    }

    fn sift_down(&mut self, mut at: usize) {
        while let Some(child) = self.least_child(at).filter(|&child| self.is_less(child, at)) {
            at = self.step(at, child);
        }
        self.record(at);
    }

    fn least_child(&self, parent: usize) -> Option<usize> {
        let (left, len) = (2 * parent + 1, self.entries.len());
        (left < len).then(|| left + usize::from(left + 1 < len && self.is_less(left + 1, left)))
    }

    fn is_less(&self, a: usize, b: usize) -> bool {
        self.entries[a].item < self.entries[b].item
    }

    /// Moves the entry that is being sifted. Its own position is recorded once, when it stops.
    fn step(&mut self, from: usize, to: usize) -> usize {
        self.entries.swap(from, to);
        self.record(from);
        to
    }

    fn record(&mut self, at: usize) {
        self.positions[self.entries[at].slot] = at as u32;
    }
}

#[cfg(test)]
impl<T: Ord> crate::model_tests::Invariants for BinaryHeap<T> {
    fn assert_invariants(&self) {
        assert_eq!(self.positions.len(), self.entries.len());
        for (at, entry) in self.entries.iter().enumerate() {
            assert_eq!(self.positions[entry.slot] as usize, at);
            assert!(at == 0 || !self.is_less(at, (at - 1) / 2), "heap order");
        }
    }
}
