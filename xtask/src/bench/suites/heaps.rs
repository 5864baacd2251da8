//! The paper's engines on each heap.

use anyhow::Result;
use knear_engine::{Engine, HeapKind};
use knear_tests::{Family, name};

use crate::bench::Isolated;
use crate::bench::lab::{Lab, NETWORK_SIZE};
use crate::bench::network::MAIN_K;
use crate::bench::plot::{BLUE, Bar, GREEN, ORANGE, PURPLE, Plot};
use crate::bench::units::{memory, time};
use crate::markdown::Markdown;

const EXACT: [Engine; 3] = [Engine::FirstTry, Engine::Hashed, Engine::Tree];
/// Small enough for `sampled`, which searches the graph nearly a thousand times.
const SMALL_SIZE: usize = 8_000;

pub(super) fn run(lab: &Lab) -> Result<String> {
    let roads = Isolated::new(Family::Road, lab.size(NETWORK_SIZE), lab.seed(), 1);
    let roads = Isolated { data: lab.flags.data.clone(), ..roads };
    let random = Isolated::new(Family::Random, lab.size(SMALL_SIZE).min(SMALL_SIZE), lab.seed(), 1);
    Ok(format!(
        "One run each on one thread, k = {MAIN_K}: solve time, and the peak memory of a process \
         that also holds the graph.\n\n{}\n{}",
        compare(lab, &roads, &EXACT)?,
        compare(lab, &random, &[&EXACT[..], &[Engine::Sampled]].concat())?,
    ))
}

fn compare(lab: &Lab, job: &Isolated, engines: &[Engine]) -> Result<String> {
    let auto = job.spawn()?;
    let heaps = HeapKind::ALL.iter().map(|heap| heap.name());
    let (mut table, mut bars) = (Markdown::new(["engine"].into_iter().chain(heaps)), Vec::new());
    for &engine in engines {
        eprintln!("  {engine} on {}", auto.network);
        let mut row = vec![engine.to_string()];
        for (&heap, color) in HeapKind::ALL.iter().zip([BLUE, GREEN, ORANGE, PURPLE]) {
            let outcome = Isolated { engine, heap, ..job.clone() }.spawn()?;
            outcome.checksum.ensure_matches(auto.checksum)?;
            let note = format!("{}, {}", time(outcome.seconds), memory(outcome.peak_bytes));
            row.push(note.clone());
            bars.push(Bar {
                label: format!("{engine}, {heap}"),
                value: outcome.seconds,
                note,
                color,
            });
        }
        table.push(row);
    }
    let file = &lab.output(&format!("heaps-{}.svg", name(job.family)));
    let title = &format!("The paper's engines on each heap, k = {MAIN_K}");
    Plot { file, title, subtitle: &auto.network }.bars(&bars)?;
    let (seconds, peak) = (time(auto.seconds), memory(auto.peak_bytes));
    Ok(format!("{}. `auto` takes {seconds} and {peak}.\n\n{table}", auto.network))
}
