//! The note's Q: at most one event for each vertex, lowered by decrease-key.

use knear_graph::OutOfMemory;
use knear_heap::Heap;

use super::{Event, counts::Meter, headroom};

pub(super) struct GlobalQueue<H: Heap<Event>> {
    heap: H,
    handles: Vec<Option<H::Handle>>,
}

impl<H: Heap<Event>> GlobalQueue<H> {
    pub(super) fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { heap: H::default(), handles: headroom::filled(vertex_count, || None)? })
    }

    /// Makes `event` its vertex's entry, unless that vertex has a lesser one.
    pub(super) fn offer(&mut self, event: Event, meter: &mut impl Meter) {
        let entry = &mut self.handles[event.vertex as usize];
        if let Some(handle) = *entry {
            if self.heap.decrease_key(handle, event) == Ok(true) {
                meter.count(|counts| counts.global.decreases += 1);
            }
        } else {
            *entry = Some(self.heap.insert(event));
            meter.count(|counts| counts.global.inserted(self.heap.len()));
        }
    }

    pub(super) fn extract_min(&mut self, meter: &mut impl Meter) -> Option<Event> {
        let event = self.heap.extract_min()?;
        self.handles[event.vertex as usize] = None;
        meter.count(|counts| counts.global.extractions += 1);
        Some(event)
    }
}
