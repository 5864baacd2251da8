mod against;
mod auto;
mod command;
mod country;
mod country_studies;
mod growth;
mod heaps;
mod live;
mod overview;
mod peers;
mod scale;
mod targets;

use anyhow::Result;

use super::lab::Lab;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Suite {
    /// Every engine and heap beside plain baselines
    Overview,
    /// The main job and its variants, plain and prepared, on 1 and 2 threads
    Targets,
    /// The paper's engines on each heap, with peak memory
    Heaps,
    /// The default engine against the best one, by graph, density and k
    Auto,
    /// What ten times the size costs on awkward graphs
    Growth,
    /// Removing and adding terminals in a live table; from Python too, with --python
    Live,
    /// The whole command, from gzip to CSV
    Command,
    /// Loading a stored graph against reading its text
    Load,
    /// The command against that of an earlier commit; needs --against
    Against,
    /// 24 million road-like vertices against a tenth of that, with peak memory
    Scale,
    /// Whole commands on a country's extract, against osmium reading it; needs --country
    Country,
    /// SciPy, pandarm and our Python package, installed with pip in a scratch environment
    Peers,
}

impl Suite {
    /// What `--quick` runs where no suite is named.
    pub(super) const QUICK: &[Self] = &[
        Self::Overview,
        Self::Targets,
        Self::Heaps,
        Self::Auto,
        Self::Growth,
        Self::Live,
        Self::Command,
        Self::Load,
    ];

    /// Runs the suite, writes its plots and returns its page.
    pub(super) fn run(self, lab: &Lab) -> Result<String> {
        match self {
            Self::Overview => overview::run(lab),
            Self::Targets => targets::run(lab),
            Self::Heaps => heaps::run(lab),
            Self::Auto => auto::run(lab),
            Self::Growth => growth::run(lab),
            Self::Live => live::run(lab),
            Self::Command => command::whole(lab),
            Self::Load => command::load(lab),
            Self::Against => against::run(lab),
            Self::Scale => scale::run(lab),
            Self::Country => country::run(lab),
            Self::Peers => peers::run(lab),
        }
    }
}
