mod auto;
mod command;
mod country;
mod growth;
mod heaps;
mod peers;
mod scale;
mod targets;

use anyhow::Result;

use super::lab::Lab;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Suite {
    /// The main job and its variants, plain and prepared, on 1 and 2 threads
    Targets,
    /// The paper's engines on each heap, with peak memory
    Heaps,
    /// The default engine against the best one, by graph, density and k
    Auto,
    /// What ten times the size costs on awkward graphs
    Growth,
    /// The whole command, from gzip to CSV
    Command,
    /// Loading a stored graph against reading its text
    Load,
    /// 24 million road-like vertices against a tenth of that, with peak memory
    Scale,
    /// Whole commands on a country's extract, against osmium reading it; needs --country
    Country,
    /// SciPy, pandarm and our Python package, installed with pip in a scratch environment
    Peers,
}

impl Suite {
    pub(super) const USUAL: &[Self] =
        &[Self::Targets, Self::Heaps, Self::Auto, Self::Growth, Self::Command, Self::Load];

    /// Runs the suite, writes its plots and returns its page.
    pub(super) fn run(self, lab: &Lab) -> Result<String> {
        match self {
            Self::Targets => targets::run(lab),
            Self::Heaps => heaps::run(lab),
            Self::Auto => auto::run(lab),
            Self::Growth => growth::run(lab),
            Self::Command => command::whole(lab),
            Self::Load => command::load(lab),
            Self::Scale => scale::run(lab),
            Self::Country => country::run(lab),
            Self::Peers => peers::run(lab),
        }
    }
}
