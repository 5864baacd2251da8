//! The `knear` binary, from file to file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::{Compression, write::GzEncoder};

use crate::bench::checked::{Checksum, Work, stopwatch};
use crate::bench::lab::Lab;
use crate::bench::network::{Files, MAIN_K};
use crate::bench::process;
use crate::bench::stats::Stats;
use crate::bench::units::{at_least, median, memory, time};
use crate::markdown::Markdown;

const RUNS: usize = 5;
/// How many times the whole command should fit in the yardstick's solve time.
const WHOLE_TARGET: f64 = 3.0;
const LOAD_TARGET: f64 = 10.0;

pub(super) fn whole(lab: &Lab) -> Result<String> {
    let (network, runner) = (lab.network()?, Runner::new(lab, MAIN_K)?);
    let text = network.write(&lab.scratch("network"))?;
    let is_gzipped = |files: &Files| files.graph.extension().is_some_and(|end| end == "gz");
    let gzipped = match network.files.clone().filter(is_gzipped) {
        Some(files) => files,
        None => Files { graph: gzip(&text.graph)?, ..text.clone() },
    };
    let [whole, read, solve, write] = runner.median_seconds(&gzipped)?;
    let mut table = Markdown::new(["whole command", "read", "solve", "write"]);
    table.push([whole, read, solve, write].map(time));

    let mut page = format!("{network}. k = {MAIN_K}, gzip in, CSV out, all cores.\n\n{table}");
    if let Some(yardstick) = &lab.yardstick {
        let theirs = yardstick.seconds(&text, MAIN_K, true, runner.expected)?;
        let (seconds, ratio) = (time(theirs), at_least(theirs / whole, WHOLE_TARGET));
        page += &format!("\nThe yardstick's solve alone takes {seconds}: {ratio} as long.\n");
    }
    Ok(page)
}

pub(super) fn load(lab: &Lab) -> Result<String> {
    let (network, runner) = (lab.network()?, Runner::new(lab, 1)?);
    let text = network.write(&lab.scratch("network"))?;
    let stored = Files { graph: lab.scratch("network.knear"), ..text.clone() };
    process::run(Command::new(&runner.binary).arg("convert").args([&text.graph, &stored.graph]))?;

    let mut table = Markdown::new(["file", "size", "read"]);
    let mut measure = |label: &str, files: &Files| -> Result<f64> {
        let [_, read, ..] = runner.median_seconds(files)?;
        table.push([label.into(), memory(Some(files.graph.metadata()?.len())), time(read)]);
        Ok(read)
    };
    let ratio = measure("DIMACS text", &text)? / measure("stored", &stored)?;
    let ratio = at_least(ratio, LOAD_TARGET);
    Ok(format!("{network}.\n\n{table}\nThe stored graph loads {ratio} as fast.\n"))
}

struct Runner {
    binary: PathBuf,
    output: PathBuf,
    k: usize,
    runs: usize,
    expected: Checksum,
}

impl Runner {
    fn new(lab: &Lab, k: usize) -> Result<Self> {
        let network = lab.network()?;
        Ok(Self {
            binary: lab.binary()?,
            output: lab.scratch("nearest.csv"),
            k,
            runs: lab.runs(RUNS),
            expected: Work::new(&network.graph, network.question(k)).checksum()?,
        })
    }

    /// Of the whole command, and of its reading, solving and writing.
    fn median_seconds(&self, files: &Files) -> Result<[f64; 4]> {
        let runs = (0..self.runs).map(|_| self.run(files)).collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|part| median(runs.iter().map(|run| run[part]))))
    }

    fn run(&self, files: &Files) -> Result<[f64; 4]> {
        let mut command = Command::new(&self.binary);
        command.arg("run").arg(&files.graph).arg("--terminals").arg(&files.terminals);
        command.args(["-k", &self.k.to_string(), "--stats", "-o"]).arg(&self.output);
        let (whole, output) = stopwatch(|| process::run(&mut command));
        let stats: Stats = process::last_line(&output?.stderr)?;
        csv_checksum(&self.output)?.ensure_matches(self.expected)?;
        fs::remove_file(&self.output)?;
        Ok([whole, stats.read_seconds, stats.solve_seconds, stats.write_seconds])
    }
}

fn gzip(text: &Path) -> Result<PathBuf> {
    let path = text.with_added_extension("gz");
    let mut encoder = GzEncoder::new(File::create(&path)?, Compression::default());
    io::copy(&mut File::open(text)?, &mut encoder)?;
    encoder.finish()?;
    Ok(path)
}

fn csv_checksum(file: &Path) -> Result<Checksum> {
    let (mut entries, mut distance_sum) = (0, 0_u64);
    for line in fs::read_to_string(file)?.lines().skip(1) {
        let distance = line.rsplit(',').next().and_then(|last| last.parse().ok());
        let distance = distance.with_context(|| format!("no whole distance in {line:?}"))?;
        (entries, distance_sum) = (entries + 1, distance_sum.wrapping_add(distance));
    }
    Ok(Checksum::from_sums(entries, distance_sum))
}
