//! The summary and the loads as tables.

use std::path::Path;

use knear_graph::Id;
use knear_io::{Field, write_records};

use super::services::Findings;
use crate::save::Content;
use crate::{Destination, Error, Format, SaveOptions, Warning, WarningKind};

const FIGURES: Content = Content {
    name: "a summary or loads",
    writes: |format| matches!(format, Format::Csv | Format::Tsv),
};
const SUMMARY: [&str; 7] =
    ["category", "population", "unreached", "mean", "median", "p90", "mean_of_k"];
const LOADS: [&str; 7] =
    ["category", "neighbor", "name", "population", "mean", "mean_if_closed", "stranded"];

impl SaveOptions {
    /// Gets ready to write a summary or loads: as CSV, or as TSV if the path's extension says so.
    pub fn for_figures(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.clone().by_extension().create(path.as_ref(), FIGURES)
    }
}

impl Findings {
    /// `--summary`: fills a destination from [`SaveOptions::for_figures`] with each category's
    /// [`Access`](crate::Access).
    pub fn write_summary(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        let records = self.summary_lines().map(|(name, figures)| {
            [text(name)].into_iter().chain(figures.into_iter().map(Field::Figure)).collect()
        });
        write(&self.summary_columns(), records, destination)
    }

    /// `--loads`: likewise with each place's [`Load`](crate::Load).
    pub fn write_loads(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        let records = self.services.iter().flat_map(|service| {
            service.loads().map(|(id, name, it)| {
                let labels = [text(service.name()), Field::Id(id), text(name.unwrap_or_default())];
                let figures = [Some(it.population), it.mean, it.mean_if_closed, Some(it.stranded)];
                labels.into_iter().chain(figures.map(Field::Figure)).collect()
            })
        });
        write(&LOADS.map(String::from), records, destination)
    }

    /// The header of the summary.
    #[doc(hidden)]
    pub fn summary_columns(&self) -> Vec<String> {
        let shares = self.within.iter().map(|limit| format!("within_{limit}"));
        SUMMARY.into_iter().map(String::from).chain(shares).collect()
    }

    /// Each category with the figures under that header.
    #[doc(hidden)]
    pub fn summary_lines(&self) -> impl Iterator<Item = (&str, Vec<Option<f64>>)> {
        self.services.iter().map(|service| {
            let it = service.access();
            let counts = [it.population, it.unreached].map(Some).into_iter();
            let distances = [it.mean, it.median, it.p90, it.mean_of_k];
            let shares = it.within.iter().copied().map(Some);
            (service.name(), counts.chain(distances).chain(shares).collect())
        })
    }
}

fn text(text: &str) -> Field<'_> {
    Field::Id(Id::Text(text))
}

fn write<'a>(
    header: &[String],
    records: impl Iterator<Item = Vec<Field<'a>>>,
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let format = destination.format_for(FIGURES)?.exchange().expect("CSV and TSV are tables");
    let Destination { output, formula_guard, .. } = destination;
    let warnings = write_records(header, records, format, formula_guard, output)?;
    Ok(Warning::all(WarningKind::Output, &warnings))
}
