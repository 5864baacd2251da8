//! A monotone priority queue that sorts its events one byte of distance at a time.

use std::{cmp::Reverse, collections::BinaryHeap};

use knear_graph::Vertex;

const BUCKETS: usize = 8 * 256;
/// A bucket this small is sorted rather than split further.
const SORTED_DIRECTLY: usize = 24;

/// A terminal's search arriving at a vertex. Events order by distance, then terminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Event(u128);

impl Event {
    #[inline(always)]
    pub(super) fn new(distance: u64, terminal: u32, vertex: Vertex) -> Self {
        Self(u128::from(distance) << 64 | u128::from(terminal) << 32 | u128::from(vertex))
    }

    #[inline(always)]
    pub(super) fn distance(self) -> u64 {
        (self.0 >> 64) as u64
    }

    #[inline(always)]
    pub(super) fn terminal(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn vertex(self) -> Vertex {
        self.0 as u32
    }
}

/// Pops events in order. An event moves between buckets at most eight times, usually once.
pub(super) struct RadixQueue {
    /// Events up to this distance are in `due` or `late`; the rest are in buckets.
    horizon: u64,
    /// Sorted, the next event last.
    due: Vec<Event>,
    /// Pushed after `due` was sorted.
    late: BinaryHeap<Reverse<Event>>,
    /// By the highest byte that differs from the horizon's, and its value.
    buckets: Vec<Vec<Event>>,
    occupied: [u64; BUCKETS / 64],
}

impl RadixQueue {
    pub(super) fn new() -> Self {
        let buckets = vec![Vec::new(); BUCKETS];
        Self { horizon: 0, due: Vec::new(), late: BinaryHeap::new(), buckets, occupied: [0; _] }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, event: Event) {
        if event.distance() <= self.horizon {
            self.late.push(Reverse(event));
        } else {
            self.file(event);
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Event> {
        if let Some(Reverse(late)) = self.late.peek()
            && self.due.last().is_none_or(|due| late < due)
        {
            return self.late.pop().map(|Reverse(event)| event);
        }
        if self.due.is_empty() {
            self.advance();
        }
        self.due.pop()
    }

    #[inline(always)]
    fn file(&mut self, event: Event) {
        let byte = (event.distance() ^ self.horizon).ilog2() as usize / 8;
        let bucket = byte * 256 + usize::from((event.distance() >> (8 * byte)) as u8);
        self.buckets[bucket].push(event);
        self.occupied[bucket / 64] |= 1 << (bucket % 64);
    }

    /// Moves the horizon into the first bucket, and what is up to it into `due`.
    fn advance(&mut self) {
        let Some(word) = self.occupied.iter().position(|&word| word != 0) else { return };
        let bucket = word * 64 + self.occupied[word].trailing_zeros() as usize;
        self.occupied[word] &= self.occupied[word] - 1;
        let mut events = std::mem::take(&mut self.buckets[bucket]);
        let distances = events.iter().map(|event| event.distance());
        let horizon =
            if events.len() <= SORTED_DIRECTLY { distances.max() } else { distances.min() };
        self.horizon = horizon.unwrap_or(self.horizon);
        for event in events.drain(..) {
            if event.distance() <= self.horizon {
                self.due.push(event);
            } else {
                self.file(event);
            }
        }
        self.due.sort_unstable_by(|a, b| b.cmp(a));
        // Large buckets give their memory back, or every one would keep its peak size.
        if events.capacity() <= 1024 {
            self.buckets[bucket] = events;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn pops_as_a_binary_heap_does() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        for step_bits in [0, 2, 9, 20, 52] {
            let (mut queue, mut model, mut now) = (RadixQueue::new(), BinaryHeap::new(), 0);
            for round in 0..4000 {
                for _ in 0..if round < 1000 { random.random_range(0..5) } else { 0 } {
                    let distance = now + random.random_range(0..1 << step_bits);
                    let event = Event::new(distance, random.random_range(0..9), round);
                    queue.push(event);
                    model.push(Reverse(event));
                }
                let expected = model.pop().map(|Reverse(event)| event);
                assert!(queue.pop() == expected, "steps of {step_bits} bits, round {round}");
                now = expected.map_or(now, Event::distance);
            }
        }
    }
}
