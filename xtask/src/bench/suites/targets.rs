//! The main job and its variants against their speed targets.

use anyhow::Result;
use knear_engine::{Prepared, PreparedBuilder};
use knear_graph::Graph;
use knear_tests::{Judged, Question};

use crate::bench::baselines::Baseline;
use crate::bench::checked::{Timing, Work, stopwatch};
use crate::bench::lab::Lab;
use crate::bench::network::{Files, MAIN_K, Network};
use crate::bench::plot::{BLUE, Bar, GREEN, GREY, Plot};
use crate::bench::units::{at_least, at_most, median, ratio, time};
use crate::bench::way::WAYS;
use crate::markdown::Markdown;

/// Runs of each way before the baseline's turn, and again after it.
const RUNS: usize = 3;
const MOST_FLOAT_COST: f64 = 1.5;

struct Job {
    k: usize,
    has_terminals: bool,
    /// How many times faster than the baseline each way should be.
    targets: [f64; 4],
}

const JOBS: [Job; 4] = [
    Job { k: MAIN_K, has_terminals: true, targets: [10.0, 16.0, 16.0, 25.0] },
    Job { k: 20, has_terminals: true, targets: [10.0, 16.0, 16.0, 25.0] },
    Job { k: 1, has_terminals: true, targets: [1.5; 4] },
    Job { k: 16, has_terminals: false, targets: [1.3, 2.4, 1.3, 2.4] },
];

/// Median seconds on one job.
struct Times {
    baseline: f64,
    whole: [f64; 4],
    float: [f64; 4],
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let network = lab.network()?;
    let header = || ["network", "work"].into_iter().chain(WAYS.map(|way| way.name));
    let (mut whole, mut float) =
        (Markdown::new(header().chain(["baseline"])), Markdown::new(header()));
    for (index, (variant, network)) in network.variants(lab.seed()).iter().enumerate() {
        let setup = Setup::new(lab, network)?;
        // Other terminals change nothing where all vertices are listed.
        for job in JOBS.iter().filter(|job| job.has_terminals || index != 1) {
            eprintln!("  {variant}, {}", job.name());
            let times = setup.measure(job)?;
            let labels = || [variant.to_string(), job.name()].into_iter();
            whole.push(labels().chain(times.whole_cells(job)));
            float.push(labels().chain(times.float_cells()));
            if index == 0 && job.k == MAIN_K {
                headline(lab, network, &times)?;
            }
        }
    }
    let [one, two] = [1, 2].map(|threads| preparation_seconds(&network.graph, threads).map(time));
    let baseline = match lab.yardstick {
        Some(_) => "the yardstick".into(),
        None => format!(
            "the {} where there are terminals, else {}",
            Baseline::FirstTry.name(),
            Baseline::StoppedSearch.name(),
        ),
    };
    Ok(format!(
        "{network}. Median solve times, and how many times faster than the baseline they are. \
         That is {baseline}.\n\n\
         {whole}\nPreparing is not counted; it takes {} on 1 thread and {} on 2.\n\n\
         With float weights, and their cost against whole numbers:\n\n{float}",
        one?, two?,
    ))
}

impl Job {
    fn name(&self) -> String {
        format!("{}, k = {}", if self.has_terminals { "terminals" } else { "all vertices" }, self.k)
    }
}

impl Times {
    fn whole_cells(&self, job: &Job) -> impl Iterator<Item = String> {
        let cell =
            |(ours, target)| format!("{}, {}", time(ours), at_least(self.baseline / ours, target));
        self.whole.into_iter().zip(job.targets).map(cell).chain([time(self.baseline)])
    }

    fn float_cells(&self) -> impl Iterator<Item = String> {
        let cell = |(float, whole)| {
            format!("{}, {}", time(float), at_most(float / whole, MOST_FLOAT_COST))
        };
        self.float.into_iter().zip(self.whole).map(cell)
    }
}

/// One network in the forms that the runs need.
struct Setup<'a> {
    lab: &'a Lab,
    network: &'a Network,
    files: Files,
    whole: Prepared<u64>,
    float: Prepared<f64>,
}

impl<'a> Setup<'a> {
    fn new(lab: &'a Lab, network: &'a Network) -> Result<Self> {
        let files = network.write(&lab.scratch("variant"))?;
        let float = Prepared::new(&network.graph.map_weights(f64::from_whole)?)?;
        Ok(Self { lab, network, files, whole: Prepared::new(&network.graph)?, float })
    }

    /// All take turns, so that a machine whose speed drifts treats them alike.
    fn measure(&self, job: &Job) -> Result<Times> {
        let question = if job.has_terminals {
            self.network.question(job.k)
        } else {
            Question::new(job.k, None)
        };
        let work = Work::new(&self.network.graph, question);
        let round = |_| Ok([each_way(&work, &self.whole)?, each_way(&work, &self.float)?]);
        let half = || (0..self.lab.runs(RUNS)).map(round).collect::<Result<Vec<_>>>();
        let mut rounds = half()?;
        let baseline = match &self.lab.yardstick {
            Some(program) => {
                program.seconds(&self.files, job.k, job.has_terminals, work.checksum()?)?
            }
            None if job.has_terminals => Baseline::FirstTry.seconds(&work)?,
            None => Baseline::StoppedSearch.seconds(&work)?,
        };
        rounds.extend(half()?);
        let medians = |weights: usize| {
            std::array::from_fn(|way| {
                median(rounds.iter().map(|round| round[weights][way].seconds))
            })
        };
        Ok(Times { baseline, whole: medians(0), float: medians(1) })
    }
}

fn each_way<W: Judged>(work: &Work, prepared: &Prepared<W>) -> Result<Vec<Timing>> {
    WAYS.iter().map(|way| way.time(work, work.query(), prepared)).collect()
}

fn preparation_seconds(graph: &Graph<u64>, threads: usize) -> Result<f64> {
    let once = |_| {
        let (seconds, prepared) =
            stopwatch(|| PreparedBuilder::new().threads(threads).build(graph));
        prepared.map(|_| seconds)
    };
    Ok(median((0..RUNS).map(once).collect::<Result<Vec<_>, _>>()?))
}

/// The main job against the paper's first try.
fn headline(lab: &Lab, network: &Network, times: &Times) -> Result<()> {
    let baseline = times.baseline;
    let label = "the paper's first try".into();
    let mut bars = vec![Bar { label, value: baseline, note: time(baseline), color: GREY }];
    bars.extend(WAYS.iter().zip(times.whole).map(|(way, seconds)| Bar {
        label: format!("knear, {}", way.name),
        value: seconds,
        note: format!("{}, {} as fast", time(seconds), ratio(baseline / seconds)),
        color: if way.prepared { GREEN } else { BLUE },
    }));
    let title = &format!("Time to find the {MAIN_K} nearest terminals of every vertex");
    Plot { file: &lab.output("headline.svg"), title, subtitle: &network.to_string() }.bars(&bars)
}
