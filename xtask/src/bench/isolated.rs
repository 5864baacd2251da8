//! The main job in a child process, whose peak memory is then that of one solve.

use std::path::PathBuf;
use std::{env, process::Command};

use anyhow::Result;
use knear_engine::{Engine, HeapKind};
use knear_tests::{Family, name};
use serde::{Deserialize, Serialize};

use super::checked::{Checksum, Work, stopwatch};
use super::network::{MAIN_K, Network};
use super::process;

#[derive(Clone, clap::Args)]
pub(crate) struct Isolated {
    pub(super) family: Family,
    pub(super) size: usize,
    pub(super) seed: u64,
    pub(super) engine: Engine,
    pub(super) heap: HeapKind,
    pub(super) threads: usize,
    /// A folder whose network takes the place of the generated one
    pub(super) data: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Outcome {
    pub(super) network: String,
    pub(super) seconds: f64,
    /// Of the whole process, which holds the graph too.
    pub(super) peak_bytes: Option<u64>,
    pub(super) checksum: Checksum,
}

impl Isolated {
    /// The default engine on a generated graph.
    pub(super) fn new(family: Family, size: usize, seed: u64, threads: usize) -> Self {
        let (engine, heap) = (Engine::Auto, HeapKind::default());
        Self { family, size, seed, engine, heap, threads, data: None }
    }

    /// The parent's side.
    pub(super) fn spawn(&self) -> Result<Outcome> {
        let mut child = Command::new(env::current_exe()?);
        child.args([
            "isolated",
            &name(self.family),
            &self.size.to_string(),
            &self.seed.to_string(),
        ]);
        child.args([self.engine.name(), self.heap.name(), &self.threads.to_string()]);
        process::last_line(&process::run(child.args(&self.data))?.stdout)
    }

    /// The child's side.
    pub(crate) fn run(&self) -> Result<()> {
        let network = match &self.data {
            Some(folder) => Network::read(folder)?,
            None => Network::generate(self.family, self.size, self.seed),
        };
        let question = network.question(MAIN_K);
        let query = question.to_query().engine(self.engine).heap(self.heap).threads(self.threads);
        let (seconds, table) = stopwatch(|| query.run(&network.graph));
        // Taken before the oracle adds its own.
        let (table, peak_bytes) = (table?, process::peak_bytes());
        let checksum = Work::new(&network.graph, question).check(&table)?;
        let outcome = Outcome { network: network.to_string(), seconds, peak_bytes, checksum };
        println!("{}", serde_json::to_string(&outcome)?);
        Ok(())
    }
}
