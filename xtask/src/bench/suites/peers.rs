//! The main job in Python, from edge arrays to result arrays; `peers.py` does the timing.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::bench::checked::Work;
use crate::bench::lab::{Lab, workspace};
use crate::bench::network::{MAIN_K, Network};
use crate::bench::plot::{BLUE, Bar, GREY, Plot};
use crate::bench::process;
use crate::bench::units::{at_least, ratio, time};
use crate::markdown::Markdown;

const THREADS: usize = 2;
const PANDARM_TARGET: f64 = 100.0;
/// pandarm gives 32-bit floats.
const TOLERANCE: f64 = 1e-6;

#[derive(Deserialize)]
struct Report {
    version: String,
    prepare_seconds: f64,
    query_seconds: f64,
    entries: usize,
    distance_sum: f64,
}

impl Report {
    fn seconds(&self) -> f64 {
        self.prepare_seconds + self.query_seconds
    }
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let network = lab.network()?;
    let python = lab.flags.python.clone().map_or_else(|| install(&lab.scratch("venv")), Ok)?;
    let measure = measurer(lab, network, &python)?;
    let reports = [
        ("SciPy", measure("scipy")?),
        ("pandarm", measure("pandarm")?),
        ("knear", measure("knear")?),
    ];

    let ours = reports[2].1.seconds();
    let mut table = Markdown::new(["package", "preparation", "query", "both", "against knear"]);
    let mut bars = Vec::new();
    for (package, report) in reports {
        let (label, seconds) = (format!("{package} {}", report.version), report.seconds());
        let (against, color) = match package {
            "knear" => (String::new(), BLUE),
            "pandarm" => (at_least(seconds / ours, PANDARM_TARGET), GREY),
            _ => (ratio(seconds / ours), GREY),
        };
        let [prepare, query] = [report.prepare_seconds, report.query_seconds].map(time);
        table.push([label.clone(), prepare, query, time(seconds), against]);
        bars.push(Bar { label, value: seconds, note: time(seconds), color });
    }
    let title = &format!("The {MAIN_K} nearest terminals of every vertex, in Python");
    Plot { file: &lab.output("peers.svg"), title, subtitle: &network.to_string() }.bars(&bars)?;
    Ok(format!(
        "{network}. k = {MAIN_K}, from edge arrays to result arrays, one run each on {THREADS} \
         threads. SciPy runs one search per terminal, on one thread. pandarm needs a search \
         radius, and is given the least that finds every neighbor.\n\n{table}"
    ))
}

/// Makes the environment, and returns its interpreter.
fn install(folder: &Path) -> Result<PathBuf> {
    eprintln!("  installing into {}", folder.display());
    process::run(Command::new("python3").args(["-m", "venv"]).arg(folder))?;
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let mut pip = Command::new(&python);
    pip.args(["-m", "pip", "install", "scipy", "pandarm"]).arg(workspace().join("crates/python"));
    process::run(&mut pip)?;
    Ok(python)
}

/// Writes the work for the script, and returns what runs one package on it and checks its sums.
fn measurer(
    lab: &Lab,
    network: &Network,
    python: &Path,
) -> Result<impl Fn(&str) -> Result<Report>> {
    let work = Work::new(&network.graph, network.question(MAIN_K));
    let table = work.query().run(&network.graph)?;
    let expected = work.check(&table)?;
    let radius = table.rows().filter_map(|row| row.distances().last()).max().map_or(0, |&d| d);
    let (files, script) = (network.write(&lab.scratch("network"))?, lab.scratch("peers.py"));
    fs::write(&script, include_str!("peers.py"))?;

    Ok(move |package: &str| {
        eprintln!("  {package}");
        let mut command = Command::new(python);
        command.arg(&script).arg(package).args([&files.graph, &files.terminals]);
        command.args([MAIN_K.to_string(), THREADS.to_string(), radius.to_string()]);
        let output = process::run(command.env("OMP_NUM_THREADS", THREADS.to_string()))?;
        let report: Report = process::last_line(&output.stdout)?;
        let (entries, sum) = (report.entries, report.distance_sum);
        let is_close = (sum - expected.distance_sum as f64).abs() <= sum * TOLERANCE;
        ensure!(
            entries == expected.entries && is_close,
            "{package} has {entries} entries that sum to {sum}: {expected:?}"
        );
        Ok(report)
    })
}
