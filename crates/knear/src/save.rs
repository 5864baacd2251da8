//! Where a file goes, and in which format.

use std::path::{Path, PathBuf};

use knear_engine::Progress;
use knear_io::{Output, watcher::Watcher};
use same_file::Handle;

use crate::layer_path::split_layer;
use crate::{Error, Format, Network, Request};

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
    progress: Progress,
}

impl Default for SaveOptions {
    fn default() -> Self {
        Self {
            format: None,
            formula_guard: true,
            threads: 0,
            kept: Vec::new(),
            progress: Progress::new(),
        }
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

    /// `--threads`: sets the most threads that format. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets `progress` cancel the writing.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Refuses to replace this file, under whatever name. `-` is standard input.
    pub fn protect_input(mut self, input: impl Into<PathBuf>) -> Self {
        self.kept.push(split_layer(&input.into()).0.into());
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

    /// The same options for a second file, whose format is not the one that was set.
    pub(crate) fn by_extension(self) -> Self {
        Self { format: None, ..self }
    }

    pub(crate) fn create(&self, path: &Path, content: Content) -> Result<Destination, Error> {
        if self.kept.iter().any(|input| is_same_file(input, path)) {
            let error =
                Error::usage("this is also an input, and would be lost; choose another name");
            return Err(error.in_file(&path.display().to_string()));
        }
        let output = Output::create(path)?.watched_by(Watcher(Some(self.progress.clone())));
        let format =
            content.format(self.format.map(Format::name).or(output.extension()), &output)?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Destination {
            output,
            format,
            shapes: None,
            formula_guard: self.formula_guard,
            threads: if self.threads == 0 { cores } else { self.threads.min(cores) },
            progress: self.progress.clone(),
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
    /// The format of this name or extension, or else CSV, if that can hold the content.
    fn format(self, named: Option<&str>, output: &Output) -> Result<Format, Error> {
        let format = Format::from_extension(named.unwrap_or("csv"));
        format.filter(|&format| (self.writes)(format)).ok_or_else(|| {
            let (content, known) = (self.name, Format::extensions(self.writes));
            let message = match named {
                Some(it) => format!("{content} cannot be written as {it:?}; use one of {known}"),
                None => format!("for {content}, end the file's name in one of {known}"),
            };
            Error::usage(message).in_file(output.name())
        })
    }
}

pub(crate) const ANSWER: Content = Content { name: "a table", writes: Format::writes_answers };
pub(crate) const NETWORK: Content = Content { name: "a graph", writes: Format::writes_networks };
pub(crate) const ROWS: Content = Content {
    name: "chosen rows",
    writes: |format| format.exchange().is_some() && format.writes_answers(),
};

/// A file that appears whole when it is written, or not at all. Until then, and if the run fails or
/// is killed, an old file of that name stays as it was.
#[derive(Debug)]
pub struct Destination {
    pub(crate) output: Output,
    format: Format,
    /// What it draws, if not rows.
    pub(crate) shapes: Option<&'static str>,
    pub(crate) formula_guard: bool,
    pub(crate) threads: usize,
    pub(crate) progress: Progress,
}

impl Destination {
    /// The format that will be written.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Fails now if the answer to `request` could not be written here, as a map without coordinates.
    pub fn check(&self, request: &Request, network: &Network) -> Result<(), Error> {
        let checked = match self.shapes {
            _ if !self.format.is_map() => Ok(()),
            Some(shapes) => network.check_coordinates(shapes),
            None => request.check_drawable(network),
        };
        checked.map_err(|error| error.in_file(self.output.name()))
    }

    pub(crate) fn format_for(&self, content: Content) -> Result<Format, Error> {
        content.format(Some(self.format.name()), &self.output)
    }

    /// Has `write` fill the file, and puts that in place.
    pub(crate) fn fill<T>(
        mut self,
        write: impl FnOnce(&mut Output) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.progress.begin("writing");
        let outcome = write(&mut self.output).map_err(|error| error.in_file(self.output.name()))?;
        self.output.commit()?;
        Ok(outcome)
    }
}
