//! The way from each row to each of its neighbors.
//!
//! No engine keeps predecessors. Rows compose, so the next vertex on the way to a terminal is a
//! successor whose row lists it at the distance less the arc's weight.

mod goals;
mod route;
mod tree;
mod walk;

use std::{fmt, ops::Range};

use knear_graph::{Graph, Vertex, Weight};

use crate::limit::{TABLE_ACCURACY, is_unlimited, widened, widened_by};
use crate::origins::grouped::{Grouped, Origin};
use crate::query::checked::check_options;
use crate::{Direction, Engine, Error, Query, Reversed, Table};
use goals::{Goal, Goals};
pub use route::Route;
use tree::Tree;
use walk::Walker;

const MISFIT: Error = Error::Malformed("table: it is not the answer to this query on this graph");

/// Finds the routes of one table, as they are asked for. Threads can share it.
///
/// A route costs O(k) for each arc that leaves one of its vertices. Of several shortest routes it is
/// the same one on every run.
///
/// ```
/// use knear_engine::{Query, Terminals};
/// # let graph = knear_graph::Graph::<u64>::from_arcs(3, [(0, 1, 4), (1, 2, 1), (0, 2, 9)])?;
///
/// let query = Query::new(1).terminals(Terminals::vertices([2]));
/// let table = query.run(&graph)?;
/// let routes = query.routes(&graph, &table)?.of_row(0)?;
/// assert_eq!(routes[0].vertices(), [0, 1, 2]);
/// assert_eq!(routes[0].distances(), [0, 4, 5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Routes<W> {
    /// Its paths lead from a row to the terminals that the row lists.
    graph: Graph<W>,
    direction: Direction,
    table: Table<W>,
    goals: Goals<W>,
    origins: Option<Grouped<W>>,
    /// None where a search from each origin made the table, and so will do again.
    walker: Option<Walker<W>>,
}

impl<W: Weight> Query<W> {
    /// The routes of `table`, which any engine gave for this query on `graph`.
    ///
    /// Where many origins have the rows, this solves the graph once more.
    pub fn routes(&self, graph: &Graph<W>, table: &Table<W>) -> Result<Routes<W>, Error> {
        check_options(self)?;
        let (reversed, vertex_count) = (Reversed::default(), graph.vertex_count());
        let goals = Goals::new(self.terminals.as_ref(), vertex_count)?;
        let origins = self.origins.as_ref().map(|it| Grouped::new(it, vertex_count, false));
        let origins = origins.transpose()?;
        if table.row_count() != origins.as_ref().map_or(vertex_count, Grouped::row_count) {
            return Err(MISFIT);
        }
        let of_vertices = match origins {
            None => Some(table.clone()),
            Some(_) if table.engine() == Some(Engine::Search) => None,
            Some(_) => {
                let mut query = self.with_selves_kept().engine(Engine::Auto);
                if is_unlimited(self.max_distance) {
                    // What overflows is on no route.
                    query = query.max_distance(W::MAX);
                }
                Some(query.run_keeping(graph, &reversed)?)
            }
        };
        let graph = match self.direction {
            Direction::Outbound => graph.clone(),
            Direction::Inbound => reversed.of(graph)?.clone(),
        };
        let walker = of_vertices.map(|table| Walker::new(graph.clone(), table));
        let (direction, table) = (self.direction, table.clone());
        Ok(Routes { graph, direction, table, goals, origins, walker })
    }
}

impl<W: Weight> Routes<W> {
    /// The route to each neighbor in `row`, nearest first.
    pub fn of_row(&self, row: u32) -> Result<Vec<Route<W>>, Error> {
        self.of_ranks(row, 0..usize::MAX)
    }

    /// The same for those of these ranks, from 0, that the row has.
    #[doc(hidden)]
    pub fn of_ranks(&self, row: u32, ranks: Range<usize>) -> Result<Vec<Route<W>>, Error> {
        let row_count = self.table.row_count();
        if row as usize >= row_count {
            return Err(Error::UnknownRow { row, row_count });
        }
        let own = [(row, W::ZERO)];
        let (starts, direct) = match self.origins.as_ref().map(|origins| origins.get(row)) {
            Some(Origin { entrances, direct, .. }) => (entrances, direct),
            None => (&own[..], &[][..]),
        };
        let mut tree = None;
        let entries = self.table.row(row).iter().take(ranks.end).skip(ranks.start);
        let routes = entries.map(|(neighbor, distance)| {
            if direct.iter().any(|&(id, length)| id == neighbor && length <= widened(distance)) {
                return Ok(Route::direct(distance));
            }
            let goal = self.goals.get(neighbor);
            let walked = self.walker.as_ref().and_then(|it| it.walk(starts, goal, distance));
            let path = walked.or_else(|| {
                search(tree.get_or_insert_with(|| Tree::new(&self.graph, starts)), goal, distance)
            });
            let path = path.ok_or(MISFIT)?;
            Route::along(&self.graph, path, starts, goal, self.direction).ok_or(MISFIT)
        });
        routes.collect()
    }
}

/// The path to the best entrance of `goal`, which is about `distance` away.
fn search<W: Weight>(tree: &mut Tree<W>, goal: Goal<W>, distance: W) -> Option<Vec<Vertex>> {
    let reach = widened_by(distance, TABLE_ACCURACY);
    while tree.settle_next().is_some_and(|(_, settled)| settled <= reach) {}
    let totals = goal.entrances().filter_map(|(vertex, offset)| {
        let total = tree.distance(vertex)?.checked_add(offset)?;
        (total <= reach).then_some((total.to_key(), vertex))
    });
    totals.min().map(|(_, vertex)| tree.path_to(vertex))
}

impl<W: Weight> fmt::Debug for Routes<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Routes").field("rows", &self.table.row_count()).finish_non_exhaustive()
    }
}
