use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};

use knear_engine::{Engine, Error, Query, Reversed, Table};
use knear_graph::{Graph, Weight};
use rand::seq::SliceRandom;

use crate::oracle::{self, Dijkstra, TrueRow};
use crate::{Contestant, Judged, Origin, OriginList, Question, seeded, verdict};

const MOST_FOR_FLOYD_WARSHALL: usize = 64;

/// The contestants that ran, each with what was wrong with its answer, if anything.
pub type Verdicts = Vec<(Contestant, Result<(), String>)>;

/// A question about a graph, with its true answer.
pub struct Case {
    graph: Graph<u64>,
    question: Question,
    list: Option<OriginList>,
    /// The same by row; `None` where each vertex has one.
    origins: Option<Vec<Origin>>,
    budget: usize,
    truth: Vec<(u32, TrueRow)>,
}

impl Case {
    /// Asks the oracle: Floyd-Warshall for a small graph, or else a search from each vertex, in
    /// random order until about `budget` steps are spent. Engines that would take many times that
    /// long sit the case out.
    pub fn new(graph: Graph<u64>, question: Question, budget: usize) -> Self {
        Self::ask(graph, question, None, budget)
    }

    /// The same with a row for each of `origins`.
    pub fn for_origins(
        graph: Graph<u64>,
        question: Question,
        origins: OriginList,
        budget: usize,
    ) -> Self {
        Self::ask(graph, question, Some(origins), budget)
    }

    fn ask(graph: Graph<u64>, question: Question, list: Option<OriginList>, budget: usize) -> Self {
        let origins = list.as_ref().map(OriginList::to_vec);
        let mut case = Self { graph, question, list, origins, budget, truth: Vec::new() };
        let mut rows: Vec<_> = (0..case.row_count() as u32).collect();
        case.truth = if case.graph.vertex_count() <= MOST_FOR_FLOYD_WARSHALL {
            let origins: Vec<_> = rows.into_iter().map(|row| case.origin(row)).collect();
            oracle::floyd_warshall(&case.graph, &case.question, &origins)
        } else {
            rows.shuffle(&mut seeded(0));
            let mut oracle = Dijkstra::new(&case.graph, &case.question);
            let ask =
                |row| (oracle.work < budget).then(|| (row, oracle.origin_row(&case.origin(row))));
            rows.into_iter().map_while(ask).collect()
        };
        case
    }

    fn row_count(&self) -> usize {
        self.origins.as_ref().map_or(self.graph.vertex_count(), Vec::len)
    }

    fn origin(&self, row: u32) -> Origin {
        match &self.origins {
            Some(origins) => origins[row as usize].clone(),
            None => Origin::vertex(row),
        }
    }

    /// The graph.
    pub fn graph(&self) -> &Graph<u64> {
        &self.graph
    }

    /// The question.
    pub fn question(&self) -> &Question {
        &self.question
    }

    /// Compares a table with the rows that the oracle gave.
    pub fn check<W: Judged>(&self, table: &Table<W>) -> Result<(), String> {
        if table.row_count() != self.row_count() {
            return Err(format!("it has {} rows", table.row_count()));
        }
        let is_wrong = |(v, truth): &&(_, _)| !W::is_right(table.row(*v), truth, &self.question);
        let Some((vertex, truth)) = self.truth.iter().find(is_wrong) else { return Ok(()) };
        let found: Vec<_> = table.row(*vertex).iter().map(|(id, d)| (d, id)).collect();
        let expected = verdict::expected(truth, &self.question, |_| 0);
        let unit = if W::IS_WHOLE { "" } else { ", in tenths" };
        Err(format!("row {vertex} has the (distance, neighbor) {found:?}, not {expected:?}{unit}"))
    }

    /// Has each contestant answer in weights of type `W`, and checks the answers against the
    /// oracle and against each other.
    pub fn judge<W: Judged>(&self, contestants: &[Contestant]) -> Verdicts {
        self.judge_with::<W>(contestants, |_, _| Ok(()))
    }

