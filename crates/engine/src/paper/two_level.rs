//! Section 3.2, "speeding up the algorithm": each vertex keeps its events in a queue of its own,
//! and only the least of them is in the global queue.
//!
//! Every event that leaves the global queue is then a true neighbor, so there are at most kn
//! extractions; a relaxation costs only insertions and decrease-keys. The note gives two kinds of
//! queue for a vertex: see `hashed` and `tree`.

use knear_graph::Weight;
use knear_heap::Heap;

use super::counts::Meter;
use super::event::{Event, Searches};
use super::found::Found;
use super::global_queue::GlobalQueue;
use super::headroom::{self, Headroom};
use crate::{Error, problem::Problem, rows::Rows};

/// The note's Q_v: the events of one vertex, at most one for each source.
pub(super) trait LocalQueue: Default {
    /// Takes `event` in, unless its source is settled or has a lesser event here, and says whether
    /// it did. Events that cannot be among the vertex's first `k` may be refused or dropped.
    fn offer(&mut self, event: Event, k: usize, meter: &mut impl Meter) -> bool;

    /// Removes the least event and remembers its source as settled. Returns the next least.
    fn settle_min(&mut self) -> Option<Event>;

    /// A generous estimate of the memory that it has allocated.
    fn bytes(&self) -> usize;
}

pub(super) fn solve<H: Heap<Event>, L: LocalQueue, W: Weight>(
    problem: &Problem<W>,
    meter: &mut impl Meter,
) -> Result<Rows, Error> {
    let searches = Searches::new(problem)?;
    let mut state = State::<H, L>::new(problem)?;
    for event in searches.starts() {
        state.schedule(event, meter)?;
    }
    while let Some(event) = state.global.extract_min(meter) {
        state.settle(event, meter)?;
        for next in searches.relax(event, meter) {
            state.schedule(next, meter)?;
        }
    }
    Ok(state.found.into_rows())
}

struct State<'a, H: Heap<Event>, L> {
    k: usize,
    global: GlobalQueue<H>,
    local: Vec<L>,
    local_bytes: usize,
    found: Found<'a>,
    headroom: Headroom,
}

impl<'a, H: Heap<Event>, L: LocalQueue> State<'a, H, L> {
    fn new<W: Weight>(problem: &Problem<'a, W>) -> Result<Self, Error> {
        Ok(Self {
            k: problem.k,
            found: Found::new(problem)?,
            global: GlobalQueue::new(problem.vertex_count())?,
            local: headroom::filled(problem.vertex_count(), L::default)?,
            local_bytes: 0,
            headroom: Headroom::default(),
        })
    }

    fn schedule(&mut self, event: Event, meter: &mut impl Meter) -> Result<(), Error> {
        if !self.found.is_full(event.vertex) {
            let queue = &mut self.local[event.vertex as usize];
            self.local_bytes -= queue.bytes();
            if queue.offer(event, self.k, meter) {
                self.global.offer(event, meter);
            }
            self.local_bytes += queue.bytes();
            self.headroom.check(self.local_bytes)?;
        }
        self.found.step()
    }

    /// Records a neighbor. The vertex's next event goes up to the global queue, or, with k
    /// neighbors found, its queue is disabled.
    fn settle(&mut self, event: Event, meter: &mut impl Meter) -> Result<(), Error> {
        self.found.add(event);
        meter.count(|counts| counts.local.extractions += 1);
        let queue = &mut self.local[event.vertex as usize];
        if self.found.is_full(event.vertex) {
            self.local_bytes -= std::mem::take(queue).bytes();
        } else if let Some(next) = queue.settle_min() {
            self.global.offer(next, meter);
        }
        self.found.step()
    }
}
