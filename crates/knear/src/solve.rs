//! From entrances to rows: the one call into the engine.

use knear_engine::{Engine, Origins, PreparedBuilder, Query};
use knear_graph::{AnyGraph, Ids};
use knear_store::{AnyTable, QueryRecord, StoredTable};

use crate::distance::Distance;
use crate::entrances::Entrances;
use crate::solver::Plan;
use crate::{Error, Network, Request};

/// Who has rows.
pub(crate) enum Rows {
    Vertices,
    /// Places at vertices under the ids of their rows, and the terminal that each row is.
    Entrances(Entrances, Vec<(u32, u32)>),
    /// Points, and the ids of their rows.
    Points(Origins<f64>, Ids),
}

impl Request {
    pub(crate) fn solve(
        &self,
        network: &Network,
        terminals: Option<&Entrances>,
        rows: Rows,
    ) -> Result<StoredTable, Error> {
        let row_ids = match &rows {
            Rows::Vertices => network.ids(),
            Rows::Entrances(entrances, _) => entrances.ids(),
            Rows::Points(_, ids) => ids,
        };
        let row_ids = row_ids.clone();
        let table = self.table(network, terminals, rows);
        let table = table.map_err(|error| Error::in_rows(error, &row_ids))?;
        Ok(self.stored(table, row_ids, network, terminals))
    }

    /// The `table` with its ids, and the record of this request.
    pub(crate) fn stored(
        &self,
        table: AnyTable,
        row_ids: Ids,
        network: &Network,
        terminals: Option<&Entrances>,
    ) -> StoredTable {
        let engine = match &table {
            AnyTable::Whole(table) => table.engine(),
            AnyTable::Float(table) => table.engine(),
        };
        let record = self.record(engine.unwrap_or(self.engine), terminals);
        let neighbor_ids = terminals.map_or(network.ids(), Entrances::ids).clone();
        StoredTable::new(table, row_ids, neighbor_ids, record).with_unit(network.graph().unit())
    }

    /// The rows in whole numbers, unless the weights or the offsets have fractions.
    fn table(
        &self,
        network: &Network,
        terminals: Option<&Entrances>,
        rows: Rows,
    ) -> Result<AnyTable, knear_engine::Error> {
        let preparation = self.preparation(network);
        let has_origins = !matches!(rows, Rows::Vertices);
        let plan = Plan { preparation: preparation.as_ref(), has_origins };
        let solvers = network.solvers();
        let at_vertices = match rows {
            Rows::Vertices => None,
            Rows::Entrances(entrances, selves) => Some((entrances, selves)),
            Rows::Points(origins, _) => {
                return Ok(solvers
                    .run_float(&self.query(terminals, None).origins(origins), plan)?
                    .into());
            }
        };
        let origins = at_vertices.as_ref().map(|(entrances, selves)| (entrances, &selves[..]));
        let are_whole =
            terminals.into_iter().chain(origins.map(|(it, _)| it)).all(Entrances::are_whole);
        Ok(match network.graph().graph() {
            AnyGraph::Whole(graph) if are_whole => {
                solvers.run_whole(graph, &self.query(terminals, origins), plan)?.into()
            }
            _ => solvers.run_float(&self.query(terminals, origins), plan)?.into(),
        })
    }

    /// How to prepare `network`, if the engine is to run on that form.
    pub(crate) fn preparation(&self, network: &Network) -> Option<PreparedBuilder> {
        let builder = PreparedBuilder::new().threads(self.threads).progress(self.progress.clone());
        (network.is_prepared() && !self.engine.uses_heap()).then_some(builder)
    }

    pub(crate) fn query<W: Distance>(
        &self,
        terminals: Option<&Entrances>,
        origins: Option<(&Entrances, &[(u32, u32)])>,
    ) -> Query<W> {
        let mut query = Query::new(self.k)
            .direction(self.direction)
            .exclude_self(self.exclude_self)
            .engine(self.engine)
            .heap(self.heap)
            .seed(self.seed)
            .failure_probability(self.failure_probability)
            .threads(self.threads)
            .progress(self.progress.clone());
        if let Some(terminals) = terminals {
            query = query.terminals(terminals.terminals());
        }
        if let Some((origins, selves)) = origins {
            query = query.origins(origins.origins().with_selves(selves.iter().copied()));
        }
        if let Some(limit) = W::limit(self.max_distance) {
            query = query.max_distance(limit);
        }
        query
    }

    fn record(&self, engine: Engine, terminals: Option<&Entrances>) -> QueryRecord {
        let mut record = QueryRecord::new(self.k, engine);
        record.direction = self.direction;
        record.exclude_self = self.exclude_self;
        record.max_distance = self.max_distance.given;
        record.entrances = terminals.map(|terminals| terminals.list.clone());
        record.sampling =
            (engine == Engine::Sampled).then_some((self.seed, self.failure_probability));
        record
    }
}
