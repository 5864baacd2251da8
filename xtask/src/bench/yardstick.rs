//! An outside baseline that speeds are given as ratios of.
//!
//! It is one Rust file, run as `PROGRAM K [TERMINALS] < GRAPH.gr`, that prints
//! `{"solve_seconds": ..., "distance_sum": ...}`.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::{checked::Checksum, network::Files, process};

pub(super) struct Yardstick(PathBuf);

#[derive(Deserialize)]
struct Report {
    solve_seconds: f64,
    distance_sum: u64,
}

impl Yardstick {
    pub(super) fn compile(source: &Path, folder: &Path) -> Result<Self> {
        let program = folder.join("yardstick").with_extension(std::env::consts::EXE_EXTENSION);
        let flags = ["--edition=2024", "-O", "-Ccodegen-units=1", "-o"];
        process::run(Command::new("rustc").args(flags).arg(&program).arg(source))?;
        Ok(Self(program))
    }

    /// Its solve time on DIMACS text, for the terminals or else for all vertices.
    pub(super) fn seconds(
        &self,
        files: &Files,
        k: usize,
        has_terminals: bool,
        ours: Checksum,
    ) -> Result<f64> {
        let mut command = Command::new(&self.0);
        command.arg(k.to_string()).args(has_terminals.then_some(&files.terminals));
        let output = process::run(command.stdin(File::open(&files.graph)?))?;
        let Report { solve_seconds, distance_sum } = process::last_line(&output.stdout)?;
        ensure!(distance_sum == ours.distance_sum, "the yardstick sums {distance_sum}: {ours:?}");
        Ok(solve_seconds)
    }
}
