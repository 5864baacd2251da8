//! Section 3.4, the deterministic version: balanced trees take the place of hashing.
//!
//! A vertex keeps only the k least candidates that it was offered. A greater one is rejected, and
//! a lesser one evicts the greatest. Each operation takes O(log k), for O(kn log n + km log k)
//! with a Fibonacci heap as the global queue.

use std::collections::{BTreeMap, BTreeSet};

use super::headroom::BYTES_PER_EVENT;
use super::{Event, counts::Meter, two_level::LocalQueue};

#[derive(Default)]
pub(super) struct TreeQueue {
    /// At most k candidates, the settled ones among them.
    distances: BTreeMap<u32, u64>,
    /// Those not yet settled. Being ordered, the tree is also the vertex's queue.
    waiting: BTreeSet<Event>,
}

impl LocalQueue for TreeQueue {
    fn offer(&mut self, event: Event, k: usize, meter: &mut impl Meter) -> bool {
        match self.distances.get(&event.source) {
            // Events come in order, so this also turns away every settled source.
            Some(&distance) if distance <= event.distance => return false,
            Some(&distance) => {
                self.waiting.remove(&Event { distance, ..event });
                meter.count(|counts| counts.local.decreases += 1);
            }
            None => {
                if self.distances.len() == k && !self.evict_for(event, meter) {
                    return false;
                }
                meter.count(|counts| counts.local.inserted(self.distances.len() + 1));
            }
        }
        self.distances.insert(event.source, event.distance);
        self.waiting.insert(event);
        true
    }

    fn settle_min(&mut self) -> Option<Event> {
        self.waiting.pop_first();
        self.waiting.first().copied()
    }

    fn bytes(&self) -> usize {
        // The first nodes of the two trees are as large as this many events.
        self.distances.len().next_multiple_of(5) * BYTES_PER_EVENT
    }
}

impl TreeQueue {
    /// Evicts the greatest candidate if `event` is less, and says whether it did.
    fn evict_for(&mut self, event: Event, meter: &mut impl Meter) -> bool {
        let Some(&greatest) = self.waiting.last().filter(|&&greatest| event < greatest) else {
            return false;
        };
        self.waiting.remove(&greatest);
        self.distances.remove(&greatest.source);
        meter.count(|counts| counts.local.evictions += 1);
        true
    }
}
