//! `cargo xtask bench`: named suites, each of which writes a page of Markdown and its plots.

mod checked;
mod isolated;
mod lab;
mod network;
mod plot;
mod process;
mod suites;
mod units;
mod yardstick;

use std::{env, fs};

use anyhow::Result;
use knear_tests::name;

pub(crate) use isolated::Isolated;
use lab::{Flags, Lab};
use suites::Suite;

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The suites to run [default: all but scale, country and peers]
    suites: Vec<Suite>,
    /// Also run the peers suite
    #[arg(long)]
    peers: bool,
    #[command(flatten)]
    flags: Flags,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let usual = if self.flags.country.is_some() { &[Suite::Country] } else { Suite::USUAL };
        let mut suites = if self.suites.is_empty() { usual } else { &self.suites }.to_vec();
        if self.peers && !suites.contains(&Suite::Peers) {
            suites.push(Suite::Peers);
        }
        let lab = Lab::new(self.flags)?;
        for suite in suites {
            let name = name(suite);
            eprintln!("running {name}");
            let page = format!("## {name}\n\n{}\n{}\n", suite.run(&lab)?, provenance());
            println!("{page}");
            fs::write(lab.output(&format!("{name}.md")), page)?;
        }
        eprintln!("every checksum agrees; tables and plots are in {}", lab.folder.display());
        Ok(())
    }
}

/// The command and the hardware behind a page.
fn provenance() -> String {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let processor = process::system_fact("/proc/cpuinfo", "model name");
    let processor = processor.as_deref().unwrap_or(env::consts::ARCH);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let build = if cfg!(debug_assertions) { "**debug**" } else { "release" };
    format!("`cargo xtask {}`, {build} build, {processor}, {cores} cores.", arguments.join(" "))
}
