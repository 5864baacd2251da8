//! How near `auto` comes to the best engine.

mod race;

use std::fmt;

use anyhow::{Context, Result};
use knear_engine::{Engine, Terminals};
use knear_tests::{Family, Question, name};

use crate::bench::checked::Work;
use crate::bench::lab::Lab;
use crate::bench::network::random_vertices;
use crate::bench::plot::{BLUE, GREEN, GREY, ORANGE, Panel, Plot};
use crate::bench::units::{at_most, count, median, ratio, time};
use crate::markdown::Markdown;
use race::{FAR_BEHIND, RIVALS, Race};

/// What the engine's cost model is fitted to.
const FITTED: GraphSet = GraphSet { size: 50_000, seed: 1 };
const UNSEEN: [GraphSet; 2] =
    [GraphSet { size: 12_000, seed: 2 }, GraphSet { size: 80_000, seed: 3 }];
const FAMILIES: [Family; 5] =
    [Family::Road, Family::Grid, Family::Knn, Family::PowerLaw, Family::Random];
const PERCENTS: [f64; 5] = [0.01, 0.1, 1.0, 10.0, 100.0];
const KS: [usize; 5] = [1, 4, 16, 64, 256];
const PLOTTED_KS: [usize; 3] = [1, 16, 256];
/// Larger tables would take most of the suite's time. With `--size`, none is left out.
const MOST_ENTRIES: usize = 4_000_000;
const ROUNDS: usize = 3;
const TARGET: f64 = 1.3;

/// One graph of each family.
#[derive(Clone, Copy, PartialEq, Eq)]
struct GraphSet {
    size: usize,
    seed: u64,
}

struct Row {
    set: GraphSet,
    family: Family,
    percent: f64,
    k: usize,
    race: Race,
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let has_size = lab.flags.size.is_some();
    let with_flags = |usual: &GraphSet| GraphSet {
        size: lab.size(usual.size),
        seed: lab.flags.seed.unwrap_or(usual.seed),
    };
    let sets: Vec<_> =
        if has_size { &UNSEEN[..1] } else { &UNSEEN }.iter().map(with_flags).collect();
    let mut rows = Vec::new();
    for &set in &sets {
        let fits = |k: &usize| has_size || set.size * k <= MOST_ENTRIES;
        let ks: Vec<_> = KS.into_iter().filter(fits).collect();
        for family in FAMILIES {
            eprintln!("  {}, {set}", name(family));
            rows.extend(race_on(lab, set, family, &ks)?);
        }
    }
    plot(lab, &rows, sets[0])?;

    let header = ["vertices", "graph", "terminals", "k", "auto", "it chose"].into_iter();
    let mut table = Markdown::new(header.chain(RIVALS.map(Engine::name)).chain(["auto / best"]));
    rows.iter().for_each(|row| table.push(row.cells()));
    Ok(format!("{}\n\n{table}\n{}\n", setting(lab, &sets), summary(&rows)))
}

fn race_on(lab: &Lab, set: GraphSet, family: Family, ks: &[usize]) -> Result<Vec<Row>> {
    let (graph, mut rows) = (family.generate(set.size, set.seed), Vec::new());
    for percent in PERCENTS {
        let some = || Terminals::vertices(random_vertices(&graph, percent / 100.0, set.seed));
        // k is capped at the number of terminals, so larger ones would repeat the race.
        let below_cap = ks.partition_point(|&k| (k as f64) < set.size as f64 * percent / 100.0);
        for &k in ks.iter().take(below_cap + 1) {
            let work = Work::new(&graph, Question::new(k, (percent < 100.0).then(some)));
            let race = Race::run(&work, lab.flags.threads, lab.runs(ROUNDS))
                .with_context(|| format!("{}, {set}, {percent}%, k = {k}", name(family)))?;
            rows.push(Row { set, family, percent, k, race });
        }
    }
    Ok(rows)
}

fn setting(lab: &Lab, sets: &[GraphSet]) -> String {
    let names: Vec<_> = sets.iter().map(GraphSet::to_string).collect();
    let fit = if sets.contains(&FITTED) {
        "The cost model was **fitted to these graphs**.".into()
    } else {
        format!("The cost model was not fitted to these, but to {FITTED}.")
    };
    let limit = match lab.flags.size {
        Some(_) => String::new(),
        None => format!(" Tables have up to {} entries.", count(MOST_ENTRIES)),
    };
    format!(
        "Generated graphs of {}. {fit}{limit} In every race the engines take turns, and their \
         medians are compared; rounds: {}, threads: {}. An engine marked - was cancelled in the \
         first round, at {FAR_BEHIND} times the time of `auto`.",
        names.join(", and of "),
        lab.runs(ROUNDS),
        lab.flags.threads,
    )
}

fn summary(rows: &[Row]) -> String {
    let ratios = || rows.iter().map(|row| row.race.ratio());
    let misses = || rows.iter().filter(|row| row.race.ratio() > TARGET);
    format!(
        "`auto` is within {TARGET}x of the best in {} of {} races: {} in the median, {} at worst. \
         Misses against the very engine that it chose: {} of {}.",
        rows.len() - misses().count(),
        rows.len(),
        ratio(median(ratios())),
        ratio(ratios().fold(0.0, f64::max)),
        misses().filter(|row| row.race.chose_the_best()).count(),
        misses().count(),
    )
}

impl fmt::Display for GraphSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} vertices with seed {}", count(self.size), self.seed)
    }
}

impl Row {
    fn cells(&self) -> impl Iterator<Item = String> {
        let Self { set, family, percent, k, race } = self;
        let work = [count(set.size), name(*family), format!("{percent}%"), k.to_string()];
        let auto = [time(race.auto.seconds), race.auto.engine.map_or("", Engine::name).into()];
        let rivals = race.rivals.map(|rival| rival.map_or("-".into(), |rival| time(rival.seconds)));
        work.into_iter().chain(auto).chain(rivals).chain([at_most(race.ratio(), TARGET)])
    }
}

fn plot(lab: &Lab, rows: &[Row], set: GraphSet) -> Result<()> {
    let panel = |family, k| {
        let mut lines = vec![Vec::new(); 1 + RIVALS.len()];
        for row in rows.iter().filter(|row| (row.set, row.family, row.k) == (set, family, k)) {
            let timings = [Some(row.race.auto)].into_iter().chain(row.race.rivals);
            for (line, timing) in lines.iter_mut().zip(timings) {
                line.extend(timing.map(|timing| (row.percent, timing.seconds)));
            }
        }
        Panel { title: format!("{}, k = {k}", name(family)), lines }
    };
    let panels = FAMILIES.map(|family| PLOTTED_KS.map(|k| panel(family, k)));
    let names = [Engine::Auto].into_iter().chain(RIVALS).map(Engine::name);
    let legend: Vec<_> = names.zip([GREY, ORANGE, BLUE, GREEN]).collect();
    let title = "Solve time by the share of vertices that are terminals";
    let subtitle = &format!("Generated graphs of {set}, threads: {}", lab.flags.threads);
    let plot = Plot { file: &lab.output("auto.svg"), title, subtitle };
    plot.panels(&legend, panels.as_flattened(), PLOTTED_KS.len())
}
