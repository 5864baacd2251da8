//! A road network the size of the USA's.

use anyhow::Result;
use knear_tests::Family;

use crate::bench::Isolated;
use crate::bench::lab::Lab;
use crate::bench::network::MAIN_K;
use crate::bench::units::{at_most, judged, memory, time};
use crate::markdown::Markdown;

const SIZE: usize = 24_000_000;
const MOST_GIBIBYTES: u64 = 8;
const MOST_SLOWDOWN: f64 = 1.5;

pub(super) fn run(lab: &Lab) -> Result<String> {
    let threads = lab.flags.threads;
    let mut table = Markdown::new(["network", "solve", "per million vertices", "peak memory"]);
    let mut measure = |size: usize| -> Result<f64> {
        eprintln!("  {size} vertices");
        let outcome = Isolated::new(Family::Road, size, lab.seed(), threads).spawn()?;
        let per_million = outcome.seconds / size as f64 * 1e6;
        let fits = outcome.peak_bytes.is_none_or(|bytes| bytes <= MOST_GIBIBYTES << 30);
        let peak = judged(memory(outcome.peak_bytes), fits, &format!("{MOST_GIBIBYTES} GiB"));
        table.push([outcome.network, time(outcome.seconds), time(per_million), peak]);
        Ok(per_million)
    };
    let (small, large) = (measure(lab.size(SIZE) / 10)?, measure(lab.size(SIZE))?);
    Ok(format!(
        "One run each, k = {MAIN_K}, threads: {threads}. The peak is that of a process that also \
         makes and holds the graph.\n\n{table}\nThe time per vertex grows {}.\n",
        at_most(large / small, MOST_SLOWDOWN),
    ))
}
