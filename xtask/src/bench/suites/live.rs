//! Closing one terminal and opening another, many times over; `live.py` does the same in Python.

use std::{fs, path::Path, process::Command};

use anyhow::Result;
use knear_engine::Terminals;
use knear_graph::Vertex;
use knear_tests::seeded;
use rand::Rng;
use serde::Deserialize;

use crate::bench::baselines::Baseline;
use crate::bench::checked::{Checksum, Work, stopwatch};
use crate::bench::lab::Lab;
use crate::bench::network::{Files, MAIN_K, Network};
use crate::bench::process;
use crate::bench::units::{count, judged, median, time};
use crate::markdown::Markdown;

const MOVES: usize = 500;
const RUNS: usize = 5;
/// How many changes should take no longer than the baseline's solve.
const TARGET: f64 = 10_000.0;

/// The terminal that closes, and the one that opens.
type Move = [Vertex; 2];

/// Sums over all moves, and over the last table.
#[derive(Deserialize)]
struct Report {
    remove_seconds: f64,
    add_seconds: f64,
    changed_rows: usize,
    entries: usize,
    distance_sum: u64,
}

pub(super) fn run(lab: &Lab) -> Result<String> {
    let network = lab.network()?;
    let (moves, last) = draw_moves(network, lab.seed());
    let [first, last] = [network, &last].map(|it| Work::new(&it.graph, it.question(MAIN_K)));
    let (files, expected) = (network.write(&lab.scratch("network"))?, last.checksum()?);
    let (mut solves, mut reports) = (Vec::new(), [("Rust", Vec::new()), ("Python", Vec::new())]);
    for _ in 0..lab.runs(RUNS) {
        solves.push(match &lab.yardstick {
            Some(yardstick) => yardstick.seconds(&files, MAIN_K, true, first.checksum()?)?,
            None => Baseline::FirstTry.seconds(&first)?,
        });
        reports[0].1.push(in_rust(&first, &moves, &last)?);
        if let Some(python) = &lab.flags.python {
            let report = in_python(lab, python, &files, &moves)?;
            Checksum::from_sums(report.entries, report.distance_sum).ensure_matches(expected)?;
            reports[1].1.push(report);
        }
    }

    let solve = median(solves);
    let mut table =
        Markdown::new(["from", "remove", "add", "mean", "rows changed", "in one solve"]);
    for (language, reports) in reports.iter().filter(|(_, reports)| !reports.is_empty()) {
        let each = |seconds: fn(&Report) -> f64| median(reports.iter().map(seconds)) / MOVES as f64;
        let mean = each(|it| (it.remove_seconds + it.add_seconds) / 2.0);
        let (changes, target) = (solve / mean, count(TARGET as usize));
        table.push([
            language.to_string(),
            time(each(|it| it.remove_seconds)),
            time(each(|it| it.add_seconds)),
            time(mean),
            count(reports[0].changed_rows / (2 * MOVES)),
            judged(count(changes as usize), changes >= TARGET, &target),
        ]);
    }
    let baseline =
        if lab.yardstick.is_some() { "the yardstick" } else { Baseline::FirstTry.name() };
    Ok(format!(
        "{network}. k = {MAIN_K}. A random terminal closes and a random vertex opens, {MOVES} \
         times. Means for one change, in the median of {} runs that take turns with a solve by \
         {baseline}: {}.\n\n{table}",
        lab.runs(RUNS),
        time(solve),
    ))
}

/// The moves, and the network after them.
fn draw_moves(network: &Network, seed: u64) -> (Vec<Move>, Network) {
    let (rng, mut last, mut moves) = (&mut seeded(seed), network.clone(), Vec::new());
    while moves.len() < MOVES {
        let at = rng.random_range(0..last.terminals.len());
        let opened = rng.random_range(network.graph.vertices());
        if opened == last.terminals[at] || !last.terminals.contains(&opened) {
            moves.push([std::mem::replace(&mut last.terminals[at], opened), opened]);
        }
    }
    (moves, last)
}

fn in_rust(first: &Work, moves: &[Move], last: &Work) -> Result<Report> {
    let mut live = first.query::<u64>().live(first.graph())?;
    let (mut remove_seconds, mut add_seconds, mut changed_rows) = (0.0, 0.0, 0);
    for &[closed, opened] in moves {
        let (seconds, changed) = stopwatch(|| live.remove([closed]));
        (remove_seconds, changed_rows) = (remove_seconds + seconds, changed_rows + changed?.len());
        let (seconds, changed) = stopwatch(|| live.add(&Terminals::vertices([opened])));
        (add_seconds, changed_rows) = (add_seconds + seconds, changed_rows + changed?.len());
    }
    let Checksum { entries, distance_sum, .. } = last.check(&live.table()?)?;
    Ok(Report { remove_seconds, add_seconds, changed_rows, entries, distance_sum })
}

fn in_python(lab: &Lab, python: &Path, files: &Files, moves: &[Move]) -> Result<Report> {
    let (script, list) = (lab.scratch("live.py"), lab.scratch("moves.txt"));
    fs::write(&script, include_str!("live.py"))?;
    let lines = moves.iter().map(|[closed, opened]| format!("{} {}\n", closed + 1, opened + 1));
    fs::write(&list, lines.collect::<String>())?;
    let mut command = Command::new(python);
    command.args([&script, &files.graph, &files.terminals, &list]).arg(MAIN_K.to_string());
    process::last_line(&process::run(&mut command)?.stdout)
}
