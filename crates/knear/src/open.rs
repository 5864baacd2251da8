use std::path::PathBuf;

use knear_engine::Progress;
use knear_graph::{Unit, message::Hint};
use knear_io::GraphReader;

use crate::Format;

#[cfg(feature = "geo")]
mod categories;
mod input;
#[cfg(feature = "geo")]
mod layers;
mod opened;
mod places;
mod read;

pub use opened::Opened;

/// How to read a network. What is not set here is found from the file; where that would be a guess,
/// the error asks for it. An option that the file's format has no use for is an error.
///
/// A column is given by its name, in any case, or by its number from 1.
///
/// ```no_run
/// let options = knear::OpenOptions::new().weight("minutes").undirected(true);
/// let network = options.nodes("stops.csv").open("links.csv")?;
/// # Ok::<(), knear::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OpenOptions {
    format: Option<Format>,
    reader: GraphReader,
    /// The flags given so far, to refuse those that the file has no use for.
    flags: Vec<Hint>,
    pub(crate) weight: Option<String>,
    reverse_weight: Option<String>,
    undirected: bool,
    nodes: Option<PathBuf>,
    unit: Option<Unit>,
    pub(crate) threads: usize,
    pub(crate) progress: Progress,
    #[cfg(feature = "geo")]
    crs: Option<String>,
    #[cfg(feature = "geo")]
    pub(crate) without_ferries: bool,
    #[cfg(feature = "geo")]
    pub(crate) profile: crate::Profile,
    #[cfg(feature = "geo")]
    pub(crate) tags: Vec<crate::Tag>,
    #[cfg(feature = "geo")]
    pub(crate) categories: Vec<(String, Vec<crate::Tag>)>,
    #[cfg(feature = "geo")]
    pub(crate) tolerance: Option<f64>,
    #[cfg(feature = "geo")]
    oneway: Option<String>,
    #[cfg(feature = "geo")]
    place_columns: knear_layer::PlaceColumns,
}

impl OpenOptions {
    /// Options that detect everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--format`: sets the format, whatever the content and the name say.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// `--source`: names the column of the vertices that arcs leave.
    pub fn source(self, column: &str) -> Self {
        self.reading(Hint::Source, |reader| reader.source(column))
    }

    /// `--target`: names the column of the vertices that arcs enter.
    pub fn target(self, column: &str) -> Self {
        self.reading(Hint::Target, |reader| reader.target(column))
    }

    /// `--weight`: names the column or GraphML attribute of the weights; `none` makes every arc
    /// weigh 1. For OpenStreetMap it is `length`, the default, or `time`.
    pub fn weight(mut self, column: &str) -> Self {
        self.weight = Some(column.into());
        self.reading(Hint::Weight, |reader| reader.weight(column))
    }

    /// `--reverse-weight`: names the column of the weights from target to source. A negative weight
    /// in either column then means that there is no such arc. `none` ignores `reverse_cost`.
    pub fn reverse_weight(mut self, column: &str) -> Self {
        self.reverse_weight = Some(column.into());
        self.reading(Hint::ReverseWeight, |reader| reader.reverse_weight(column))
    }

    /// `--no-header`: says that a text table's first row is an arc.
    pub fn headerless(self, headerless: bool) -> Self {
        self.reading(Hint::NoHeader, |reader| reader.headerless(headerless))
            .flag(Hint::NoHeader, headerless)
    }

