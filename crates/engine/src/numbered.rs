use knear_graph::Weight;

use crate::problem::Entrance;
use crate::rows::NO_NEIGHBOR;
use crate::{Error, Terminals};

/// Checked entrances, with the terminals numbered from 0 in the order of their ids.
pub(crate) struct Numbered<W> {
    /// Sorted by (vertex, offset, terminal), and within the limit.
    pub(crate) entrances: Vec<Entrance<W>>,
    pub(crate) ids: Vec<u32>,
}

impl<W: Weight> Numbered<W> {
    pub(crate) fn new(
        terminals: &Terminals<W>,
        vertex_count: usize,
        limit: W,
    ) -> Result<Self, Error> {
        let mut entrances = Vec::with_capacity(terminals.iter().len());
        for (terminal, vertex, offset) in terminals.iter() {
            if vertex as usize >= vertex_count {
                return Err(Error::UnknownTerminal { vertex, vertex_count });
            }
            if terminal == NO_NEIGHBOR {
                return Err(Error::Malformed("terminals: ids must be below 4294967295"));
            }
            let offset = offset.validated().map_err(Error::Offset)?;
            entrances.push(Entrance { vertex, terminal, offset });
        }
        entrances.sort_unstable_by_key(|e| (e.terminal, e.vertex, e.offset.to_key()));
        entrances.dedup_by_key(|entrance| (entrance.terminal, entrance.vertex));
        let mut ids = Vec::new();
        for entrance in &mut entrances {
            if ids.last() != Some(&entrance.terminal) {
                ids.push(entrance.terminal);
            }
            entrance.terminal = ids.len() as u32 - 1;
        }
        entrances.retain(|entrance| entrance.offset <= limit);
        entrances.sort_unstable_by_key(|e| (e.vertex, e.offset.to_key(), e.terminal));
        Ok(Self { entrances, ids })
    }

    /// The entrances under their terminals' ids, sorted by (id, vertex).
    pub(crate) fn into_entrances_by_id(self) -> Vec<Entrance<W>> {
        let Self { mut entrances, ids } = self;
        entrances
            .iter_mut()
            .for_each(|entrance| entrance.terminal = ids[entrance.terminal as usize]);
        entrances.sort_unstable_by_key(|entrance| (entrance.terminal, entrance.vertex));
        entrances
    }

    pub(crate) fn is_every_vertex(&self, vertex_count: usize) -> bool {
        let is_plain = |e: &Entrance<W>| e.offset == W::ZERO && e.terminal == e.vertex;
        self.ids.len() == vertex_count
            && self.entrances.len() == vertex_count
            && self.ids.last().is_some_and(|&last| last as usize + 1 == vertex_count)
            && self.entrances.iter().all(is_plain)
    }
}
