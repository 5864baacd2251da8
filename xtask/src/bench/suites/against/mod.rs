//! This tree's command against an earlier one.

mod agreement;
mod contender;
mod job;

use std::fs;

use anyhow::{Context, Result};
use knear_tests::Judged;

use crate::bench::binaries;
use crate::bench::lab::{Lab, workspace};
use crate::bench::network::{Files, Network, random_vertices, write_graph, write_terminals};
use crate::bench::units::{median, ratio, time};
use crate::markdown::Markdown;
use contender::Contender;
use job::{DENSE_SHARE, Job, MAIN_JOBS, OTHER_JOBS, Sources};

/// Even, so that each binary goes first as often as the other.
const RUNS: usize = 10;
const THREADS: [usize; 2] = [1, 2];
/// Time beyond this share of the earlier binary's is marked.
const MARKED_SLOWDOWN: f64 = 0.1;

pub(super) fn run(lab: &Lab) -> Result<String> {
    let name = lab.flags.against.as_deref().context("give a commit or a binary with --against")?;
    let folder = lab.scratch("against");
    let earlier = binaries::earlier(name, workspace(), &lab.output("commits"))?;
    let contenders = [
        Contender::new(earlier, folder.join("earlier"))?,
        Contender::new(lab.binary()?, folder.join("ours"))?,
    ];

    let network = lab.network()?;
    let mut table = Markdown::new(["network", "work", "threads", name, "ours", "speed-up"]);
    let (mut rows, mut slower) = (0, 0);
    for (index, (variant, network)) in network.variants(lab.seed()).iter().enumerate() {
        let sources = write_sources(lab, network)?;
        for contender in &contenders {
            contender.convert(&sources)?;
        }
        let other_jobs = if index == 0 { &OTHER_JOBS[..] } else { &[] };
        for job in MAIN_JOBS.iter().chain(other_jobs) {
            eprintln!("  {variant}, {job}");
            for threads in THREADS {
                let [theirs, ours] = race(lab, &contenders, &sources, job, threads)
                    .with_context(|| format!("{variant}, {job}, threads: {threads}"))?;
                let is_slower = ours > theirs * (1.0 + MARKED_SLOWDOWN);
                let gain = ratio(theirs / ours);
                let gain = if is_slower { format!("**{gain}, slower**") } else { gain };
                let labels = [variant.to_string(), job.to_string(), threads.to_string()];
                table.push(labels.into_iter().chain([time(theirs), time(ours), gain]));
                (rows, slower) = (rows + 1, slower + usize::from(is_slower));
            }
        }
    }
    fs::remove_dir_all(folder)?;
    Ok(format!(
        "{network}. Median `solve_seconds`; runs: {} each, in alternating order. Each binary reads \
         files that it converted and prepared itself, and their answers agree in every \
         row.\n\n{table}\n{slower} of {rows} rows are over {}% slower.\n",
        lab.runs(RUNS),
        MARKED_SLOWDOWN * 100.0,
    ))
}

fn write_sources(lab: &Lab, network: &Network) -> Result<Sources> {
    let Files { graph: whole_graph, terminals } = network.write(&lab.scratch("against/whole"))?;
    let (float_graph, dense_terminals) =
        (lab.scratch("against/float.gr"), lab.scratch("against/dense.txt"));
    write_graph(network.graph.map_weights(f64::from_whole)?.into(), &float_graph)?;
    write_terminals(&random_vertices(&network.graph, DENSE_SHARE, lab.seed()), &dense_terminals)?;
    Ok(Sources { whole_graph, float_graph, terminals, dense_terminals })
}

/// The median time of each.
fn race(
    lab: &Lab,
    contenders: &[Contender; 2],
    sources: &Sources,
    job: &Job,
    threads: usize,
) -> Result<[f64; 2]> {
    let mut seconds = [Vec::new(), Vec::new()];
    for run in 0..lab.runs(RUNS) {
        for turn in [run % 2, 1 - run % 2] {
            seconds[turn].push(contenders[turn].solve_seconds(sources, job, threads)?);
        }
    }
    let [theirs, ours] = contenders;
    let (theirs, ours) = (theirs.last_answer()?, ours.last_answer()?);
    if job.has_floats() {
        agreement::ensure_near(&theirs, &ours)?;
    } else {
        agreement::ensure_identical(&theirs, &ours)?;
    }
    Ok(seconds.map(median))
}