    /// `--undirected`: makes every arc run both ways.
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self.flag(Hint::Undirected, undirected) }
    }

    /// `--nodes`: takes the vertices' positions from a table or a DIMACS `.co` file.
    pub fn nodes(self, path: impl Into<PathBuf>) -> Self {
        Self { nodes: Some(path.into()), ..self.flag(Hint::Nodes, true) }
    }

    /// `--unit`: says what the weights measure, where the file does not.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self.flag(Hint::Unit, true) }
    }

    /// `--threads`: sets the most threads that decode. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets `progress` cancel the reading.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// `--crs`: names the coordinate reference system of the positions that state none, by a code
    /// such as `EPSG:2263`, WKT or a PROJ string.
    #[cfg(feature = "geo")]
    pub fn crs(self, crs: &str) -> Self {
        Self { crs: Some(crs.into()), ..self }
    }

    /// Whether the ferries of an OpenStreetMap extract are taken. They are, but for `--no-ferries`.
    #[cfg(feature = "geo")]
    pub fn ferries(self, ferries: bool) -> Self {
        Self { without_ferries: !ferries, ..self.flag(Hint::NoFerries, !ferries) }
    }

    /// `--profile`: sets who travels the streets of an OpenStreetMap extract; walk by default.
    #[cfg(feature = "geo")]
    pub fn profile(self, profile: crate::Profile) -> Self {
        Self { profile, ..self.flag(Hint::Profile, true) }
    }

    /// `--tag`: also reads the extract's places that have this tag, for
    /// [`Network::tagged`](crate::Network::tagged).
    /// With several tags, any one is enough.
    #[cfg(feature = "geo")]
    pub fn tag(mut self, tag: crate::Tag) -> Self {
        self.tags.push(tag);
        self.flag(Hint::Tag, true)
    }

    /// `--category`: also reads the extract's places that have this tag as the category `name`, for
    /// [`Network::categories`](crate::Network::categories). Under one name, any tag is enough.
    #[cfg(feature = "geo")]
    pub fn category(mut self, name: &str, tag: crate::Tag) -> Self {
        match self.categories.iter_mut().find(|(known, _)| known == name) {
            Some((_, tags)) => tags.push(tag),
            None => self.categories.push((name.into(), vec![tag])),
        }
        self.flag(Hint::Category, true)
    }

    /// `--oneway`: names the column that says which ways each line of a layer runs. Without it, or
    /// with `none`, all run both ways.
    #[cfg(feature = "geo")]
    pub fn oneway(self, column: &str) -> Self {
        Self { oneway: Some(column.into()), ..self.flag(Hint::Oneway, true) }
    }

    /// `--tolerance`: sets how many metres apart the points of a layer's lines may be, and still
    /// join them. The default is 0.1.
    #[cfg(feature = "geo")]
    pub fn tolerance(self, metres: f64) -> Self {
        Self { tolerance: Some(metres), ..self.flag(Hint::Tolerance, true) }
    }

    /// `--terminal-id`, `--from-id`: names the column of the ids for [`OpenOptions::open_places`].
    #[cfg(feature = "geo")]
    pub fn id_column(mut self, column: &str) -> Self {
        self.place_columns.id = Some(column.into());
        self
    }

    /// `--terminal-name`, `--from-name`: names the column of the places' names, likewise.
    #[cfg(feature = "geo")]
    pub fn name_column(mut self, column: &str) -> Self {
        self.place_columns.name = Some(column.into());
        self
    }

    /// `--population`: names the column of how many people each place stands for, likewise. See
    /// [`Places::with_population`](crate::Places::with_population).
    #[cfg(feature = "geo")]
    pub fn population_column(mut self, column: &str) -> Self {
        self.place_columns.population = Some(column.into());
        self
    }

    /// The columns that were chosen for a layer of lines.
    #[cfg(feature = "geo")]
    #[doc(hidden)]
    pub fn street_columns(&self) -> knear_layer::StreetColumns {
        knear_layer::StreetColumns {
            weight: self.weight.clone(),
            reverse_weight: self.reverse_weight.clone(),
            oneway: self.oneway.clone().or(self.undirected.then(|| "none".into())),
        }
    }

    fn reading(mut self, flag: Hint, set: impl FnOnce(GraphReader) -> GraphReader) -> Self {
        self.reader = set(self.reader);
        self.flag(flag, true)
    }

    fn flag(mut self, flag: Hint, is_given: bool) -> Self {
        self.flags.retain(|&other| other != flag);
        self.flags.extend(is_given.then_some(flag));
        self
    }
}
