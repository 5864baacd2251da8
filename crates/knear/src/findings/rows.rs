//! The files of a single answer, for all categories at once.

use std::path::Path;

use knear_engine::Table;
use knear_graph::Weight;
use knear_io::{CategoryTable, CategoryWriter};
use knear_store::AnyTable;

use super::services::Findings;
use crate::geo::{write_left_out, write_row_points, write_snaps};
use crate::save::Content;
use crate::write_routes::write_routes;
use crate::{Answer, Destination, Error, Format, SaveOptions, Warning, WarningKind};

/// A matrix has no columns to name, and a stored table is that of one query.
const CATEGORIES: Content = Content {
    name: "categories",
    writes: |it| it.writes_answers() && !matches!(it, Format::MatrixMarket | Format::Knear),
};

impl SaveOptions {
    /// As [`SaveOptions::for_answer`], less the formats that have no place for a category.
    pub fn for_categories(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.create(path.as_ref(), CATEGORIES)
    }
}

impl Findings {
    /// As [`Answer::write`], with a leading column `category` if there are categories. The map also
    /// shows the summary and any catchments.
    pub fn write(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        let answers = self.answers()?;
        let format = match answers[..] {
            [(None, only)] if destination.format() != Format::Html => {
                return only.write(destination);
            }
            _ => destination.format_for(CATEGORIES)?,
        };
        if let Some(format) = format.exchange() {
            return write_tables(&answers, format, destination);
        }
        let (name, progress) = (destination.output.name().to_owned(), destination.progress.clone());
        let warnings = destination.fill(|out| match format {
            Format::Html => self.write_page(out, &progress),
            _ => write_row_points(&answers, format, out),
        })?;
        Ok(warnings.iter().map(|warning| warning.in_file(&name)).collect())
    }

    /// As [`Answer::write_routes`], likewise.
    pub fn write_routes(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        write_routes(&self.answers()?, destination)
    }

    /// As [`Answer::write_left_out`], likewise.
    pub fn write_left_out(&self, destination: Destination) -> Result<(), Error> {
        let scenes = self.services.iter().map(|it| (it.category.as_deref(), &it.scene));
        write_left_out(&Vec::from_iter(scenes), destination)
    }

    /// As [`Answer::write_snaps`], likewise.
    pub fn write_snaps(&self, destination: Destination) -> Result<(), Error> {
        write_snaps(&self.answers()?, destination)
    }
}

/// A column has one type, so distances are whole only if those of all categories are.
fn write_tables(
    answers: &[(Option<&str>, &Answer)],
    format: knear_io::Format,
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let whole = answers.iter().map(|(_, answer)| match answer.table() {
        AnyTable::Whole(table) => Some(table.clone()),
        AnyTable::Float(_) => None,
    });
    if let Some(tables) = whole.collect() {
        return write_typed(answers, tables, format, destination);
    }
    let floats = answers.iter().map(|(_, answer)| match answer.table() {
        AnyTable::Whole(table) => table.to_float(),
        AnyTable::Float(table) => Ok(table.clone()),
    });
    write_typed(answers, floats.collect::<Result<_, _>>()?, format, destination)
}

fn write_typed<W: Weight>(
    answers: &[(Option<&str>, &Answer)],
    tables: Vec<Table<W>>,
    format: knear_io::Format,
    destination: Destination,
) -> Result<Vec<Warning>, Error> {
    let Destination { output, formula_guard, threads, progress, .. } = destination;
    progress.begin("writing");
    let tables = answers.iter().zip(tables).map(|(&(name, answer), table)| CategoryTable {
        name: name.unwrap_or_default(),
        table,
        neighbor_ids: answer.neighbor_ids(),
    });
    let (tables, row_ids) = (&Vec::from_iter(tables), answers[0].1.row_ids());
    let writer = CategoryWriter { tables, row_ids, threads, formula_guard };
    Ok(Warning::all(WarningKind::Output, &writer.write(format, output)?))
}
