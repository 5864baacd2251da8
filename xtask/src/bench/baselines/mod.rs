//! Plain programs on one thread that the engines are measured against. They know outbound
//! distances to vertices, and no other option of a question.

mod first_try;
mod flat_table;
mod stopped_search;

use anyhow::{Context, Result};
use knear_graph::Vertex;

use super::checked::{Work, stopwatch};
use flat_table::FlatTable;

#[derive(Clone, Copy)]
pub(super) enum Baseline {
    FirstTry,
    StoppedSearch,
    /// Copies the known answer: what it costs just to hand over a table.
    Fill,
}

impl Baseline {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::FirstTry => "first try on the standard heap",
            Self::StoppedSearch => "a stopped search for each vertex",
            Self::Fill => "filling a fresh table",
        }
    }

    /// The time of one run, whose answer is checked as an engine's is.
    pub(super) fn seconds(self, work: &Work) -> Result<f64> {
        let (graph, question) = (work.graph(), work.question());
        let terminals: Vec<Vertex> = match &question.terminals {
            Some(terminals) => terminals.iter().map(|(_, vertex, _)| vertex).collect(),
            None => graph.vertices().collect(),
        };
        let k = question.k.min(terminals.len());
        let (seconds, table) = match self {
            Self::FirstTry => stopwatch(|| first_try::solve(graph, &terminals, k)),
            Self::StoppedSearch => stopwatch(|| Ok(stopped_search::solve(graph, &terminals, k))),
            Self::Fill => {
                let known = FlatTable::from_table(&work.query().run(graph)?);
                stopwatch(|| Ok(known.clone()))
            }
        };
        work.check(&table?.to_table()?).context(self.name())?;
        Ok(seconds)
    }
}

#[cfg(test)]
mod tests {
    use knear_engine::Terminals;
    use knear_tests::{Family, Question, seeded, skewed};

    use super::*;

    #[test]
    fn baselines_agree_with_the_oracle() {
        for family in [Family::Road, Family::Ties, Family::ZeroWeights, Family::Disconnected] {
            let graph = skewed(&family.generate(200, 1), &mut seeded(1));
            for terminals in [None, Some(Terminals::vertices((0..200).step_by(9)))] {
                let work = Work::new(&graph, Question::new(5, terminals));
                for baseline in [Baseline::FirstTry, Baseline::StoppedSearch, Baseline::Fill] {
                    baseline.seconds(&work).unwrap();
                }
            }
        }
    }

    #[test]
    fn a_wrong_baseline_is_caught() {
        let question = Question { exclude_self: true, ..Question::new(3, None) };
        let work = Work::new(&Family::Grid.generate(100, 1), question);
        assert!(Baseline::FirstTry.seconds(&work).is_err());
    }
}
