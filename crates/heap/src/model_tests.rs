//! One suite for every backend: each step is compared with a plain list.

use std::cell::Cell;
use std::cmp::Ordering;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{FibonacciHeap, Heap, StaleHandle};

pub(crate) trait Invariants {
    fn assert_invariants(&self);
}

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

/// Ordered by `key` alone, so that equal items can be told apart by `id`. It is not `Clone`.
#[derive(Debug)]
struct Item {
    key: i64,
    id: usize,
}

impl Ord for Item {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.key.cmp(&other.key)
    }
}

impl PartialOrd for Item {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Item {}

/// A heap beside its model: every handle ever given out, with its key while it is in the heap.
struct Modelled<H: Heap<Item>> {
    heap: H,
    handles: Vec<H::Handle>,
    keys: Vec<Option<i64>>,
}

impl<H: Heap<Item> + Invariants> Modelled<H> {
    fn insert(&mut self, key: i64) {
        self.handles.push(self.heap.insert(Item { key, id: self.keys.len() }));
        self.keys.push(Some(key));
    }

    fn decrease_key(&mut self, id: usize, key: i64) {
        let expected = self.keys[id].map(|old| key < old).ok_or(StaleHandle);
        assert_eq!(self.heap.decrease_key(self.handles[id], Item { key, id }), expected);
        self.keys[id] = self.keys[id].map(|old| old.min(key));
    }

    fn extract_min(&mut self) {
        let shown = self.heap.peek_min().map(|item| item.id);
        let item = self.heap.extract_min();
        assert_eq!(item.as_ref().map(|item| item.id), shown);
        if let Some(Item { key, id }) = item {
            assert_eq!(self.keys[id].take(), Some(key));
        }
    }

    fn assert_agreement(&self) {
        self.heap.assert_invariants();
        let live = self.keys.iter().flatten();
        assert_eq!(self.heap.len(), live.clone().count());
        assert_eq!(self.heap.peek_min().map(|item| &item.key), live.min());
        for (id, (&handle, key)) in self.handles.iter().zip(&self.keys).enumerate() {
            let found = self.heap.get(handle).map(|item| (item.key, item.id));
            assert_eq!(found, key.map(|key| (key, id)));
        }
    }
}

fn follows_the_model<H: Heap<Item> + Invariants>() {
    for seed in 0..24 {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let spread = [2, 20, 1 << 40][seed as usize % 3];
        let mut pair = Modelled { heap: H::default(), handles: Vec::new(), keys: Vec::new() };
        // The heap grows, churns, and then drains.
        for (inserts, extracts) in [(6, 1), (2, 2), (1, 8)] {
            for _ in 0..200 {
                let (key, dice) = (rng.random_range(-spread..spread), rng.random_range(0..10));
                if dice < inserts || pair.keys.is_empty() {
                    pair.insert(key);
                } else if dice < inserts + extracts {
                    pair.extract_min();
                } else {
                    pair.decrease_key(rng.random_range(0..pair.keys.len()), key);
                }
                pair.assert_agreement();
            }
        }
    }
}

fn survives_foreign_handles<H: Heap<Item> + Invariants>() {
    let (mut heap, mut other) = (H::default(), H::default());
    let foreign: Vec<_> = (0..20).map(|id| other.insert(Item { key: 0, id })).collect();
    for id in 0..10 {
        heap.insert(Item { key: id as i64, id });
    }
    heap.extract_min();
    for (id, handle) in foreign.into_iter().enumerate() {
        let _ = heap.decrease_key(handle, Item { key: -(id as i64), id });
        heap.assert_invariants();
    }
    assert_eq!(heap.len(), 9);
}

/// Sorted input makes the deepest and the widest trees.
fn sorts_long_runs_in_n_log_n<H: Heap<Item>>() {
    const LEN: usize = 1 << 15;
    for sign in [1, -1] {
        COMPARISONS.set(0);
        let mut heap = H::default();
        for id in 0..LEN {
            heap.insert(Item { key: sign * id as i64, id });
        }
        let keys: Vec<_> = std::iter::from_fn(|| heap.extract_min()).map(|item| item.key).collect();
        assert!(keys.len() == LEN && keys.is_sorted());
        assert!(COMPARISONS.get() <= 4 * LEN * LEN.ilog2() as usize);
    }
}

macro_rules! suite {
    ($backend:ident: $heap:ty) => {
        mod $backend {
            #[test]
            fn follows_the_model() {
                super::follows_the_model::<$heap>();
            }

            #[test]
            fn survives_foreign_handles() {
                super::survives_foreign_handles::<$heap>();
            }

            #[test]
            fn sorts_long_runs_in_n_log_n() {
                super::sorts_long_runs_in_n_log_n::<$heap>();
            }
        }
    };
}

suite!(binary: crate::BinaryHeap<_>);
suite!(pairing: crate::PairingHeap<_>);
suite!(fibonacci: crate::FibonacciHeap<_>);
#[cfg(feature = "priority-queue")]
suite!(priority_queue: crate::PriorityQueueHeap<_>);

#[test]
fn fibonacci_decrease_key_takes_constant_amortised_comparisons() {
    const LEN: usize = 1 << 14;
    let mut heap = FibonacciHeap::new();
    let handles: Vec<_> = (0..=LEN).map(|id| heap.insert(Item { key: id as i64, id })).collect();
    heap.extract_min();
    COMPARISONS.set(0);
    for id in (1..=LEN).rev() {
        let new_min = Item { key: id as i64 - 2 * LEN as i64, id };
        assert_eq!(heap.decrease_key(handles[id], new_min), Ok(true));
    }
    assert!(COMPARISONS.get() <= 4 * LEN);
}
