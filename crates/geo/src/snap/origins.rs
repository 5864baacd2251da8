//! Places that have rows of their own, as the engine takes them.

use knear_engine::{Table, Workers};
use knear_graph::Weight;

use super::direct::along_streets;
use super::overlap::{coincident, enclosed, selves};
use super::snapped::{LeftOut, Snapped};
use crate::{Error, Places, Warning};

/// Places that are joined to a [`Snapper`](crate::Snapper) to have rows of their own.
#[derive(Clone, Debug)]
pub struct Origins(pub(super) Snapped);

impl Origins {
    /// Takes places that were snapped in the role of origins.
    #[doc(hidden)]
    pub fn new(snapped: Snapped) -> Self {
        Self(snapped)
    }

    /// How they are joined.
    #[doc(hidden)]
    pub fn snapped(&self) -> &Snapped {
        &self.0
    }

    /// All the places, with those that were left out.
    pub fn places(&self) -> &Places {
        self.0.places()
    }

    /// The places that are too far from every edge, in id order. Their rows are empty.
    pub fn left_out(&self) -> &[LeftOut] {
        self.0.left_out()
    }

    /// A warning that counts the places that are too far, if any are.
    pub fn warning(&self) -> Option<Warning> {
        self.0.warning()
    }

    /// One row for each place, in id order, with the neighbors and the k of `table`.
    ///
    /// `table` answers a query for every vertex, in the network's direction and without
    /// `exclude_self`. Give that query's `max_distance`, and as `neighbors` the places that were its
    /// terminals, if places were.
    pub fn rows<W: Weight>(
        &self,
        table: &Table<W>,
        neighbors: Option<&Snapped>,
        max_distance: Option<f64>,
    ) -> Result<Table<f64>, Error> {
        let vertex_count = |snapped: &Snapped| snapped.index.pieces.graph.ids().len();
        let fits = |other: &Snapped| {
            vertex_count(other) == vertex_count(&self.0) && other.role != self.0.role
        };
        if table.row_count() != vertex_count(&self.0) || !neighbors.is_none_or(fits) {
            return Err(Error::Inconsistent("the table and the points are of different networks"));
        }
        let (origins, _) = self.for_query(neighbors, table.k(), &Workers::new(1)?)?;
        let in_floats = table.rows().map(|row| row.iter().map(|(id, far)| (id, far.to_f64())));
        Ok(origins.rows(&Table::from_rows(table.k(), in_floats)?, max_distance)?)
    }

    /// The origins for a query of `k` neighbors, and how many of them are among its `terminals`.
    #[doc(hidden)]
    pub fn for_query(
        &self,
        terminals: Option<&Snapped>,
        k: usize,
        workers: &Workers,
    ) -> Result<(knear_engine::Origins<f64>, usize), Error> {
        let origins = knear_engine::Origins::entrances(self.places().len(), self.0.entrances());
        let Some(terminals) = terminals else { return Ok((origins, 0)) };
        // One of an origin's best may be itself.
        let most = k.saturating_add(1);
        let (ours, theirs, space) =
            (&self.0.on_ground, &terminals.on_ground, self.0.index.pieces.space());
        let selves = selves(ours, theirs, space);
        let inside = enclosed(ours, theirs, space, workers)?;
        let around = enclosed(theirs, ours, space, workers)?
            .into_iter()
            .map(|(inner, outer)| (outer, inner));
        let touching = selves
            .iter()
            .copied()
            .chain(coincident(ours, theirs, most))
            .chain(inside)
            .chain(around);
        let touching =
            touching.filter(|&(from, to)| !self.0.is_left_out(from) && !terminals.is_left_out(to));
        let ways = touching
            .map(|(from, to)| (from, to, 0.0))
            .chain(along_streets(&self.0, terminals, most));
        let count = selves.len();
        Ok((origins.with_direct(ways).with_selves(selves), count))
    }
}
