//! A checked query, in the form that every engine takes.

use knear_graph::{Graph, Vertex, Weight};

use crate::paths::Paths;
use crate::progress::Stage;
use crate::rows::Rows;
use crate::workers::Workers;
use crate::{Direction, Engine, Error, Reversed};

/// One way into a terminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrance<W> {
    pub(crate) vertex: Vertex,
    pub(crate) terminal: u32,
    pub(crate) offset: W,
}

/// Find each vertex's `k` best terminals by (distance, terminal), up to the distance `limit`.
///
/// Engines know nothing of exclude-self or overflow: [`Query`](crate::Query) deals with both.
pub(crate) struct Problem<'a, W> {
    pub(crate) graph: &'a Graph<W>,
    pub(crate) reversed: &'a Reversed<W>,
    pub(crate) direction: Direction,
    /// At least 1 and at most `terminal_count`.
    pub(crate) k: usize,
    /// `None` where each vertex is a terminal. Else sorted by (vertex, offset, terminal), within
    /// the limit, and at most one for each vertex and terminal.
    pub(crate) entrances: Option<&'a [Entrance<W>]>,
    /// Terminals are numbered `0..terminal_count`, in the order of their ids.
    pub(crate) terminal_count: usize,
    /// The id of each terminal, where that is not its number.
    pub(crate) ids: Option<&'a [u32]>,
    pub(crate) limit: W,
    pub(crate) workers: &'a Workers,
    pub(crate) stage: Stage<'a>,
}

/// What an engine makes of a [`Problem`].
pub(crate) struct Solution {
    pub(crate) rows: Rows,
    /// The engine that finished.
    pub(crate) engine: Engine,
    /// Whether the rows list the terminals' ids already, and not their numbers.
    pub(crate) has_ids: bool,
    pub(crate) paths: Paths,
}

impl Solution {
    pub(crate) fn new(rows: Rows, engine: Engine) -> Self {
        Self { rows, engine, has_ids: false, paths: Paths::default() }
    }
}

impl<W: Weight> Problem<'_, W> {
    pub(crate) fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    /// Every entrance, in vertex order.
    pub(crate) fn entrances(&self) -> impl Iterator<Item = Entrance<W>> + Clone {
        let vertices = if self.entrances.is_none() { self.graph.vertices() } else { 0..0 };
        let own = vertices.map(|vertex| Entrance { vertex, terminal: vertex, offset: W::ZERO });
        own.chain(self.entrances.unwrap_or_default().iter().copied())
    }

    /// The graph whose paths lead from a terminal to the rows that list it, as in the paper.
    pub(crate) fn away_from_terminals(&self) -> Result<&Graph<W>, Error> {
        self.oriented(self.direction == Direction::Inbound)
    }

    /// The graph whose paths lead from a row's vertex to the terminals that it lists.
    pub(crate) fn toward_terminals(&self) -> Result<&Graph<W>, Error> {
        self.oriented(self.direction == Direction::Outbound)
    }

    fn oriented(&self, as_given: bool) -> Result<&Graph<W>, Error> {
        if as_given { Ok(self.graph) } else { self.reversed.of(self.graph) }
    }

    /// The length of a path that goes one arc further, unless that is beyond the limit.
    #[inline]
    pub(crate) fn extend(&self, distance: W, weight: W) -> Option<W> {
        distance.checked_add(weight).filter(|&sum| sum <= self.limit)
    }
}
