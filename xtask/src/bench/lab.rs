//! The flags, folders and road network that the suites share.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use knear_tests::Family;

use super::binaries;
use super::network::Network;
use super::yardstick::Yardstick;

/// The size of the generated road network: that of New York's.
pub(super) const NETWORK_SIZE: usize = 264_000;
/// How many times smaller generated graphs are under `--quick`.
const QUICK_DIVISOR: usize = 25;
const USUAL_SEED: u64 = 1;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// Use small graphs and few runs, for CI; the times then say little
    #[arg(long)]
    pub(super) quick: bool,
    /// Use the largest DIMACS graph in this folder, NAME.gr[.gz], with NAME-terminals.txt
    #[arg(long, value_name = "DIR")]
    pub(super) data: Option<PathBuf>,
    /// The folder of the country suite, with country.osm.pbf, homes.csv and shops.csv
    #[arg(long, value_name = "DIR")]
    pub(super) country: Option<PathBuf>,
    /// Race the command of this commit, or this binary, in the against suite
    #[arg(long, value_name = "COMMIT|FILE")]
    pub(super) against: Option<String>,
    /// Compile this baseline program and run it alongside, in place of the built-in ones
    #[arg(long, value_name = "FILE.rs")]
    yardstick: Option<PathBuf>,
    /// The vertices of generated graphs, in place of each suite's own number
    #[arg(long, value_parser = clap::value_parser!(u32).range(100..))]
    pub(super) size: Option<u32>,
    /// The seed of generated graphs and terminals [default: 1, but others in the auto suite]
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u64>,
    /// The threads of the auto, growth and scale suites
    #[arg(long, default_value_t = 1)]
    pub(super) threads: usize,
    /// Time this binary, in place of a release build of the command
    #[arg(long, value_name = "FILE")]
    knear: Option<PathBuf>,
    /// An interpreter that has knear: for the live suite, and for peers in place of installing
    #[arg(long, value_name = "FILE")]
    pub(super) python: Option<PathBuf>,
}

/// What the suites share.
pub(super) struct Lab {
    pub(super) flags: Flags,
    pub(super) folder: PathBuf,
    pub(super) yardstick: Option<Yardstick>,
    network: OnceCell<Network>,
}

impl Lab {
    pub(super) fn new(flags: Flags) -> Result<Self> {
        let folder = target_folder()?.join("bench");
        let scratch = folder.join("scratch");
        fs::create_dir_all(&scratch)?;
        let yardstick = flags.yardstick.as_deref().map(|file| Yardstick::compile(file, &scratch));
        Ok(Self { yardstick: yardstick.transpose()?, flags, folder, network: OnceCell::new() })
    }

    /// The size of a generated graph whose suite would like `usual`.
    pub(super) fn size(&self, usual: usize) -> usize {
        let scaled = if self.flags.quick { usual / QUICK_DIVISOR } else { usual };
        self.flags.size.map_or(scaled, |size| size as usize)
    }

    pub(super) fn seed(&self) -> u64 {
        self.flags.seed.unwrap_or(USUAL_SEED)
    }

    /// How often to run something whose suite would like `usual` runs.
    pub(super) fn runs(&self, usual: usize) -> usize {
        if self.flags.quick { 1 } else { usual }
    }

    /// The command to time.
    pub(super) fn binary(&self) -> Result<PathBuf> {
        if let Some(binary) = &self.flags.knear {
            return Ok(binary.clone());
        }
        eprintln!("  building the command");
        binaries::build(workspace(), &target_folder()?)
    }

    /// The road network of the main job: the real one, or else a generated one.
    pub(super) fn network(&self) -> Result<&Network> {
        if let Some(network) = self.network.get() {
            return Ok(network);
        }
        let network = match &self.flags.data {
            Some(folder) => Network::read(folder)?,
            None => Network::generate(Family::Road, self.size(NETWORK_SIZE), self.seed()),
        };
        Ok(self.network.get_or_init(|| network))
    }

    pub(super) fn output(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub(super) fn scratch(&self, name: &str) -> PathBuf {
        self.folder.join("scratch").join(name)
    }
}

pub(super) fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// This program is `PROFILE/xtask` inside it.
pub(super) fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("finding the target folder")?.into())
}
