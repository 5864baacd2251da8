//! What a run has found, and the files that it can fill.

use std::path::{self, Path, PathBuf};
use std::time::Duration;

use knear::{Answer, Destination, Error, Findings, SaveOptions, Warning};

use crate::messages::Failure;

pub(crate) enum Outcome {
    Answer(Box<Answer>),
    Findings(Findings),
}

/// What a file of a run holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    LeftOut,
    Snaps,
    Routes,
    Summary,
    Loads,
    Areas,
    Rows { has_categories: bool },
}

impl Outcome {
    pub(crate) fn warnings(&self) -> &[Warning] {
        match self {
            Self::Answer(answer) => answer.warnings(),
            Self::Findings(findings) => findings.warnings(),
        }
    }

    /// The engine that did the work, and how long snapping took.
    pub(crate) fn stats(&self) -> (&str, Duration) {
        match self {
            Self::Answer(answer) => (&answer.query().engine, answer.snap_time()),
            Self::Findings(findings) => (findings.engine(), findings.snap_time()),
        }
    }

    pub(crate) fn write(&self, part: Part, file: Destination) -> Result<Vec<Warning>, Error> {
        match (self, part) {
            (Self::Answer(it), Part::LeftOut) => it.write_left_out(file).map(|()| Vec::new()),
            (Self::Answer(it), Part::Snaps) => it.write_snaps(file).map(|()| Vec::new()),
            (Self::Answer(it), Part::Routes) => it.write_routes(file),
            (Self::Answer(it), Part::Rows { .. }) => it.write(file),
            (Self::Answer(_), _) => unreachable!("the other files make a run a study"),
            (Self::Findings(it), Part::LeftOut) => it.write_left_out(file).map(|()| Vec::new()),
            (Self::Findings(it), Part::Snaps) => it.write_snaps(file).map(|()| Vec::new()),
            (Self::Findings(it), Part::Routes) => it.write_routes(file),
            (Self::Findings(it), Part::Summary) => it.write_summary(file),
            (Self::Findings(it), Part::Loads) => it.write_loads(file),
            (Self::Findings(it), Part::Areas) => it.write_areas(file),
            (Self::Findings(it), Part::Rows { .. }) => it.write(file),
        }
    }
}

impl Part {
    pub(crate) fn needs_rows(self) -> bool {
        matches!(self, Self::Snaps | Self::Routes | Self::Rows { .. })
    }

    pub(crate) fn create(self, options: &SaveOptions, path: &Path) -> Result<Destination, Error> {
        match self {
            Self::LeftOut => options.for_left_out(path),
            Self::Snaps => options.for_snaps(path),
            Self::Routes => options.for_routes(path),
            Self::Summary | Self::Loads => options.for_figures(path),
            Self::Areas => options.for_areas(path),
            Self::Rows { has_categories: true } => options.for_categories(path),
            Self::Rows { has_categories: false } => options.for_answer(path),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::LeftOut => "--left-out",
            Self::Snaps => "--snaps",
            Self::Routes => "--routes",
            Self::Summary => "--summary",
            Self::Loads => "--loads",
            Self::Areas => "--areas",
            Self::Rows { .. } => "the output",
        }
    }
}

/// Fails if two of the outputs are one file.
pub(crate) fn check_distinct(outputs: &[(Part, &Path)]) -> Result<(), Failure> {
    let given = Vec::from_iter(outputs.iter().map(|&(part, path)| (part.name(), located(path))));
    for (at, (first, path)) in given.iter().enumerate() {
        if let Some((second, _)) = given[at + 1..].iter().find(|(_, other)| other == path) {
            let message = if outputs[at].1 == Path::new("-") {
                format!("{first} and {second} both go to standard output; give one a file")
            } else {
                format!("{first} and {second} are one file; give each its own")
            };
            return Err(Failure::usage(message));
        }
    }
    Ok(())
}

/// One spelling of a path whose file may not exist yet.
fn located(path: &Path) -> Option<PathBuf> {
    let path = path::absolute(path).ok()?;
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).or(Some(path))
}
