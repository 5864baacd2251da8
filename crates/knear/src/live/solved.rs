//! The engine's live table, in whole numbers or floats.

use knear_engine::{Error, Live, Terminals};
use knear_graph::{AnyGraph, Vertex};
use knear_store::AnyTable;

use super::roster::{Order, Roster, Tally};
use super::terminal::Terminal;
use crate::distance::Distance;
use crate::{Network, Request};

#[derive(Clone, Debug)]
pub(super) enum Solved {
    Whole(Live<u64>),
    Float(Live<f64>),
}

impl Solved {
    pub(super) fn new(
        roster: &Roster,
        request: &Request,
        network: &Network,
    ) -> Result<Self, Error> {
        let all = roster.iter().enumerate().map(|(at, terminal)| (roster.engine_id(at), terminal));
        let (order, solvers) = (roster.tally.order(), network.solvers());
        let preparation = request.preparation(network);
        Ok(match network.graph().graph() {
            AnyGraph::Whole(graph) if roster.tally.fractions == 0 => {
                let query = request.query(None, None).terminals(terminals(all, order));
                Self::Whole(match preparation {
                    Some(builder) => {
                        query.live_prepared(solvers.prepared_whole(graph, &builder)?)?
                    }
                    None => query.live(graph)?,
                })
            }
            _ => {
                let query = request.query(None, None).terminals(terminals(all, order));
                Self::Float(match preparation {
                    Some(builder) => query.live_prepared(solvers.prepared_float(&builder)?)?,
                    None => query.live(solvers.float_graph()?)?,
                })
            }
        })
    }

    /// Whether its type can hold the distances to such terminals.
    pub(super) fn can_hold(&self, tally: Tally) -> bool {
        matches!(self, Self::Float(_)) || tally.fractions == 0
    }

    /// Whether a fresh solve for such terminals would have its type.
    pub(super) fn has_type_of(&self, tally: Tally, network: &Network) -> bool {
        let is_whole =
            matches!(network.graph().graph(), AnyGraph::Whole(_)) && tally.fractions == 0;
        is_whole == matches!(self, Self::Whole(_))
    }

    /// Takes each terminal under the engine's id for it.
    pub(super) fn add<'a>(
        &mut self,
        added: impl Iterator<Item = (u32, &'a Terminal)>,
        order: Order,
    ) -> Result<Vec<Vertex>, Error> {
        match self {
            Self::Whole(live) => live.add(&terminals(added, order)),
            Self::Float(live) => live.add(&terminals(added, order)),
        }
    }

    pub(super) fn remove(&mut self, ids: impl Iterator<Item = u32>) -> Result<Vec<Vertex>, Error> {
        match self {
            Self::Whole(live) => live.remove(ids),
            Self::Float(live) => live.remove(ids),
        }
    }

    pub(super) fn rename(&mut self, new_id: impl Fn(u32) -> u32) {
        match self {
            Self::Whole(live) => live.rename(new_id),
            Self::Float(live) => live.rename(new_id),
        }
    }

    pub(super) fn table(&self) -> Result<AnyTable, Error> {
        Ok(match self {
            Self::Whole(live) => live.table()?.into(),
            Self::Float(live) => live.table()?.into(),
        })
    }

    /// The rows that differ in `other`, where each terminal that is still there has a `new_id`.
    pub(super) fn differences(
        &self,
        other: &Self,
        new_id: impl Fn(u32) -> Option<u32>,
    ) -> Result<Vec<Vertex>, Error> {
        let (ours, theirs) = (self.table()?, other.table()?);
        let distance = |table: &AnyTable, row, rank: usize| match table {
            AnyTable::Whole(table) => table.row(row).distances()[rank].to_number(),
            AnyTable::Float(table) => table.row(row).distances()[rank].to_number(),
        };
        let is_same = |row| {
            let renamed = ours.neighbors(row).iter().map(|&id| new_id(id));
            let mut ranks = 0..ours.neighbors(row).len();
            renamed.eq(theirs.neighbors(row).iter().copied().map(Some))
                && ranks.all(|rank| distance(&ours, row, rank) == distance(&theirs, row, rank))
        };
        Ok((0..ours.row_count() as Vertex).filter(|&row| !is_same(row)).collect())
    }
}

fn terminals<'a, W: Distance>(
    all: impl Iterator<Item = (u32, &'a Terminal)>,
    order: Order,
) -> Terminals<W> {
    let entrances = all.flat_map(|(id, terminal)| {
        terminal.entrances.iter().map(move |&(vertex, offset)| (id, vertex, W::of(offset)))
    });
    match order {
        Order::Vertices => {
            Terminals::vertices_with_offsets(entrances.map(|(_, at, far)| (at, far)))
        }
        _ => Terminals::entrances(entrances),
    }
}
