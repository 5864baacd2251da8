//! How near `auto` comes to the best engine.

use anyhow::{Context, Result};
use knear_engine::{Engine, Terminals};
use knear_graph::Graph;
use knear_tests::{Family, Question, name};

use crate::bench::checked::{Timing, Work};
use crate::bench::lab::Lab;
use crate::bench::network::random_vertices;
use crate::bench::plot::{BLUE, GREEN, GREY, ORANGE, Panel, Plot};
use crate::bench::units::{at_most, count, median, ratio, time};
use crate::markdown::Markdown;

const SIZE: usize = 50_000;
const FAMILIES: [Family; 5] =
    [Family::Road, Family::Grid, Family::Knn, Family::PowerLaw, Family::Random];
const PERCENTS: [f64; 5] = [0.01, 0.1, 1.0, 10.0, 100.0];
const KS: [usize; 5] = [1, 4, 16, 64, 256];
const PLOTTED_KS: [usize; 3] = [1, 16, 256];
const RIVALS: [Engine; 3] = [Engine::Search, Engine::Elimination, Engine::Wave];
const RUNS: usize = 3;
const TARGET: f64 = 1.3;
/// A rival is cancelled when it has taken this many times as long as `auto`.
const FAR_BEHIND: f64 = 3.0;
/// What a rival always gets, lest a hiccup cancel it.
const GRACE_SECONDS: f64 = 0.02;
const HOPELESS_SECONDS: f64 = 600.0;

struct Race {
    family: Family,
    percent: f64,
    k: usize,
    auto: Timing,
    /// `None` for one that was cancelled.
    rivals: Vec<Option<f64>>,
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let (size, threads) = (lab.size(SIZE), lab.flags.threads);
    let mut races = Vec::new();
    for family in FAMILIES {
        eprintln!("  {}", name(family));
        let graph = family.generate(size, 1);
        for percent in PERCENTS {
            // k is capped at the number of terminals, so larger ones would repeat the race.
            let below_cap = KS.partition_point(|&k| (k as f64) < size as f64 * percent / 100.0);
            for &k in KS.iter().take(below_cap + 1) {
                let run = || Race::run(lab, family, &graph, percent, k);
                let race = run()?;
                // A slow spell of the machine can outlast all the runs of one engine.
                races.push(if race.ratio() > TARGET { race.best_with(run()?) } else { race });
            }
        }
    }

    let setting = format!("Generated graphs of {} vertices, threads: {threads}", count(size));
    plot(lab, &races, &setting)?;
    let header = ["graph", "terminals", "k", "auto", "it chose"].into_iter();
    let mut table = Markdown::new(header.chain(RIVALS.map(Engine::name)).chain(["auto / best"]));
    races.iter().for_each(|race| table.push(race.cells()));
    let ratios = || races.iter().map(Race::ratio);
    Ok(format!(
        "{setting}, runs: the best of up to {}, and of as many again after a miss. An engine \
         marked - was cancelled at {FAR_BEHIND} times the time of `auto`.\n\n{table}\n\
         `auto` is within {TARGET}x of the best in {} of {} races: {} in the median, {} at worst.\n",
        lab.runs(RUNS),
        ratios().filter(|&ratio| ratio <= TARGET).count(),
        races.len(),
        ratio(median(ratios())),
        ratio(ratios().fold(0.0, f64::max)),
    ))
}

impl Race {
    fn run(lab: &Lab, family: Family, graph: &Graph<u64>, percent: f64, k: usize) -> Result<Self> {
        let some = || Terminals::vertices(random_vertices(graph, percent / 100.0, 1));
        let work = Work::new(graph, Question::new(k, (percent < 100.0).then(some)));
        let best = |engine, limit| {
            let query = work.query().engine(engine).threads(lab.flags.threads);
            work.best_within(&query, lab.runs(RUNS), limit)
                .with_context(|| format!("{engine} on {}, {percent}%, k = {k}", name(family)))
        };
        let auto = best(Engine::Auto, HOPELESS_SECONDS)?.context("auto does not finish")?;
        let limit = auto.seconds * FAR_BEHIND + GRACE_SECONDS;
        let rival = |&engine| Ok(best(engine, limit)?.map(|timing| timing.seconds));
        Ok(Self {
            family,
            percent,
            k,
            auto,
            rivals: RIVALS.iter().map(rival).collect::<Result<_>>()?,
        })
    }

    /// Each engine's better time of the two races.
    fn best_with(mut self, other: Self) -> Self {
        self.auto.seconds = self.auto.seconds.min(other.auto.seconds);
        for (rival, other) in self.rivals.iter_mut().zip(other.rivals) {
            *rival = rival.iter().copied().chain(other).reduce(f64::min);
        }
        self
    }

    /// If all rivals were cancelled, `auto` itself was the best.
    fn ratio(&self) -> f64 {
        let best = self.rivals.iter().flatten().copied().reduce(f64::min);
        best.map_or(1.0, |best| self.auto.seconds / best)
    }

    fn cells(&self) -> impl Iterator<Item = String> {
        let choice = self.auto.engine.map_or("", Engine::name).into();
        let work = [name(self.family), format!("{}%", self.percent), self.k.to_string()];
        let rivals = self.rivals.iter().map(|rival| rival.map_or("-".into(), time));
        let times = [time(self.auto.seconds), choice].into_iter().chain(rivals);
        work.into_iter().chain(times).chain([at_most(self.ratio(), TARGET)])
    }
}

fn plot(lab: &Lab, races: &[Race], subtitle: &str) -> Result<()> {
    let panel = |family, k| {
        let mut lines = vec![Vec::new(); 1 + RIVALS.len()];
        for race in races.iter().filter(|race| (race.family, race.k) == (family, k)) {
            let times = [Some(race.auto.seconds)].into_iter().chain(race.rivals.iter().copied());
            for (line, seconds) in lines.iter_mut().zip(times) {
                line.extend(seconds.map(|seconds| (race.percent, seconds)));
            }
        }
        Panel { title: format!("{}, k = {k}", name(family)), lines }
    };
    let rows = FAMILIES.map(|family| PLOTTED_KS.map(|k| panel(family, k)));
    let names = [Engine::Auto].into_iter().chain(RIVALS).map(Engine::name);
    let legend: Vec<_> = names.zip([GREY, ORANGE, BLUE, GREEN]).collect();
    let title = "Solve time by the share of vertices that are terminals";
    let plot = Plot { file: &lab.output("auto.svg"), title, subtitle };
    plot.panels(&legend, rows.as_flattened(), PLOTTED_KS.len())
}
