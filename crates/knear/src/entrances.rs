//! Places that are tied to vertices, as terminals and as the owners of rows.

use std::collections::BTreeSet;

use knear_engine::{Table, Terminals};
use knear_graph::{Ids, IdsBuilder, Number, Vertex};
use knear_store::{AnyTable, StoredTable};

use crate::{Error, MaxDistance, solver::Distance};

/// The engine's allowance for rounding at a float maximum distance.
const ROUNDING_ALLOWANCE: f64 = 1e-12;

#[derive(Clone, Debug)]
pub(crate) struct Entrances {
    /// The ids of the network that the vertices are of.
    pub(crate) vertex_ids: Ids,
    /// None where each place is a vertex, and goes by the vertex's id.
    pub(crate) own_ids: Option<Ids>,
    /// Each `(position among the ids, vertex, offset)`.
    pub(crate) list: Vec<(u32, Vertex, Number)>,
}

impl Entrances {
    pub(crate) fn of_vertices(
        vertex_ids: &Ids,
        vertices: impl IntoIterator<Item = (Vertex, Number)>,
    ) -> Self {
        let list = vertices.into_iter().map(|(vertex, offset)| (vertex, vertex, offset)).collect();
        Self { vertex_ids: vertex_ids.clone(), own_ids: None, list }
    }

    pub(crate) fn ids(&self) -> &Ids {
        self.own_ids.as_ref().unwrap_or(&self.vertex_ids)
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.list.iter().all(|(.., offset)| offset.as_whole().is_some())
    }

    pub(crate) fn terminals<W: Distance>(&self) -> Terminals<W> {
        let entrances = self.list.iter().map(|&(id, vertex, offset)| (id, vertex, W::of(offset)));
        match self.own_ids {
            Some(_) => Terminals::entrances(entrances),
            None => Terminals::vertices_with_offsets(entrances.map(|(_, at, offset)| (at, offset))),
        }
    }

    /// The vertices that a map shows for these places' rows, if the rows are just theirs.
    pub(crate) fn drawable_vertices(&self) -> Result<Vec<Vertex>, Error> {
        if self.own_ids.is_some() || self.list.iter().any(|&(.., offset)| offset != 0.into()) {
            return Err(Error::usage(
                "a map cannot show rows that have entrances; give --from points or plain vertex ids",
            ));
        }
        let vertices: BTreeSet<_> = self.list.iter().map(|&(_, vertex, _)| vertex).collect();
        Ok(vertices.into_iter().collect())
    }

    /// A row for each of these places, from the rows of all vertices.
    pub(crate) fn rows(&self, all: &StoredTable, max: MaxDistance) -> Result<StoredTable, Error> {
        // A part of text ids can be all numbers, and then has another order.
        let mut builder = IdsBuilder::new();
        let tickets = self.list.iter().map(|&(place, ..)| builder.insert(self.ids().id(place)));
        let tickets = tickets.collect::<Result<Vec<_>, _>>()?;
        let (ids, positions) = builder.build()?;
        let mut doors = vec![Vec::new(); ids.len()];
        for (ticket, &(_, vertex, offset)) in tickets.into_iter().zip(&self.list) {
            doors[positions[ticket as usize] as usize].push((vertex, offset));
        }
        let table = match all.table() {
            AnyTable::Whole(table) => merge_rows(table, &doors, &ids, max)?.into(),
            AnyTable::Float(table) => merge_rows(table, &doors, &ids, max)?.into(),
        };
        Ok(with_rows(all, table, ids))
    }
}

/// The answer `all`, with other rows.
pub(crate) fn with_rows(all: &StoredTable, table: AnyTable, ids: Ids) -> StoredTable {
    StoredTable::new(table, ids, all.neighbor_ids().clone(), all.query().clone())
        .with_unit(all.unit())
}

/// A path from a place passes one of its doors, so its row is the best of their rows.
fn merge_rows<W: Distance>(
    table: &Table<W>,
    doors: &[Vec<(Vertex, Number)>],
    ids: &Ids,
    max: MaxDistance,
) -> Result<Table<W>, Error> {
    let is_within = |distance: W| match W::limit(max) {
        Some(limit) if W::IS_WHOLE => distance <= limit,
        Some(limit) => distance.to_f64() <= limit.to_f64() * (1.0 + ROUNDING_ALLOWANCE),
        None => true,
    };
    let mut overflowed = None;
    let rows = doors.iter().zip(ids.iter()).map(|(doors, id)| {
        let found = nearest(table, doors);
        if W::limit(max).is_none() && found.iter().any(|(_, distance)| distance.is_none()) {
            overflowed.get_or_insert(id);
        }
        found
            .into_iter()
            .map_while(|(to, distance)| Some((to, distance.filter(|&d| is_within(d))?)))
    });
    let merged = Table::from_rows(table.k(), rows)?;
    overflowed.map_or(Ok(merged), |id| Err(Error::overflow(id)))
}

/// The k nearest distinct neighbors through `doors`. A distance that overflows is `None`, and last.
fn nearest<W: Distance>(table: &Table<W>, doors: &[(Vertex, Number)]) -> Vec<(u32, Option<W>)> {
    let through = |&(vertex, offset): &(Vertex, Number)| {
        table.row(vertex).iter().map(move |(to, rest)| (to, rest.checked_add(W::of(offset))))
    };
    let order = |distance: Option<W>| (distance.is_none(), distance.map(W::to_key));
    let mut found: Vec<_> = doors.iter().flat_map(through).collect();
    found.sort_unstable_by_key(|&(to, distance)| (to, order(distance)));
    found.dedup_by_key(|&mut (to, _)| to);
    found.sort_unstable_by_key(|&(to, distance)| (order(distance), to));
    found.truncate(table.k());
    found
}
