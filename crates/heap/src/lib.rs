//! Addressable min-heaps: priority queues whose items can be lowered after they are inserted.
//!
//! ```
//! use knear_heap::{Heap, PairingHeap, StaleHandle};
//!
//! let mut heap = PairingHeap::new();
//! heap.insert((5, "bread"));
//! let milk = heap.insert((9, "milk"));
//! assert_eq!(heap.decrease_key(milk, (2, "milk")), Ok(true));
//! assert_eq!(heap.extract_min(), Some((2, "milk")));
//! assert_eq!(heap.decrease_key(milk, (1, "milk")), Err(StaleHandle));
//! ```
//!
//! | backend | insert | decrease-key | extract-min |
//! |---|---|---|---|
//! | [`BinaryHeap`] | O(log n) | O(log n) | O(log n) |
//! | [`PairingHeap`] | O(1) | O(log n) amortised | O(log n) amortised |
//! | [`FibonacciHeap`] | O(1) | O(1) amortised | O(log n) amortised |
//! | `PriorityQueueHeap` (feature `priority-queue`) | O(log n) | O(log n) | O(log n) |
//!
//! An empty heap is a few words and allocates nothing, so a program can keep millions of them.

mod arena;
mod binary;
mod fibonacci;
#[cfg(test)]
mod model_tests;
mod pairing;
#[cfg(feature = "priority-queue")]
mod priority_queue;

use std::{error::Error, fmt};

#[cfg(feature = "priority-queue")]
pub use self::priority_queue::PriorityQueueHeap;
pub use arena::Handle;
pub use binary::BinaryHeap;
pub use fibonacci::FibonacciHeap;
pub use pairing::PairingHeap;

/// A min-heap with decrease-key. An item is its own key: use a tuple to carry a value along.
/// Equal items leave in no particular order. [`Default`] gives an empty heap.
pub trait Heap<T: Ord>: Default {
    /// Names one inserted item. It goes stale when that item is extracted, and stays so.
    /// In a heap other than its own it may name any item or none, but does no other harm.
    type Handle: Copy;

    /// Adds an item.
    ///
    /// # Panics
    /// This crate's own heaps panic beyond 2<sup>32</sup> − 1 items.
    fn insert(&mut self, item: T) -> Self::Handle;

    /// The item that `handle` names, unless the handle is stale.
    fn get(&self, handle: Self::Handle) -> Option<&T>;

    /// Puts `item` in place of the one that `handle` names, if it is less, and says whether it was.
    fn decrease_key(&mut self, handle: Self::Handle, item: T) -> Result<bool, StaleHandle>;

    /// The least item.
    fn peek_min(&self) -> Option<&T>;

    /// Removes the least item: the one that [`Heap::peek_min`] shows.
    fn extract_min(&mut self) -> Option<T>;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// The handle's item has left the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StaleHandle;

impl fmt::Display for StaleHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the handle's item has left the heap")
    }
}

impl Error for StaleHandle {}
