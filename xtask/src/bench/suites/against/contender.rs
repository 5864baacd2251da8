//! One binary with files of its own, as each version may store and prepare in its own way.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::job::{Form, Job, Listed, Sources};
use crate::bench::process;
use crate::bench::stats::Stats;

pub(super) struct Contender {
    binary: PathBuf,
    folder: PathBuf,
}

impl Contender {
    pub(super) fn new(binary: PathBuf, folder: PathBuf) -> Result<Self> {
        fs::create_dir_all(&folder)?;
        Ok(Self { binary, folder })
    }

    /// Stores the graph in every form.
    pub(super) fn convert(&self, sources: &Sources) -> Result<()> {
        for (form, text) in [
            (Form::Plain, &sources.whole_graph),
            (Form::Prepared, &sources.whole_graph),
            (Form::PreparedFloats, &sources.float_graph),
        ] {
            let mut command = Command::new(&self.binary);
            command.arg("convert").arg(text).arg(self.graph(form));
            process::run(command.args((form != Form::Plain).then_some("--prepare")))?;
        }
        Ok(())
    }

    pub(super) fn solve_seconds(
        &self,
        sources: &Sources,
        job: &Job,
        threads: usize,
    ) -> Result<f64> {
        let mut command = Command::new(&self.binary);
        command.arg("run").arg(self.graph(job.form));
        match job.listed {
            Listed::Terminals => command.arg("--terminals").arg(&sources.terminals),
            Listed::DenseTerminals => command.arg("--terminals").arg(&sources.dense_terminals),
            Listed::AllVertices => &mut command,
        };
        command.args(["-k", &job.k.to_string(), "--threads", &threads.to_string(), "--stats"]);
        let output = process::run(command.arg("-o").arg(self.answer()))?;
        Ok(process::last_line::<Stats>(&output.stderr)?.solve_seconds)
    }

    /// As CSV. The stored table is removed, so that it cannot pass for the next job's.
    pub(super) fn last_answer(&self) -> Result<String> {
        let mut command = Command::new(&self.binary);
        let output = process::run(command.arg("convert").arg(self.answer()).arg("-"))?;
        fs::remove_file(self.answer())?;
        Ok(String::from_utf8(output.stdout)?)
    }

    fn graph(&self, form: Form) -> PathBuf {
        self.folder.join(format!("{form:?}.knear"))
    }

    fn answer(&self) -> PathBuf {
        self.folder.join("answer.knear")
    }
}