    /// The same with one more check of each table.
    pub(crate) fn judge_with<W: Judged>(
        &self,
        contestants: &[Contestant],
        also: impl Fn(Contestant, &Table<W>) -> Result<(), String>,
    ) -> Verdicts {
        let graph = self.graph.map_weights(W::from_whole).expect("the weights are valid");
        let mut query = self.question.to_query();
        if let Some(list) = &self.list {
            query = query.origins(list.to_origins());
        }
        let mut accepted: Vec<(Contestant, Table<W>)> = Vec::new();
        let mut judge = |contestant: Contestant| {
            let answer = panic::catch_unwind(AssertUnwindSafe(|| contestant.run(&query, &graph)));
            let table = match answer.map_err(|_| "it panicked")? {
                Ok(table) => table,
                Err(error) if W::IS_WHOLE && self.is_true_overflow(&error) => return Ok(()),
                Err(error) => return Err(format!("it failed: {error:?}")),
            };
            self.check(&table)?;
            also(contestant, &table)?;
            if let Some(origins) = &self.origins {
                self.check_k(origins, &table)?;
                check_course(contestant, &query, &graph, &table)?;
            }
            match accepted.iter().find(|(other, _)| W::IS_WHOLE || contestant.rounds_like(*other)) {
                Some((other, theirs)) => return same_rows(&table, theirs, *other),
                None => accepted.push((contestant, table)),
            }
            Ok(())
        };
        let entered = contestants.iter().filter(|contestant| self.can_afford(contestant.engine));
        entered.map(|&contestant| (contestant, judge(contestant))).collect()
    }

    fn check_k<W: Weight>(&self, origins: &[Origin], table: &Table<W>) -> Result<(), String> {
        let entrances = oracle::entrances(&self.graph, &self.question);
        let mut ids: BTreeSet<_> = entrances.iter().map(|&(id, ..)| id).collect();
        ids.extend(origins.iter().flat_map(|origin| &origin.direct).map(|&(id, _)| id));
        let k = self.question.k.min(ids.len());
        if table.k() == k { Ok(()) } else { Err(format!("its k is {}, not {k}", table.k())) }
    }

    fn is_true_overflow(&self, error: &Error) -> bool {
        let row = match (error, &self.origins) {
            (Error::Overflow { vertex: row, .. }, None)
            | (Error::OriginOverflow { row, .. }, Some(_)) => *row,
            _ => return false,
        };
        let truth = Dijkstra::new(&self.graph, &self.question).origin_row(&self.origin(row));
        let last = verdict::expected(&truth, &self.question, |_| 0).last();
        last.is_some_and(|&(distance, _)| distance > u64::MAX.into())
    }

    fn can_afford(&self, engine: Engine) -> bool {
        let n = self.graph.vertex_count();
        let terminals = self.question.terminals.as_ref().map_or(n, |given| given.iter().len());
        let k = self.question.k.min(terminals);
        let searches_of_the_graph = match engine {
            Engine::Sampled if k > 1 => 80 * k,
            Engine::Search => n * k / terminals.max(1) / 20,
            _ if engine.uses_heap() => 2 * k,
            _ => 0,
        };
        searches_of_the_graph * (n + self.graph.arc_count()) <= self.budget
    }
}

/// Checks that the origins' rows came the way that they should: by searches where those cannot cost
/// more than solving the graph, and from a solve by any engine that was asked for by name.
fn check_course<W: Weight>(
    contestant: Contestant,
    query: &Query<W>,
    graph: &Graph<W>,
    table: &Table<W>,
) -> Result<(), String> {
    let searched = contestant.configure(query.clone()).run_if_few(graph, &Reversed::default());
    let searched = searched.map_err(|error| format!("its searches failed: {error:?}"))?;
    let is_few = table.row_count() <= table.k().div_ceil(2).clamp(1, 7);
    let is_right = match (contestant.engine, &searched) {
        (Engine::Auto | Engine::Search, Some(searched)) => {
            searched == table && table.engine() == Some(Engine::Search)
        }
        (Engine::Auto | Engine::Search, None) => !is_few,
        (_, Some(_)) => false,
        (Engine::Elimination, None) => table.engine() != Some(Engine::Search),
        (engine, None) => table.engine() == Some(engine),
    };
    let (engine, searched) = (table.engine(), searched.is_some());
    if is_right { Ok(()) } else { Err(format!("{engine:?} answered; by searches: {searched}")) }
}

fn same_rows<W: Weight>(ours: &Table<W>, theirs: &Table<W>, by: Contestant) -> Result<(), String> {
    match ours.rows().zip(theirs.rows()).enumerate().find(|(_, (a, b))| a != b) {
        Some((vertex, (a, b))) => Err(format!("row {vertex} is {a:?}, but {b:?} by {by}")),
        None => Ok(()),
    }
}
