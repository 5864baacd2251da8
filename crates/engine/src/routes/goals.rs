//! Where routes end.

use knear_graph::{Vertex, Weight};

use crate::numbered::Numbered;
use crate::problem::Entrance;
use crate::{Error, Terminals};

/// The entrances in order of (terminal id, vertex); none where each vertex is a terminal.
pub(super) struct Goals<W>(Option<Vec<Entrance<W>>>);

/// One terminal.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a, W> {
    pub(super) id: u32,
    /// None if it is the vertex `id`.
    entrances: Option<&'a [Entrance<W>]>,
}

impl<W: Weight> Goals<W> {
    pub(super) fn new(
        terminals: Option<&Terminals<W>>,
        vertex_count: usize,
    ) -> Result<Self, Error> {
        let Some(terminals) = terminals else { return Ok(Self(None)) };
        Ok(Self(Some(Numbered::new(terminals, vertex_count, W::MAX)?.into_entrances_by_id())))
    }

    pub(super) fn get(&self, id: u32) -> Goal<'_, W> {
        let entrances = self.0.as_deref().map(|all| {
            let rest = &all[all.partition_point(|entrance| entrance.terminal < id)..];
            &rest[..rest.partition_point(|entrance| entrance.terminal == id)]
        });
        Goal { id, entrances }
    }
}

impl<W: Weight> Goal<'_, W> {
    /// Each `(vertex, offset)`.
    pub(super) fn entrances(self) -> impl Iterator<Item = (Vertex, W)> {
        let listed = self.entrances.unwrap_or_default().iter().map(|it| (it.vertex, it.offset));
        listed.chain(self.entrances.is_none().then_some((self.id, W::ZERO)))
    }

    /// The offset of its entrance at `vertex`, if it has one.
    #[inline]
    pub(super) fn offset_at(self, vertex: Vertex) -> Option<W> {
        let Some(entrances) = self.entrances else { return (vertex == self.id).then_some(W::ZERO) };
        let at = entrances.binary_search_by_key(&vertex, |entrance| entrance.vertex).ok()?;
        Some(entrances[at].offset)
    }
}
