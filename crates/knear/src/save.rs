//! From a network or an answer to a file.

use std::path::{Path, PathBuf};

use knear_engine::Table;
use knear_graph::Weight;
use knear_io::{GraphWriter, Output, TableWriter};
use knear_store::AnyTable;
use same_file::Handle;

use crate::{Answer, Error, Format, Network, Places, Request, Warning, WarningKind};

/// How to write a file. Making the [`Destination`] first finds a bad path before any work is done.
///
/// ```no_run
/// # let network = knear::Network::open("roads.csv")?;
/// let destination = knear::SaveOptions::new().protect_input("roads.csv").for_answer("nearest.csv.gz")?;
/// knear::Request::new(10).run(&network)?.write(destination)?;
/// # Ok::<(), knear::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SaveOptions {
    format: Option<Format>,
    formula_guard: bool,
    threads: usize,
    kept: Vec<PathBuf>,
}

impl Default for SaveOptions {
    fn default() -> Self {
        Self { format: None, formula_guard: true, threads: 0, kept: Vec::new() }
    }
}

impl SaveOptions {
    /// Options that take the format from the extension, and write CSV where there is none.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--output-format`: sets the format, whatever the name says.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether, in CSV and TSV, an id that a spreadsheet would run as a formula gets a leading
    /// apostrophe. It is on, and `--no-formula-guard` turns it off.
    pub fn formula_guard(self, formula_guard: bool) -> Self {
        Self { formula_guard, ..self }
    }

    /// `--threads`: sets the most threads that format text. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Refuses to replace this file, under whatever name. `-` is standard input.
    pub fn protect_input(mut self, input: impl Into<PathBuf>) -> Self {
        self.kept.push(input.into());
        self
    }

    /// Gets ready to write an answer. `-` is standard output, and `.gz` at the end gzips.
    pub fn for_answer(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.create(path.as_ref(), ANSWER)
    }

    /// Gets ready to write a network, likewise.
    pub fn for_network(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.create(path.as_ref(), NETWORK)
    }

    /// Gets ready to write a network or an answer, likewise.
    pub fn for_any(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        let writes = |format: Format| format.writes_networks() || format.writes_answers();
        self.create(path.as_ref(), Content { name: "a graph or a table", writes })
    }

    pub(crate) fn create(&self, path: &Path, content: Content) -> Result<Destination, Error> {
        if self.kept.iter().any(|input| is_same_file(input, path)) {
            let error =
                Error::usage("this is also an input, and would be lost; choose another name");
            return Err(error.in_file(&path.display().to_string()));
        }
        let output = Output::create(path)?;
        let named = self.format.map(Format::name).or(output.extension()).unwrap_or("csv");
        let format = content.format(named, &output)?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Destination {
            output,
            format,
            formula_guard: self.formula_guard,
            threads: if self.threads == 0 { cores } else { self.threads.min(cores) },
        })
    }
}

/// Only regular files are opened: opening a pipe would wait for its other end.
fn is_same_file(input: &Path, output: &Path) -> bool {
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input = || if input == Path::new("-") { Handle::stdin().ok() } else { handle(input) };
    output != Path::new("-") && handle(output).is_some_and(|output| Some(output) == input())
}

/// Something to write, and the formats that can hold it.
#[derive(Clone, Copy)]
pub(crate) struct Content {
    pub(crate) name: &'static str,
    pub(crate) writes: fn(Format) -> bool,
}

impl Content {
    /// The format of this name or extension, if that can hold the content.
    fn format(self, named: &str, output: &Output) -> Result<Format, Error> {
        Format::from_extension(named).filter(|&format| (self.writes)(format)).ok_or_else(|| {
            let (content, known) = (self.name, Format::extensions(self.writes));
            let message = format!("{content} cannot be written as {named:?}; use one of {known}");
            Error::usage(message).in_file(output.name())
        })
    }
}

const ANSWER: Content = Content { name: "a table", writes: Format::writes_answers };
const NETWORK: Content = Content { name: "a graph", writes: Format::writes_networks };
const ROWS: Content = Content {
    name: "chosen rows",
    writes: |format| format.exchange().is_some() && format.writes_answers(),
};

/// A file that appears whole when it is written, or not at all. Until then, and if the run fails or
/// is killed, an old file of that name stays as it was.
#[derive(Debug)]
pub struct Destination {
    output: Output,
    format: Format,
    pub(crate) formula_guard: bool,
    threads: usize,
}

impl Destination {
    /// The format that will be written.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Fails now if the answer to `request` could not be written here, as a map without coordinates.
    pub fn check(&self, request: &Request, network: &Network) -> Result<(), Error> {
        let origins = request.origins.as_ref().and_then(Places::as_entrances);
        let outcome = if !self.format.is_map() {
            Ok(())
        } else if network.graph().coordinates().is_none() {
            Err(Error::usage(
                "a map needs coordinates, and the graph has none; give them with --nodes",
            ))
        } else {
            origins.map_or(Ok(()), |origins| origins.drawable_vertices().map(drop))
        };
        outcome.map_err(|error| error.in_file(self.output.name()))
    }

    pub(crate) fn format_for(&self, content: Content) -> Result<Format, Error> {
        content.format(self.format.name(), &self.output)
    }

    pub(crate) fn write_network(self, network: &Network) -> Result<Vec<Warning>, Error> {
        let Some(format) = self.format_for(NETWORK)?.exchange() else {
            let stored = network.to_stored(self.threads)?;
            return self.fill(|output| stored.write(output).map_err(Error::system));
        };
        let writer = GraphWriter::new(network.graph()).threads(self.threads);
        let warnings = writer.formula_guard(self.formula_guard).write(format, self.output)?;
        Ok(Warning::all(WarningKind::Output, &warnings))
    }

    pub(crate) fn write_answer(
        self,
        answer: &Answer,
        rows: Option<&[u32]>,
    ) -> Result<Vec<Warning>, Error> {
        let format = self.format_for(if rows.is_some() { ROWS } else { ANSWER })?;
        match (format.exchange(), answer.table()) {
            (Some(format), AnyTable::Whole(table)) => self.write_table(format, table, answer, rows),
            (Some(format), AnyTable::Float(table)) => self.write_table(format, table, answer, rows),
            #[cfg(feature = "geo")]
            _ if format.is_map() => self.fill(|output| crate::geo::draw(answer, format, output)),
            _ => self.fill(|output| answer.stored().write(output).map_err(Error::system)),
        }
    }

    fn write_table<W: Weight>(
        self,
        format: knear_io::Format,
        table: &Table<W>,
        answer: &Answer,
        rows: Option<&[u32]>,
    ) -> Result<Vec<Warning>, Error> {
        let writer = TableWriter::new(table, answer.row_ids(), answer.neighbor_ids());
        let writer = rows.into_iter().fold(writer, TableWriter::rows).threads(self.threads);
        let warnings = writer.formula_guard(self.formula_guard).write(format, self.output)?;
        Ok(Warning::all(WarningKind::Output, &warnings))
    }

    /// Has `write` fill the file, and puts that in place.
    pub(crate) fn fill(
        mut self,
        write: impl FnOnce(&mut Output) -> Result<(), Error>,
    ) -> Result<Vec<Warning>, Error> {
        write(&mut self.output).map_err(|error| error.in_file(self.output.name()))?;
        self.output.commit()?;
        Ok(Vec::new())
    }
}
