//! What a query comes to on one graph, once it is checked.

use knear_graph::{Graph, Weight};

use crate::limit::limit;
use crate::numbered::Numbered;
use crate::origins::grouped::Grouped;
use crate::progress::Stage;
use crate::workers::Workers;
use crate::{Error, Origins, Query, Reversed};

/// Starting threads costs more than it saves below this many table slots and arcs.
const WORTH_THREADS: usize = 20_000;

pub(super) struct Checked<'a, W> {
    pub(super) query: &'a Query<W>,
    pub(super) graph: &'a Graph<W>,
    pub(super) reversed: &'a Reversed<W>,
    /// `None` where each vertex is a plain terminal, which lets engines do without a list.
    pub(super) terminals: Option<Numbered<W>>,
    /// The terminals that have entrances.
    pub(super) terminal_count: usize,
    pub(super) origins: Option<Grouped<W>>,
    /// The most entries in a finished row.
    pub(super) k: usize,
    /// The slots in a vertex's row, before exclude-self takes one.
    pub(super) width: usize,
    pub(super) limit: W,
    pub(super) stage: Stage<'a>,
}

impl<'a, W: Weight> Checked<'a, W> {
    pub(super) fn new(
        query: &'a Query<W>,
        graph: &'a Graph<W>,
        reversed: &'a Reversed<W>,
        stage: Stage<'a>,
    ) -> Result<Self, Error> {
        check_options(query)?;
        stage.check()?;
        let (limit, vertex_count) = (limit(query.max_distance)?, graph.vertex_count());
        let terminals = match &query.terminals {
            Some(given) => Some(Numbered::new(given, vertex_count, limit)?),
            None => None,
        };
        let terminals = terminals.filter(|numbered| !numbered.is_every_vertex(vertex_count));
        let terminal_count = terminals.as_ref().map_or(vertex_count, |numbered| numbered.ids.len());
        let origins = match &query.origins {
            Some(given) => Some(Grouped::new(given, vertex_count, query.exclude_self)?),
            None => None,
        };
        let has_entrance = |id: u32| match &terminals {
            Some(numbered) => numbered.ids.binary_search(&id).is_ok(),
            None => (id as usize) < vertex_count,
        };
        let others = origins.as_ref().map_or(0, |o| o.count_other_terminals(has_entrance));
        Ok(Self {
            query,
            graph,
            reversed,
            terminals,
            terminal_count,
            origins,
            k: query.k.min(terminal_count + others),
            width: query.k.saturating_add(query.exclude_self.into()).min(terminal_count),
            limit,
            stage,
        })
    }

    pub(super) fn workers(&self) -> Result<Workers, Error> {
        let rows = self.graph.vertex_count() + self.origins.as_ref().map_or(0, Grouped::row_count);
        let size = rows.saturating_mul(self.width).saturating_add(self.graph.arc_count());
        let threads = self.query.threads;
        Workers::new(if size < WORTH_THREADS && threads == 0 { 1 } else { threads })
    }
}

pub(crate) fn check_options<W: Weight>(query: &Query<W>) -> Result<(), Error> {
    let probability = query.sampling.failure_probability;
    let knows_selves = query.terminals.as_ref().is_none_or(|terminals| terminals.are_vertices())
        || query.origins.as_ref().is_some_and(Origins::has_selves);
    if query.k == 0 {
        Err(Error::ZeroK)
    } else if !(probability > 0.0 && probability < 1.0) {
        Err(Error::FailureProbability(probability))
    } else if query.exclude_self && !knows_selves {
        Err(Error::ExcludeSelfNeedsVertices)
    } else {
        Ok(())
    }
}
