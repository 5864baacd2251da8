//! Rows for points. A path from a point either stays on its edge or passes one of the edge's ends,
//! so the point's row is the best of the ends' rows and of the places on the same edge.

use foldhash::HashMap;
use knear_engine::Table;
use knear_graph::{Vertex, Weight};

use super::anchor::Anchor;
use crate::{Error, LeftOut, Places, Snapped, Warning};

/// The engine's allowance for rounding at the maximum distance.
const ROUNDING_ALLOWANCE: f64 = 1e-12;

/// Places that are joined to a [`Snapper`](crate::Snapper) to have rows of their own.
#[derive(Clone, Debug)]
pub struct Origins(pub(super) Snapped);

impl Origins {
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
        let Snapped { places, role, anchors, vertex_count, .. } = &self.0;
        let fits = |other: &Snapped| other.vertex_count == *vertex_count && other.role != *role;
        if table.row_count() != *vertex_count || !neighbors.is_none_or(fits) {
            return Err(Error::Inconsistent("the table and the points are of different networks"));
        }
        let mut on_edge: HashMap<[Vertex; 2], Vec<&Anchor>> = HashMap::default();
        for anchor in neighbors.iter().flat_map(|snapped| &snapped.anchors) {
            on_edge.entry(anchor.ends).or_default().push(anchor);
        }
        let limit = max_distance.map_or(f64::INFINITY, |max| max * (1.0 + ROUNDING_ALLOWANCE));

        let mut anchors = anchors.iter().peekable();
        let rows = places.numbers().map(|place| {
            let mut found = Vec::new();
            while let Some(anchor) = anchors.next_if(|anchor| anchor.place == place) {
                for (end, lead) in anchor.links(*role) {
                    found
                        .extend(table.row(end).iter().map(|(id, rest)| (id, lead + rest.to_f64())));
                }
                let beside = on_edge.get(&anchor.ends).into_iter().flatten();
                found.extend(beside.filter_map(|to| Some((to.place, anchor.direct(to, *role)?))));
            }
            nearest(found, table.k(), limit)
        });
        Ok(Table::from_rows(table.k(), rows)?)
    }
}

/// The `k` nearest distinct neighbors within `limit`, in order of (distance, id).
fn nearest(mut found: Vec<(u32, f64)>, k: usize, limit: f64) -> Vec<(u32, f64)> {
    found.retain(|&(_, distance)| distance <= limit);
    found.sort_unstable_by_key(|&(id, distance)| (id, distance.to_key()));
    found.dedup_by_key(|&mut (id, _)| id);
    found.sort_unstable_by_key(|&(id, distance)| (distance.to_key(), id));
    found.truncate(k);
    found
}
