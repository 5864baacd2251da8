//! Engines drop a path whose length overflows. That matters only if it leaves a row shorter than
//! it would be with every length zero.

use knear_graph::{Graph, Weight};

use crate::limit::is_unlimited;
use crate::{Error, Origins, Query, Table, Terminals};

impl<W: Weight> Query<W> {
    /// Whether the way from some vertex to a terminal could overflow. It scans every arc.
    pub(super) fn may_overflow(&self, graph: &Graph<W>) -> bool {
        let offsets = self.terminals.iter().flat_map(Terminals::iter).map(|(.., offset)| offset);
        let mut lengths = graph.adjacency().2.iter().copied().chain(offsets);
        is_unlimited(self.max_distance)
            && lengths.try_fold(W::ZERO, W::checked_add).and_then(|s| s.checked_add(s)).is_none()
    }

    pub(super) fn check_overflow(&self, graph: &Graph<W>, table: &Table<W>) -> Result<(), Error> {
        if !is_unlimited(self.max_distance) {
            return Ok(());
        }
        let reach = Query {
            terminals: self.terminals.as_ref().map(Terminals::without_offsets),
            origins: self.origins.as_ref().map(Origins::without_offsets),
            direction: self.direction,
            exclude_self: self.exclude_self,
            threads: self.threads,
            ..Query::new(self.k)
        };
        match table.first_shorter_row(&reach.run(&graph.map_weights(|_| W::ZERO)?)?) {
            Some(row) if self.origins.is_some() => Err(Error::OriginOverflow { row }),
            Some(vertex) => Err(Error::Overflow { vertex }),
            None => Ok(()),
        }
    }
}
