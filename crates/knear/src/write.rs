//! From a network or an answer to a file.

use std::{io, path::Path};

use knear_engine::Table;
use knear_graph::{Id, Weight};
use knear_io::{GraphWriter, Output, TableWriter};
use knear_store::AnyTable;

use crate::save::{ANSWER, NETWORK, ROWS};
use crate::{Answer, Destination, Error, Network, SaveOptions, Warning, WarningKind};

impl Network {
    /// Writes a file in the format that its extension names. [`SaveOptions`] has more.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        self.write(SaveOptions::new().for_network(path)?)
    }

    /// Fills a destination from [`SaveOptions::for_network`].
    pub fn write(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        let Some(format) = destination.format_for(NETWORK)?.exchange() else {
            let stored = self.to_stored(destination.threads, &destination.progress)?;
            return destination.store(|out, report| stored.write_reporting(out, report));
        };
        let Destination { output, formula_guard, threads, progress, .. } = destination;
        progress.begin("writing");
        let writer = GraphWriter::new(self.graph()).threads(threads).formula_guard(formula_guard);
        Ok(Warning::all(WarningKind::Output, &writer.write(format, output)?))
    }
}

impl Answer {
    /// Writes a file in the format that its extension names. [`SaveOptions`] has more.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        self.write(SaveOptions::new().for_answer(path)?)
    }

    /// Fills a destination from [`SaveOptions::for_answer`].
    pub fn write(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        self.write_chosen(None, destination)
    }

    /// Writes the rows with these ids, in this order, as CSV, TSV, Parquet or Matrix Market.
    pub fn write_rows<'a>(
        &self,
        ids: impl IntoIterator<Item: Into<Id<'a>>>,
        destination: Destination,
    ) -> Result<Vec<Warning>, Error> {
        let rows = ids.into_iter().map(|id| self.position(id.into()));
        self.write_chosen(Some(&rows.collect::<Result<Vec<_>, _>>()?), destination)
    }

    fn write_chosen(
        &self,
        rows: Option<&[u32]>,
        destination: Destination,
    ) -> Result<Vec<Warning>, Error> {
        let format = destination.format_for(if rows.is_some() { ROWS } else { ANSWER })?;
        match (format.exchange(), self.table()) {
            (Some(format), AnyTable::Whole(table)) => {
                self.write_table(table, rows, format, destination)
            }
            (Some(format), AnyTable::Float(table)) => {
                self.write_table(table, rows, format, destination)
            }
            #[cfg(feature = "geo")]
            _ if format.is_map() => {
                let (name, progress) =
                    (destination.output.name().to_owned(), destination.progress.clone());
                let warnings = destination.fill(|out| match format {
                    crate::Format::Html => self.write_page(out, &progress),
                    crate::Format::GeoPackage | crate::Format::GeoParquet => {
                        crate::geo::write_row_points(&[(None, self)], format, out)
                    }
                    _ => self.write_geojson(out, &progress).map(|()| Vec::new()),
                })?;
                Ok(warnings.iter().map(|warning| warning.in_file(&name)).collect())
            }
            _ => destination.store(|out, report| self.stored.write_reporting(out, report)),
        }
    }

    fn write_table<W: Weight>(
        &self,
        table: &Table<W>,
        rows: Option<&[u32]>,
        format: knear_io::Format,
        destination: Destination,
    ) -> Result<Vec<Warning>, Error> {
        let Destination { output, formula_guard, threads, progress, .. } = destination;
        progress.begin("writing");
        let mut writer = TableWriter::new(table, self.row_ids(), self.neighbor_ids());
        if let Some(rows) = rows {
            writer = writer.rows(rows);
        }
        let warnings =
            writer.threads(threads).formula_guard(formula_guard).write(format, output)?;
        Ok(Warning::all(WarningKind::Output, &warnings))
    }
}

impl Destination {
    /// Has `write` fill a `.knear` file. It is given a function to call with the share that is done.
    fn store(
        self,
        write: impl FnOnce(&mut Output, &dyn Fn(f64) -> io::Result<()>) -> io::Result<()>,
    ) -> Result<Vec<Warning>, Error> {
        const STEPS: usize = 1000;
        let watcher = self.output.watcher().clone();
        let report = |share: f64| watcher.report((share * STEPS as f64) as usize, STEPS);
        self.fill(|out| write(out, &report).map_err(Error::system)).map(|()| Vec::new())
    }
}
