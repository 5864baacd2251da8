//! Every engine and heap beside the baselines.

use anyhow::{Context, Result};
use knear_engine::{Engine, HeapKind, Prepared};
use knear_tests::{Family, Question};

use crate::bench::baselines::Baseline;
use crate::bench::checked::{Timing, Work};
use crate::bench::lab::Lab;
use crate::bench::network::{MAIN_K, Network};
use crate::bench::units::{median, ratio, time};
use crate::bench::way::{WAYS, Way};
use crate::markdown::Markdown;

/// Small enough for `sampled`, and for a stopped search where terminals are sparse.
const SMALL_SIZE: usize = 10_000;
const ALL_VERTICES_K: usize = 16;
const MOST_RUNS: usize = 5;
/// A cell whose runs have taken this long gets no more, so slow ones do not hold up the page.
const ENOUGH_SECONDS: f64 = 1.0;

#[derive(Clone, Copy)]
enum Contestant {
    Baseline(Baseline),
    Tuned(Engine),
    Paper(Engine, HeapKind),
}

/// A contestant, with its runs in each of the `WAYS`.
struct Row {
    contestant: Contestant,
    runs: [Vec<Timing>; WAYS.len()],
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    use Baseline::{Fill, FirstTry, StoppedSearch};

    let large = lab.network()?;
    let small = &Network::generate(Family::Road, lab.size(SMALL_SIZE).min(SMALL_SIZE), lab.seed());
    let tuned: Vec<_> = Engine::ALL.iter().copied().filter(|engine| !engine.uses_heap()).collect();
    let races: [(_, _, &[_], &[_]); 3] = [
        (large, large.question(MAIN_K), &[FirstTry, Fill], &tuned),
        (large, Question::new(ALL_VERTICES_K, None), &[StoppedSearch, Fill], &tuned),
        (small, small.question(MAIN_K), &[FirstTry, StoppedSearch, Fill], Engine::ALL),
    ];
    let mut page = format!(
        "Solve times, and how many times faster than the table's first row they are. All take \
         turns, and each time is the median of up to {} runs: fewer once they have taken \
         {ENOUGH_SECONDS} s. Preparing is not counted. The baselines and the paper's engines have \
         no use for it, and of them only `sampled` uses a second thread. An engine in brackets \
         is the one that finished the work.\n",
        lab.runs(MOST_RUNS),
    );
    for (network, question, baselines, engines) in races {
        let listed = if question.terminals.is_some() { "terminals" } else { "vertices" };
        let title = format!("The {} nearest {listed}, on {network}", question.k);
        eprintln!("  {title}");
        let rows =
            race(lab, &Work::new(&network.graph, question), contestants(baselines, engines))?;
        page += &format!("\n{title}.\n\n{}", table(&rows));
    }
    Ok(page)
}

fn contestants(baselines: &[Baseline], engines: &[Engine]) -> Vec<Contestant> {
    let mut contestants: Vec<_> = baselines.iter().copied().map(Contestant::Baseline).collect();
    for &engine in engines {
        if engine.uses_heap() {
            contestants.extend(HeapKind::ALL.iter().map(|&heap| Contestant::Paper(engine, heap)));
        } else {
            contestants.push(Contestant::Tuned(engine));
        }
    }
    contestants
}

fn race(lab: &Lab, work: &Work, contestants: Vec<Contestant>) -> Result<Vec<Row>> {
    let prepared = Prepared::new(work.graph())?;
    let row = |contestant| Row { contestant, runs: Default::default() };
    let mut rows: Vec<_> = contestants.into_iter().map(row).collect();
    for _ in 0..lab.runs(MOST_RUNS) {
        for Row { contestant, runs } in &mut rows {
            for (way, runs) in WAYS.into_iter().zip(runs) {
                let spent: f64 = runs.iter().map(|run| run.seconds).sum();
                if contestant.can_use(way) && spent < ENOUGH_SECONDS {
                    let timing = contestant.time(work, way, &prepared);
                    runs.push(
                        timing.with_context(|| format!("{}, {}", contestant.name(), way.name))?,
                    );
                }
            }
        }
    }
    Ok(rows)
}

fn table(rows: &[Row]) -> Markdown {
    let median_seconds = |runs: &[Timing]| median(runs.iter().map(|run| run.seconds));
    let reference = median_seconds(&rows[0].runs[0]);
    let mut table = Markdown::new(["contestant"].into_iter().chain(WAYS.map(|way| way.name)));
    for Row { contestant, runs } in rows {
        let cell = |runs: &Vec<Timing>| {
            let Some(first) = runs.first() else { return String::new() };
            let seconds = median_seconds(runs);
            let figures = format!("{}, {}", time(seconds), ratio(reference / seconds));
            match (contestant, first.engine) {
                (&Contestant::Tuned(asked), Some(finisher)) if finisher != asked => {
                    format!("{figures} ({finisher})")
                }
                _ => figures,
            }
        };
        table.push([contestant.name()].into_iter().chain(runs.iter().map(cell)));
    }
    table
}

impl Contestant {
    fn name(self) -> String {
        match self {
            Self::Baseline(baseline) => format!("baseline: {}", baseline.name()),
            Self::Tuned(engine) => engine.to_string(),
            Self::Paper(engine, heap) => format!("{engine}, {heap} heap"),
        }
    }

    fn can_use(self, way: Way) -> bool {
        match self {
            Self::Tuned(_) => true,
            Self::Paper(Engine::Sampled, _) => !way.prepared,
            Self::Paper(..) | Self::Baseline(_) => !way.prepared && way.threads == 1,
        }
    }

    fn time(self, work: &Work, way: Way, prepared: &Prepared<u64>) -> Result<Timing> {
        let query = match self {
            Self::Baseline(baseline) => {
                return Ok(Timing { seconds: baseline.seconds(work)?, engine: None });
            }
            Self::Tuned(engine) => work.query().engine(engine),
            Self::Paper(engine, heap) => work.query().engine(engine).heap(heap),
        };
        way.time(work, query, prepared)
    }
}
