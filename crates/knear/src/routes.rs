//! The way from each row to each of its neighbors.

use knear_engine::{Progress, Query, Route, Routes, Table, Workers};
use knear_graph::{AnyGraph, Id, Number, Vertex, memory, message, message::Hint};
use knear_store::AnyTable;

use crate::answer::{AnyRoutes, Scene};
use crate::distance::Distance;
use crate::solve::Rows;
use crate::solver::get_or_make;
use crate::{Answer, Error};

const ROWS_PER_TASK: usize = 256;

/// The steps of all routes, in the order of the table's entries.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// How many steps each route has.
    pub counts: Vec<u32>,
    /// The vertex of each step.
    pub vertices: Vec<Vertex>,
    /// Its distance from the start: a whole number, or the bits of a float.
    pub distances: Vec<u64>,
}

impl Answer {
    /// Each `(vertex, distance from the start)` on the way between the row with this id and its
    /// neighbor of this `rank`, from 1; none if the row is shorter.
    ///
    /// They are in the order of travel, so an inbound route starts at the neighbor. Between two
    /// places on one street there may be no vertex.
    ///
    /// ```
    /// # let network = knear::Network::from_arcs([("home", "mill", 4.0), ("mill", "port", 1.5)])?;
    /// let answer = knear::Request::new(3).run(&network)?;
    /// let route = answer.route("home", 3)?.expect("the row has three neighbors");
    /// let steps: Vec<_> = route.iter().map(|(id, distance)| format!("{id} {distance}")).collect();
    /// assert_eq!(steps, ["home 0", "mill 4", "port 5.5"]);
    /// # Ok::<(), knear::Error>(())
    /// ```
    pub fn route<'a>(
        &self,
        row: impl Into<Id<'a>>,
        rank: usize,
    ) -> Result<Option<Vec<(Id<'_>, Number)>>, Error> {
        fn steps<W: Distance>(route: &Route<W>) -> Vec<(Vertex, Number)> {
            let distances = route.distances().iter().map(|distance| distance.to_number());
            route.vertices().iter().copied().zip(distances).collect()
        }
        let (row, ids) = (self.position(row.into())?, self.routed_scene()?.network.ids());
        let first = rank.checked_sub(1).ok_or_else(|| Error::usage("ranks count from 1"))?;
        let steps = match self.routes(&Progress::new())? {
            AnyRoutes::Whole(routes) => routes.of_ranks(row, first..rank)?.first().map(steps),
            AnyRoutes::Float(routes) => routes.of_ranks(row, first..rank)?.first().map(steps),
        };
        Ok(steps.map(|steps| steps.into_iter().map(|(at, far)| (ids.id(at), far)).collect()))
    }

    /// Does now what the first route would have to wait for.
    #[doc(hidden)]
    pub fn prepare_routes(&self, progress: &Progress) -> Result<(), Error> {
        self.routes(progress).map(drop)
    }

    /// All routes at once.
    #[doc(hidden)]
    pub fn route_steps(&self, progress: &Progress) -> Result<Steps, Error> {
        let workers = Workers::new(self.routed_scene()?.request.threads)?;
        match self.routes(progress)? {
            AnyRoutes::Whole(routes) => all_steps(routes, self.table(), &workers, progress),
            AnyRoutes::Float(routes) => all_steps(routes, self.table(), &workers, progress),
        }
    }

    /// Whether its routes can be lines.
    #[doc(hidden)]
    pub fn has_coordinates(&self) -> bool {
        self.scene.as_ref().is_some_and(|scene| scene.network.graph().coordinates().is_some())
    }

    /// The ids of the vertices that routes pass.
    #[doc(hidden)]
    pub fn vertex_ids(&self) -> Result<&knear_graph::Ids, Error> {
        Ok(self.routed_scene()?.network.ids())
    }

    pub(crate) fn routes(&self, progress: &Progress) -> Result<&AnyRoutes, Error> {
        let scene = self.routed_scene()?;
        get_or_make(&self.routes, || match (self.table(), scene.network.graph().graph()) {
            (AnyTable::Whole(table), AnyGraph::Whole(graph)) => {
                let query = scene.query(&scene.rows()?).progress(progress.clone());
                Ok(AnyRoutes::Whole(query.routes(graph, table)?))
            }
            _ => self.float_routes(progress).map(|(_, routes)| AnyRoutes::Float(routes)),
        })
    }

    /// The table and its routes in floats, whatever its distances are.
    pub(crate) fn float_routes(
        &self,
        progress: &Progress,
    ) -> Result<(Table<f64>, Routes<f64>), Error> {
        let table = match self.table() {
            AnyTable::Whole(table) => table.to_float()?,
            AnyTable::Float(table) => table.clone(),
        };
        let scene = self.routed_scene()?;
        let rows = scene.rows()?;
        let mut query = scene.query(&rows).progress(progress.clone());
        if let Rows::Points(origins, _) = rows {
            query = query.origins(origins);
        }
        let routes = query.routes(scene.network.solvers().float_graph()?, &table)?;
        Ok((table, routes))
    }

    pub(crate) fn routed_scene(&self) -> Result<&Scene, Error> {
        self.scene.as_ref().ok_or_else(|| {
            let problem = "a stored table has no graph to find routes in; get them from ";
            Error::usage(message!(problem, Hint::Run))
        })
    }
}

impl Scene {
    fn rows(&self) -> Result<Rows, Error> {
        self.request.rows(self.point_rows()?)
    }

    /// The query that made the table, less any origins that are points.
    fn query<W: Distance>(&self, rows: &Rows) -> Query<W> {
        let origins = match rows {
            Rows::Entrances(entrances, selves) => Some((entrances, &selves[..])),
            _ => None,
        };
        self.request.query(self.terminals(), origins)
    }
}

fn all_steps<W: Distance>(
    routes: &Routes<W>,
    table: &AnyTable,
    workers: &Workers,
    progress: &Progress,
) -> Result<Steps, Error> {
    let (stage, count, mut steps) =
        (progress.begin("finding routes"), table.row_count(), Steps::default());
    let batch_len = 4 * workers.count() * ROWS_PER_TASK;
    for first in (0..count).step_by(batch_len) {
        let end = count.min(first + batch_len);
        let tasks = (first..end).step_by(ROWS_PER_TASK);
        let parts = workers.map(&mut workers.no_scratch(), tasks, |(), start| {
            let rows = (start..end).take(ROWS_PER_TASK);
            let rows = rows.map(|row| stage.report(row, count).and(routes.of_row(row as u32)));
            rows.collect::<Result<Vec<_>, _>>()
        })?;
        for route in parts.iter().flatten().flatten() {
            let len = route.vertices().len();
            memory::push(&mut steps.counts, len as u32)
                .and_then(|()| memory::reserve(&mut steps.vertices, len))
                .and_then(|()| memory::reserve(&mut steps.distances, len))
                .map_err(knear_engine::Error::from)?;
            steps.vertices.extend(route.vertices());
            steps.distances.extend(route.distances().iter().map(|distance| distance.to_key()));
        }
    }
    Ok(steps)
}
