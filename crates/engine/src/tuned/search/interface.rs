//! What the kinds of search have in common.

use knear_graph::Vertex;

use crate::rows::Slots;

pub(super) const SOURCES_AT_ONCE: usize = 8;

/// A search with its reusable buffers. Its work is counted in units of about a nanosecond, but
/// never timed, so that the same query always takes the same course.
pub(super) trait Search: Send {
    /// Emits the row of each of at most [`SOURCES_AT_ONCE`] sources, without its unused slots, and
    /// returns the work that took. Beyond `most_work` it may stop early, and emit rows that are short.
    fn run(
        &mut self,
        sources: &[Vertex],
        most_work: usize,
        emit: impl FnMut(Vertex, Slots),
    ) -> usize;
}
