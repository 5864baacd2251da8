//! A table that follows terminals as they come and go.
//!
//! Rows compose, so the rows that list a terminal are a connected region around it. A change works
//! on that region alone: about nk/t rows, for t terminals. `state` picks the form of the rows.

mod changed;
mod dense;
mod frontier;
mod layout;
mod register;
mod setting;
mod sorted;
mod state;

use std::fmt;

use knear_graph::{Graph, Vertex, Weight};

use crate::limit::limit;
use crate::numbered::Numbered;
use crate::problem::Entrance;
use crate::query::checked::check_options;
use crate::rows::{NO_NEIGHBOR, Rows};
use crate::{Direction, Engine, Error, Prepared, Query, Table, Terminals};
use layout::Layout;
use register::Register;
use setting::Setting;
use state::State;

/// The answer to a [`Query`], kept up to date as terminals are added and removed.
///
/// It always equals a fresh solve: exactly in whole numbers, and within 1e-9, relative, in floats.
/// A change that fails leaves it as it was.
///
/// ```
/// use knear_engine::{Query, Terminals};
/// # let graph = knear_graph::Graph::<u64>::from_edges(4, [(0, 1, 4), (1, 2, 1), (2, 3, 7)])?;
///
/// let mut live = Query::new(1).terminals(Terminals::vertices([0])).live(&graph)?;
/// assert_eq!(live.add(&Terminals::vertices([2]))?, [1, 2, 3]);
/// assert_eq!(live.remove([0])?, [0]);
/// assert_eq!(live.table()?.row(0).distances(), [5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Live<W> {
    graph: Graph<W>,
    /// The question, less its terminals.
    query: Query<W>,
    /// The engine of the first solve.
    engine: Option<Engine>,
    /// The greatest offset with which no distance can overflow, if there is one.
    headroom: Option<W>,
    /// Whether all offsets so far were within that.
    cannot_overflow: bool,
    state: State<W>,
}

impl<W: Weight> Query<W> {
    /// Answers the query on `graph`, in a table that can then gain and lose terminals.
    pub fn live(&self, graph: &Graph<W>) -> Result<Live<W>, Error> {
        Live::new(self, graph, None)
    }

    /// The same, with the first solve on a prepared graph.
    pub fn live_prepared(&self, prepared: &Prepared<W>) -> Result<Live<W>, Error> {
        Live::new(self, prepared.graph(), Some(prepared))
    }
}

impl<W: Weight> Live<W> {
    fn new(
        query: &Query<W>,
        graph: &Graph<W>,
        prepared: Option<&Prepared<W>>,
    ) -> Result<Self, Error> {
        if query.origins.is_some() {
            return Err(Error::LiveWithOrigins);
        }
        check_options(query)?;
        let terminals =
            query.terminals.clone().unwrap_or_else(|| Terminals::vertices(graph.vertices()));
        let layout = Layout::of(graph);
        let entrances = layout.entrances(checked(&terminals, graph)?);
        let register = Register::new(&entrances, graph.vertex_count());
        let headroom = headroom(graph, query.max_distance);
        let cannot_overflow = terminals.iter().all(|(.., offset)| Some(offset) <= headroom);
        let mut wide = query.with_selves_kept().terminals(register.by_number(&layout));
        if !cannot_overflow {
            // Only a distance that the query lists is an error.
            query.run(graph)?;
            wide = wide.max_distance(W::MAX);
        }
        let table = match prepared {
            Some(prepared) => wide.run_prepared(prepared)?,
            None => wide.run(graph)?,
        };
        let forward = layout.graph(graph)?;
        // One copy of an undirected graph leaves more of the cache to the rows.
        let backward = Some(forward.reversed()?).filter(|it| *it != forward);
        let mut graphs = [forward.clone(), backward.unwrap_or(forward)];
        if query.direction == Direction::Inbound {
            graphs.reverse();
        }
        let (engine, limit) = (table.engine(), limit(query.max_distance)?);
        let ([toward, away], k, exclude_self) = (graphs, query.k, query.exclude_self);
        let setting = Setting { layout, toward, away, register, k, exclude_self, limit };
        let state = State::new(setting, table.slots())?;
        let mut query = query.clone();
        (query.terminals, query.progress) = (None, None);
        Ok(Self { graph: graph.clone(), query, engine, headroom, cannot_overflow, state })
    }

