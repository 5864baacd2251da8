//! Where the searches start, and how they go on.

use knear_graph::{Graph, Vertex, Weight};

use super::counts::Meter;
use crate::{Error, problem::Problem};

/// What the heaps hold: the search from one source arrives at a vertex, at some distance.
///
/// Events order by distance and then by source, which is how rows order their neighbors. Going
/// along an arc never makes an event less, so ties and zero weights need no other care.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Event {
    /// As [`Weight::to_key`] gives it.
    pub(super) distance: u64,
    pub(super) source: u32,
    pub(super) vertex: Vertex,
}

/// One search from each terminal.
pub(super) struct Searches<'a, W> {
    pub(super) problem: &'a Problem<'a, W>,
    graph: &'a Graph<W>,
}

impl<'a, W: Weight> Searches<'a, W> {
    pub(super) fn new(problem: &'a Problem<'a, W>) -> Result<Self, Error> {
        Ok(Self { problem, graph: problem.away_from_terminals()? })
    }

    /// The events that start the searches.
    pub(super) fn starts(&self) -> impl Iterator<Item = Event> {
        self.problem.entrances().map(|entrance| Event {
            distance: entrance.offset.to_key(),
            source: entrance.terminal,
            vertex: entrance.vertex,
        })
    }

    /// Relaxes the arcs that leave the event's vertex: the events that follow from this one.
    pub(super) fn relax<M: Meter>(
        &self,
        event: Event,
        meter: &mut M,
    ) -> impl Iterator<Item = Event> + use<'a, W, M> {
        let (problem, arcs) = (self.problem, self.graph.arcs_from(event.vertex));
        meter.count(|counts| counts.relaxations += arcs.len() as u64);
        arcs.filter_map(move |(vertex, weight)| {
            let distance = problem.extend(W::from_key(event.distance), weight)?.to_key();
            Some(Event { distance, source: event.source, vertex })
        })
    }
}
