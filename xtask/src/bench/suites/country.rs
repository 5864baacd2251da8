//! Whole commands on a country's extract, in passes of `osmium fileinfo -e` over the same file.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::country_studies::Studies;
use crate::bench::checked::stopwatch;
use crate::bench::lab::Lab;
use crate::bench::process;
use crate::bench::units::{at_most, count, judged, median, memory, time};
use crate::markdown::Markdown;

const RUNS: usize = 5;
const TAG: &str = "amenity=pharmacy";
/// How much longer a vertex may take than in an extract a tenth the size.
const MOST_SLOWDOWN: f64 = 1.5;

struct Job {
    name: &'static str,
    command: Command,
    most_passes: f64,
    most_gibibytes: f64,
    runs: Vec<Run>,
}

struct Run {
    seconds: f64,
    peak_bytes: Option<u64>,
    stats: Stats,
    /// Of the output's bytes.
    checksum: u64,
}

/// What `--stats` prints.
#[derive(Deserialize)]
struct Stats {
    vertices: usize,
    read_seconds: f64,
    snap_seconds: f64,
    solve_seconds: f64,
    write_seconds: f64,
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let folder = lab.flags.country.as_deref().context("give the job's folder with --country")?;
    let [extract, homes, shops] =
        ["country.osm.pbf", "homes.csv", "shops.csv"].map(|it| folder.join(it));
    let (knear, output) = (lab.binary()?, lab.scratch("country.parquet"));
    let (stored, home, tenth) =
        (lab.scratch("country.knear"), first_row(&homes, lab)?, tenth(&extract, lab)?);
    process::run(Command::new(&knear).arg("convert").args([&extract, &stored]).arg("--prepare"))?;

    let job = |name, graph: &Path, k, files: &[(&str, &Path)], most_passes, most_gibibytes| {
        let mut command = Command::new(&knear);
        command.arg("run").arg(graph).args(["-k", k, "--stats", "-o"]).arg(&output);
        for (flag, file) in files {
            command.arg(flag).arg(file);
        }
        if graph != stored {
            command.args(["--tag", TAG]);
        }
        Job { name, command, most_passes, most_gibibytes, runs: Vec::new() }
    };
    let mut jobs = [
        job("pharmacies, k = 3", &extract, "3", &[], 2.0, 1.3),
        job("the same, from the homes", &extract, "3", &[("--from", &homes)], 2.5, 1.5),
        job(
            "prepared, shops, k = 10, one home",
            &stored,
            "10",
            &[("--terminals", &shops), ("--from", &home)],
            0.3,
            f64::INFINITY,
        ),
        job("pharmacies in a tenth of it", &tenth, "3", &[], f64::INFINITY, f64::INFINITY),
    ];
    let mut passes = Vec::new();
    let mut studies = Studies::new(&knear, [&extract, &homes, &shops], lab)?;
    for _ in 0..lab.runs(RUNS) {
        let (seconds, outcome) = stopwatch(|| {
            process::run(Command::new("osmium").args(["fileinfo", "-e"]).arg(&extract))
        });
        passes.push(outcome.map(|_| seconds)?);
        jobs.iter_mut().try_for_each(|job| job.run(&output))?;
        studies.run()?;
    }
    [stored, output, tenth].iter().try_for_each(fs::remove_file)?;
    Ok(page(&jobs, median(passes)) + &studies.finish()?)
}

impl Job {
    fn run(&mut self, output: &Path) -> Result<()> {
        let (seconds, outcome) = stopwatch(|| process::run_for_peak(&mut self.command));
        let (said, peak_bytes) = outcome?;
        let mut hasher = DefaultHasher::new();
        hasher.write(&fs::read(output)?);
        let checksum = hasher.finish();
        ensure!(
            self.runs.iter().all(|run| run.checksum == checksum),
            "{}: two runs differ",
            self.name
        );
        self.runs.push(Run { seconds, peak_bytes, stats: process::last_line(&said)?, checksum });
        Ok(())
    }

    fn median(&self, of: fn(&Run) -> f64) -> f64 {
        median(self.runs.iter().map(of))
    }
}

fn page(jobs: &[Job; 4], pass: f64) -> String {
    let mut table = Markdown::new([
        "whole command",
        "vertices",
        "time",
        "passes",
        "read",
        "snap",
        "solve",
        "write",
        "peak memory",
    ]);
    for job in jobs {
        let (seconds, peak) =
            (job.median(|run| run.seconds), job.runs.iter().filter_map(|run| run.peak_bytes).max());
        let fits = peak.is_none_or(|bytes| bytes as f64 <= job.most_gibibytes * f64::from(1 << 30));
        table.push([
            job.name.into(),
            count(job.runs[0].stats.vertices),
            time(seconds),
            at_most(seconds / pass, job.most_passes),
            time(job.median(|run| run.stats.read_seconds)),
            time(job.median(|run| run.stats.snap_seconds)),
            time(job.median(|run| run.stats.solve_seconds - run.stats.snap_seconds)),
            time(job.median(|run| run.stats.write_seconds)),
            judged(memory(peak), fits, &format!("{} GiB", job.most_gibibytes)),
        ]);
    }
    let [whole, tenth] =
        [&jobs[0], &jobs[3]].map(|job| job.median(|run| run.seconds / run.stats.vertices as f64));
    format!(
        "Medians of interleaved runs on all cores, to Parquet. One pass takes {}.\n\n{table}\n\
         From the tenth to the whole, the time per vertex grows {}.\n",
        time(pass),
        at_most(whole / tenth, MOST_SLOWDOWN)
    )
}

/// A table with the header and the first row of `table`.
fn first_row(table: &Path, lab: &Lab) -> Result<PathBuf> {
    let file = File::open(table).with_context(|| format!("opening {}", table.display()))?;
    let lines = BufReader::new(file).lines().take(2).collect::<Result<Vec<_>, _>>()?;
    let path = lab.scratch("home.csv");
    fs::write(&path, lines.join("\n") + "\n")?;
    Ok(path)
}

/// The middle of `extract`, with a tenth of its area.
fn tenth(extract: &Path, lab: &Lab) -> Result<PathBuf> {
    let about = process::run(Command::new("osmium").args(["fileinfo", "-e", "-j"]).arg(extract))?;
    let about: serde_json::Value = serde_json::from_slice(&about.stdout)?;
    let [west, south, east, north]: [f64; 4] =
        serde_json::from_value(about["data"]["bbox"].clone())?;
    let [across, up] = [east - west, north - south].map(|side| side * (1.0 - 0.1f64.sqrt()) / 2.0);
    let bounds =
        format!("--bbox={},{},{},{}", west + across, south + up, east - across, north - up);
    let path = lab.scratch("tenth.osm.pbf");
    process::run(
        Command::new("osmium")
            .args(["extract", "-s", "simple", "-O", &bounds, "-o"])
            .args([&path, extract]),
    )?;
    Ok(path)
}