    /// Adds terminals, or further entrances of those it has, and returns the rows that changed, in
    /// order.
    pub fn add(&mut self, terminals: &Terminals<W>) -> Result<Vec<Vertex>, Error> {
        let entrances = self.state.setting.layout.entrances(checked(terminals, &self.graph)?);
        if self.query.exclude_self && !terminals.are_vertices() {
            return Err(Error::ExcludeSelfNeedsVertices);
        }
        if !self.cannot_overflow || entrances.iter().any(|it| Some(it.offset) > self.headroom) {
            let all = self
                .state
                .setting
                .register
                .entrances(&self.state.setting.layout)
                .chain(terminals.iter())
                .collect();
            return self.solve_again(all);
        }
        let mut added: Vec<_> = entrances.chunk_by(|a, b| a.terminal == b.terminal).collect();
        let register = &self.state.setting.register;
        let new = added.iter().filter(|it| register.number(it[0].terminal).is_none()).count();
        self.state.make_room(&entrances, new)?;
        self.state.setting.register.enter(added.iter().map(|entrances| entrances[0].terminal));
        added.sort_unstable_by_key(|entrances| scrambled(entrances[0].terminal));
        added.into_iter().for_each(|entrances| self.state.add(entrances));
        Ok(self.state.take_changed())
    }

    /// Removes the terminals with these ids, and returns the rows that changed, in order.
    pub fn remove(&mut self, ids: impl IntoIterator<Item = u32>) -> Result<Vec<Vertex>, Error> {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable();
        ids.dedup();
        let register = &self.state.setting.register;
        let numbers = ids.iter().map(|&id| register.number(id).ok_or(Error::NoSuchTerminal { id }));
        let mut numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        if !self.cannot_overflow {
            let kept = register.entrances(&self.state.setting.layout);
            let kept = kept.filter(|(id, ..)| ids.binary_search(id).is_err());
            return self.solve_again(kept.collect());
        }
        numbers.sort_unstable_by_key(|&number| scrambled(number));
        numbers.into_iter().for_each(|number| self.state.remove(number));
        self.state.setting.register.forget(&ids);
        Ok(self.state.take_changed())
    }

    /// A copy of the table as it is now.
    pub fn table(&self) -> Result<Table<W>, Error> {
        let (rows, Setting { register, layout, .. }) = (self.state.rows()?, &self.state.setting);
        let k = self.query.k.min(register.len());
        let mut copy = Rows::empty(rows.count, k)?;
        for (position, &vertex) in (0..).zip(&layout.vertices) {
            let entries = rows.row(position).iter().filter(|&(number, _)| number != NO_NEIGHBOR);
            let entries = entries.map(|(number, key)| (register.id(number), key));
            let shown = entries.filter(|&(id, _)| !(self.query.exclude_self && id == vertex));
            for (rank, (id, key)) in shown.take(k).enumerate() {
                copy.set(vertex, rank, id, key);
            }
        }
        Ok(Table::new(copy, k, self.engine))
    }

    /// Gives each terminal another id, in O(t). The new ids must be in the order of the old.
    #[doc(hidden)]
    pub fn rename(&mut self, new_id: impl Fn(u32) -> u32) {
        self.state.setting.register.rename(new_id);
    }

    /// Only a whole solve tells whether a sum that overflows belongs in the table.
    fn solve_again(&mut self, entrances: Vec<(u32, Vertex, W)>) -> Result<Vec<Vertex>, Error> {
        let terminals = if self.query.exclude_self {
            Terminals::vertices_with_offsets(entrances.iter().map(|&(_, at, offset)| (at, offset)))
        } else {
            Terminals::entrances(entrances)
        };
        let next = self.query.clone().terminals(terminals).live(&self.graph)?;
        let (before, after) = (self.table()?, next.table()?);
        *self = next;
        Ok(self.graph.vertices().filter(|&row| before.row(row) != after.row(row)).collect())
    }
}

/// The valid entrances, sorted by (id, vertex).
fn checked<W: Weight>(
    terminals: &Terminals<W>,
    graph: &Graph<W>,
) -> Result<Vec<Entrance<W>>, Error> {
    Ok(Numbered::new(terminals, graph.vertex_count(), W::MAX)?.into_entrances_by_id())
}

fn headroom<W: Weight>(graph: &Graph<W>, max_distance: Option<W>) -> Option<W> {
    // Below the greatest key, a limit tells a sum that overflows from one that fits.
    if max_distance.is_some_and(|distance| distance < W::MAX) {
        return Some(W::MAX);
    }
    let quarter = if W::IS_WHOLE { u64::MAX / 4 } else { (f64::MAX / 4.0).to_key() };
    let total = graph.adjacency().2.iter().copied().try_fold(W::ZERO, W::checked_add)?;
    (total.to_key() <= quarter).then_some(W::from_key(quarter))
}

/// An order that looks random. Along a road, each terminal in turn would take all rows from the last.
fn scrambled(number: u32) -> u32 {
    number.wrapping_mul(0x9E37_79B9)
}

impl<W: Weight> fmt::Debug for Live<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, terminals) = (self.graph.vertex_count(), self.state.setting.register.len());
        let mut fields = f.debug_struct("Live");
        fields.field("rows", &rows).field("terminals", &terminals);
        fields.field("form", &self.state.form_name()).finish_non_exhaustive()
    }
}
