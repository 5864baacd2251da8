//! Section 3.1, "a first try": all searches run at once, on one heap of events.
//!
//! A vertex that k searches have visited is disabled. That loses nothing: whatever lies beyond it
//! is nearer to those k sources than to any that comes later. Each arc is thus relaxed at most k
//! times, for O(km log n) time. The heap can hold all O(km) events at once.

use foldhash::HashSet;
use knear_graph::Weight;
use knear_heap::Heap;

use super::counts::Meter;
use super::event::{Event, Searches};
use super::found::Found;
use super::headroom::{self, BYTES_PER_EVENT, Headroom};
use crate::{Error, problem::Problem, rows::Rows};

/// A generous size for a source in a hash table.
const BYTES_PER_VISIT: usize = 16;

pub(super) fn solve<H: Heap<Event>, W: Weight>(
    problem: &Problem<W>,
    meter: &mut impl Meter,
) -> Result<Rows, Error> {
    let searches = Searches::new(problem)?;
    let mut state = State::<H>::new(problem)?;
    for event in searches.starts() {
        state.schedule(event, meter)?;
    }
    while let Some(event) = state.heap.extract_min() {
        meter.count(|counts| counts.global.extractions += 1);
        state.found.step()?;
        if state.is_wanted(event) {
            state.visit(event);
            for next in searches.relax(event, meter) {
                state.schedule(next, meter)?;
            }
        }
    }
    Ok(state.found.into_rows())
}

struct State<'a, H> {
    heap: H,
    found: Found<'a>,
    /// The sources that have visited each vertex, until it is disabled.
    visitors: Vec<HashSet<u32>>,
    visitor_count: usize,
    headroom: Headroom,
}

impl<'a, H: Heap<Event>> State<'a, H> {
    fn new<W: Weight>(problem: &Problem<'a, W>) -> Result<Self, Error> {
        Ok(Self {
            heap: H::default(),
            found: Found::new(problem)?,
            visitors: headroom::filled(problem.vertex_count(), HashSet::default)?,
            visitor_count: 0,
            headroom: Headroom::default(),
        })
    }

    fn is_wanted(&self, event: Event) -> bool {
        !self.found.is_full(event.vertex)
            && !self.visitors[event.vertex as usize].contains(&event.source)
    }

    fn visit(&mut self, event: Event) {
        self.found.add(event);
        let visitors = &mut self.visitors[event.vertex as usize];
        if self.found.is_full(event.vertex) {
            self.visitor_count -= std::mem::take(visitors).len();
        } else {
            visitors.insert(event.source);
            self.visitor_count += 1;
        }
    }

    fn schedule(&mut self, event: Event, meter: &mut impl Meter) -> Result<(), Error> {
        if self.is_wanted(event) {
            self.heap.insert(event);
            meter.count(|counts| counts.global.inserted(self.heap.len()));
            let bytes = self.heap.len() * BYTES_PER_EVENT + self.visitor_count * BYTES_PER_VISIT;
            self.headroom.check(bytes)?;
        }
        self.found.step()
    }
}
