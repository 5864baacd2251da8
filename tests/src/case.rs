use std::panic::{self, AssertUnwindSafe};

use knear_engine::{Engine, Error, Table};
use knear_graph::{Graph, Vertex, Weight};
use rand::seq::SliceRandom;

use crate::oracle::{self, Dijkstra, TrueRow};
use crate::{Contestant, Judged, Question, seeded, verdict};

const MOST_FOR_FLOYD_WARSHALL: usize = 64;

/// The contestants that ran, each with what was wrong with its answer, if anything.
pub type Verdicts = Vec<(Contestant, Result<(), String>)>;

/// A question about a graph, with its true answer.
pub struct Case {
    graph: Graph<u64>,
    question: Question,
    budget: usize,
    truth: Vec<(Vertex, TrueRow)>,
}

impl Case {
    /// Asks the oracle: Floyd-Warshall for a small graph, or else a search from each vertex, in
    /// random order until about `budget` steps are spent. Engines that would take many times that
    /// long sit the case out.
    pub fn new(graph: Graph<u64>, question: Question, budget: usize) -> Self {
        let truth = if graph.vertex_count() <= MOST_FOR_FLOYD_WARSHALL {
            oracle::floyd_warshall(&graph, &question)
        } else {
            let mut vertices: Vec<_> = graph.vertices().collect();
            vertices.shuffle(&mut seeded(0));
            let mut oracle = Dijkstra::new(&graph, &question);
            let row = |vertex| (oracle.work < budget).then(|| (vertex, oracle.row(vertex)));
            vertices.into_iter().map_while(row).collect()
        };
        Self { graph, question, budget, truth }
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
        if table.row_count() != self.graph.vertex_count() {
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
        let graph = self.graph.map_weights(W::from_whole).expect("the weights are valid");
        let query = self.question.to_query();
        let mut accepted: Vec<(Contestant, Table<W>)> = Vec::new();
        let mut judge = |contestant: Contestant| {
            let answer = panic::catch_unwind(AssertUnwindSafe(|| contestant.run(&query, &graph)));
            let table = match answer.map_err(|_| "it panicked")? {
                Ok(table) => table,
                Err(Error::Overflow { vertex, .. }) if W::IS_WHOLE && self.overflows(vertex) => {
                    return Ok(());
                }
                Err(error) => return Err(format!("it failed: {error:?}")),
            };
            self.check(&table)?;
            match accepted.iter().find(|(other, _)| W::IS_WHOLE || contestant.rounds_like(*other)) {
                Some((other, theirs)) => return same_rows(&table, theirs, *other),
                None => accepted.push((contestant, table)),
            }
            Ok(())
        };
        let entered = contestants.iter().filter(|contestant| self.can_afford(contestant.engine));
        entered.map(|&contestant| (contestant, judge(contestant))).collect()
    }

    fn overflows(&self, vertex: Vertex) -> bool {
        let truth = Dijkstra::new(&self.graph, &self.question).row(vertex);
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

fn same_rows<W: Weight>(ours: &Table<W>, theirs: &Table<W>, by: Contestant) -> Result<(), String> {
    match ours.rows().zip(theirs.rows()).enumerate().find(|(_, (a, b))| a != b) {
        Some((vertex, (a, b))) => Err(format!("row {vertex} is {a:?}, but {b:?} by {by}")),
        None => Ok(()),
    }
}
