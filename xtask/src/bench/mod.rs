//! `cargo xtask bench`: named suites, each of which writes a page of Markdown and its plots.

mod checked;
mod isolated;
mod network;
mod plot;
mod process;
mod suites;
mod units;
mod yardstick;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use knear_tests::name;

pub(crate) use isolated::Isolated;
use network::Network;
use suites::Suite;
use yardstick::Yardstick;

/// The size of the generated road network: that of New York's.
const NETWORK_SIZE: usize = 264_000;
/// How many times smaller generated graphs are under `--quick`.
const QUICK_DIVISOR: usize = 25;

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The suites to run [default: all but scale and peers]
    suites: Vec<Suite>,
    /// Use small graphs and few runs, for CI; the times then say little
    #[arg(long)]
    quick: bool,
    /// Use the largest DIMACS graph in this folder, NAME.gr[.gz], with NAME-terminals.txt
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Compile this baseline program and run it alongside, for the ratios
    #[arg(long, value_name = "FILE.rs")]
    yardstick: Option<PathBuf>,
    /// Also run the peers suite
    #[arg(long)]
    peers: bool,
    /// The vertices of generated graphs, in place of each suite's own number
    #[arg(long, value_parser = clap::value_parser!(u32).range(100..))]
    size: Option<u32>,
    /// The threads of the auto, growth and scale suites
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Time this binary, in place of a release build of the command
    #[arg(long, value_name = "FILE")]
    knear: Option<PathBuf>,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let mut suites = if self.suites.is_empty() { Suite::USUAL } else { &self.suites }.to_vec();
        if self.peers && !suites.contains(&Suite::Peers) {
            suites.push(Suite::Peers);
        }
        let lab = Lab::new(self)?;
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

/// What the suites share.
struct Lab {
    flags: Bench,
    folder: PathBuf,
    yardstick: Option<Yardstick>,
    network: OnceCell<Network>,
}

impl Lab {
    fn new(flags: Bench) -> Result<Self> {
        let folder = target_folder()?.join("bench");
        let scratch = folder.join("scratch");
        fs::create_dir_all(&scratch)?;
        let yardstick = flags.yardstick.as_deref().map(|file| Yardstick::compile(file, &scratch));
        Ok(Self { yardstick: yardstick.transpose()?, flags, folder, network: OnceCell::new() })
    }

    /// The size of a generated graph whose suite would like `usual`.
    fn size(&self, usual: usize) -> usize {
        let scaled = if self.flags.quick { usual / QUICK_DIVISOR } else { usual };
        self.flags.size.map_or(scaled, |size| size as usize)
    }

    /// How often to run something whose suite would like `usual` runs.
    fn runs(&self, usual: usize) -> usize {
        if self.flags.quick { 1 } else { usual }
    }

    /// The road network of the main job: the real one, or else a generated one.
    fn network(&self) -> Result<&Network> {
        if let Some(network) = self.network.get() {
            return Ok(network);
        }
        let network = match &self.flags.data {
            Some(folder) => Network::read(folder)?,
            None => Network::generate(knear_tests::Family::Road, self.size(NETWORK_SIZE)),
        };
        Ok(self.network.get_or_init(|| network))
    }

    fn output(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    fn scratch(&self, name: &str) -> PathBuf {
        self.folder.join("scratch").join(name)
    }
}

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// This program is `PROFILE/xtask` inside it.
fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("finding the target folder")?.into())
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
