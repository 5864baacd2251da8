//! Whether `auto` goes quadratic on graphs that invite it.

use anyhow::{Context, Result};
use knear_engine::Terminals;
use knear_graph::Graph;
use knear_tests::{Family, Question, name};

use crate::bench::checked::Work;
use crate::bench::lab::Lab;
use crate::bench::network::{DENSITY, random_vertices};
use crate::bench::units::{at_most, count, judged, time};
use crate::markdown::Markdown;

const SIZE: usize = 300_000;
const FAMILIES: [Family; 4] = [Family::Star, Family::Plateau, Family::Path, Family::Random];
const RUNS: usize = 3;
const TARGET: f64 = 25.0;
/// The large graph is given up at this many times the small one's time, and no sooner than this
/// many seconds.
const GIVE_UP: (f64, f64) = (100.0, 5.0);
const HOPELESS_SECONDS: f64 = 600.0;

/// Makes the question from a graph and a seed.
type Ask = fn(&Graph<u64>, u64) -> Question;

const WORKS: [(&str, Ask); 4] = [
    ("all vertices, k = 16", |_, _| Question::new(16, None)),
    ("20% terminals, k = 10", |graph, seed| ten_of(random_vertices(graph, 0.2, seed))),
    ("0.5% terminals, k = 10", |graph, seed| ten_of(random_vertices(graph, DENSITY, seed))),
    // As many as look dense, but on a path all at one end.
    ("the first 20%, k = 10", |graph, _| ten_of(0..graph.vertices().end / 5)),
];

fn ten_of(terminals: impl IntoIterator<Item = u32>) -> Question {
    Question::new(10, Some(Terminals::vertices(terminals)))
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let sizes = [lab.size(SIZE) / 10, lab.size(SIZE)];
    let [small, large] = sizes.map(|size| format!("{} vertices", count(size)));
    let mut table = Markdown::new(["graph", "work", &small, &large, "growth"]);
    for family in FAMILIES {
        eprintln!("  {}", name(family));
        let [small, large] = sizes.map(|size| family.generate(size, lab.seed()));
        for (label, ask) in WORKS {
            let before =
                seconds(lab, &small, ask, HOPELESS_SECONDS)?.context("auto does not finish")?;
            let limit = (before * GIVE_UP.0).max(GIVE_UP.1);
            let (after, growth) = match seconds(lab, &large, ask, limit)? {
                Some(after) => (time(after), at_most(after / before, TARGET)),
                None => ("given up".into(), judged("unknown".into(), false, &format!("{TARGET}x"))),
            };
            table.push([name(family), label.into(), time(before), after, growth]);
        }
    }
    let (runs, threads) = (lab.runs(RUNS), lab.flags.threads);
    Ok(format!("The best run of `auto`; runs: up to {runs}, threads: {threads}.\n\n{table}"))
}

fn seconds(lab: &Lab, graph: &Graph<u64>, ask: Ask, limit: f64) -> Result<Option<f64>> {
    let work = Work::new(graph, ask(graph, lab.seed()));
    let best = work.best_within(&work.query().threads(lab.flags.threads), lab.runs(RUNS), limit)?;
    Ok(best.map(|timing| timing.seconds))
}
