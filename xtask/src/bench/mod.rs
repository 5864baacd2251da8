//! `cargo xtask bench`: named suites, each of which writes a page of Markdown and its plots.

mod baselines;
mod binaries;
mod checked;
mod isolated;
mod lab;
mod network;
mod plot;
mod process;
mod stats;
mod suites;
mod units;
mod way;
mod yardstick;

use std::{env, fs};

use anyhow::Result;
use knear_tests::name;

pub(crate) use isolated::Isolated;
use lab::{Flags, Lab};
use suites::Suite;

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The suites to run [default: overview; with --quick, all from overview to load]
    suites: Vec<Suite>,
    /// Also run the peers suite
    #[arg(long)]
    peers: bool,
    #[command(flatten)]
    flags: Flags,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let suites = self.chosen_suites();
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

    fn chosen_suites(&self) -> Vec<Suite> {
        let usual: &[_] = if self.flags.country.is_some() {
            &[Suite::Country]
        } else if self.flags.against.is_some() {
            &[Suite::Against]
        } else if self.flags.quick {
            Suite::QUICK
        } else {
            &[Suite::Overview]
        };
        let mut suites = if self.suites.is_empty() { usual } else { &self.suites }.to_vec();
        let flagged = [(self.flags.against.is_some(), Suite::Against), (self.peers, Suite::Peers)];
        for (is_asked, suite) in flagged {
            if is_asked && !suites.contains(&suite) {
                suites.push(suite);
            }
        }
        suites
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
