//! Looking up entrances by vertex.

use knear_graph::{Vertex, Weight, memory};

use crate::Error;
use crate::problem::{Entrance, Problem};

pub(super) struct EntranceIndex<'a, W> {
    /// The entrances, and where each vertex's start; `None` where each vertex is a terminal.
    listed: Option<(&'a [Entrance<W>], Vec<usize>)>,
    k: usize,
}

impl<'a, W: Weight> EntranceIndex<'a, W> {
    pub(super) fn new(problem: &Problem<'a, W>) -> Result<Self, Error> {
        let Some(entrances) = problem.entrances else {
            return Ok(Self { listed: None, k: problem.k });
        };
        let mut starts = memory::zeroed(problem.vertex_count() + 1)?;
        for entrance in entrances {
            starts[entrance.vertex as usize + 1] += 1;
        }
        for vertex in 1..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        Ok(Self { listed: Some((entrances, starts)), k: problem.k })
    }

    /// The k best entrances at `vertex`. No row has room for the others.
    #[inline(always)]
    pub(super) fn at(&self, vertex: Vertex) -> impl Iterator<Item = Entrance<W>> {
        let (own, listed) = match &self.listed {
            None => (Some(Entrance { vertex, terminal: vertex, offset: W::ZERO }), &[][..]),
            Some((entrances, starts)) => {
                (None, &entrances[starts[vertex as usize]..starts[vertex as usize + 1]])
            }
        };
        own.into_iter().chain(listed[..listed.len().min(self.k)].iter().copied())
    }
}
