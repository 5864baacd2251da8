//! The flags of `knear run` that ask who is served.

use std::path::PathBuf;

use clap::Args;
use knear::{OpenOptions, Tag};

use crate::flags::parse_metres;
use crate::messages::{Failure, tell};

#[derive(Args)]
#[command(next_help_heading = "Who is served")]
pub(crate) struct StudyFlags {
    /// Make a category of the OpenStreetMap places with this tag; can be repeated
    #[arg(long, num_args = 2, value_names = ["NAME", "KEY=VALUE"])]
    #[arg(conflicts_with_all = ["tag", "by", "terminal_id", "terminal_name"])]
    category: Vec<String>,

    /// Make a category of each value in this column of --terminals
    #[arg(long, value_name = "COLUMN", requires = "terminals", conflicts_with = "tag")]
    pub(crate) by: Option<String>,

    /// The column of how many people each row of --from stands for [default: each counts 1]
    #[arg(long, value_name = "COLUMN", requires = "from")]
    pub(crate) population: Option<String>,

    /// Give the share of people within each of these distances, and cut catchments at them
    #[arg(long, value_name = "D,...", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = parse_distance)]
    pub(crate) within: Vec<f64>,

    /// Write how far people are from each category to a .csv or .tsv file
    #[arg(long, value_name = "FILE")]
    pub(crate) summary: Option<PathBuf>,

    /// Write each place's people, and what its closing would cost them, to a .csv or .tsv file
    #[arg(long, value_name = "FILE")]
    pub(crate) loads: Option<PathBuf>,

    /// Write each place's catchment to a .geojson, .gpkg or .geoparquet file, and show it on the map
    #[arg(long, value_name = "FILE")]
    pub(crate) areas: Option<PathBuf>,

    /// End catchments this far from the streets [default: 100]
    #[arg(long, value_name = "METRES", requires = "areas", allow_hyphen_values = true)]
    #[arg(value_parser = parse_metres)]
    pub(crate) area_margin: Option<f64>,
}

impl StudyFlags {
    pub(crate) fn has_tagged_categories(&self) -> bool {
        !self.category.is_empty()
    }

    pub(crate) fn has_categories(&self) -> bool {
        self.has_tagged_categories() || self.by.is_some()
    }

    /// Whether there is something to write other than rows.
    pub(crate) fn has_files(&self) -> bool {
        [&self.summary, &self.loads, &self.areas].iter().any(|path| path.is_some())
    }

    pub(crate) fn is_asked_for(&self) -> bool {
        let is_weighed = self.population.is_some() || !self.within.is_empty();
        self.has_categories() || self.has_files() || is_weighed
    }

    /// Warns if nothing will show `--population` or `--within`.
    pub(crate) fn mind_unshown(&self, has_page: bool) {
        if self.population.is_some()
            && !(has_page || self.summary.is_some() || self.loads.is_some())
        {
            tell("warning: the people of --population show only in --summary, --loads and the map");
        }
        if !(self.within.is_empty() || has_page || self.summary.is_some() || self.areas.is_some()) {
            tell(
                "warning: --within shows only in --summary, --areas and the map; rows are cut by --max-distance",
            );
        }
    }

    /// The `options`, reading each `--category` too.
    pub(crate) fn reading_categories(&self, options: OpenOptions) -> Result<OpenOptions, Failure> {
        self.category.as_chunks().0.iter().try_fold(options, |options, [name, tag]| {
            let refuse = |error| Failure::usage(format!("--category {name}: {error}"));
            Ok(options.category(name, tag.parse::<Tag>().map_err(refuse)?))
        })
    }
}

fn parse_distance(text: &str) -> Result<f64, &'static str> {
    let text = text.trim();
    if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return Err("a comma parts two distances; write a thousand as 1000");
    }
    let distance =
        text.parse().ok().filter(|distance: &f64| distance.is_finite() && *distance >= 0.0);
    distance.ok_or("give distances in the weights' unit, zero or more, like 300,900")
}
